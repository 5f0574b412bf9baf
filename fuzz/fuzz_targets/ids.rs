//! Any bytes are read as an IDS or refused, with messages that lie in the file, and what is read can be checked.
#![no_main]

use std::sync::{Arc, LazyLock};

use ifcref_check::{IdsFile, Request, Selection, check};
use ifcref_model::Model;
use ifcref_spf::Source;
use ifcref_words::is_unsafe;

static SOURCE: LazyLock<Source> =
    LazyLock::new(|| Source::from_bytes(include_str!("../../testdata/pavilion/pavilion.ifc")));
static PAVILION: LazyLock<Model> = LazyLock::new(|| Model::read(&SOURCE));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = ifcref_ids::decode(bytes) else { return };
    let read = ifcref_ids::parse(&text);
    for message in read.as_ref().map_or_else(std::slice::from_ref, |ids| &ids.notices) {
        assert!(text.get(message.at.clone()).is_some(), "{message:?}");
        assert!(!message.message.chars().chain(message.help.chars()).any(is_unsafe), "{message:?}");
    }
    let Ok(ids) = read else { return };
    let ids = vec![Arc::new(IdsFile { path: String::new(), ids, notices: Vec::new() })];
    let selection = Selection { select: vec!["ids".parse().unwrap()], ids, ..Selection::default() };
    for finding in check(&PAVILION, Request::new("", &selection)).findings {
        assert!(!(finding.message() + &finding.help()).contains(is_unsafe), "{finding:?}");
    }
});
