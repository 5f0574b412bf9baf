//! Finds the end of a string, and decodes its escapes.

mod encode;
mod pieces;

use std::{borrow::Cow, cell::LazyCell};

use encoding_rs::WINDOWS_1252;
use fearless_simd::{Level, dispatch, i8x16, prelude::*, u8x16};

pub use self::encode::encode_string;
use self::pieces::{Piece, Pieces, wide_characters};
use crate::{
    Deviation,
    whitespace::{is_line_break, skip_spaces},
};

/// What a string holds besides plain ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Quirks(u16);

impl Quirks {
    pub(crate) const NONE: Self = Self(0);
    /// It has escapes, and they are the ones that the writer would use.
    pub(crate) const CANONICAL: Self = Self(1 << 13);
    /// It has an escape that could also be a part of a Windows path: `\S\`, `\X\` or `\PA\`.
    const SHORT_ESCAPE: u16 = 1 << 12;
    const ESCAPED: u16 = 1 << 14;
    const BAD_ESCAPE: u16 = 1 << 15;

    fn add(&mut self, deviation: Deviation) {
        self.0 |= 1 << deviation as u16;
    }

    fn has(self, deviation: Deviation) -> bool {
        self.0 & 1 << deviation as u16 != 0
    }

    pub(crate) fn has_bad_escape(self) -> bool {
        self.0 & Self::BAD_ESCAPE != 0
    }

    /// Whether it may mean something else than it is read as: in `C:\Job\S\plan.pdf`, `\S\p` need not be `ð`.
    pub(crate) fn is_ambiguous(self) -> bool {
        self.has(Deviation::LoneBackslash) && self.0 & Self::SHORT_ESCAPE != 0
    }

    /// Whether the string is written as the standard asks.
    pub(crate) fn is_strict(self) -> bool {
        self.0 & !(Self::ESCAPED | Self::SHORT_ESCAPE | Self::CANONICAL.0) == 0
    }

    pub(crate) fn deviations(self) -> impl Iterator<Item = Deviation> {
        Deviation::ALL.into_iter().filter(move |&deviation| self.has(deviation))
    }
}

/// Scans a string from just after its opening quote. Returns the offset after its closing quote.
#[inline(always)]
pub(crate) fn scan(text: &[u8], from: usize) -> Option<(usize, Quirks)> {
    let stop = from + plain_prefix(&text[from..]);
    match text[stop..] {
        [b'\'', after, ..] if !matches!(after, b'\'' | b'\r' | b'\n') => {
            Some((stop + 1, Quirks::NONE))
        }
        _ => scan_escaped(text, from),
    }
}

/// How many bytes at the start of `text` stand for themselves in a string.
#[inline]
fn plain_prefix(text: &[u8]) -> usize {
    let (blocks, rest) = text.as_chunks::<16>();
    for (number, block) in blocks.iter().enumerate() {
        // Most strings are too short to gain from wider instructions.
        let stops = dispatch!(Level::baseline(), simd => special_bytes(simd, block));
        if stops != 0 {
            return number * 16 + stops.trailing_zeros() as usize;
        }
    }
    let plain = |byte: &&u8| matches!(byte, b' '..=b'~') && !matches!(byte, b'\'' | b'\\');
    blocks.len() * 16 + rest.iter().take_while(plain).count()
}

#[inline(always)]
fn special_bytes<S: Simd>(simd: S, block: &[u8; 16]) -> u64 {
    let bytes = u8x16::from_slice(simd, block);
    // As signed numbers, the bytes beyond ASCII are below the space too.
    let is_unprintable = bytes.bitcast::<i8x16<S>>().simd_lt(0x20) | bytes.simd_eq(0x7F);
    (bytes.simd_eq(b'\'') | bytes.simd_eq(b'\\') | is_unprintable).to_bitmask()
}

#[inline(never)]
fn scan_escaped(text: &[u8], from: usize) -> Option<(usize, Quirks)> {
    if let Some(rest) = after_canonical(&text[from..]) {
        return Some((text.len() - rest.len(), Quirks::CANONICAL));
    }
    let close = |shift_takes_quote| {
        let mut pieces = Pieces::new(&text[from..], shift_takes_quote);
        let closed = pieces.any(|piece| piece == Piece::Quote);
        (closed.then_some((text.len() - pieces.rest.len(), pieces.quirks)), pieces.shifted_a_quote)
    };
    let ends_a_value =
        |(end, _): (usize, _)| matches!(skip_spaces(&text[end..]), [] | [b',' | b')' | b'/', ..]);
    // `\S\'` is a character, but some writers double its quote, and a path may end in `\S\`.
    let (end, mut quirks) = match close(true) {
        (strict, true) if !strict.is_some_and(ends_a_value) => {
            let (end, mut quirks) = close(false).0?;
            quirks.add(Deviation::LooseEscape);
            (end, quirks)
        }
        (strict, _) => strict?,
    };
    if quirks.has(Deviation::RawUnicode) && !is_utf8(&text[from..end]) {
        quirks.0 ^= 1 << Deviation::RawUnicode as u16 | 1 << Deviation::RawWindows1252 as u16;
    }
    // What is left of a broken escape is not a backslash that should be doubled.
    if quirks.has_bad_escape() {
        quirks.0 &= !(1 << Deviation::LoneBackslash as u16);
    }
    Some((end, quirks))
}

/// The text after a string whose escapes are all the writer's own, as most are. Equal text then means equal bytes.
fn after_canonical(mut rest: &[u8]) -> Option<&[u8]> {
    let needs_escape = |unit: &&[u8; 4]| {
        let is_hex = unit.iter().all(|digit| matches!(digit, b'0'..=b'9' | b'A'..=b'F'));
        is_hex && !matches!(unit, [b'D', ..] | [b'0', b'0', b'2'..=b'7', _])
    };
    loop {
        rest = match &rest[plain_prefix(rest)..] {
            [b'\'', b'\'', after @ ..] | [b'\\', b'\\', after @ ..] => after,
            [b'\'', after @ ..] => return (!matches!(after, [b'\r' | b'\n', ..])).then_some(after),
            escape => {
                let digits = escape.strip_prefix(br"\X2\")?;
                let units = digits.as_chunks().0.iter().take_while(needs_escape).count();
                let after = digits[4 * units..].strip_prefix(br"\X0\")?;
                (units > 0 && !after.starts_with(br"\X2\")).then_some(after)?
            }
        };
    }
}

/// A writer that wraps lines may break one in the middle of a UTF-8 sequence.
fn on_one_line(content: &[u8]) -> Cow<'_, [u8]> {
    match content.iter().any(|&byte| is_line_break(byte)) {
        true => content.iter().copied().filter(|&byte| !is_line_break(byte)).collect(),
        false => content.into(),
    }
}

/// Whether text is UTF-8, once its line breaks are ignored.
pub(crate) fn is_utf8(text: &[u8]) -> bool {
    str::from_utf8(text).is_ok() || str::from_utf8(&on_one_line(text)).is_ok()
}

/// Decodes the text between a string's quotes.
pub(crate) fn decode(content: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(content)
        && !text.contains(['\\', '\'', '\r', '\n'])
    {
        return text.into();
    }
    let content = &*on_one_line(content);
    let unicode = str::from_utf8(content).is_ok();
    // A writer that left one backslash single left them all, as in `\\server\share`.
    let literal = LazyCell::new(|| {
        let mut survey = Pieces::new(content, true);
        survey.by_ref().for_each(drop);
        survey.quirks.has(Deviation::LoneBackslash)
    });

    let mut decoded = String::with_capacity(content.len());
    for piece in Pieces::new(content, true) {
        match piece {
            Piece::Raw(bytes) if unicode => decoded += str::from_utf8(bytes).unwrap_or_default(),
            Piece::Raw(bytes) => decoded += &WINDOWS_1252.decode_without_bom_handling(bytes).0,
            Piece::Character(character) => decoded.push(character),
            Piece::Backslashes => decoded += if *literal { r"\\" } else { r"\" },
            Piece::Directive(raw) if *literal => decoded += &String::from_utf8_lossy(raw),
            Piece::Wide { digits, width } => {
                decoded.extend(wide_characters(digits, width).map(|c| c.unwrap_or('\u{FFFD}')))
            }
            Piece::Directive(_) | Piece::Nothing | Piece::Quote => {}
        }
    }
    decoded.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Reads a string whose opening quote is left out.
    fn read(text: &[u8]) -> (String, Vec<Deviation>, bool) {
        let (end, quirks) = scan(text, 0).expect("the string is closed");
        (
            decode(&text[..end - 1]).into_owned(),
            quirks.deviations().collect(),
            quirks.has_bad_escape(),
        )
    }

    #[test]
    fn strict_escapes() {
        for (raw, meant) in [
            (r"it''s',", "it's"),
            (r"C:\\X2\\a',", r"C:\X2\a"),
            (r"a\S\'b',", "a§b"),
            (r"a\S\'',", "a§"),
            (r"\S\\',", "Ü"),
            (r"\PE\\S\P\PA\\S\P',", "аÐ"),
            (r"\X\E4\X2\00F600DF\X0\S\X4\0001F3E0\X0\',", "äößS🏠"),
            (r"a\\\X2\00DC\X0\',", r"a\Ü"),
            ("\\X\n2\\00\r\nF6\\X0\\ a\nb',", "ö ab"),
            (r"a\N\b',", "ab"),
        ] {
            assert_eq!(read(raw.as_bytes()), (meant.to_owned(), vec![], false), "{raw}");
        }
    }

    #[test]
    fn tolerated_deviations() {
        for (raw, meant, deviation) in [
            (
                &br"\\server\share\N\a.pdf',"[..],
                r"\\server\share\N\a.pdf",
                Deviation::LoneBackslash,
            ),
            (br"C:\\X2\00DC\X0\b\',", r"C:\Üb\", Deviation::LoneBackslash),
            (br"C:\X2\file',", r"C:\X2\file", Deviation::LoneBackslash),
            (br"\X2\d83cdfe0\X0\',", "🏠", Deviation::LooseEscape),
            (br"a\S\''b',", "a§b", Deviation::LooseEscape),
            (b"\xE4\x80',", "ä€", Deviation::RawWindows1252),
            ("ä€',".as_bytes(), "ä€", Deviation::RawUnicode),
            (b"a\tb',", "a\tb", Deviation::RawControl),
        ] {
            assert_eq!(read(raw), (meant.to_owned(), vec![deviation], false), "{meant}");
        }
        assert_eq!(read(br"C:\S\',$,'next')").0, r"C:\S\");
    }

    #[test]
    fn broken_escapes() {
        for raw in [
            r"\X2\00F\X0\',",
            r"\X2\00F6',",
            r"\X2\D83C\X0\',",
            r"\X4\00110000\X0\',",
            r"\X2\00D6\X\0A\X0\25',",
            "\\S\\\t',",
            r"\PC\\S\%',",
        ] {
            let (_, deviations, is_bad) = read(raw.as_bytes());
            assert!(is_bad && !deviations.contains(&Deviation::LoneBackslash), "{raw}");
        }
    }
}
