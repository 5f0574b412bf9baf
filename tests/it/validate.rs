//! `validate`, `show` and `explain`: statuses, selection and the reports' contract.

use serde_json::json;

use crate::support::{Folder, IFCREF, Run, linking, model, model_in};

#[test]
fn the_sample_has_its_three_faults() {
    let folder = Folder::pavilion();
    assert_eq!(
        folder.codes("pavilion.ifc"),
        ["IfcPositiveLengthMeasure.WR1", "IfcDocumentReference.WR1", "link/missing-file"]
    );
    let run = folder.run("validate pavilion.ifc");
    assert_eq!(run.status, 1);
    assert!(run.out.contains("it belongs to IfcSlab \"Green roof\""), "{}", run.out);
    assert!(
        run.out.ends_with("2 errors and 1 warning in 1 file. 1 fixable with --fix.\n"),
        "{}",
        run.out
    );
}

#[test]
fn json_and_concise_point_at_the_value() {
    let text = model(
        "#1=IFCDOCUMENTINFORMATION('D','Manual',$,$,$,$,$,$,$,$,$,$,$,$,$,$,$);\n#2=IFCDOCUMENTREFERENCE($,'a','Other',$,#1);",
    );
    let (folder, start) = (Folder::with("a.ifc", &text), text.find("'Other'").unwrap());
    let run = folder.run("validate --format json a.ifc");
    let (file, finding) = (&run.json()["files"][0], &run.findings()[0]);
    assert_eq!(
        (&run.json()["version"], &file["path"], &file["schema"], &file["instances"]),
        (&json!(1), &json!("a.ifc"), &json!("IFC4"), &json!(2))
    );
    assert_eq!(finding["span"], json!({"start": start, "end": start + 7, "line": 9, "column": 31}));
    assert_eq!(
        (&finding["instance"], &finding["entity"], &finding["attribute"]),
        (&json!(2), &json!("IfcDocumentReference"), &json!("Name"))
    );
    assert_eq!(
        folder.run("validate --format concise a.ifc").out,
        "a.ifc:9:31: IfcDocumentReference.WR1: document reference #2 has both a name and a referenced document\n"
    );
}

#[test]
fn selection_decides_what_is_reported_and_what_fails() {
    let folder = Folder::pavilion();
    assert_eq!(
        folder.codes("--select refs pavilion.ifc"),
        ["IfcDocumentReference.WR1", "link/missing-file"]
    );
    assert_eq!(
        folder.codes("--select rules --ignore IfcDocumentReference pavilion.ifc"),
        ["IfcPositiveLengthMeasure.WR1"]
    );
    for (flags, status) in [("", 0), ("--strict", 1), ("--deny link", 1), ("--deny ref", 0)] {
        assert_eq!(
            folder.run(&format!("validate --ignore rules {flags} pavilion.ifc")).status,
            status,
            "{flags}"
        );
    }
    let typo = folder.run("validate --select link/missing-fiel pavilion.ifc");
    assert_eq!(
        (typo.status, typo.err.contains("did you mean `link/missing-file`")),
        (2, true),
        "{typo:?}"
    );
}

#[test]
fn no_selection_makes_an_unread_file_pass() {
    assert_eq!(Folder::with("a.ifc", "<?xml?>").codes("--select link a.ifc"), ["syntax/not-step"]);
}

#[test]
fn selecting_a_rule_shows_where_it_could_not_be_decided() {
    let circle = "#1=IFCTRIMMEDCURVE(#1,(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(1.)),.T.,.PARAMETER.);\n#2=IFCOFFSETCURVE2D(#1,1.,.F.);";
    for selector in ["rules", "IfcOffsetCurve2D"] {
        let codes =
            Folder::with("a.ifc", model(circle)).codes(&format!("--select {selector} a.ifc"));
        assert!(codes.contains(&"limit/rule".to_owned()), "{selector}: {codes:?}");
    }
}

#[test]
fn a_fault_in_a_style_names_the_styled_element() {
    let folder = Folder::pavilion();
    let text = folder.read("pavilion.ifc").replace("#65,$,#8,0.)", "#65,$,#8,0.3)");
    folder.write("pavilion.ifc", text.replace(".BOTH.", ".EITHER."));
    let findings = folder.run("validate --select schema --format json").findings();
    assert_eq!(findings[0]["element"]["name"], "Entrance door");
}

#[test]
fn other_schemas_say_what_was_not_checked() {
    let records = "#1=IFCDOCUMENTREFERENCE($,$,$,$,$);\n#2=IFCNOVELTY(#9);";
    let wr1 = ["IfcExternalReference.WR1", "IfcDocumentReference.WR1"];
    for (schema, flags, expected) in [
        ("IFC4X1", "", [&["schema/unchecked"], &wr1[..], &["schema/missing-instance"]].concat()),
        (
            "IFC4X3_TC1",
            "",
            [
                &["schema/other-edition"],
                &wr1[..],
                &["schema/unknown-entity", "schema/missing-instance"],
            ]
            .concat(),
        ),
        (
            "IFC4X1",
            "--schema ifc4",
            [&wr1[..], &["schema/unknown-entity", "schema/missing-instance"]].concat(),
        ),
        ("AUTOMOTIVE_DESIGN", "", vec!["schema/unchecked", "schema/missing-instance"]),
    ] {
        assert_eq!(
            Folder::with("a.ifc", model_in(schema, records)).codes(&format!("{flags} a.ifc")),
            expected,
            "{schema} {flags}"
        );
    }
}

#[test]
fn people_see_a_few_of_each_code_in_a_window_of_the_line() {
    let points: String = (1..=5000).map(|id| format!("#{id}=IFCCARTESIANPOINT((1.));")).collect();
    let folder = Folder::with("a.ifc", model(&points));
    let run = folder.run("validate a.ifc");
    assert!(
        run.out.starts_with("a.ifc has 5000 findings with 1 cause:\n  5000  An IfcCartesianPoint")
    );
    assert_eq!(run.out.matches("help:").count(), 3);
    assert!(
        run.out.contains("5000  error    IfcCartesianPoint.CP2Dor3D")
            && run.out.contains("4997 findings not shown"),
        "{}",
        run.out
    );
    assert!(run.out.lines().all(|line| line.chars().count() < 140), "{}", run.out);
    assert_eq!(folder.run("validate --all a.ifc").out.matches("help:").count(), 5000);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let hostile = "##[error]\x1B[2J\\X\\1B\\X\\9B\\X2\\202E\\X0\\\\X\\0D";
    let text = linking(&format!("{hostile}/a.pdf"))
        .replace("'Wall'", &format!("'{hostile}'"))
        .replace("DATA;", "DATA;/*\x1B*/\x1B;");
    let folder = Folder::with("a.ifc", &text);
    folder.write("b.ifc", text.replace("\x1B;", ""));
    let validations =
        ["human", "concise", "json"].map(|format| format!("validate --format {format} a.ifc"));
    let extractions = ["table", "json", "csv", "locations"]
        .map(|format| format!("extract --refs --check --format {format} a.ifc"));
    for command in validations
        .iter()
        .chain(&extractions)
        .map(String::as_str)
        .chain(["show a.ifc 1", "validate --diff b.ifc"])
    {
        let run = folder.run(command);
        assert!(!run.out.is_empty(), "{command}");
        assert!(command.contains("json") || !run.out.contains("##["), "{command}");
        assert!(
            !(run.out.replace("\r\n", "") + &run.err)
                .contains(['\x1B', '\u{9B}', '\u{202E}', '\r']),
            "{command}"
        );
    }
}

#[test]
fn colour_is_for_those_who_ask() {
    let folder = Folder::pavilion();
    let has_colour = |variables: &[(&str, &str)]| {
        Run::of(folder.command(IFCREF).arg("validate").envs(variables.to_vec()), b"")
            .out
            .contains('\x1B')
    };
    assert!(has_colour(&[("CLICOLOR_FORCE", "1")]));
    assert!(!has_colour(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]) && !has_colour(&[]));
}

#[test]
fn standard_input_is_a_model_too() {
    let run = Run::of(
        Folder::new().command(IFCREF).args(["validate", "--format", "json", "-"]),
        model("#1=IFCNOTHING();").as_bytes(),
    );
    assert_eq!((run.status, &run.findings()[0]["code"]), (1, &json!("schema/unknown-entity")));
}

#[test]
fn show_names_attributes_and_inverses() {
    let folder = Folder::with("a.ifc", linking(r"T\X\FCr.pdf"));
    let reference = folder.run("show a.ifc #2").out;
    let squeezed = reference.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        squeezed
            .starts_with("IfcDocumentReference #2 (a.ifc:9) Location \"Tür.pdf\" Identification $"),
        "{reference}"
    );
    assert!(
        squeezed.ends_with("Inverses DocumentRefForObjects IfcRelAssociatesDocument #3"),
        "{reference}"
    );
    assert!(folder.run("show a.ifc 0000000000000000000001").out.starts_with("IfcWall #1"));
    assert_eq!(folder.run("show a.ifc #99").status, 2);
}

#[test]
fn explain_describes_one_code_or_lists_all() {
    let folder = Folder::new();
    assert!(
        folder
            .run("explain ifcdocumentreference.wr1")
            .out
            .contains("a rule of IFC2X3, IFC4, IFC4X3_ADD2")
    );
    let all = folder.run("explain").out;
    assert!(
        ["syntax/truncated", "link/dead", "IfcRoot.UR1", "IfcSingleProjectInstance.WR1"]
            .iter()
            .all(|code| all.contains(code))
    );
    assert_eq!(folder.run("explain IfcWall.Nonsense").status, 2);
}

#[test]
fn a_missing_link_is_no_command_in_a_log() {
    let folder = Folder::with("a.ifc", linking(r"docs/\X2\200F\X0\a.pdf##[error]"));
    let run = folder.run("validate --format concise a.ifc");
    assert!(run.out.contains(r#""docs/\u{200f}a.pdf##\u{5b}error]" does not exist"#), "{run:?}");
}
