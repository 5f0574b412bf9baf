//! Passes over the values of a record that nobody asked for.

use crate::{
    bytes::{self, equal, splat},
    strings,
};

/// The place after the semicolon of the record whose values begin at `at`. At anything unusual
/// it gives `None`, so that damage is always judged by the full parser.
#[inline(always)]
pub(super) fn skim(text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        let (stop, pair) = next_stop(text, at)?;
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
fn next_stop(text: &[u8], mut from: usize) -> Option<(usize, [u8; 2])> {
    loop {
        let window = text.get(from - 1..)?.first_chunk::<33>()?;
        let stops =
            bytes::paired_mask(window.last_chunk()?, window.first_chunk()?, |bytes, before| {
                let quote_or_slash = equal(bytes | splat(b'\'' ^ b'/'), b'/');
                let lower_case = bytes.simd_gt(splat(b'_'));
                let not_a_number = equal(bytes, b'#') & equal(before, b'.');
                equal(bytes, b';') | equal(bytes, b'=') | quote_or_slash | lower_case | not_a_number
            });
        if stops != 0 {
            let place = stops.trailing_zeros() as usize;
            return Some((from + place, [window[place], window[place + 1]]));
        }
        from += 32;
    }
}
