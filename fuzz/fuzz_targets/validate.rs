//! Any bytes give findings that lie in the file and are safe to print, and fixes that leave it sound.
#![no_main]

use std::sync::Arc;

use ifcref_check::{
    FindingExt, Selection, fixes, reference_damage, validate_with, words::is_unsafe,
};
use ifcref_links::Files;
use ifcref_model::{Model, ReadOptions, prelude::*};
use ifcref_spf::Source;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (source, files) = (Source::from_bytes(bytes), Files::archive(["docs/Manual.pdf"]));
    let (model, links) = (Model::read(&source), Arc::new(files).links_from(""));
    let mut selection = Selection::default();
    selection.deny = ["ref/unused", "ref/duplicate"].map(|code| code.parse().unwrap()).into();
    selection.bsi = true;
    let report = validate_with(&model, &selection, Arc::new(links));
    for (finding, _) in report.findings() {
        let related = finding.wording().related;
        let texts = [finding.message(), finding.help()]
            .into_iter()
            .chain(related.iter().map(|(_, label)| label.as_str()));
        assert!(!texts.flat_map(str::chars).any(is_unsafe), "{finding:?}");
        assert!(related.iter().all(|(span, _)| source.text().get(span.range()).is_some()));
    }
    if let Ok(rewrite) = fixes(&report).and_then(|edits| model.rewrite(edits)) {
        let fixed = Source::from_bytes(rewrite.pieces().flatten().copied().collect::<Vec<_>>());
        assert!(Model::read(&fixed).document().is_sound());
    }

    let mut options = ReadOptions::default();
    options.references_only = true;
    let skimmed = Model::read_with(&source, options);
    std::hint::black_box(reference_damage(&skimmed).findings().count());
    for reference in skimmed.references() {
        std::hint::black_box((
            reference.attachments(),
            reference.users(),
            reference.ancestry(),
            reference.system(),
        ));
    }
});
