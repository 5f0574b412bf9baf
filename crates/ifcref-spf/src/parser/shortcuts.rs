//! Shortcuts for the tokens that make up most of a model.
//!
//! Each takes only the plainest form of its token, several bytes at a time, and leaves all else to the lexer.

use fearless_simd::prelude::*;

use super::values::SAFE_INTEGER_LENGTH;
use crate::{
    Kind,
    bytes::{Block, between, bits, load},
    tape::Cell,
};

/// `$`, a Boolean, an id or a number at the start of `block`, which is at `offset` in its chunk: its cell and length.
#[inline(always)]
pub(super) fn short_value<S: Simd>(simd: S, block: &Block, offset: usize) -> Option<(Cell, usize)> {
    let cell = |code: u8, payload, length| (Cell::new(code, offset, payload), length);
    if block[0] == b'#' {
        return id(simd, block)
            .map(|(id, length)| cell(Kind::Reference as u8, id as usize, length));
    }
    if matches!(block[0], b'-' | b'0'..=b'9') {
        return number(simd, block).map(|(kind, length)| cell(kind as u8, length, length));
    }
    match block {
        [b'$', ..] => Some(cell(Kind::Unset as u8, 1, 1)),
        [b'.', b'T', b'.', ..] => Some(cell(Cell::TRUE, 3, 3)),
        [b'.', b'F', b'.', ..] => Some(cell(Cell::FALSE, 3, 3)),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn digits<S: Simd>(simd: S, block: &Block) -> u32 {
    bits(between(load(simd, block), b'0', b'9'))
}

/// `#123` with at most eight digits: the number, and the token's length.
#[inline(always)]
pub(super) fn id<S: Simd>(simd: S, block: &Block) -> Option<(u32, usize)> {
    let [b'#', after @ ..] = block else { return None };
    let others = !(digits(simd, block) >> 1);
    let digits = Some(others.trailing_zeros() as usize).filter(|count| (1..=8).contains(count))?;
    Some((join_digits(*after.first_chunk()?, digits), digits + 1))
}

/// Parses the first `count` digits with three multiplications, which combine them into pairs, fours and eights.
#[inline]
pub(super) fn join_digits(digits: [u8; 8], count: usize) -> u32 {
    let mut number = u64::from_le_bytes(digits) << (64 - 8 * count);
    number = (number & 0x0F0F_0F0F_0F0F_0F0F).wrapping_mul((10 << 8) + 1) >> 8;
    number = (number & 0x00FF_00FF_00FF_00FF).wrapping_mul((100 << 16) + 1) >> 16;
    number = (number & 0x0000_FFFF_0000_FFFF).wrapping_mul((10_000 << 32) + 1) >> 32;
    number as u32
}

/// A short number without an exponent, up to a comma or parenthesis: its kind and length.
#[inline(always)]
fn number<S: Simd>(simd: S, block: &Block) -> Option<(Kind, usize)> {
    let sign = u32::from(block[0] == b'-');
    let stops = !(digits(simd, block) | sign);
    let whole = stops.trailing_zeros() as usize;
    if whole <= sign as usize || whole > SAFE_INTEGER_LENGTH {
        return None;
    }
    let (kind, length) = match block[whole] {
        b'.' => (Kind::Real, (stops & (stops - 1)).trailing_zeros() as usize),
        _ => (Kind::Integer, whole),
    };
    matches!(block.get(length)?, b',' | b')').then_some((kind, length))
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;
    use crate::{
        InstanceId,
        lexer::{Lexer, Token},
        parser::heads::Keywords,
    };

    #[test]
    fn a_shortcut_finds_what_the_lexer_does() {
        for level in [Level::baseline(), Level::new()] {
            dispatch!(level, simd => compare_with_lexer(simd));
        }
    }

    fn compare_with_lexer<S: Simd>(simd: S) {
        let (mut rng, mut taken) = (fastrand::Rng::with_seed(1), [0; 3]);
        let mut recent = Keywords::new();
        let pieces =
            ["#", "-", ".", ",", ")", "(", "E", "AZ", "a", "0", "9", "12345", "/", ":", "ÿ"];
        for _ in 0..30_000 {
            let text: String = (0..40).map(|_| rng.choice(pieces).unwrap()).collect();
            let mut lexer = Lexer::new(text.as_bytes(), 0);
            let text = text.as_bytes().first_chunk().unwrap();
            let lexed = (lexer.next_with_trivia(), lexer.end);
            if let Some((number, length)) = id(simd, text) {
                assert_eq!(
                    (lexed, InstanceId::from_token(lexer.slice())),
                    ((Token::Id, length), Some(InstanceId(number.into())))
                );
                taken[0] += 1;
            }
            if let Some((kind, length)) = number(simd, text) {
                assert_eq!(
                    lexed,
                    (if kind == Kind::Real { Token::Real } else { Token::Integer }, length)
                );
                taken[1] += 1;
            }
            if let Some(lengths) = recent.get(simd, text, <[u8]>::len) {
                assert_eq!((lexed.0, lengths), (Token::Keyword, (lexed.1, lexed.1 + 1)));
                taken[2] += 1;
            }
        }
        assert!(taken.iter().all(|&count| count > 100), "{taken:?}");
    }
}
