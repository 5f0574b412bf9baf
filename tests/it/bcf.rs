//! `--format bcf`. The schemas and another reader try it in tests/reports/bcf_test.py.

use std::collections::BTreeMap;

use crate::support::{Folder, model};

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
        (title, (id.to_owned(), texts(format!("{id}/viewpoint.bcfv"), "IfcGuid=\"", '"')))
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
        ("Doors have a fire rating: 1 finding in pavilion.ifc", door),
        ("IfcDocumentReference.WR1: 1 finding in pavilion.ifc", door),
        ("IfcPositiveLengthMeasure.WR1: 1 finding in pavilion.ifc", roof),
        ("Walls and slabs are classified: 1 finding in pavilion.ifc", floor),
        ("link/missing-file: 1 finding in pavilion.ifc", roof),
    ];
    assert_eq!(selected, expected.map(|(title, id)| (title, id.to_owned())));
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
