//! A document's text with edits that are known to lose nothing.

use std::{
    borrow::Cow,
    io::{self, BufWriter, Write},
    mem,
    path::Path,
};

use super::{Edits, WriteError, container, edits::with_its_line, normalize};
use crate::{
    Document, Span,
    lexer::{Lexer, Token},
};

/// What an edit does with a signed file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Signature {
    /// The file is not changed.
    #[default]
    Keep,
    /// The signature is taken out along with the change.
    Drop,
}

/// The text of a document, with some spans replaced. All that is written over a model goes through this.
pub struct Rewrite<'d> {
    pub(super) document: &'d Document<'d>,
    edits: Edits,
}

impl Document<'_> {
    /// Fails if the string at `span` may mean something else than it is read as, so must not be written anew.
    pub fn ensure_certain(&self, span: Span) -> Result<(), WriteError> {
        let mut lexer = Lexer::new(&self.text()[..span.end], span.start);
        let line = || self.locator().line(span.start);
        match lexer.next_with_trivia() {
            Token::String if self.has_guessed_encoding() && !lexer.slice().is_ascii() => {
                Err(WriteError::UnknownEncoding { line: line() })
            }
            Token::String if lexer.quirks.is_ambiguous() => {
                Err(WriteError::AmbiguousString { line: line() })
            }
            _ => Ok(()),
        }
    }
}

impl<'d> Rewrite<'d> {
    /// Fails if the file is damaged, if edits overlap, or if they change a file whose signature is to be kept.
    pub fn new(
        document: &'d Document<'d>,
        mut edits: Edits,
        signature: Signature,
    ) -> Result<Self, WriteError> {
        if !document.is_sound() {
            return Err(WriteError::Damaged);
        }
        edits.ensure_disjoint(document)?;
        edits.splices.retain(|(span, new)| document.text()[span.range()] != *new);
        let mut rewrite = Self { document, edits };
        if !rewrite.is_empty() {
            let mut unsigned = Edits::default();
            for span in document.signatures() {
                if signature == Signature::Keep {
                    return Err(WriteError::Signed);
                }
                unsigned.replace(with_its_line(document.text(), span), "");
            }
            unsigned.add_unless_covered(rewrite.edits);
            unsigned.ensure_disjoint(document)?;
            rewrite.edits = unsigned;
        }
        Ok(rewrite)
    }

    /// Like [`new`](Self::new), and lays the result out as strict ISO 10303-21, one statement a line.
    ///
    /// Each edit must replace one token. It also fails if a string's meaning is not certain.
    pub fn formatted(
        document: &'d Document<'d>,
        edits: &Edits,
        signature: Signature,
    ) -> Result<Self, WriteError> {
        let mut rewrite = Self::new(document, Edits::default(), signature)?;
        edits.ensure_disjoint(document)?;
        let whole = Span::from(0..document.text().len());
        let mut text = normalize::formatted(document, edits, &[])?;
        rewrite.edits.as_utf8 = true;
        if text == document.text() && rewrite.is_empty() {
            return Ok(rewrite);
        }
        match (&document.signatures()[..], signature) {
            ([], _) => {}
            (_, Signature::Keep) => return Err(WriteError::Signed),
            (signatures, Signature::Drop) => {
                text = normalize::formatted(document, edits, signatures)?
            }
        }
        rewrite.edits.replace(whole, text);
        Ok(rewrite)
    }

    /// Whether the result is the file as it is.
    pub fn is_empty(&self) -> bool {
        self.edits.splices.is_empty() && !self.changes_encoding()
    }

    fn changes_encoding(&self) -> bool {
        self.edits.as_utf8 && !self.document.source().is_utf8()
    }

    /// The document that it changes.
    pub fn document(&self) -> &'d Document<'d> {
        self.document
    }

    /// The replaced spans of the text in file order, with their new text.
    pub fn splices(&self) -> impl Iterator<Item = (Span, &[u8])> {
        self.edits.iter()
    }

    /// Like [`splices`](Self::splices), for the model's bytes in their own encoding.
    pub fn encoded_splices(&self) -> Vec<(Span, Cow<'_, [u8]>)> {
        let source = self.document.source();
        if self.changes_encoding() {
            return vec![(
                (0..source.undecoded().len()).into(),
                self.pieces().flatten().copied().collect(),
            )];
        }
        let mut locator = self.document.locator();
        let encoded = self.splices().map(|(span, new)| {
            let position = locator.position(span);
            ((position.start..position.end).into(), self.encode(new))
        });
        encoded.collect()
    }

    /// The new text in pieces, before any encoding.
    pub fn pieces(&self) -> impl Iterator<Item = &[u8]> {
        let text = self.document.text();
        let mut done = 0;
        let splices = self.splices().chain([((text.len()..text.len()).into(), &[][..])]);
        splices.flat_map(move |(span, new)| {
            [&text[mem::replace(&mut done, span.end)..span.start], new]
        })
    }

    fn encode<'t>(&self, text: &'t [u8]) -> Cow<'t, [u8]> {
        match self.document.source().stored_encoding().filter(|_| !self.edits.as_utf8) {
            Some(encoding) => encoding.encode(&String::from_utf8_lossy(text)).into(),
            None => text.into(),
        }
    }

    /// Writes the new text in the file's own encoding.
    pub fn write_to(&self, mut out: impl Write) -> Result<(), WriteError> {
        let source = self.document.source();
        if self.is_empty() {
            return Ok(out.write_all(source.undecoded()).and_then(|()| out.flush())?);
        }
        if !self.edits.as_utf8 && !source.encodes_back() {
            return Err(io::Error::other(
                "its encoding cannot be written back exactly; run `ifcref fmt` on it first",
            )
            .into());
        }
        let mut out = BufWriter::new(out);
        self.pieces().try_for_each(|piece| out.write_all(&self.encode(piece)))?;
        Ok(out.flush()?)
    }

    /// Like [`write_to`](Self::write_to), but with gzip or in its archive if the model was.
    pub fn write_as_stored(&self, out: impl Write) -> Result<(), WriteError> {
        container::write_as_stored(self, out)
    }

    /// Saves the result as [`Writer::save`](super::Writer::save) describes.
    pub fn save(&self, path: &Path) -> Result<(), WriteError> {
        container::save(self, path)
    }
}
