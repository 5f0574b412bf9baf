//! Tests many bytes at a time, with the widest instructions that the processor has.

use std::ops::Range;

use fearless_simd::{Level, dispatch, mask8x32, prelude::*, u8x32, u8x64};

pub(crate) type Block = [u8; 32];

/// The block that begins at `at`; `None` near the end of the text.
#[inline]
pub(crate) fn block(text: &[u8], at: usize) -> Option<&Block> {
    text.get(at..)?.first_chunk()
}

#[inline(always)]
pub(crate) fn load<S: Simd>(simd: S, block: &Block) -> u8x32<S> {
    u8x32::from_slice(simd, block)
}

/// A bit for each byte, the first byte's lowest.
#[inline(always)]
pub(crate) fn bits<S: Simd>(mask: mask8x32<S>) -> u32 {
    mask.to_bitmask() as u32
}

#[inline(always)]
pub(crate) fn between<S: Simd>(bytes: u8x32<S>, first: u8, last: u8) -> mask8x32<S> {
    (bytes - first).simd_le(last - first)
}

/// How often `byte` occurs in a range. Unlike memchr it may read past the range, which suits short ones.
pub(crate) fn count(text: &[u8], range: Range<usize>, byte: u8) -> usize {
    dispatch!(Level::new(), simd => {
        let (blocks, rest) = text[range.clone()].as_chunks::<64>();
        let mut total = 0;
        for block in blocks {
            total += places(simd, block, byte).count_ones() as usize;
        }
        total + match text[range.end - rest.len()..].first_chunk() {
            Some(block) => (places(simd, block, byte) & !(u64::MAX << rest.len())).count_ones() as usize,
            None => rest.iter().filter(|&&own| own == byte).count(),
        }
    })
}

#[inline(always)]
fn places<S: Simd>(simd: S, block: &[u8; 64], byte: u8) -> u64 {
    u8x64::from_slice(simd, block).simd_eq(byte).to_bitmask()
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_range_is_counted_exactly() {
        let text: Vec<u8> = (0..200).map(|place| b"a\n\nb\nc"[place % 6]).collect();
        for range in (0..70).flat_map(|start| (start..=200).map(move |end| start..end)) {
            let expected = text[range.clone()].iter().filter(|&&byte| byte == b'\n').count();
            assert_eq!(super::count(&text, range, b'\n'), expected);
        }
    }
}
