//! Takes a string apart into plain runs and escapes.

use encoding_rs::{self as code_pages, WINDOWS_1252};

use super::{Quirks, plain_prefix};
use crate::Deviation;

#[derive(PartialEq, Eq)]
pub(super) enum Piece<'a> {
    Raw(&'a [u8]),
    Character(char),
    /// `\\`
    Backslashes,
    /// A print directive, which stands for no text.
    Directive(&'a [u8]),
    /// The inside of `\X2\` or `\X4\`, with `width` digits to a code unit.
    Wide {
        digits: &'a [u8],
        width: usize,
    },
    /// A line break or a change of code page.
    Nothing,
    /// A quote that is not doubled.
    Quote,
}

#[derive(Clone)]
pub(super) struct Pieces<'a> {
    pub(super) rest: &'a [u8],
    /// The part of ISO 8859 that `\S\` refers to, from `A` to `I`.
    page: u8,
    pub(super) quirks: Quirks,
    shift_takes_quote: bool,
    pub(super) shifted_a_quote: bool,
}

impl<'a> Iterator for Pieces<'a> {
    type Item = Piece<'a>;

    fn next(&mut self) -> Option<Piece<'a>> {
        let length = match *self.rest.first()? {
            b'\\' => return Some(self.escape()),
            b'\r' | b'\n' => {
                self.rest = &self.rest[1..];
                return Some(Piece::Nothing);
            }
            b'\'' => {
                self.rest = &self.rest[1..];
                return Some(if self.eat(b"'") { Piece::Character('\'') } else { Piece::Quote });
            }
            0x80.. => {
                self.quirks.add(Deviation::RawUnicode);
                self.rest.iter().take_while(|byte| !byte.is_ascii()).count()
            }
            ..0x20 | 0x7F => {
                self.quirks.add(Deviation::RawControl);
                1
            }
            _ => plain_prefix(self.rest),
        };
        self.rest.split_off(..length).map(Piece::Raw)
    }
}

impl<'a> Pieces<'a> {
    pub(super) fn new(rest: &'a [u8], shift_takes_quote: bool) -> Self {
        Self {
            rest,
            page: b'A',
            quirks: Quirks(Quirks::ESCAPED),
            shift_takes_quote,
            shifted_a_quote: false,
        }
    }

    /// The next byte. Line breaks mean nothing, even inside an escape.
    fn byte(&mut self) -> Option<u8> {
        let at = self.rest.iter().position(|byte| !matches!(byte, b'\r' | b'\n'))?;
        self.rest.split_off(..=at)?.last().copied()
    }

    fn eat(&mut self, expected: &[u8]) -> bool {
        let before = self.rest;
        let found = expected.iter().all(|&byte| self.byte() == Some(byte));
        if !found {
            self.rest = before;
        }
        found
    }

    fn escape(&mut self) -> Piece<'a> {
        let mut ahead = self.clone();
        if let Some(piece) = ahead.well_formed_escape() {
            *self = ahead;
            return piece;
        }
        self.quirks.0 |= ahead.quirks.0 & Quirks::BAD_ESCAPE;
        self.quirks.add(Deviation::LoneBackslash);
        self.rest = &self.rest[1..];
        Piece::Character('\\')
    }

    fn well_formed_escape(&mut self) -> Option<Piece<'a>> {
        let whole = self.rest;
        self.byte();
        match self.byte()? {
            // In `C:\\X2\00DC\X0\` the first backslash is a lone one.
            b'\\' if self.clone().continues_as_wide_escape() => None,
            b'\\' => Some(Piece::Backslashes),
            b'S' if self.eat(b"\\") => self.shifted(),
            b'P' => {
                self.quirks.0 |= Quirks::SHORT_ESCAPE;
                self.page = self.byte().filter(|page| (b'A'..=b'I').contains(page))?;
                self.eat(b"\\").then_some(Piece::Nothing)
            }
            b'N' | b'F' if self.eat(b"\\") => {
                Some(Piece::Directive(&whole[..whole.len() - self.rest.len()]))
            }
            b'X' if self.eat(b"\\") => {
                let digits = [self.byte()?, self.byte()?];
                let code = hex_number(digits)?;
                self.note_case(&digits);
                self.quirks.0 |= Quirks::SHORT_ESCAPE;
                char::from_u32(code).map(Piece::Character)
            }
            b'X' => self.wide(),
            _ => None,
        }
    }

    fn shifted(&mut self) -> Option<Piece<'a>> {
        let byte = self.byte()?;
        if !(b' '..=b'~').contains(&byte) {
            self.quirks.0 |= Quirks::BAD_ESCAPE;
            return None;
        }
        self.quirks.0 |= Quirks::SHORT_ESCAPE;
        if byte == b'\'' {
            self.shifted_a_quote = true;
            if !self.shift_takes_quote && !self.eat(b"'") {
                return None;
            }
        }
        let page = match self.page {
            b'B' => code_pages::ISO_8859_2,
            b'C' => code_pages::ISO_8859_3,
            b'D' => code_pages::ISO_8859_4,
            b'E' => code_pages::ISO_8859_5,
            b'F' => code_pages::ISO_8859_6,
            b'G' => code_pages::ISO_8859_7,
            b'H' => code_pages::ISO_8859_8,
            // These two agree with ISO 8859-9 and 8859-1 from 0xA0 up.
            b'I' => code_pages::WINDOWS_1254,
            _ => WINDOWS_1252,
        };
        let shifted = [byte | 0x80];
        let (text, is_undefined) = page.decode_without_bom_handling(&shifted);
        if is_undefined {
            self.quirks.0 |= Quirks::BAD_ESCAPE;
        }
        text.chars().next().map(Piece::Character)
    }

    /// Whether the rest of a `\X2\` escape follows, which it cannot where backslashes are doubled.
    fn continues_as_wide_escape(mut self) -> bool {
        self.eat(b"X")
            && matches!(self.wide(), Some(Piece::Wide { digits: [_, ..], .. }))
            && !self.quirks.has_bad_escape()
    }

    fn wide(&mut self) -> Option<Piece<'a>> {
        let width = [(b"2\\", 4), (b"4\\", 8)].into_iter().find(|(opener, _)| self.eat(*opener))?.1;
        let in_run = |byte: &&u8| byte.is_ascii_hexdigit() || matches!(byte, b'\r' | b'\n');
        let digits = self.rest.split_off(..self.rest.iter().take_while(in_run).count())?;
        let count = digits.iter().filter(|byte| byte.is_ascii_hexdigit()).count();
        let closed = self.eat(br"\X0\");
        if !closed && count < width {
            return None;
        }
        self.note_case(digits);
        let is_pair =
            |character: Option<char>| width == 4 && character.is_some_and(|c| c.len_utf16() == 2);
        if !closed || count % width != 0 || wide_characters(digits, width).any(|c| c.is_none()) {
            self.quirks.0 |= Quirks::BAD_ESCAPE;
        } else if count == 0 || wide_characters(digits, width).any(is_pair) {
            self.quirks.add(Deviation::LooseEscape);
        }
        Some(Piece::Wide { digits, width })
    }

    fn note_case(&mut self, digits: &[u8]) {
        if digits.iter().any(u8::is_ascii_lowercase) {
            self.quirks.add(Deviation::LooseEscape);
        }
    }
}

fn hex_number(digits: impl IntoIterator<Item = u8>) -> Option<u32> {
    digits
        .into_iter()
        .try_fold(0, |number, digit| Some(number << 4 | char::from(digit).to_digit(16)?))
}

/// `None` stands for a code that is no character.
pub(super) fn wide_characters(digits: &[u8], width: usize) -> impl Iterator<Item = Option<char>> {
    let mut digits = digits.iter().copied().filter(u8::is_ascii_hexdigit).peekable();
    let units = std::iter::from_fn(move || {
        digits.peek()?;
        let unit = (0..width).map(|_| digits.next().unwrap_or(b'?'));
        Some(hex_number(unit).unwrap_or(u32::MAX))
    });
    let mut units = units.peekable();
    std::iter::from_fn(move || {
        let unit = units.next()?;
        let low =
            units.next_if(|low| (0xD800..0xDC00).contains(&unit) && (0xDC00..0xE000).contains(low));
        Some(char::from_u32(low.map_or(unit, |low| 0x10000 + ((unit & 0x3FF) << 10 | low & 0x3FF))))
    })
}
