//! Shortcuts for the spellings that make up most of a model.
//!
//! Each takes only the plainest spelling, several bytes at a time, and leaves all else to the lexer.

use wide::i8x16;

use crate::{Kind, tape::Cell};

/// `$`, a Boolean, an id or a number at the start of `text`, which is at `offset` in its chunk: its cell and length.
#[inline(always)]
pub(super) fn plain_value(text: &[u8], offset: usize) -> Option<(Cell, usize)> {
    let (code, payload, length) = match text {
        [b'#', ..] => id(text).map(|(id, length)| (Kind::Reference as u8, id as usize, length))?,
        [b'-' | b'0'..=b'9', ..] => {
            number(text).map(|(kind, length)| (kind as u8, length, length))?
        }
        [b'$', ..] => (Kind::Unset as u8, 1, 1),
        [b'.', b'T', b'.', ..] => (Cell::TRUE, 3, 3),
        [b'.', b'F', b'.', ..] => (Cell::FALSE, 3, 3),
        _ => return None,
    };
    Some((Cell::new(code, offset, payload), length))
}

/// Adds the cells of a list of plain values, and returns its length. If it is none, the caller drops what was added.
#[inline(always)]
pub(super) fn plain_list(text: &[u8], offset: usize, cells: &mut Vec<Cell>) -> Option<usize> {
    let (head, mut at) = (cells.len(), 1);
    cells.push(text.starts_with(b"(").then(|| Cell::new(Kind::List as u8, offset, 0))?);
    loop {
        let (cell, length) = plain_value(text.get(at..)?, offset + at)?;
        cells.push(cell);
        at += length + 1;
        match text.get(at - 1)? {
            b',' => {}
            b')' => break,
            _ => return None,
        }
    }
    cells[head] = Cell::new(Kind::List as u8, offset, cells.len() - head - 1);
    Some(at)
}

/// `#123` at the start of `text`, with at most eight digits: the number, and the token's length.
#[inline(always)]
pub(super) fn id(text: &[u8]) -> Option<(u32, usize)> {
    const EACH_BYTE: u64 = u64::MAX / 0xFF;
    let [b'#', after @ ..] = text.first_chunk::<10>()? else { return None };
    let word = u64::from_le_bytes(*after.first_chunk()?) ^ (EACH_BYTE * u64::from(b'0'));
    let not_digits = (word.wrapping_add(EACH_BYTE * 0x76) | word) & (EACH_BYTE * 0x80);
    let digits = not_digits.trailing_zeros() as usize / 8;
    if digits == 0 || after[digits].is_ascii_digit() {
        return None;
    }
    // Neighbouring digits, then pairs, then fours are joined, each step with one multiplication.
    let mut number = word << (64 - 8 * digits);
    number = (number.wrapping_mul(10) + (number >> 8)) & 0x00FF_00FF_00FF_00FF;
    number = (number.wrapping_mul(100) + (number >> 16)) & 0x0000_FFFF_0000_FFFF;
    Some(((number.wrapping_mul(10_000) + (number >> 32)) as u32, digits + 1))
}

/// A bit for each of 32 bytes that `test` accepts.
#[inline(always)]
fn mask(block: &[u8; 32], test: impl Fn(i8x16) -> i8x16) -> u32 {
    let [low, high]: [i8x16; 2] = bytemuck::cast(*block);
    test(low).to_bitmask() | test(high).to_bitmask() << 16
}

#[inline(always)]
fn between(bytes: i8x16, first: u8, last: u8) -> i8x16 {
    bytes.simd_gt(i8x16::splat(first as i8 - 1)) & bytes.simd_lt(i8x16::splat(last as i8 + 1))
}

/// A short number without an exponent, up to a comma or parenthesis: its kind and length.
#[inline(always)]
fn number(text: &[u8]) -> Option<(Kind, usize)> {
    let block = text.first_chunk::<32>()?;
    let sign = u32::from(block[0] == b'-');
    let stops = !(mask(block, |bytes| between(bytes, b'0', b'9')) | sign);
    let first = stops.trailing_zeros();
    let is_real = *block.get(first as usize)? == b'.';
    let length = if is_real { (stops & (stops - 1)).trailing_zeros() } else { first } as usize;
    let is_plain = first > sign && first as usize <= super::values::SAFE_INTEGER_LENGTH;
    (is_plain && matches!(block.get(length)?, b',' | b')'))
        .then_some((if is_real { Kind::Real } else { Kind::Integer }, length))
}

/// An upper-case keyword that a parenthesis follows at once: its length.
#[inline(always)]
pub(super) fn keyword(text: &[u8]) -> Option<usize> {
    let block = text.first_chunk::<32>()?;
    let letters = mask(block, |bytes| between(bytes, b'A', b'Z') | between(bytes, b'0', b'9'));
    let length = letters.trailing_ones() as usize;
    (block[0].is_ascii_uppercase() && *block.get(length)? == b'(').then_some(length)
}

/// Remembers what was found out about the keywords seen last, as a file uses few of them.
pub(super) struct RecentKeywords<T>([([u8; 32], T); 128]);

impl<T: Copy + Default> RecentKeywords<T> {
    pub(super) fn new() -> Self {
        Self([Default::default(); _])
    }

    /// `length` is what [`keyword`] gave for `text`.
    #[inline(always)]
    pub(super) fn get(&mut self, text: &[u8], length: usize, find: impl FnOnce() -> T) -> T {
        let Some(block) = text.first_chunk::<32>() else { return find() };
        let letter = |place: usize| usize::from(block[place % 32]);
        let hash = length * 31 + letter(length / 2) * 7 + letter(length - 1);
        let (known, found) = &mut self.0[hash % 128];
        let [[low, high], [known_low, known_high]]: [[i8x16; 2]; 2] =
            [bytemuck::cast(*block), bytemuck::cast(*known)];
        // The parenthesis must match too, or the known keyword could be a longer one.
        let alike =
            low.simd_eq(known_low).to_bitmask() | high.simd_eq(known_high).to_bitmask() << 16;
        if alike.trailing_ones() as usize <= length {
            (*known, *found) = (*block, find());
        }
        *found
    }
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
        let pieces =
            ["#", "-", ".", ",", ")", "(", "E", "AZ", "a", "0", "9", "12345", "/", ":", "ÿ"];
        for _ in 0..30_000 {
            let text: String = (0..40).map(|_| rng.choice(pieces).unwrap()).collect();
            let (text, mut lexer) = (text.as_bytes(), Lexer::new(text.as_bytes(), 0));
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
            if let Some(length) = keyword(text) {
                assert_eq!(lexed, (Token::Keyword, length));
                taken[2] += 1;
            }
        }
        assert!(taken.iter().all(|&count| count > 100), "{taken:?}");
    }
}
