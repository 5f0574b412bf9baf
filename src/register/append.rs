//! JSON for rows, which come by the million. Unlike serde, it does not escape each key again for each row.

use std::{borrow::Cow, cell::OnceCell, ops::Deref, rc::Rc};

use crate::json::write;

pub(crate) trait Append {
    fn append(&self, out: &mut Vec<u8>);
}

/// Appends `,"field":value` for each field that is named.
macro_rules! append_fields {
    ($out:ident, $holder:expr, $($field:ident),+) => {{$(
        $out.extend_from_slice(concat!(",\"", stringify!($field), "\":").as_bytes());
        $holder.$field.append($out);
    )+}};
}
pub(crate) use append_fields;

/// Makes an object of the fields that `fill` appends. There must be at least one.
#[inline]
pub(crate) fn append_object(out: &mut Vec<u8>, fill: impl FnOnce(&mut Vec<u8>)) {
    let first_comma = out.len();
    fill(out);
    out[first_comma] = b'{';
    out.push(b'}');
}

/// Whether text is printable ASCII without a quote or backslash. It looks at eight bytes at a time.
#[inline]
fn is_plain(text: &[u8]) -> bool {
    const EACH: u64 = u64::MAX / 0xFF;
    let is_plain_word = |word: &[u8; 8]| {
        let word = u64::from_ne_bytes(*word);
        let has_below = |word: u64, limit: u8| word.wrapping_sub(EACH * u64::from(limit)) & !word;
        let has = |byte: u8| has_below(word ^ (EACH * u64::from(byte)), 1);
        (word | has_below(word, b' ') | has(b'"') | has(b'\\') | has(0x7F)) & (EACH * 0x80) == 0
    };
    match text.last_chunk() {
        Some(tail) => is_plain_word(tail) && text.as_chunks().0.iter().all(is_plain_word),
        None => {
            text.iter().all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\'))
        }
    }
}

impl Append for str {
    #[inline]
    fn append(&self, out: &mut Vec<u8>) {
        if !is_plain(self.as_bytes()) {
            return write(out, &self).expect("writing text to memory cannot fail");
        }
        out.push(b'"');
        out.extend_from_slice(self.as_bytes());
        out.push(b'"');
    }
}

macro_rules! append_as {
    ($($kind:ty => $convert:expr),+) => {$(
        impl Append for $kind {
            #[inline]
            fn append(&self, out: &mut Vec<u8>) {
                $convert(self, out);
            }
        }
    )+};
}
append_as!(Cow<'_, str> => str::append, String => str::append, u64 => append_number, usize => append_number);

fn append_number(number: &(impl itoa::Integer + Copy), out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(*number).as_bytes());
}

impl<T: Append> Append for Option<T> {
    #[inline]
    fn append(&self, out: &mut Vec<u8>) {
        match self {
            Some(value) => value.append(out),
            None => out.extend_from_slice(b"null"),
        }
    }
}

impl<T: Append + ?Sized> Append for &T {
    #[inline]
    fn append(&self, out: &mut Vec<u8>) {
        T::append(self, out);
    }
}

impl<T: Append> Append for Vec<T> {
    #[inline]
    fn append(&self, out: &mut Vec<u8>) {
        out.push(b'[');
        for (place, member) in self.iter().enumerate() {
            out.extend((place > 0).then_some(b','));
            member.append(out);
        }
        out.push(b']');
    }
}

/// A part that many rows have, whose JSON is made once.
pub(crate) struct Shared<T>(Rc<(T, OnceCell<Vec<u8>>)>);

impl<T> Shared<T> {
    pub(super) fn new(part: T) -> Self {
        Self(Rc::new((part, OnceCell::new())))
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.0
    }
}

impl<T: Append> Append for Shared<T> {
    fn append(&self, out: &mut Vec<u8>) {
        let ((part, json), start) = (&*self.0, out.len());
        match json.get() {
            Some(json) => out.extend_from_slice(json),
            None => {
                part.append(out);
                json.get_or_init(|| out[start..].to_vec());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_is_written_as_serde_would_at_every_place() {
        for (special, place) in
            ('\0'..='\u{A0}').flat_map(|special| (0..18).map(move |place| (special, place)))
        {
            let text = format!("{}{special}a", "a".repeat(place));
            let (mut ours, mut serdes) = (Vec::new(), Vec::new());
            text.append(&mut ours);
            write(&mut serdes, &text).unwrap();
            assert_eq!(ours, serdes, "{text:?}");
        }
    }
}
