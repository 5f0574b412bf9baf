//! A .zip of several models.

use std::io::{Cursor, Write};

use zip::{ZipWriter, write::SimpleFileOptions};

use crate::{
    compressed::gzip,
    repository::{WR1, faulty, sound},
    support::{Folder, linking, needs_git},
};

pub(crate) fn zip(members: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn delivery() -> Vec<u8> {
    zip(&[
        ("site/b.IFC", linking("../docs/a.pdf").into_bytes()),
        ("a.ifc", linking("site/b.IFC").into()),
        ("site/deep/c.ifczip", zip(&[("c.ifc", faulty())])),
        ("__MACOSX/site/._b.IFC", b"metadata".into()),
        ("docs/a.pdf", b"manual".into()),
        ("ifcref.toml", b"ignore = ['default']".into()),
    ])
}

#[test]
fn each_model_is_checked_and_links_lead_to_other_members() {
    let folder = Folder::with("d.zip", delivery());
    let all = ["d.zip/a.ifc", "d.zip/site/b.IFC", "d.zip/site/deep/c.ifczip"];
    assert_eq!(folder.checked("d.zip d.zip/a.ifc"), all);
    assert_eq!(folder.codes("d.zip"), [WR1]);
    assert_eq!(folder.checked("d.zip/site"), all[1..]);
    assert!(folder.run("validate d.zip/x.ifc").err.contains("has no model at x.ifc"));
    let listed = folder.run("extract --check --format locations d.zip").out;
    assert_eq!(listed, "site/b.IFC\tok\n../docs/a.pdf\tok\n");
    assert!(folder.run("show d.zip/site/b.IFC 2").out.contains("../docs/a.pdf"));
    let run = folder.run("pack d.zip -o out.ifczip");
    assert!(run.status == 1 && run.err.contains("c.ifczip\": no link"), "{run:?}");

    std::fs::remove_file(folder.path("out.ifczip")).unwrap();
    assert!(folder.run("validate").err.contains("include = [\"*.zip\"]"));
    folder.write("ifcref.toml", "include = ['*.zip']\nexclude = ['deep/']");
    assert_eq!(folder.checked("."), all[..2]);
    assert!(folder.run("validate").out.contains("1 model excluded"));
}

#[test]
fn an_ifczip_and_a_zip_of_one_model_stay_one_model() {
    let folder = Folder::with("d.ifczip", delivery());
    folder.write("one.zip", zip(&[("a.ifc", sound()), ("a.pdf", sound())]));
    assert_eq!(folder.checked("d.ifczip one.zip"), ["d.ifczip", "one.zip"]);
}

#[test]
fn a_name_cannot_lead_out_of_the_archive_or_hide_another() {
    let members = [("../a.ifc", sound()), ("/b.ifc", sound()), ("b.ifc", faulty())];
    let folder = Folder::with("d.zip", zip(&members));
    assert_eq!(folder.checked("d.zip"), ["d.zip/__/a.ifc", "d.zip/b.ifc", "d.zip/b.ifc"]);
}

#[test]
fn members_share_the_limit_on_expansion() {
    // Each is below the size that a file of its own may have.
    let bomb = gzip(&vec![b' '; 1 << 20]).repeat(40);
    let members =
        [("a.ifc", &bomb), ("b.ifc", &bomb), ("c.ifc", &bomb), ("d.ifc", &faulty().into())];
    let findings =
        Folder::with("d.zip", zip(&members)).run("validate --format json d.zip").findings();
    let is_refused =
        |it: &serde_json::Value| it["message"].as_str().unwrap().contains("past the limit");
    assert_eq!(Vec::from_iter(findings.iter().map(is_refused)), [true, true, true, false]);
}

#[test]
fn edits_reach_each_model_and_keep_the_other_members() {
    let model = linking(r"docs\\a.pdf");
    let members =
        [("a.ifc", &*model), ("b.ifc", &model), ("c.ifc", &model), ("docs/a.pdf", "manual")];
    for (command, location) in
        [("validate --fix d.zip", "docs/a.pdf"), ("relink d.zip --from docs --to new", "new/a.pdf")]
    {
        let folder = Folder::with("d.zip", zip(&members));
        assert!(folder.run(&format!("{command} --diff")).out.contains("+++ b/c.ifc"));
        assert_eq!(folder.run(command).status, 0);
        for name in ["a.ifc", "b.ifc", "c.ifc"] {
            assert_eq!(folder.member("d.zip", name), linking(location).as_bytes());
        }
        assert_eq!(folder.member("d.zip", "docs/a.pdf"), b"manual");
    }
    let spaced = sound().replace('=', " = ");
    let folder = Folder::with("d.zip", zip(&[("a.ifc", &spaced), ("b.ifc", &spaced)]));
    assert_eq!(folder.run("fmt d.zip").status, 0);
    assert_eq!(folder.member("d.zip", "b.ifc"), sound().as_bytes());
}

#[test]
fn a_baseline_has_each_model_and_an_entry_for_the_whole_file_still_counts() {
    let folder = Folder::with("d.zip", zip(&[("a.ifc", faulty())]));
    folder.run("validate --write-baseline d.zip");
    folder.write("d.zip", zip(&[("a.ifc", faulty()), ("b.ifc", faulty()), ("c.ifc", faulty())]));
    assert_eq!(folder.codes("d.zip"), [WR1, WR1]);
    folder.run("validate --write-baseline d.zip");
    folder.write("loose.ifc", faulty());
    folder.run("validate --write-baseline loose.ifc");
    assert_eq!(folder.run("validate d.zip").status, 0);

    folder.write("d.zip", zip(&[("a.ifc", faulty()), ("b.ifc", faulty())]));
    folder.run("validate --write-baseline d.zip");
    let stored: serde_json::Value =
        serde_json::from_str(&folder.read("ifcref-baseline.json")).unwrap();
    let names = Vec::from_iter(stored["files"].as_object().unwrap().keys());
    assert_eq!(names, ["d.zip/a.ifc", "d.zip/b.ifc", "loose.ifc"]);
}

#[test]
fn the_hook_reads_the_staged_archive_and_follows_its_renaming() {
    needs_git!();
    let repository = Folder::repository();
    repository.write("d.zip", delivery());
    repository.git("add --all");
    repository.write("d.zip", "not staged");
    assert_eq!(repository.codes("--staged d.zip"), [WR1]);
    repository.write("ifcref.toml", "include = ['*.zip']");
    assert_eq!(repository.codes("--staged"), [WR1]);

    repository.git("checkout d.zip");
    repository.run("validate --write-baseline");
    repository.git("commit -m start");
    repository.git("mv d.zip e.zip");
    let run = repository.run("validate --staged");
    assert!(run.status == 0 && run.err.contains("d.zip is now e.zip"), "{run:?}");
}
