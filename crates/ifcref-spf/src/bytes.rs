//! Tests 32 bytes at a time.

use wide::i8x16;

pub(crate) type Block = [u8; 32];

/// The block that begins at `at`; `None` near the end of the text.
#[inline(always)]
pub(crate) fn block(text: &[u8], at: usize) -> Option<&Block> {
    text.get(at..)?.first_chunk()
}

/// A bit for each byte that `test` accepts.
#[inline(always)]
pub(crate) fn mask(block: &Block, test: impl Fn(i8x16) -> i8x16) -> u32 {
    paired_mask(block, block, |bytes, _| test(bytes))
}

/// A bit for each place where `test` accepts the bytes of both blocks.
#[inline(always)]
pub(crate) fn paired_mask(one: &Block, other: &Block, test: impl Fn(i8x16, i8x16) -> i8x16) -> u32 {
    let [one, other]: [[i8x16; 2]; 2] = [bytemuck::cast(*one), bytemuck::cast(*other)];
    test(one[0], other[0]).to_bitmask() | test(one[1], other[1]).to_bitmask() << 16
}

#[inline(always)]
pub(crate) fn splat(byte: u8) -> i8x16 {
    i8x16::splat(byte as i8)
}

#[inline(always)]
pub(crate) fn equal(bytes: i8x16, byte: u8) -> i8x16 {
    bytes.simd_eq(splat(byte))
}

/// The range is moved to the top of the signed bytes, so that one comparison is enough.
#[inline(always)]
pub(crate) fn between(bytes: i8x16, first: u8, last: u8) -> i8x16 {
    (bytes + splat(0x7F - last)).simd_gt(splat(0x7E - (last - first)))
}
