//! Writes JSON that is safe to print on a terminal.

pub(crate) mod append;
mod string;

use std::io::{self, Write};

use ifcref_words::is_unsafe;
use serde::Serialize;
use serde_json::{Serializer, ser::Formatter};

/// Escapes the characters that it picks, beyond those that JSON itself must.
struct Escaping<P>(P);

impl<P: Fn(char) -> bool> Formatter for Escaping<P> {
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        mut text: &str,
    ) -> io::Result<()> {
        let is_plain =
            text.bytes().fold(true, |is_plain, it| is_plain & (it <= b'~') & (it != b'<'));
        while !is_plain && let Some((at, odd)) = text.char_indices().find(|&(_, it)| self.0(it)) {
            out.write_all(&text.as_bytes()[..at])?;
            odd.encode_utf16(&mut [0; 2])
                .iter()
                .try_for_each(|unit| write!(out, "\\u{unit:04x}"))?;
            text = &text[at + odd.len_utf8()..];
        }
        out.write_all(text.as_bytes())
    }
}

/// Writes one value.
pub fn write(out: &mut impl Write, value: &(impl Serialize + ?Sized)) -> io::Result<()> {
    Ok(value.serialize(&mut Serializer::with_formatter(out, Escaping(is_unsafe)))?)
}

/// Writes it in ASCII and without a `<`, so that nothing in it can end the HTML element that it stands in.
pub(crate) fn write_for_page(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    let escaping = Escaping(|it| it == '<' || it > '~');
    Ok(value.serialize(&mut Serializer::with_formatter(out, escaping))?)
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
    pub fn push(&mut self, out: &mut impl Write, member: &impl Serialize) -> io::Result<()> {
        self.separate(out)?;
        write(out, member)
    }
}
