//! Passes over the values of a record that nobody asked for.

use wide::i8x16;

use super::Parser;
use crate::lexer::Token;

impl Parser<'_, '_> {
    /// Moves past the current record's semicolon. At anything unusual it stays put and returns
    /// false, so that damage is always judged by the full parser.
    #[inline(always)]
    pub(super) fn skim(&mut self) -> bool {
        let (text, start) = (self.lexer.text, self.lexer.end);
        while let Some(stop) = next_stop(text, self.lexer.end) {
            self.lexer.end = stop + 1;
            match text[stop - 1..=stop] {
                [b')', b';'] => return true,
                [b'(' | b',' | b' ', b'\'']
                    if self.lexer.finish_string() == Token::String
                        && matches!(text.get(self.lexer.end), Some(b',' | b')')) => {}
                _ => break,
            }
        }
        self.lexer.end = start;
        false
    }
}

/// The next byte that begins a string or comment, ends a record, or does not belong in one.
/// `None` near the end of the text.
#[inline(always)]
fn next_stop(text: &[u8], mut from: usize) -> Option<usize> {
    loop {
        let window = text.get(from - 1..)?.first_chunk::<33>()?;
        let [low, high]: [i8x16; 2] = bytemuck::cast(*window.last_chunk::<32>()?);
        let [before_low, before_high]: [i8x16; 2] = bytemuck::cast(*window.first_chunk::<32>()?);
        match stops(low, before_low) | stops(high, before_high) << 16 {
            0 => from += 32,
            stops => return Some(from + stops.trailing_zeros() as usize),
        }
    }
}

#[inline(always)]
fn stops(bytes: i8x16, before: i8x16) -> u32 {
    let splat = |byte: u8| i8x16::splat(byte as i8);
    let is = |byte: u8| bytes.simd_eq(splat(byte));
    let lower_case = bytes.simd_gt(splat(b'_'));
    let not_a_number = is(b'#') & before.simd_eq(splat(b'.'));
    (is(b';') | is(b'\'') | is(b'/') | is(b'=') | lower_case | not_a_number).to_bitmask()
}
