//! `--ids`: which files govern which models, in runs, baselines and hooks.

use serde_json::json;

use crate::{
    hooks::hooked,
    support::{Folder, model, needs_git},
};

const WALL: &str = "#1=IFCWALL('0000000000000000000001',$,'Wall',$,$,$,$,$,$);";

/// For each attribute, a specification of that name which requires it of walls.
fn requiring(attributes: &[&str]) -> String {
    let specification = |name| {
        format!(
            "<specification name='{name}' ifcVersion='IFC4'>
            <applicability><entity><name><simpleValue>IFCWALL</simpleValue></name></entity></applicability>
            <requirements><attribute><name><simpleValue>{name}</simpleValue></name></attribute></requirements>
            </specification>"
        )
    };
    format!(
        "<ids><specifications>{}</specifications></ids>",
        String::from_iter(attributes.iter().map(specification))
    )
}

/// For each model, the names of its specifications.
fn governing(folder: &Folder, arguments: &str) -> Vec<String> {
    let report = folder.run(&format!("validate --format json {arguments}")).json();
    let names = |file: &serde_json::Value| {
        let specifications = file["specifications"].as_array().into_iter().flatten();
        Vec::from_iter(specifications.map(|it| it["name"].as_str().unwrap())).join(" ")
    };
    report["files"].as_array().unwrap().iter().map(names).collect()
}

#[test]
fn the_report_counts_each_specification_and_ties_findings_to_it() {
    let folder = Folder::with("a.ifc", model(WALL));
    folder.write("a.ids", requiring(&["Name", "Tag"]));
    let run = folder.run("validate --format json --ids a.ids");
    let second = &run.json()["files"][0]["specifications"][1];
    assert_eq!(
        json!(["ids", "name", "passes", "applicable", "failed"].map(|key| &second[key])),
        json!(["a.ids", "Tag", false, 1, 1])
    );
    assert_eq!((run.status, &run.findings()[0]["specification"]), (1, &json!(1)));
    assert_eq!(folder.run("validate").status, 0);
    assert_eq!(folder.run("validate --ids a.ids --ignore ids/attribute").status, 0);
}

#[test]
fn flags_folders_and_the_configuration_say_what_governs_a_model() {
    let folder = Folder::with("arch/a.ifc", model(WALL));
    folder.write("mep/b.ifc", model(WALL));
    folder.write("ids/1.ids", requiring(&["Name"]));
    folder.write("ids/more/2.IDS", requiring(&["Tag"]));
    folder.write("ids/notes.txt", "not XML");
    assert_eq!(governing(&folder, "--ids ids/more --ids ids"), ["Tag Name"; 2]);
    for (config, arguments, expected) in [
        ("ids = 'ids'", "", ["Name Tag"; 2]),
        ("ids = ['ids/1.ids']", "", ["Name"; 2]),
        ("ids = 'ids'", "--select link", [""; 2]),
        ("[ids]\n'ids/1.ids' = ['**']\n'ids/more' = ['mep/**']", "", ["Name", "Name Tag"]),
        ("[ids]\n'ids/more' = ['mep/**']", "--select ids", ["", "Tag"]),
    ] {
        folder.write("ifcref.toml", config);
        assert_eq!(governing(&folder, arguments), expected, "{config}");
    }
}

#[test]
fn an_ids_that_cannot_be_used_is_an_error_of_the_run() {
    let folder = Folder::with("a.ifc", model(WALL));
    folder.write("broken.ids", requiring(&["Name"]).replace("attribute>", "atribute>"));
    folder.write("empty/notes.txt", "");
    for (arguments, cause) in [
        ("--ids broken.ids", "broken.ids:3:27"),
        ("--ids absent.ids", "cannot read absent.ids"),
        ("--ids empty", "holds no .ids file"),
        ("--select ids", "no IDS file governs"),
    ] {
        let run = folder.run(&format!("validate {arguments}"));
        assert!(run.status == 2 && run.err.contains(cause), "{run:?}");
    }
}

#[test]
fn notices_come_once_and_fail_nothing() {
    let folder = Folder::with("a.ifc", model(WALL));
    folder.write("b.ifc", model(WALL));
    folder.write("a.ids", requiring(&["Name"]).replace("'IFC4'", "'IFC4X3'"));
    let run = folder.run("validate --strict --ids a.ids");
    let times = |text| run.err.matches(text).count();
    assert_eq!(
        (run.status, times("is read as IFC4X3_ADD2"), times("the model is IFC4")),
        (0, 1, 2),
        "{run:?}"
    );
}

#[test]
fn a_baseline_survives_reordering_and_renumbering_but_hides_nothing_new() {
    let folder = Folder::with("a.ifc", model(WALL));
    folder.write("ifcref.toml", "ids = 'a.ids'");
    folder.write("a.ids", requiring(&["Tag", "Description"]));
    assert_eq!(folder.run("validate --write-baseline").status, 0);
    folder.write("a.ifc", model(&WALL.replace("#1=", "#7=")));
    folder.write("a.ids", requiring(&["Name", "Description", "Tag"]));
    assert_eq!(folder.run("validate").status, 0);

    folder.write("a.ids", requiring(&["ObjectType", "Description"]));
    assert_eq!(folder.codes(""), ["ids/attribute"]);
    folder.write("a.ids", requiring(&["Tag"]));
    folder.write("a.ifc", model(&WALL.replace("01'", "02'")));
    assert_eq!(folder.codes(""), ["ids/attribute"]);
}

#[test]
fn a_hook_reads_the_ids_from_the_index_and_rechecks_what_it_governs() {
    needs_git!();
    let config = "[ids]\n'a.ids' = ['arch/**']";
    let files = [
        ("ifcref.toml", config),
        ("a.ids", &requiring(&["Name"])),
        ("arch/a.ifc", &model(WALL)),
        ("mep/b.ifc", &model(WALL)),
    ];
    let repository = hooked(&files);

    repository.write("a.ids", requiring(&["Tag"]));
    repository.git("add a.ids");
    let blocked = repository.try_git("commit -m next");
    assert!(
        blocked.status == 1 && blocked.err.contains("a.ifc") && !blocked.err.contains("b.ifc"),
        "{blocked:?}"
    );
    repository.write("a.ids", requiring(&["Name"]));
    assert_eq!(repository.run("validate --staged").status, 1);

    std::fs::remove_file(repository.path("a.ids")).unwrap();
    let blocked = repository.try_git("commit --all -m next");
    assert!(blocked.status != 0 && blocked.err.contains("a.ids"), "{blocked:?}");
}

#[test]
fn a_specification_that_fails_for_want_of_elements_says_so() {
    let folder = Folder::with("a.ifc", model(WALL));
    folder.write("b.ifc", model(""));
    folder.write("a.ids", requiring(&["Name"]));
    let out = folder.run("validate --ids a.ids").out;
    let line = "failed  applies to nothing  Name (in 1 of 2 models; elsewhere, 1 of 1 pass)";
    assert!(out.contains(line) && !out.contains("minOccurs"), "{out}");
}
