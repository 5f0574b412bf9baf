//! The names of an archive's members, where they are not UTF-8.
//!
//! Windows writes them in the computer's code page, and the archive does not say which that was.

use encoding_rs as pages;
use oem_cp::{code_table as dos, decode_string_complete_table};

use super::Encoding;

const DOS_PAGES: [&[char; 128]; 8] = [
    &dos::DECODING_TABLE_CP437,
    &dos::DECODING_TABLE_CP850,
    &dos::DECODING_TABLE_CP852,
    &dos::DECODING_TABLE_CP775,
    &dos::DECODING_TABLE_CP737,
    &dos::DECODING_TABLE_CP855,
    &dos::DECODING_TABLE_CP862,
    &dos::DECODING_TABLE_CP720,
];

static OTHER_PAGES: [&pages::Encoding; 9] = [
    pages::IBM866,
    pages::SHIFT_JIS,
    pages::GBK,
    pages::EUC_KR,
    pages::BIG5,
    pages::WINDOWS_874,
    pages::WINDOWS_1250,
    pages::WINDOWS_1251,
    pages::WINDOWS_1252,
];

fn read(raw: &[u8], page: &'static pages::Encoding) -> Option<String> {
    page.decode_without_bom_handling_and_without_replacement(raw).map(String::from)
}

/// A name in the stated code page, or else in that of the ZIP format.
pub(super) fn likeliest(raw: &[u8], stated: Option<Encoding>) -> String {
    let by_default = || {
        // After a byte beyond ASCII, a backslash is most likely the second half of a character.
        let pairs = [0].iter().chain(raw).zip(raw);
        let bytes: Vec<u8> = pairs
            .map(|(before, &byte)| if byte == b'\\' && !before.is_ascii() { b'_' } else { byte })
            .collect();
        decode_string_complete_table(&bytes, &dos::DECODING_TABLE_CP437)
    };
    stated.and_then(|stated| read(raw, stated.0)).unwrap_or_else(by_default).replace('\\', "/")
}

/// What a name reads as in each common code page in which it is valid.
pub(super) fn readings(raw: &[u8]) -> impl Iterator<Item = String> {
    let dos = DOS_PAGES.iter().map(|table| decode_string_complete_table(raw, table));
    dos.chain(OTHER_PAGES.into_iter().filter_map(|page| read(raw, page)))
        .map(|name| name.replace('\\', "/"))
}
