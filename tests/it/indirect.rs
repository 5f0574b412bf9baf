//! Links and classifications that no IfcExternalReference holds.

use serde_json::json;

use crate::support::{Folder, linking, model, model_in, needs_git};

/// An assembly of a bolt and a nut, whose files have these sources and names. It also cites a standard and a font.
fn assembly(sources: &str, [bolt, nut]: [(&str, u32); 2]) -> String {
    model_in(
        "AUTOMOTIVE_DESIGN",
        &format!(
            "#1=PRODUCT('B-1','Bolt','',());
        #2=PRODUCT_DEFINITION_FORMATION('','',#1);
        #3=PRODUCT_DEFINITION('','',#2,$);
        #4=DOCUMENT_FILE('{}','','',$,'',$);
        #5=APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('{0}',$,#{},(#4));
        #6=APPLIED_DOCUMENT_REFERENCE(#4,'',(#3));
        #7=(CHARACTERIZED_OBJECT('',$)DOCUMENT('N-1','','',$)DOCUMENT_FILE());
        #8=APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('{}',$,#{},(#7));
        #9=DOCUMENT('iso-4017.pdf','','',$);
        #10=EXTERNAL_SOURCE(IDENTIFIER('fonts/iso.ttf'));
        #11=EXTERNALLY_DEFINED_TEXT_FONT(IDENTIFIER('iso.ttf'),#10);
        {sources}",
            bolt.0, bolt.1, nut.0, nut.1
        ),
    )
}

fn source(id: u32, text: &str) -> String {
    format!("#{id}=EXTERNAL_SOURCE(IDENTIFIER('{text}'));\n")
}

fn locations(folder: &Folder, name: &str) -> Vec<String> {
    folder
        .run(&format!("extract --format locations {name}"))
        .out
        .lines()
        .map(str::to_owned)
        .collect()
}

#[test]
fn a_part_with_two_files_of_one_name_can_get_two_names() {
    let second = "#12=APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('bolt.stp',$,#21,(#4));";
    let sources = source(20, "a") + &source(21, "b") + second;
    let folder = Folder::with("a.step", assembly(&sources, [("bolt.stp", 20), ("nut.stp", 20)]));
    for name in ["a/Bolt.stp", "b/BOLT.stp", "a/nut.stp"] {
        folder.write(name, model_in("AUTOMOTIVE_DESIGN", ""));
    }
    assert_eq!(folder.run("validate --fix a.step").status, 0);
    assert_eq!(locations(&folder, "a.step"), ["a/Bolt.stp", "b/BOLT.stp", "a/nut.stp"]);
}

#[test]
fn parts_are_listed_checked_relinked_and_packed_in_each_layout() {
    for content in [
        assembly(&source(20, " "), [("parts/bolt.stp", 20), ("parts/nut 2", 20)]),
        assembly(
            &(source(20, "parts/bolt.stp") + &source(21, "parts/nut 2")),
            [("parts/bolt.stp", 20), ("nut 2", 21)],
        ),
        assembly(&source(20, "parts"), [("bolt.stp", 20), ("nut 2", 20)]),
        assembly(&source(20, "parts/"), [("bolt.stp", 20), ("nut 2", 20)]),
    ] {
        let folder = Folder::with("a.step", &content);
        folder.write("parts/bolt.stp", model_in("AUTOMOTIVE_DESIGN", ""));
        let run = folder.run("extract --format jsonl a.step");
        assert_eq!(
            run.rows()[0]["objects"],
            json!([{"id": 1, "entity": "PRODUCT", "name": "Bolt"}])
        );
        assert_eq!(
            (locations(&folder, "a.step"), run.err),
            (vec!["parts/bolt.stp".into(), "parts/nut 2".into()], String::new())
        );
        assert_eq!(folder.codes("a.step"), ["schema/unchecked", "link/missing-file"]);
        assert!(!folder.run("validate a.step").out.contains("--schema"));

        folder.write("parts/nut 2", "");
        assert_eq!(folder.run("pack a.step -o out.zip").status, 0);
        assert_eq!(folder.members("out.zip"), ["a.step", "parts/bolt.stp", "parts/nut 2"]);

        folder.run("relink a.step --from parts --to cad");
        assert_eq!(folder.read("a.step"), content.replace("'parts", "'cad"));
        folder.run("relink a.step --from cad/bolt.stp --to old/screw.stp");
        assert_eq!(locations(&folder, "a.step"), ["old/screw.stp", "cad/nut 2"]);
        assert_eq!(folder.codes("--select syntax,schema/missing-instance a.step"), [""; 0]);
    }
}

#[test]
fn a_search_takes_step_files_only_where_they_are_included() {
    needs_git!();
    let repository = Folder::repository();
    repository.write("a.STP", assembly(&source(20, ""), [("bolt.stp", 20), ("bolt.stp", 20)]));
    repository.git("add a.STP");
    for arguments in ["validate", "validate --staged ."] {
        let run = repository.run(arguments);
        assert!(run.status == 0 && run.err.contains("include = [\"*.stp\"]"), "{run:?}");
    }
    let hooks = ["--staged", "--pre-commit --models-only a.STP"];
    assert_eq!(hooks.map(|hook| repository.checked(hook).len()), [0; 2]);
    for pattern in ["*.stp", ".stp"] {
        repository.write("ifcref.toml", format!("include = ['{pattern}']"));
        assert_eq!(repository.checked(""), ["a.STP"]);
        assert_eq!(hooks.map(|hook| repository.run(&format!("validate {hook}")).status), [1; 2]);
    }
}

fn drawing(stylesheets: &str, markers: &str) -> String {
    model(&format!(
        "#1=IFCANNOTATION('0000000000000000000001',$,'Plan',$,'DRAWING',$,$);
        #2=IFCPROPERTYSINGLEVALUE('Stylesheet',$,IFCTEXT('{stylesheets}'),$);
        #3=IFCPROPERTYSINGLEVALUE('Markers',$,IFCTEXT('{markers}'),$);
        #4=IFCPROPERTYSINGLEVALUE('Scale',$,IFCLABEL('a/b.svg'),$);
        #5=IFCPROPERTYSET('0000000000000000000005',$,'EPset_Drawing',$,(#2,#3,#4));
        #6=IFCRELDEFINESBYPROPERTIES('0000000000000000000006',$,$,$,(#1),#5);
        #7=IFCPROPERTYSINGLEVALUE('Markers',$,IFCTEXT('other.svg'),$);
        #8=IFCPROPERTYSET('0000000000000000000008',$,'Other',$,(#7));"
    ))
}

#[test]
fn drawing_assets_are_links_that_no_hook_denies() {
    needs_git!();
    let repository = Folder::repository();
    repository
        .write("a.ifc", drawing(r"assets\\a.css, assets\\b.css,assets/gone.css", "assets/m,1.svg"));
    ["a.css", "b.css", "m,1.svg"]
        .iter()
        .for_each(|name| repository.write(format!("assets/{name}"), ""));
    let rows = repository.run("extract --format jsonl").rows();
    assert_eq!(
        (rows.len(), &rows[3]["location"], &rows[3]["objects"][0]["name"]),
        (4, &json!("assets/m,1.svg"), &json!("Plan"))
    );

    repository.run("validate --fix");
    assert_eq!(
        repository.read("a.ifc"),
        drawing("assets/a.css, assets/b.css,assets/gone.css", "assets/m,1.svg")
    );
    repository.git("add .");
    assert_eq!(
        (repository.run("validate --staged").status, repository.codes("--staged")),
        (0, vec!["link/missing-asset".into()])
    );
    assert_eq!(repository.run("pack a.ifc -o out.zip").status, 1);
    assert_eq!(
        repository.members("out.zip"),
        ["a.ifc", "assets/a.css", "assets/b.css", "assets/m,1.svg"]
    );
    repository.run("relink a.ifc --from assets --to css");
    assert_eq!(
        repository.read("a.ifc"),
        drawing("css/a.css, css/b.css,css/gone.css", "css/m,1.svg")
    );
}

#[test]
fn each_facet_of_a_notation_is_a_classification() {
    let folder = Folder::with(
        "a.ifc",
        model_in(
            "IFC2X3",
            "#1=IFCWALL('0000000000000000000001',$,'Wall',$,$,$,$,$);
        #2=IFCCLASSIFICATION('Publisher','2005',$,'Elements');
        #3=IFCCLASSIFICATIONNOTATIONFACET('21');
        #4=IFCCLASSIFICATIONITEM(#3,#2,'Walls');
        #5=IFCCLASSIFICATIONNOTATIONFACET('21.11');
        #6=IFCCLASSIFICATIONITEM(#5,$,'Outer walls');
        #7=IFCCLASSIFICATIONITEMRELATIONSHIP(#4,(#6));
        #8=IFCCLASSIFICATIONNOTATIONFACET('F');
        #9=IFCCLASSIFICATIONNOTATION((#5,#8));
        #10=IFCRELASSOCIATESCLASSIFICATION('0000000000000000000010',$,$,$,(#1),#9);",
        ),
    );
    let rows = folder.run("extract --by-object --format jsonl").rows();
    let gist = |row: &serde_json::Value| {
        json!([
            row["object"]["name"],
            row["name"],
            row["classification"]["system"],
            row["classification"]["path"]
        ])
    };
    assert_eq!(
        Vec::from_iter(rows.iter().map(gist)),
        [
            json!(["Wall", "Outer walls", "Elements", ["21", "21.11"]]),
            json!(["Wall", null, null, ["F"]])
        ]
    );
}

#[test]
fn a_colon_can_be_a_part_of_a_name() {
    for (location, is_link) in [
        ("drawings/Plan 1:50.svg", true),
        ("Plan 1:50.svg", true),
        ("drawings/Detail: roof.svg", true),
        ("see: a.pdf", false),
        ("Uniclass:Ss_25", false),
        ("scale 1:50", false),
        (r"pw:\\\\server\\a.pdf", false),
    ] {
        let codes = Folder::with("a.ifc", linking(location)).codes("");
        assert_eq!(codes, ["link/missing-file"][..usize::from(is_link)], "{location}");
    }
}

#[test]
fn older_bsdd_addresses_are_compared_too() {
    for (end, agrees) in [
        ("ifc-4.3/class/IfcWall", true),
        ("a-2-b-4.3/class/IfcWall", true),
        ("ifc-4.3/class/IfcDoor", false),
        ("ifc-4.1/class/IfcWall", false),
    ] {
        let folder = Folder::with(
            "a.ifc",
            model(&format!(
                "#1=IFCCLASSIFICATION($,'4.3',$,'IFC',$,$,$);
            #2=IFCCLASSIFICATIONREFERENCE('https://example.org/uri/org/{end}','IfcWall',$,#1,$,$);"
            )),
        );
        assert_eq!(folder.codes(""), ["ref/bsdd-mismatch"][..usize::from(!agrees)], "{end}");
    }
}
