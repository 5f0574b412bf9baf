//! Formatting a sound file keeps its values, leaves nothing to tolerate, and is idempotent.
#![no_main]

use ifcref_spf::{Document, Edits, ParseOptions, Rewrite, Signature, Source};

fn formatted(document: &Document) -> Option<Vec<u8>> {
    Some(
        Rewrite::formatted(document, &Edits::default(), Signature::Drop)
            .ok()?
            .pieces()
            .flatten()
            .copied()
            .collect(),
    )
}

fn contents(document: &Document) -> String {
    let records = document.header().chain(document.records());
    let values = records.map(|record| {
        (
            record.id(),
            record.keyword().to_uppercase(),
            record.values().map(|value| value.to_parameter()).collect::<Vec<_>>(),
        )
    });
    format!("{:?}", values.collect::<Vec<_>>())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let source = Source::from_bytes(bytes);
    let document = Document::read(&source, ParseOptions::default());
    let Some(once) = formatted(&document) else { return };
    let strict_source = Source::from_bytes(once.clone());
    let strict = Document::read(&strict_source, ParseOptions::default());
    assert_eq!(contents(&strict), contents(&document));
    assert_eq!(strict.deviations().count(), 0);
    assert_eq!(formatted(&strict), Some(once));
});
