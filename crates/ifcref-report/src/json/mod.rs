//! Writes JSON that is safe to print on a terminal.
//!
//! Rows and findings come by the million. Unlike serde, this does not escape each key again for each of them.

mod string;

use std::{
    borrow::Cow,
    io::{self, Write},
};

use serde_json::Value;

/// What can be written as JSON.
pub trait ToJson {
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

/// Appends `,"name":value`.
pub fn append_field(out: &mut Vec<u8>, name: &str, value: &(impl ToJson + ?Sized)) {
    out.push(b',');
    name.append(out);
    out.push(b':');
    value.append(out);
}

/// Makes an object of the fields that `fill` appends. There must be at least one.
#[inline]
pub fn append_object(out: &mut Vec<u8>, fill: impl FnOnce(&mut Vec<u8>)) {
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

impl ToJson for Value {
    fn append(&self, out: &mut Vec<u8>) {
        match self {
            Self::String(text) => text.append(out),
            Self::Array(members) => members.append(out),
            Self::Object(fields) if !fields.is_empty() => append_object(out, |out| {
                fields.iter().for_each(|(name, value)| append_field(out, name, value))
            }),
            without_text => out.extend_from_slice(without_text.to_string().as_bytes()),
        }
    }
}

pub(crate) fn to_bytes(value: &(impl ToJson + ?Sized)) -> Vec<u8> {
    let mut bytes = Vec::new();
    value.append(&mut bytes);
    bytes
}

/// Converts to a JSON tree, which can be changed before it is written.
pub(crate) fn to_value(value: &impl ToJson) -> Value {
    serde_json::from_slice(&to_bytes(value)).expect("what this module writes is JSON")
}

/// Writes one value.
pub fn write(out: &mut impl Write, value: &(impl ToJson + ?Sized)) -> io::Result<()> {
    out.write_all(&to_bytes(value))
}

/// Writes an array a member at a time, each on a line of its own.
#[derive(Default)]
pub struct Members {
    is_begun: bool,
}

impl Members {
    /// Writes what goes before the next member.
    pub fn separate(&mut self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(if std::mem::replace(&mut self.is_begun, true) { b",\n" } else { b"\n" })
    }

    /// Writes the next member.
    pub fn push(&mut self, out: &mut impl Write, member: &impl ToJson) -> io::Result<()> {
        self.separate(out)?;
        write(out, member)
    }
}
