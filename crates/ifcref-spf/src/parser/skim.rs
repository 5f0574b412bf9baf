//! Passes over the values of a record that nobody asked for.

use fearless_simd::{i8x64, prelude::*, u8x64};

use crate::strings;

/// The place after the semicolon of the record whose values begin at or soon after `at`. At anything unusual
/// it gives `None`, so that damage is always judged by the full parser.
#[inline(always)]
pub(super) fn skim<S: Simd>(simd: S, text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        let (stop, pair) = next_stop(simd, text, at)?;
        match pair {
            [b')', b';'] => return Some(stop + 1),
            [b'(' | b',' | b' ', b'\''] => at = strings::scan(text, stop + 1)?.0,
            _ => return None,
        }
        text.get(at).filter(|after| matches!(after, b',' | b')'))?;
    }
}

/// The next byte that begins a string or comment, ends a record, or does not belong in one:
/// its place, and the two bytes that end with it.
#[inline(always)]
fn next_stop<S: Simd>(simd: S, text: &[u8], from: usize) -> Option<(usize, [u8; 2])> {
    // Each window begins with a byte that is only context for the next one.
    let mut start = from - 1;
    loop {
        let window = text.get(start..)?.first_chunk::<64>()?;
        let bytes = u8x64::from_slice(simd, window);
        let quote_or_slash = (bytes | (b'\'' ^ b'/')).simd_eq(b'/');
        let lower_case = bytes.bitcast::<i8x64<S>>().simd_gt(b'_' as i8);
        let stray = bytes.simd_eq(b';') | bytes.simd_eq(b'=') | quote_or_slash | lower_case;
        let not_a_number = bytes.simd_eq(b'#').to_bitmask() & bytes.simd_eq(b'.').to_bitmask() << 1;
        let stops = (stray.to_bitmask() | not_a_number) >> 1;
        if stops != 0 {
            let before = stops.trailing_zeros() as usize;
            return Some((start + before + 1, [window[before], window[before + 1]]));
        }
        start += 63;
    }
}
