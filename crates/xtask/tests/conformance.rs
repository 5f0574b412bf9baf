//! Runs `cargo xtask conformance` on small suites.

use std::{fs, process::Command};

const IDS: &str = r#"<ids xmlns="http://standards.buildingsmart.org/IDS"><info><title>t</title></info><specifications>
<specification name="s" ifcVersion="IFC4">
<applicability><entity><name><simpleValue>IFCPROJECT</simpleValue></name></entity></applicability>
</specification></specifications></ids>"#;

fn model(projects: usize) -> String {
    let project = |id| format!("#{id}=IFCPROJECT('{id:022}',$,'p',$,$,$,$,$,$);");
    let records = String::from_iter((1..=projects).map(project));
    format!(
        "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;{records}ENDSEC;END-ISO-10303-21;"
    )
}

fn score(files: &[(&str, &str)]) -> (Option<i32>, String) {
    let folder = tempfile::tempdir().unwrap();
    let cases = folder.path().join("cases");
    fs::create_dir(&cases).unwrap();
    files.iter().for_each(|(name, content)| fs::write(cases.join(name), content).unwrap());
    let run = Command::new(env!("CARGO_BIN_EXE_xtask"))
        .arg("conformance")
        .arg(folder.path())
        .output()
        .unwrap();
    (run.status.code(), String::from_utf8(run.stdout).unwrap())
}

#[test]
fn cases_that_agree_with_their_names_are_counted() {
    let scored = score(&[
        ("pass-a.ids", IDS),
        ("pass-a.ifc", &model(1)),
        ("fail-b.ids", IDS),
        ("fail-b.ifc", &model(0)),
        ("invalid-c.ids", "<ids"),
        ("invalid-c.ifc", &model(1)),
        ("pass-pjs101-one.ifc", &model(1)),
        ("fail-pjs101-two.ifc", &model(2)),
        ("na-sps007-nothing.ifc", &model(2)),
        ("fail-xyz001-new.ifc", &model(1)),
        ("example.ifc", ""),
    ]);
    assert_eq!(
        scored,
        (Some(0), "skipped 1, as ifcref has no such rule: XYZ001\n6 of 6 cases agree\n".into())
    );
}

#[test]
fn each_case_that_differs_is_named() {
    let (status, out) = score(&[
        ("fail-alone.ids", IDS),
        ("fail-broken.ids", "<ids"),
        ("fail-pjs101-one.ifc", &model(1)),
        ("pass-pjs101-pointer.ifc", "not a model"),
        ("pass-pjs101-two.ifc", &model(2)),
    ]);
    for expected in [
        "fail-alone.ids cannot be run",
        "fail-broken.ids is refused",
        "fail-pjs101-one.ifc passes",
        "pass-pjs101-pointer.ifc cannot be run",
        "pass-pjs101-two.ifc fails",
        "0 of 5 cases agree",
    ] {
        assert!(out.contains(expected), "{expected}: {out}");
    }
    assert_eq!((status, score(&[]).0), (Some(1), Some(1)));
}
