//! A model's text, and the model that is read from it.

use std::{fmt, io, path::Path};

use crate::{
    Encoding, Instance, ReadOptions, Reference, Release, SimpleRecord, WriteError, Writer,
};

/// The text of a model: a mapped file, or what was unpacked or decoded from one.
///
/// Content that is no STEP file is not an error here; validation reports what it is.
pub struct Source(ifcref_spf::Source);

impl Source {
    /// Opens a STEP file, which may be compressed with gzip or lie in a ZIP archive.
    ///
    /// A large file is mapped, so it must not be shortened while the source lives.
    pub fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        ifcref_spf::Source::open(path).map(Self)
    }

    /// Like [`open`](Self::open), but copies the file into memory.
    ///
    /// Use this to save over the file later, as Windows cannot replace one that is mapped.
    pub fn load(path: impl AsRef<Path>) -> io::Result<Self> {
        ifcref_spf::Source::load(path).map(Self)
    }

    /// Reads a model from a stream.
    pub fn from_reader(reader: impl io::Read) -> io::Result<Self> {
        ifcref_spf::Source::from_reader(reader).map(Self)
    }

    /// Takes a model, or an archive that holds one, from memory.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Self {
        Self(ifcref_spf::Source::from_bytes(bytes))
    }

    /// Reads unescaped text beyond ASCII in `encoding`, unless the file marks itself as Unicode.
    ///
    /// Without this, a string is read as UTF-8 where it is valid as such, and otherwise as Windows-1252.
    #[must_use]
    pub fn with_encoding(self, encoding: Encoding) -> Self {
        Self(self.0.with_encoding(encoding))
    }

    /// The text that a [`Span`](crate::Span) refers to: unpacked, and as UTF-8 if the file is in UTF-16 or a named code page.
    ///
    /// It is empty if the content is no STEP file.
    pub fn text(&self) -> &[u8] {
        self.0.text()
    }
}

/// An IFC model or any other ISO 10303-21 file, with its references resolved. It borrows the text of its [`Source`].
pub struct Model<'s>(pub(crate) ifcref_model::Model<'s>);

impl<'s> Model<'s> {
    /// Reads as much of a model as can be read. Validation reports what could not.
    pub fn read(source: &'s Source) -> Self {
        Self::read_with(source, ReadOptions::default())
    }

    /// Like [`read`](Self::read), with options.
    pub fn read_with(source: &'s Source, options: ReadOptions) -> Self {
        Self(ifcref_model::Model::read_with(&source.0, options))
    }

    /// The schema that the header names.
    pub fn declared_schema(&self) -> Option<&str> {
        self.0.declared_schema()
    }

    /// The built-in release that the model is read as; `None` if it is not IFC.
    pub fn release(&self) -> Option<Release> {
        self.0.release()
    }

    /// The number of instances.
    pub fn instance_count(&self) -> usize {
        self.0.instance_count()
    }

    /// The instance with the id `#id`.
    #[inline]
    pub fn instance(&self, id: u64) -> Option<Instance<'_>> {
        self.0.instance(id).map(Instance)
    }

    /// Every instance, in file order.
    pub fn instances(&self) -> impl Iterator<Item = Instance<'_>> {
        self.0.instances().map(Instance)
    }

    /// The instances of an IFC entity and its subtypes, in file order. Letter case does not count.
    ///
    /// `None` if the model's release has no such entity. Outside IFC, filter [`instances`](Self::instances) by their [`parts`](Instance::parts).
    pub fn instances_of(
        &self,
        entity: &str,
    ) -> Option<impl Iterator<Item = Instance<'_>> + use<'_, 's>> {
        Some(self.0.instances_of(entity)?.map(Instance))
    }

    /// The entities of the header section, in file order.
    pub fn header(&self) -> impl Iterator<Item = SimpleRecord<'_>> {
        self.0.header().map(SimpleRecord)
    }

    /// Every external reference, and every other instance that holds a link, in file order.
    pub fn references(&self) -> impl Iterator<Item = Reference<'_>> {
        self.0.references().map(Reference)
    }

    /// Begins an edit. It fails if the file has syntax errors.
    ///
    /// Writing a change to a signed file fails too, unless it was read with [`ReadOptions::drop_signature`].
    pub fn edit(&self) -> Result<Writer<'_>, WriteError> {
        self.0.edit().map(Writer)
    }
}

format_as_wrapped!(Debug: Source, Model<'_>);

self_cell::self_cell!(
    struct SourceAndModel {
        owner: Source,
        #[covariant]
        dependent: Model,
    }
);

/// A [`Model`] together with its [`Source`], which can be kept in a struct or sent to another thread.
pub struct OwnedModel(SourceAndModel);

impl OwnedModel {
    /// Reads a model as [`Model::read`] does.
    pub fn read(source: Source) -> Self {
        Self::read_with(source, ReadOptions::default())
    }

    /// Like [`read`](Self::read), with options.
    pub fn read_with(source: Source, options: ReadOptions) -> Self {
        Self(SourceAndModel::new(source, |source| Model::read_with(source, options)))
    }

    /// The model.
    pub fn model(&self) -> &Model<'_> {
        self.0.borrow_dependent()
    }

    /// The text that it was read from.
    pub fn source(&self) -> &Source {
        self.0.borrow_owner()
    }
}

impl fmt::Debug for OwnedModel {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.model().fmt(f)
    }
}
