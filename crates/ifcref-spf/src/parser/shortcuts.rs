//! Shortcuts for the tokens that make up most of a model.
//!
//! Each takes only the plainest spelling, several bytes at a time, and leaves all else to the lexer.

use super::values::SAFE_INTEGER_LENGTH;
use crate::{
    Kind,
    bytes::{Block, between, equal, mask, paired_mask},
    tape::Cell,
};

/// `$`, a Boolean, an id or a number at the start of `block`, which is at `offset` in its chunk: its cell and length.
#[inline(always)]
pub(super) fn short_value(block: &Block, offset: usize) -> Option<(Cell, usize)> {
    let cell = |code: u8, payload, length| (Cell::new(code, offset, payload), length);
    if block[0] == b'#' {
        return id(block).map(|(id, length)| cell(Kind::Reference as u8, id as usize, length));
    }
    if matches!(block[0], b'-' | b'0'..=b'9') {
        return number(block).map(|(kind, length)| cell(kind as u8, length, length));
    }
    match block {
        [b'$', ..] => Some(cell(Kind::Unset as u8, 1, 1)),
        [b'.', b'T', b'.', ..] => Some(cell(Cell::TRUE, 3, 3)),
        [b'.', b'F', b'.', ..] => Some(cell(Cell::FALSE, 3, 3)),
        _ => None,
    }
}

/// `#123` with at most eight digits: the number, and the token's length.
#[inline(always)]
pub(super) fn id(block: &Block) -> Option<(u32, usize)> {
    let [b'#', after @ ..] = block else { return None };
    let others = !between(bytemuck::cast(*after.first_chunk::<16>()?), b'0', b'9').to_bitmask();
    let digits = Some(others.trailing_zeros() as usize).filter(|count| (1..=8).contains(count))?;
    // Neighbouring digits, then pairs, then fours are joined, each step with one multiplication.
    let mut number = u64::from_le_bytes(*after.first_chunk()?) << (64 - 8 * digits);
    number = (number & 0x0F0F_0F0F_0F0F_0F0F).wrapping_mul((10 << 8) + 1) >> 8;
    number = (number & 0x00FF_00FF_00FF_00FF).wrapping_mul((100 << 16) + 1) >> 16;
    number = (number & 0x0000_FFFF_0000_FFFF).wrapping_mul((10_000 << 32) + 1) >> 32;
    Some((number as u32, digits + 1))
}

/// A short number without an exponent, up to a comma or parenthesis: its kind and length.
#[inline(always)]
fn number(block: &Block) -> Option<(Kind, usize)> {
    let sign = u32::from(block[0] == b'-');
    let stops = !(mask(block, |bytes| between(bytes, b'0', b'9')) | sign);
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

/// Remembers what was found out about the keywords seen last, as a file uses few of them.
pub(super) struct RecentKeywords<T>([(Block, T); 128]);

impl<T: Copy + Default> RecentKeywords<T> {
    pub(super) fn new() -> Self {
        Self([Default::default(); _])
    }

    /// An upper-case keyword that a parenthesis follows at once: what `find` says of it, and its length.
    #[inline(always)]
    pub(super) fn get(&mut self, block: &Block, find: impl Fn(&[u8]) -> T) -> Option<(T, usize)> {
        let length = mask(block, |bytes| equal(bytes, b'(')).trailing_zeros() as usize;
        let last = *block.get(length.wrapping_sub(1))?;
        let hash = length * 31 + usize::from(block[length / 2]) * 7 + usize::from(last);
        let (known, found) = &mut self.0[hash % 128];
        // The parenthesis must match too, or the known keyword could be a longer one.
        let alike = paired_mask(block, known, |bytes, known| bytes.simd_eq(known));
        if alike.trailing_ones() as usize <= length {
            (*found, *known) = (find(keyword(block)?), *block);
        }
        Some((*found, length))
    }
}

#[inline(never)]
fn keyword(block: &Block) -> Option<&[u8]> {
    let letters = mask(block, |bytes| between(bytes, b'A', b'Z') | between(bytes, b'0', b'9'));
    let (keyword, rest) = block.split_at(letters.trailing_ones() as usize);
    (block[0].is_ascii_uppercase() && rest.starts_with(b"(")).then_some(keyword)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        InstanceId,
        lexer::{Lexer, Token},
    };

    #[test]
    fn a_shortcut_finds_what_the_lexer_does() {
        let (mut rng, mut taken) = (fastrand::Rng::with_seed(1), [0; 3]);
        let mut recent = RecentKeywords::new();
        let pieces =
            ["#", "-", ".", ",", ")", "(", "E", "AZ", "a", "0", "9", "12345", "/", ":", "ÿ"];
        for _ in 0..30_000 {
            let text: String = (0..40).map(|_| rng.choice(pieces).unwrap()).collect();
            let mut lexer = Lexer::new(text.as_bytes(), 0);
            let text = text.as_bytes().first_chunk().unwrap();
            let lexed = (lexer.next_with_trivia(), lexer.end);
            if let Some((number, length)) = id(text) {
                assert_eq!(
                    (lexed, InstanceId::from_token(lexer.slice())),
                    ((Token::Id, length), Some(InstanceId(number.into())))
                );
                taken[0] += 1;
            }
            if let Some((kind, length)) = number(text) {
                assert_eq!(
                    lexed,
                    (if kind == Kind::Real { Token::Real } else { Token::Integer }, length)
                );
                taken[1] += 1;
            }
            if let Some(lengths) = recent.get(text, <[u8]>::len) {
                assert_eq!((lexed.0, lengths), (Token::Keyword, (lexed.1, lexed.1)));
                taken[2] += 1;
            }
        }
        assert!(taken.iter().all(|&count| count > 100), "{taken:?}");
    }
}
