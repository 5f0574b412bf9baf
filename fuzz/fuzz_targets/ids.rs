//! Any bytes are read as an IDS or refused, with remarks that lie in the file, and what is read can be checked.
#![no_main]

use std::sync::{Arc, LazyLock};

use ifcref_check::{IdsFile, Selection, SelectionExt, validate, words::is_unsafe};
use ifcref_model::Model;
use ifcref_spf::Source;

static SOURCE: LazyLock<Source> =
    LazyLock::new(|| Source::from_bytes(include_str!("../../testdata/pavilion/pavilion.ifc")));
static PAVILION: LazyLock<Model> = LazyLock::new(|| Model::read(&SOURCE));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = ifcref_ids::decode(bytes) else { return };
    let read = ifcref_ids::parse(&text);
    for remark in read.as_ref().map_or_else(std::slice::from_ref, |ids| &ids.notices) {
        assert!(text.get(remark.at.clone()).is_some(), "{remark:?}");
        assert!(!remark.message.chars().chain(remark.help.chars()).any(is_unsafe), "{remark:?}");
    }
    let Ok(ids) = read else { return };
    let mut selection = Selection::default();
    selection.select = vec!["ids".parse().unwrap()];
    selection.set_ids(vec![Arc::new(IdsFile { path: String::new(), ids, notices: Vec::new() })]);
    for (finding, _) in validate(&PAVILION, &selection).findings() {
        assert!(
            !finding.message().chars().chain(finding.help().chars()).any(is_unsafe),
            "{finding:?}"
        );
    }
});
