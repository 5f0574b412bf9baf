//! A document's text with some spans replaced.

use std::{
    collections::BTreeMap,
    io::{self, BufWriter, Write},
    path::Path,
};

use super::{WriteError, file};
use crate::{Document, Span};

/// The text of a document, and replacements for spans of it that do not overlap.
pub struct Rewrite<'d> {
    pub(super) document: &'d Document<'d>,
    splices: BTreeMap<Span, Vec<u8>>,
    /// Whether to write UTF-8 even if the file is stored in another encoding.
    pub(super) as_utf8: bool,
}

impl<'d> Rewrite<'d> {
    /// Changes nothing yet.
    pub fn new(document: &'d Document<'d>) -> Self {
        Self { document, splices: BTreeMap::new(), as_utf8: false }
    }

    /// Replaces a span, overriding any earlier replacement of the same span.
    pub fn replace(&mut self, span: Span, text: impl Into<Vec<u8>>) {
        let text = text.into();
        match self.document.text()[span.range()] == text {
            true => self.splices.remove(&span),
            false => self.splices.insert(span, text),
        };
    }

    /// Whether the result is the file as it is.
    pub fn is_empty(&self) -> bool {
        self.splices.is_empty()
            && !(self.as_utf8 && self.document.source().stored_encoding().is_some())
    }

    /// The replaced spans in file order, with their new text.
    pub fn splices(&self) -> impl Iterator<Item = (Span, &[u8])> {
        self.splices.iter().map(|(span, text)| (*span, text.as_slice()))
    }

    /// The new text in pieces, before any encoding.
    pub fn pieces(&self) -> impl Iterator<Item = &[u8]> {
        let text = self.document.text();
        let mut done = 0;
        let splices = self.splices().chain([((text.len()..text.len()).into(), &[][..])]);
        splices.flat_map(move |(span, new)| {
            [&text[std::mem::replace(&mut done, span.end)..span.start], new]
        })
    }

    /// Writes the new text in the file's own encoding.
    pub fn write_to(&self, out: impl Write) -> Result<(), WriteError> {
        let source = self.document.source();
        let encoding = source.stored_encoding().filter(|_| !self.as_utf8);
        if encoding.is_some() && !source.encodes_back() {
            return Err(io::Error::other(
                "its encoding cannot be written back exactly; run `ifcref fmt` on it first",
            )
            .into());
        }
        let mut out = BufWriter::new(out);
        for piece in self.pieces() {
            match encoding {
                Some(encoding) => {
                    out.write_all(&encoding.encode(&String::from_utf8_lossy(piece)))?
                }
                None => out.write_all(piece)?,
            }
        }
        Ok(out.flush()?)
    }

    /// Saves the result as [`Writer::save`](super::Writer::save) describes.
    pub fn save(&self, path: &Path) -> Result<(), WriteError> {
        file::save(self, path)
    }
}
