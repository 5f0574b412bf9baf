//! Writes a new file, or edits one that was read.

use std::{io, path::Path};

use crate::{Header, Parameter, Span, WriteError};

/// Builds a STEP file, or edits one that was read. Bytes that no edit touches stay as they were.
///
/// It keeps the syntax and the ids sound. Whether the result suits its schema is for validation to say.
pub struct Writer<'d>(pub(crate) ifcref_spf::Writer<'d>);

impl Writer<'static> {
    /// Begins a file with no instances.
    pub fn new(header: Header) -> Self {
        Self(ifcref_spf::Writer::new(header))
    }
}

impl Writer<'_> {
    /// Adds an instance at the end, with an id above all others, and returns that id.
    pub fn add(
        &mut self,
        entity: &str,
        attributes: impl IntoIterator<Item = Parameter>,
    ) -> Result<u64, WriteError> {
        self.0.add(entity, attributes)
    }

    /// Sets the attribute at `position`, counting from zero.
    ///
    /// In a complex instance, positions run on from each part to the next.
    pub fn set(
        &mut self,
        id: u64,
        position: usize,
        value: impl Into<Parameter>,
    ) -> Result<(), WriteError> {
        self.0.set(id, position, value)
    }

    /// Adds a member at the end of the list at `position`. An unset attribute becomes a list.
    pub fn add_to_list(
        &mut self,
        id: u64,
        position: usize,
        member: impl Into<Parameter>,
    ) -> Result<(), WriteError> {
        self.0.add_to_list(id, position, member)
    }

    /// Removes each member of the list at `position` that has this value, and says whether there was one.
    ///
    /// How the file spells a member does not count, but an integer is not a real. Comments in the list
    /// stay, and a list that loses its last member is `()`.
    pub fn remove_from_list(
        &mut self,
        id: u64,
        position: usize,
        member: impl Into<Parameter>,
    ) -> Result<bool, WriteError> {
        self.0.remove_from_list(id, position, member)
    }

    /// Removes an instance. Writing fails while another still refers to it.
    pub fn remove(&mut self, id: u64) -> Result<(), WriteError> {
        self.0.remove(id)
    }

    /// Makes a well-formed GlobalId that no instance has, and that this writer has not made before.
    ///
    /// It is derived from `seed`, so the same calls on the same file give the same GlobalIds within a release
    /// of ifcref. So may calls on another file: let the seed name the project and the new object.
    pub fn make_global_id(&mut self, seed: impl AsRef<[u8]>) -> String {
        self.0.make_global_id(seed.as_ref())
    }

    /// What writing would change, in file order and without overlap. Edits that cannot be written fail here too.
    ///
    /// A new file replaces the empty text. How a change is divided into replacements may differ between releases.
    pub fn preview(&self) -> Result<Vec<Replacement>, WriteError> {
        let rewrite = self.0.preview()?;
        if self.0.is_new() {
            let text = rewrite.pieces().flatten().copied().collect();
            return Ok(vec![Replacement { span: Span::default(), text }]);
        }
        Ok(rewrite.splices().map(|(span, text)| Replacement { span, text: text.into() }).collect())
    }

    /// Writes the file's text.
    pub fn write_to(&self, out: impl io::Write) -> Result<(), WriteError> {
        self.0.write_to(out)
    }

    /// Saves the file. Over the one that was read, it is stored as that was; elsewhere, as a ZIP archive
    /// if `path` ends in `.ifczip`, and with gzip if it ends in `.gz` or `.stpZ`.
    ///
    /// The file at `path` is replaced whole or not at all, and keeps its permissions, attributes and symlinks.
    /// An archive keeps its other members. If the file was read from `path` and has changed since, this fails.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), WriteError> {
        self.0.save(path)
    }
}

/// One stretch of a file that a [`Writer`] changes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Replacement {
    /// The part of the file's [text](crate::Source::text) that goes. It is empty for an insertion.
    pub span: Span,
    /// What takes its place. It is empty for a removal.
    pub text: Vec<u8>,
}

format_as_wrapped!(Debug: Writer<'_>);
