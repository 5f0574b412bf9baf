//! `--bsi`: which rules run, the exit status, and the verdict.

use serde_json::{Value, json};

use crate::support::{Folder, model, model_in};

/// A valid model that breaks the normative rules SPS005 and SPS007, and the practice PJS101.
const LOOSE_WALL: &str = "#1=IFCWALL('0000000000000000000001',$,'Wall',$,$,$,$,$,$);";

fn verdict(folder: &Folder, arguments: &str) -> Value {
    folder.run(&format!("validate --format json {arguments}")).json()["files"][0]["bsi"].clone()
}

fn statuses(folder: &Folder, arguments: &str) -> String {
    let verdict = verdict(folder, arguments);
    ["syntax", "schema", "normative_rules", "industry_practices"]
        .map(|part| verdict[part]["status"].as_str().unwrap())
        .join(" ")
}

#[test]
fn the_rules_run_only_when_they_are_asked_for() {
    let folder = Folder::with("a.ifc", model(LOOSE_WALL));
    let ran = |arguments| {
        let codes = folder.codes(arguments);
        ["bsi/SPS005", "bsi/SPS007"].map(|code| codes.iter().any(|own| own == code))
    };
    let (none, second, both) = ([false; 2], [false, true], [true; 2]);
    for (arguments, expected) in [
        ("", none),
        ("--strict --select default,refs,rules", none),
        ("--bsi", both),
        ("--select bsi", both),
        ("--bsi --select link", both),
        ("--select bsi/sps007", second),
        ("--bsi --select bsi/SPS007", second),
        ("--bsi --ignore bsi/SPS005", second),
        ("--bsi --ignore bsi", none),
    ] {
        assert_eq!(ran(arguments), expected, "{arguments}");
    }
    assert_eq!((verdict(&folder, ""), folder.run("validate").status), (Value::Null, 0));

    folder.write("ifcref.toml", "bsi = true");
    for (arguments, expected) in
        [("", both), ("--no-bsi", none), ("--select link", none), ("--select bsi/SPS007", second)]
    {
        assert_eq!(ran(arguments), expected, "{arguments}");
    }
}

#[test]
fn the_exit_status_and_the_verdict_predict_the_service() {
    for (text, status, expected) in [
        (model("#1=IFCMATERIAL('Oak',$,$);"), 0, "passed passed passed warnings"),
        (model("#1=IFCMATERIAL('a\tb',$,$);"), 0, "passed passed passed warnings"),
        (model("#1=IFCMATERIAL('Föhre',$,$);"), 1, "failed passed passed warnings"),
        (model("#1=IfcMaterial('Oak',$,$);"), 1, "failed passed passed warnings"),
        (model("#1=IFCMATE\nRIAL('Oak',$,$);"), 1, "failed passed passed warnings"),
        (model("ENDSEC;DATA;"), 1, "failed passed passed warnings"),
        (model(LOOSE_WALL), 1, "passed passed failed warnings"),
        (model_in("IFC4X3", ""), 1, "passed failed passed warnings"),
        (model_in("IFC4X1", ""), 1, "passed failed unchecked warnings"),
        (model("/* a *\n/"), 1, "failed passed passed warnings"),
        (model("#1=IFCMATERIAL('a\\N\n\\',$,$);"), 1, "failed passed passed warnings"),
        (model("#1=IFCDIRECTION((1,0));"), 1, "passed failed passed warnings"),
        (model("#1=IFCMATERIAL('a\x07b',$,$);"), 1, "failed passed passed warnings"),
        (model("#1=IFCMATERIAL('a'\n'b',$,$);"), 1, "failed passed passed warnings"),
        (model("#1=IFCMATERIAL('a'\n,\n'',$);"), 0, "passed passed passed warnings"),
        (model("#1=IFCMATERIAL('\\X2\\00\nE4\\X0\\',$,$);"), 1, "failed passed passed warnings"),
        (model("#1=IFCMATERIAL('a\\N\\b',$,$);"), 1, "failed passed passed warnings"),
        (model("#1=IFCMATERIAL('docs/*.pdf',$,$);/* a */"), 1, "failed passed passed warnings"),
        (model("/* it's */#1=IFCMATERIAL('docs/*.pdf',$,$);"), 0, "passed passed passed warnings"),
    ] {
        let folder = Folder::with("a.ifc", &text);
        assert_eq!(folder.run("validate").status, 0, "{text}");
        assert_eq!(
            (folder.run("validate --bsi").status, &*statuses(&folder, "--bsi")),
            (status, expected),
            "{text}"
        );
        assert_eq!(verdict(&folder, "--bsi")["passes"], status == 0);
    }
}

#[test]
fn an_error_counts_where_the_service_finds_it_if_it_does() {
    let header = |old: &str, new: &str| model("").replacen(old, new, 1);
    let twice = |record: &str| model(&format!("#1={record};#2={record};"));
    let long = "a".repeat(300);
    let set = |members| {
        format!(
            "#1=IFCPROPERTYSINGLEVALUE('a',$,$,$);#2=IFCPROPERTYSET('0000000000000000000002',$,'A',$,({members}));"
        )
    };
    for (text, expected) in [
        (header("FILE_NAME(", "FILE_NAME('',"), "failed passed"),
        (header("FILE_NAME(", "FILE_TITLE("), "failed passed"),
        (header("'2;1'", "$"), "passed failed"),
        (header("2;1", &long), "passed passed"),
        (model("#1=IFCDIRECTION((0,5,1.,1.));"), "passed failed"),
        (model("#1=IFCPROPERTYSINGLEVALUE('a',$,IFCREAL(0,5),$);"), "failed passed"),
        (model("#1=IFCDIRECTION((1.E999,1.));"), "passed passed"),
        (model(r"#1=IFCMATERIAL('\X2\D800\X0\',$,$);"), "passed passed"),
        (model(r"#1=IFCMATERIAL('\X2\00E4',$,$);"), "failed passed"),
        (model("#1=!OWN();"), "failed passed"),
        (model("#1=IFCOWN();"), "passed failed"),
        (model(&format!("#1=IFCMATERIAL('{long}',$,$);")), "passed passed"),
        (model("#1=IFCCARTESIANPOINT((0.,0.));#2=IFCGEOMETRICSET((#1,#1));"), "passed passed"),
        (model(&set("#1,#1")), "passed failed"),
        (twice("IFCPROPERTYENUMERATION('a',(IFCLABEL('b')),$)"), "passed passed"),
        (twice("IFCGROUP('0000000000000000000001',$,$,$,$)"), "passed failed"),
    ] {
        let folder = Folder::with("a.ifc", &text);
        assert_eq!(folder.run("validate --bsi").status, 1, "{text}");
        let statuses = statuses(&folder, "--bsi");
        assert!(statuses.starts_with(expected), "{statuses}: {text}");
    }
}

#[test]
fn a_fault_that_is_listed_once_counts_in_both_parts() {
    let folder = Folder::with("a.ifc", model("#1=IFCGROUP('4000000000000000000001',$,$,$,$);"));
    assert_eq!(folder.codes("--select schema,bsi/PJS003"), ["schema/global-id"]);
    assert_eq!(statuses(&folder, "--bsi"), "passed failed failed warnings");
}

#[test]
fn what_was_not_checked_is_not_said_to_pass() {
    let folder = Folder::with("a.ifc", model(LOOSE_WALL));
    let arguments = "--bsi --ignore bsi/SPS005,bsi/SPS007,rules";
    assert_eq!(statuses(&folder, arguments), "passed incomplete incomplete warnings");
    assert_eq!(verdict(&folder, arguments)["passes"], Value::Null);
    assert_eq!(statuses(&folder, "--select bsi"), "incomplete incomplete failed warnings");
}

#[test]
fn a_baseline_hides_findings_but_not_the_verdict() {
    let set = |name| {
        format!(
            "{LOOSE_WALL}#2=IFCPROPERTYSINGLEVALUE('{name}',$,$,$);#3=IFCPROPERTYSET('0000000000000000000003',$,'Pset_WallCommon',$,(#2));"
        )
    };
    let folder = Folder::with("a.ifc", model(&set("Colour")));
    assert_eq!(folder.run("validate --bsi --write-baseline").status, 0);
    // A run without the rules leaves their entries alone.
    assert_eq!(folder.run("validate --write-baseline").status, 0);
    assert_eq!(folder.codes("--bsi"), [""; 0]);
    assert_eq!(
        verdict(&folder, "--bsi")["normative_rules"],
        json!({"status": "failed", "findings": 3})
    );
    folder.write("a.ifc", model(&set("Smell")));
    assert_eq!(folder.codes("--bsi"), ["bsi/PSE001"]);
}
