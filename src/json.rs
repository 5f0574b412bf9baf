//! JSON that is safe to print on a terminal.

use std::io::{self, Write};

use ifcref_check::words::is_unsafe;
use serde::Serialize;

pub(crate) fn write(out: &mut (impl Write + ?Sized), value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, Escaping))?)
}

/// Also escapes the control characters that JSON would let through.
struct Escaping;

impl serde_json::ser::Formatter for Escaping {
    #[inline]
    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        if fragment.bytes().fold(0, u8::max) < 0x7F {
            return out.write_all(fragment.as_bytes());
        }
        fragment.chars().try_for_each(|character| match is_unsafe(character) {
            true => write!(out, "\\u{:04x}", u32::from(character)),
            false => write!(out, "{character}"),
        })
    }
}

/// Writes an array a member at a time, each on a line of its own.
#[derive(Default)]
pub(crate) struct Members {
    is_begun: bool,
}

impl Members {
    /// Writes what goes before the next member.
    pub(crate) fn separate(&mut self, out: &mut (impl Write + ?Sized)) -> io::Result<()> {
        out.write_all(if std::mem::replace(&mut self.is_begun, true) { b",\n" } else { b"\n" })
    }

    pub(crate) fn push(
        &mut self,
        out: &mut (impl Write + ?Sized),
        member: &impl Serialize,
    ) -> io::Result<()> {
        self.separate(out)?;
        write(out, member)
    }
}
