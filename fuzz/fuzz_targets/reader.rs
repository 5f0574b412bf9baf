//! Any bytes read the same in tiny chunks as in one, and can be skimmed.
#![no_main]

use ifcref_spf::{Document, ParseOptions, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let source = Source::from_bytes(bytes);
    let [whole, cut] = [usize::MAX, 23].map(|chunk_size| {
        Document::read(&source, ParseOptions { chunk_size, ..ParseOptions::default() })
    });
    assert_eq!(whole.faults(), cut.faults());
    assert_eq!(whole.instance_count(), cut.instance_count());
    let (mut one, mut other) = (whole.locator(), cut.locator());
    for (record, twin) in whole.records().zip(cut.records()) {
        assert_eq!(one.position(record.span()), other.position(twin.span()));
        assert!(
            record
                .values()
                .map(|value| (value.span(), value.to_parameter()))
                .eq(twin.values().map(|value| (value.span(), value.to_parameter())))
        );
    }
    assert!(whole.faults().iter().all(|fault| whole.text().get(fault.span.range()).is_some()));

    let mut skimmed = Document::read(
        &source,
        ParseOptions { wanted: Some(&|_| false), ..ParseOptions::default() },
    );
    skimmed.decode(
        skimmed
            .blocks()
            .flat_map(|number| skimmed.block(number))
            .map(|(handle, _)| handle)
            .collect(),
    );
    assert_eq!(skimmed.is_sound(), whole.is_sound());
});
