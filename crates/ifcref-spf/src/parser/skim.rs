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
fn next_stop(text: &[u8], from: usize) -> Option<usize> {
    let (blocks, _) = text[from..].as_chunks::<32>();
    let (blocks_before, _) = text[from - 1..].as_chunks::<32>();
    blocks.iter().zip(blocks_before).enumerate().find_map(|(number, (block, block_before))| {
        let [low, high]: [i8x16; 2] = bytemuck::cast(*block);
        let [before_low, before_high]: [i8x16; 2] = bytemuck::cast(*block_before);
        let stops = stops(low, before_low) | stops(high, before_high) << 16;
        (stops != 0).then(|| from + number * 32 + stops.trailing_zeros() as usize)
    })
}

#[inline(always)]
fn stops(bytes: i8x16, before: i8x16) -> u32 {
    let splat = |byte: u8| i8x16::splat(byte as i8);
    let is = |byte: u8| bytes.simd_eq(splat(byte));
    let lower_case = bytes.simd_gt(splat(b'_'));
    let not_a_number = is(b'#') & before.simd_eq(splat(b'.'));
    (is(b';') | is(b'\'') | is(b'/') | is(b'=') | lower_case | not_a_number).to_bitmask()
}
