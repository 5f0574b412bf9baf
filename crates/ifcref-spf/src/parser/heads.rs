//! Reads the head of a record, `#id=KEYWORD(`, by comparing it with the heads of earlier records.
//!
//! A file keeps to one layout and uses few keywords. Confirming a guess is quicker than parsing,
//! since the processor need not wait for the answer to go on.

use fearless_simd::prelude::*;

use super::shortcuts::{digits, id, join_digits};
use crate::bytes::{Block, between, bits, load};

/// How the last record began, from the line end before it up to its keyword.
pub(super) struct Layout {
    sample: Block,
    /// A bit for each digit of the id.
    digits: u32,
    digit_count: u8,
    /// Where the `#` is.
    pub(super) start: u8,
    /// Where the keyword is.
    pub(super) keyword: u8,
}

impl Layout {
    /// A layout that matches no record.
    pub(super) const NONE: Self =
        Self { sample: [0; _], digits: 0, digit_count: 1, start: 0, keyword: u8::MAX };

    /// Reads the id of the record at the start of `block`, and remembers that record's layout.
    #[inline(always)]
    pub(super) fn id<S: Simd>(&mut self, simd: S, block: &Block) -> Option<u32> {
        let same = bits(load(simd, block).simd_eq(load(simd, &self.sample)));
        if (same | digits(simd, block) & self.digits).trailing_ones() < self.keyword.into() {
            std::hint::cold_path();
            *self = Self::of(simd, block)?;
        }
        // The remainder changes nothing, but spares a bounds check.
        let first_digit = usize::from(self.start) % 4 + 1;
        Some(join_digits(*block[first_digit..].first_chunk()?, self.digit_count.into()))
    }

    #[inline(always)]
    fn of<S: Simd>(simd: S, block: &Block) -> Option<Self> {
        let start = match block {
            [b'\r', b'\n', ..] => 2,
            [b'\n', ..] => 1,
            _ => 0,
        };
        let mut token = *block;
        token.rotate_left(start);
        let length = id(simd, &token)?.1;
        let keyword = match token[length..] {
            [b'=', b' ', ..] => start + length + 2,
            [b'=', ..] => start + length + 1,
            _ => return None,
        };
        Some(Self {
            sample: *block,
            digits: (1 << (start + length)) - (2 << start),
            digit_count: length as u8 - 1,
            start: start as u8,
            keyword: keyword as u8,
        })
    }
}

#[derive(Clone, Copy, Default)]
struct Known<T> {
    sample: Block,
    /// The keyword's length with its parenthesis. That must match too, or the keyword could be a longer one.
    length: u8,
    class: T,
}

/// What was found out about the keywords seen last.
pub(super) struct Keywords<T>([Known<T>; 256]);

impl<T: Copy + Default> Keywords<T> {
    pub(super) fn new() -> Self {
        Self([Known { length: u8::MAX, ..Known::default() }; _])
    }

    /// An upper-case keyword that a parenthesis follows at once: its class, and the length of both.
    #[inline(always)]
    pub(super) fn get<S: Simd>(
        &mut self,
        simd: S,
        block: &Block,
        classify: impl Fn(&[u8]) -> T,
    ) -> Option<(T, usize)> {
        let (known, bytes) = (&mut self.0[usize::from(hash(block))], load(simd, block));
        if bits(bytes.simd_eq(load(simd, &known.sample))).trailing_ones() < known.length.into() {
            std::hint::cold_path();
            let letters = bits(between(bytes, b'A', b'Z')) | digits(simd, block);
            let (keyword, rest) = block.split_at(letters.trailing_ones() as usize);
            if !(block[0].is_ascii_uppercase() && rest.starts_with(b"(")) {
                return None;
            }
            *known =
                Known { sample: *block, length: keyword.len() as u8 + 1, class: classify(keyword) };
        }
        Some((known.class, known.length.into()))
    }
}

/// Hashes eight bytes of a keyword, leaving out the prefix that most keywords share and all after the parenthesis.
#[inline]
fn hash(block: &Block) -> u8 {
    const EACH_BYTE: u64 = u64::MAX / 0xFF;
    let word = u64::from_le_bytes(std::array::from_fn(|place| block[5 + place]));
    // Of letters, digits and the parenthesis, only the last has neither of these bits.
    let ends = !(word | word << 2) & (EACH_BYTE * 0x40);
    ((word & (ends ^ ends.wrapping_sub(1))).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as u8
}
