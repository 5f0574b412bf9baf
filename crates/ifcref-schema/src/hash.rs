//! The keyword hash, shared with the build script that lays out the table.

pub(crate) const BUCKET_COUNT: usize = 1 << 13;

/// The buckets in which a keyword may be, in the order to try them.
#[inline]
pub(crate) fn probes(keyword: &[u8]) -> impl Iterator<Item = usize> {
    let word = |bytes: Option<&[u8; 8]>| bytes.map(|bytes| u64::from_le_bytes(*bytes));
    let head = word(keyword.first_chunk())
        .unwrap_or_else(|| keyword.get(3).map_or(0, |&byte| byte.into()));
    let tail = word(keyword.last_chunk()).unwrap_or(0);
    let mixed =
        (head.rotate_left(29) ^ tail ^ keyword.len() as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let first = (mixed >> (u64::BITS - BUCKET_COUNT.ilog2())) as usize;
    (first..).map(|bucket| bucket % BUCKET_COUNT)
}
