//! `--format bcf`. The schemas and another reader try it in tests/reports/bcf_test.py.

use std::collections::BTreeMap;

use crate::support::{Folder, model, walls_need};

/// Each topic's title, with its id and the GlobalIds that it selects.
fn topics(folder: &Folder, arguments: &str) -> BTreeMap<String, (String, Vec<String>)> {
    assert_eq!(folder.run(&format!("validate --format bcf -o out.bcf {arguments}")).status, 1);
    let members = folder.members("out.bcf");
    let texts = |name: String, before: &str, after: char| -> Vec<String> {
        let xml = members.contains(&name).then(|| folder.member("out.bcf", &name));
        let xml = String::from_utf8(xml.unwrap_or_default()).unwrap();
        xml.split(before).skip(1).map(|rest| rest.split(after).next().unwrap().to_owned()).collect()
    };
    let topic = |id: &str| {
        let title = texts(format!("{id}/markup.bcf"), "<Title>", '<').remove(0);
        let mut listed = texts(format!("{id}/viewpoint.bcfv"), "IfcGuid=\"", '"');
        // Each is listed as selected, and again as visible.
        let visible = listed.split_off(listed.len() / 2);
        assert!(listed == visible && members.contains(&format!("{id}/")));
        (title, (id.to_owned(), listed))
    };
    members.iter().filter_map(|name| name.strip_suffix("/markup.bcf")).map(topic).collect()
}

#[test]
fn each_code_and_specification_is_a_topic_that_selects_its_elements() {
    let folder = Folder::pavilion();
    folder.write("a.ids", include_str!("../../testdata/pavilion.ids"));
    let (door, floor, roof) =
        ("1qeaToa6Wu62evTj0YZcwq", "25tiEjpjX8w000feN7qWol", "1aSwosNhxFv34t20DKR4hD");
    let topics = topics(&folder, "--ids a.ids");
    let selected = Vec::from_iter(topics.iter().map(|(title, (_, ids))| (&**title, ids.join(" "))));
    let expected = [
        ("A link names a file that does not exist: 1 finding in pavilion.ifc", roof),
        ("An IfcDocumentReference breaks this rule: ", door),
        ("An IfcPositiveLengthMeasure breaks this rule: ", roof),
        ("Doors have a fire rating: 1 finding in pavilion.ifc", door),
        ("Walls and slabs are classified: 1 finding in pavilion.ifc", floor),
    ];
    assert_eq!(selected.len(), expected.len());
    for ((title, ids), (start, id)) in selected.iter().zip(expected) {
        assert!(title.starts_with(start) && ids == id, "{title} {ids}");
    }
}

/// The viewpoint of walls without a Tag. Each is a mapped box of 2 by 2 by 4 m, in a storey that is moved and turned.
fn viewpoint_of(walls: usize) -> String {
    let wall = |id| format!("#{id}=IFCWALL('{id:022}',$,$,$,$,#10,#21,$,$);\n");
    let records = "#1=IFCPROJECT('0000000000000000000001',$,'P',$,$,$,$,$,#2);#2=IFCUNITASSIGNMENT((#3));
        #3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#4=IFCCARTESIANPOINT((100000.,0.,3000.));#5=IFCDIRECTION((0.,1.,0.));
        #6=IFCAXIS2PLACEMENT3D(#4,$,#5);#7=IFCLOCALPLACEMENT($,#6);#8=IFCCARTESIANPOINT((5000.,0.,0.));
        #9=IFCAXIS2PLACEMENT3D(#8,$,$);#10=IFCLOCALPLACEMENT(#7,#9);#11=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,1000.,1000.);
        #12=IFCDIRECTION((0.,0.,1.));#13=IFCEXTRUDEDAREASOLID(#11,$,#12,2000.);#14=IFCSHAPEREPRESENTATION($,'Body',$,(#13));
        #15=IFCCARTESIANPOINT((0.,0.,0.));#16=IFCAXIS2PLACEMENT3D(#15,$,$);#17=IFCREPRESENTATIONMAP(#16,#14);
        #18=IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,#8,2.,$);#19=IFCMAPPEDITEM(#17,#18);
        #20=IFCSHAPEREPRESENTATION($,'Body',$,(#19));#21=IFCPRODUCTDEFINITIONSHAPE($,$,(#20));";
    let folder = Folder::with(
        "a.ifc",
        model(&(records.to_owned() + &String::from_iter((100..100 + walls).map(wall)))),
    );
    folder.write("a.ids", walls_need("Tag"));
    folder.run("validate --select ids --ids a.ids -o out.bcf");
    let name = folder.members("out.bcf").into_iter().find(|name| name.ends_with(".bcfv"));
    String::from_utf8(folder.member("out.bcf", &name.unwrap())).unwrap()
}

#[test]
fn the_camera_looks_at_the_middle_of_the_element_in_metres() {
    let xml = viewpoint_of(1);
    let along = |axis: &str| -> [f64; 2] {
        let mut texts = xml.split(axis).skip(1).map(|rest| rest.split('<').next().unwrap());
        [(); 2].map(|()| texts.next().unwrap().parse().unwrap())
    };
    let axes = ["<X>", "<Y>", "<Z>"].map(along);
    let distance = (5. - axes[2][0]) / axes[2][1];
    let target = axes.map(|[eye, direction]| ((eye + distance * direction) * 100.).round() / 100.);
    assert!(target == [100., 10., 5.] && (4.9..6.).contains(&distance), "{target:?} {distance}");
}

#[test]
fn a_viewpoint_has_at_most_a_thousand_components_and_a_guid_of_its_own() {
    let [one, again, many] = [1, 1, 700].map(viewpoint_of);
    let guid = |xml: &str| xml.split("Guid=\"").nth(1).unwrap()[..36].to_owned();
    assert!(guid(&one) == guid(&again) && guid(&one) != guid(&many));
    assert_eq!(many.matches("<Component ").count(), 1000);
}

#[test]
fn a_topic_keeps_its_id_when_its_findings_change() {
    let zero = |id| format!("#{id}=IFCDIRECTION((0.,0.));");
    let ids = |folder: &Folder| Vec::from_iter(topics(folder, "").into_values().map(|(id, _)| id));
    let (before, after) = (
        Folder::with("a.ifc", model(&zero(1))),
        Folder::with("a.ifc", model(&(zero(5) + &zero(6)))),
    );
    assert_eq!(ids(&before), ids(&after));
    // Other programs have stored such ids, so every release must make this one.
    assert_eq!(ids(&before), ["bc2fa155-a2ca-89c5-8b54-c85ffc84d396"]);
    after.write("b.ifc", model(&zero(1)));
    after.write("other/b.ifc", model(&(zero(1) + &zero(2) + &zero(3))));
    assert_eq!(std::collections::BTreeSet::from_iter(ids(&after)).len(), 3);
}
