//! Findings grouped by what one action would put right, and the near misses that explain them.

use serde_json::Value;

use crate::support::{Folder, model};

/// Walls 1 to 3 have a type with a FireRating. Walls 4 and 5 have a set of their own, and 5 is of larch.
const WALLS: &str = "#1=IFCWALL('0000000000000000000001',$,'A',$,$,$,$,$,$);#2=IFCWALL('0000000000000000000002',$,'B',$,$,$,$,$,$);
    #3=IFCWALL('0000000000000000000003',$,'C',$,$,$,$,$,$);#4=IFCWALL('0000000000000000000004',$,'D',$,$,$,$,$,$);
    #5=IFCWALL('0000000000000000000005',$,'E',$,$,$,$,$,$);
    #10=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('EI30'),$);
    #11=IFCPROPERTYSET('0000000000000000000011',$,'Pset_WallCommon',$,(#10));
    #12=IFCWALLTYPE('0000000000000000000012',$,'Stud',$,$,(#11),$,$,$,.NOTDEFINED.);
    #13=IFCRELDEFINESBYTYPE('0000000000000000000013',$,$,$,(#1,#2,#3),#12);
    #20=IFCPROPERTYSINGLEVALUE('Fire Rating',$,IFCLABEL('EI60'),$);
    #21=IFCPROPERTYSET('0000000000000000000021',$,'Pset_WallCommon',$,(#20));
    #22=IFCRELDEFINESBYPROPERTIES('0000000000000000000022',$,$,$,(#4,#5),#21);
    #30=IFCMATERIAL('Larch',$,$);#31=IFCRELASSOCIATESMATERIAL('0000000000000000000031',$,$,$,(#5),#30);";

fn value(tag: &str, text: &str) -> String {
    format!("<{tag}><simpleValue>{text}</simpleValue></{tag}>")
}

fn property(set: &str, name: &str, wanted: &str) -> String {
    format!(
        "<property>{}{}{}</property>",
        value("propertySet", set),
        value("baseName", name),
        value("value", wanted)
    )
}

fn checked(applicability: &str, requirements: &str) -> Value {
    let folder = Folder::with("a.ifc", model(WALLS));
    let entity = value("name", "IFCWALL");
    folder.write("a.ids", format!(
        "<ids><specifications><specification name='S' ifcVersion='IFC4'><applicability><entity>{entity}</entity>{applicability}\
         </applicability><requirements>{requirements}</requirements></specification></specifications></ids>"
    ));
    folder.run("validate --select ids --ids a.ids --format json").json()["files"][0].take()
}

fn causes(file: &Value) -> Vec<String> {
    let line = |it: &Value| {
        format!(
            "{} {} {}: {}",
            it["findings"],
            it["elements"],
            it["fix_in"],
            it["title"].as_str().unwrap()
        )
    };
    file["causes"].as_array().unwrap().iter().map(line).collect()
}

#[test]
fn a_type_and_a_slip_in_a_name_are_one_cause_each() {
    let file = checked("", &property("Pset_WallCommon", "FireRating", "EI60"));
    assert_eq!(
        causes(&file),
        [
            r#"3 3 "model": IfcWallType "Stud" fails "S": Pset_WallCommon.FireRating is "EI30", but must be "EI60""#,
            r#"2 2 "model": An element fails "S": Pset_WallCommon.FireRating is missing, and must be "EI60" (the set has "Fire Rating", where only spaces differ)"#,
        ]
    );
    assert_eq!(
        file["diagnostics"][2]["help"],
        r#"correct Pset_WallCommon.FireRating in its type, IfcWallType "Stud""#
    );
}

#[test]
fn a_slip_in_the_name_of_a_standard_property_is_fixed_in_the_requirements() {
    let first = |set, name| causes(&checked("", &property(set, name, "EI60"))).remove(0);
    let slip = first("Pset_WallCommon", "FireRatng");
    assert!(
        slip.starts_with(r#"3 3 "requirements""#)
            && slip.ends_with(r#"(the set has "FireRating")"#),
        "{slip}"
    );
    assert!(first("Pset_WallComon", "Height").ends_with(r#"(it has the set "Pset_WallCommon")"#));
    assert!(first("Pset_WallCommon", "Height").ends_with(r#"is missing, and must be "EI60""#));
}

#[test]
fn a_specification_that_applies_to_nothing_names_the_facet_and_what_was_close() {
    let material = |name| format!("<material>{}</material>", value("value", name));
    let rated = property("Pset_WallCommon", "FireRating", "EI30");
    for (facets, end) in [
        (
            material("Lerch"),
            r#"(it has 5 IfcWall, but none whose material is "Lerch"; the nearest is "Larch")"#,
        ),
        (material("Concrete"), r#"; what they have is "Larch")"#),
        (
            rated + &material("Larch"),
            r#"(it has 3 IfcWall that get as far, but none whose material is "Larch")"#,
        ),
        (
            property("Pset_WallCommon", "FireRatng", "EI30"),
            r#"; for IfcWall "A", the set has "FireRating")"#,
        ),
    ] {
        let file = checked(&facets, "");
        assert!(file["diagnostics"][0]["message"].as_str().unwrap().ends_with(end), "{file}");
    }
}

#[test]
fn a_habit_is_one_cause_and_each_name_or_missing_file_is_another() {
    let records = (1..=6).map(|id| {
        let (name, file) = (["PSet_A", "PSet_A", "PSet_B"][id % 3], id % 2);
        format!(
            "#{id}=IFCDIRECTION((0.,0.));#1{id}=IFCPROPERTYSET('{id:022}',$,'{name}',$,(#9));
            #2{id}=IFCDOCUMENTREFERENCE('{file}.pdf',$,'Manual',$,$);"
        )
    });
    let records = String::from_iter(records) + "#9=IFCPROPERTYSINGLEVALUE('P',$,$,$);";
    let folder = Folder::with("a.ifc", model(&records));
    let json = folder.run("validate --select IfcDirection,bsi/PSE002,link --format json").json();
    let starts = [
        r#"6 0 "exporter": An IfcDirection "#,
        r#"4 0 "export settings": IfcPropertySet "PSet_A" has"#,
        r#"2 0 "export settings": IfcPropertySet "PSet_B" has"#,
        r#"1 0 "linked files": "#,
        r#"1 0 "linked files": "#,
    ];
    let causes = causes(&json["files"][0]);
    assert!(
        causes.len() == 5 && causes.iter().zip(starts).all(|(it, start)| it.starts_with(start)),
        "{causes:#?}"
    );
}
