//! Any spelling decodes, and any text reads back from its spelling.
#![no_main]

use ifcref_spf::{Document, Reading, Source, spell_string};

/// The text of a string, and whether it is strict.
fn read(spelled: &[u8]) -> Option<(String, bool)> {
    let source = Source::from_bytes(
        [b"ISO-10303-21;HEADER;ENDSEC;DATA;#1=A(", spelled, b");ENDSEC;END-ISO-10303-21;"].concat(),
    );
    let document = Document::read(&source, Reading::default());
    let text = document.records().next()?.value(0)?.string()?.into_owned();
    Some((text, document.is_sound() && document.habits().count() == 0))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let decoded = read(&[b"'", bytes, b"'"].concat()).map(|(text, _)| text);
    for text in decoded.into_iter().chain([String::from_utf8_lossy(bytes).into_owned()]) {
        assert_eq!(read(spell_string(&text).as_bytes()), Some((text, true)));
    }
});
