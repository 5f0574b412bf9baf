//! Any bytes give findings that lie in the file and are safe to print, and fixes that leave it sound.
#![no_main]

use std::sync::Arc;

use ifcref_check::{Request, Selection, check, reference_damage};
use ifcref_links::Files;
use ifcref_model::{Model, ReadOptions};
use ifcref_spf::Source;
use ifcref_words::is_unsafe;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (source, files) = (Source::from_bytes(bytes), Files::archive(["docs/Manual.pdf"]));
    let (model, links) = (Model::read(&source), Arc::new(files).links_from(""));
    let deny = ["ref/unused", "ref/duplicate"].map(|code| code.parse().unwrap()).into();
    let selection = Selection { deny, bsi: true, ..Selection::default() };
    let report = check(&model, Request { links: Some(&links), ..Request::new("", &selection) });
    for (finding, _) in report.located(&model) {
        let labels = String::from_iter(finding.related().filter_map(|place| place.label));
        assert!(
            !(finding.message() + &finding.help() + &labels).contains(is_unsafe),
            "{finding:?}"
        );
        assert!(finding.related().all(|place| source.text().get(place.span.range()).is_some()));
    }
    if let Ok(rewrite) = report.fix(&model) {
        let fixed = Source::from_bytes(rewrite.pieces().flatten().copied().collect::<Vec<_>>());
        assert!(Model::read(&fixed).document().is_sound());
    }

    let mut options = ReadOptions::default();
    options.references_only = true;
    let skimmed = Model::read_with(&source, options);
    std::hint::black_box(reference_damage("", &skimmed).located(&skimmed).count());
    for reference in skimmed.references() {
        std::hint::black_box((
            reference.attachments(),
            reference.users(),
            reference.ancestry(),
            reference.system(),
        ));
    }
});
