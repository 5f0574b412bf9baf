//! A quick way to write findings and the rows of a library, which come by the million.
//!
//! Unlike serde, it does not escape each key again each time, it passes over plain text eight bytes at a time,
//! and it writes what rows share only once.

use std::borrow::Cow;

/// What can be written as JSON.
pub(crate) trait ToJson {
    /// Appends it to `out`.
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

macro_rules! append_as {
    ($($kind:ty => $convert:expr),+) => {$(
        impl ToJson for $kind {
            #[inline]
            fn append(&self, out: &mut Vec<u8>) {
                $convert(self, out);
            }
        }
    )+};
}
append_as!(Cow<'_, str> => str::append, String => str::append, u64 => append_number, usize => append_number, bool => append_boolean);

fn append_boolean(value: &bool, out: &mut Vec<u8>) {
    out.extend_from_slice(if *value { b"true" } else { b"false" });
}

fn append_number(number: &(impl itoa::Integer + Copy), out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(*number).as_bytes());
}

impl<T: ToJson> ToJson for Option<T> {
    #[inline]
    fn append(&self, out: &mut Vec<u8>) {
        match self {
            Some(value) => value.append(out),
            None => out.extend_from_slice(b"null"),
        }
    }
}

impl<T: ToJson + ?Sized> ToJson for &T {
    #[inline]
    fn append(&self, out: &mut Vec<u8>) {
        T::append(self, out);
    }
}

impl<T: ToJson> ToJson for Vec<T> {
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
