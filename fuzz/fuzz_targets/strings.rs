//! Any raw string decodes, and any text reads back once it is encoded.
#![no_main]

use ifcref_spf::{Document, ParseOptions, Source, encode_string};

/// The text of a string, and whether it is strict.
fn read(raw: &[u8]) -> Option<(String, bool)> {
    let source = Source::from_bytes(
        [b"ISO-10303-21;HEADER;ENDSEC;DATA;#1=A(", raw, b");ENDSEC;END-ISO-10303-21;"].concat(),
    );
    let document = Document::read(&source, ParseOptions::default());
    let text = document.records().next()?.value(0)?.string()?.into_owned();
    Some((text, document.is_sound() && document.deviations().count() == 0))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let decoded = read(&[b"'", bytes, b"'"].concat()).map(|(text, _)| text);
    for text in decoded.into_iter().chain([String::from_utf8_lossy(bytes).into_owned()]) {
        assert_eq!(read(encode_string(&text).as_bytes()), Some((text, true)));
    }
});
