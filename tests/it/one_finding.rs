//! One fault is one finding, and baselines from when it was several still hide it.

use crate::support::{Folder, model};

fn messages(records: &str) -> Vec<String> {
    let findings = Folder::with("a.ifc", model(records)).run("validate --format json").findings();
    findings.iter().map(|finding| finding["message"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn members_with_the_same_fault_share_a_finding() {
    let all = |member| vec![member; 500].join(",");
    for (record, end) in [
        (
            format!("#1=IFCCARTESIANPOINTLIST2D(({}));", all("(0.,1.,0.)")),
            "a member with 3 values in CoordList, where each takes exactly 2; all 500 members have this fault",
        ),
        (
            format!("#1=IFCCARTESIANPOINTLIST2D(((0.,0.),{}));", all("(0.,$)")),
            "the same holds in 499 more places",
        ),
        (
            format!("#1=IFCCARTESIANPOINTLIST2D(({}));", all("(0,5,1,5)")),
            "the same holds in 499 more places",
        ),
        (
            format!(
                "#1=IFCINDEXEDPOLYGONALFACE(({}));#2=IFCCARTESIANPOINTLIST3D(((0.,0.,0.)));#3=IFCPOLYGONALFACESET(#2,$,(#1),$);",
                all("0")
            ),
            "all 500 members have this fault",
        ),
        (format!("#1=IFCPOLYLINE(({}));", all("#9")), "all 500 members have this fault"),
    ] {
        let messages = messages(&record);
        assert!(messages.len() == 1 && messages[0].ends_with(end), "{messages:?}");
    }
    assert_eq!(messages("#1=IFCCARTESIANPOINTLIST2D(((0.),(0.,0.,0.),(1.)));").len(), 2);
    assert_eq!(messages("#1=IFCPOLYLINE((#8,#9));").len(), 2);
}

#[test]
fn a_bad_escape_brings_no_lone_backslash() {
    for text in [r"\S\ściana", r"\X2\00D6\X\0A\X0\25"] {
        let folder = Folder::with("a.ifc", model(&format!("#1=IFCMATERIAL('{text}',$,$);")));
        assert_eq!(folder.codes("--ignore syntax/raw-unicode"), ["syntax/bad-escape"], "{text}");
    }
}

#[test]
fn the_first_releases_entries_hide_the_new_findings() {
    let folder = Folder::with(
        "a.ifc",
        model(
            "#1=IFCCARTESIANPOINTLIST2D(((0.,0.,0.),(1.,0.,0.)));\n#2=IFCMATERIAL('\\S\\ściana',$,$);",
        ),
    );
    let point = |point| {
        format!(
            r#"{{"code":"schema/aggregate-size","entity":"IfcCartesianPointList2D","attribute":"CoordList","value":"(((0,0,0),(1,0,0))) {point}","count":1}}"#
        )
    };
    let deviations =
        r#"{"code":"syntax/lone-backslash","count":1},{"code":"syntax/raw-unicode","count":1}"#;
    folder.write(
        "ifcref-baseline.json",
        format!(
            r#"{{"version":1,"files":{{"a.ifc":[{},{},{deviations}]}}}}"#,
            point("(0,0,0)"),
            point("(1,0,0)")
        ),
    );
    let summary = &folder.run("validate --format json").json()["summary"];
    assert_eq!(
        ["errors", "warnings", "hidden", "mended"].map(|key| summary[key].as_u64().unwrap()),
        [0, 0, 3, 0]
    );
}

#[test]
fn a_header_string_holds_256_characters() {
    for (length, codes) in [(256, &[][..]), (257, &["header/bad-field"])] {
        for field in ["FILE_NAME('", "FILE_DESCRIPTION(('"] {
            let content = model("").replace(field, &format!("{field}{}", r"\X\E4".repeat(length)));
            assert_eq!(Folder::with("a.ifc", content).codes(""), codes);
        }
    }
}
