//! The library's check of bytes, whose results own all that they hold.

use std::thread;

use ifcref::{CheckOptions, Ids, Outcome, OwnedModel, PartStatus, Source};
use serde_json::json;

use crate::support::{Folder, linking};

const MODEL: &[u8] = include_bytes!("../../testdata/pavilion/pavilion.ifc");
const IDS: &[u8] = include_bytes!("../../testdata/pavilion.ids");

fn options() -> CheckOptions {
    let mut options = CheckOptions::default();
    options.selection.bsi = true;
    options.ids.push(Ids::read("a.ids", IDS).unwrap());
    options
}

#[test]
fn it_finds_what_the_command_does() {
    let folder = Folder::with("a.ifc", MODEL);
    folder.write("a.ids", IDS);
    let run = folder.run("validate --bsi --ids a.ids --ignore link --format json a.ifc");
    let keys = ["code", "message", "found", "required"];
    let expected =
        run.findings().into_iter().map(|it| json!([keys.map(|key| &it[key]), it["span"]["line"]]));

    let outcome = ifcref::check("a.ifc", MODEL, &options());
    let found = outcome.findings.iter().map(|it| {
        json!([[it.code().to_string(), it.message(), it.found(), it.required()], it.line()])
    });
    assert_eq!(Vec::from_iter(found), Vec::from_iter(expected));
    assert!(outcome.has_errors() && outcome.findings.iter().all(|it| it.file() == "a.ifc"));
    let passes = Vec::from_iter(outcome.specifications.iter().map(|it| it.passes()));
    assert_eq!(passes, [false, false, true, true]);
    assert_eq!(outcome.verdict.unwrap().parts()[1].status, PartStatus::Failed);
}

#[test]
fn a_model_goes_to_another_thread_and_its_findings_outlive_it() {
    let model = OwnedModel::read(Source::from_bytes(MODEL));
    let outcome: Outcome =
        thread::spawn(move || model.model().check("a.ifc", &options())).join().unwrap();
    let rating = outcome.findings.iter().find(|it| it.specification() == Some(0)).unwrap();
    assert_eq!((rating.instance(), rating.global_id().map(str::len)), (Some(85), Some(22)));
    assert_eq!(
        (rating.found(), rating.required()),
        (Some(r#""EI 30""#), Some(r#"one of "EI30" or "EI60""#))
    );
}

#[test]
fn links_lead_among_the_files_that_the_caller_names() {
    let codes = |files: Option<&str>| {
        let mut options = CheckOptions::default();
        options.files = files.map(|name| vec![name.to_owned()]);
        let outcome = ifcref::check("models/a.ifc", linking("../docs/a.pdf"), &options);
        Vec::from_iter(outcome.findings.iter().map(|it| it.code().to_string())).join(" ")
    };
    let lists = [None, Some("docs/a.pdf"), Some("docs/A.pdf"), Some("a.pdf")];
    assert_eq!(lists.map(codes), ["", "", "link/wrong-case", "link/missing-file"]);
}

#[test]
fn an_ids_that_cannot_be_read_is_an_error_with_its_place() {
    let error = Ids::read("a.ids", b"<ids>\n <specs/></ids>").unwrap_err().to_string();
    assert!(error.starts_with(r#"a.ids:2:2: the element "specs" does not belong here"#), "{error}");
}
