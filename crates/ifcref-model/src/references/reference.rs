//! One reference, and what it says about its target.

use std::borrow::Cow;

use ifcref_schema::{AttributeName, Name, a, e};
use ifcref_spf::{Handle, WriteError};

use super::{
    entry::{Entry, Form},
    information::{ClassificationSystem, DocumentInformation, Library},
    kind::{ReferenceKind, reference_kind},
    notation,
    part_files::{self, Address},
    roots::{Root, parent, root_of},
};
use crate::{Instance, Model, Value, limits};

const LOCATION: [AttributeName; 4] =
    [a::Location, a::Specification, a::URLReference, a::UrlReference];

const IDENTIFICATION: [AttributeName; 3] = [a::Identification, a::ItemReference, a::DocumentId];

/// An IfcExternalReference, or one of the entities beside it that hold a link:
/// IfcDocumentInformation, IfcClassification, IfcLibraryInformation and IfcImageTexture.
/// It may also be one facet of an IfcClassificationNotation, one path in a property of Bonsai's
/// `EPset_Drawing`, or a DOCUMENT_FILE in a mechanical model.
///
/// Text is decoded. `None` stands for an attribute that is unset or could not be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference<'m> {
    pub(super) instance: Instance<'m>,
    kind: ReferenceKind,
    indirect: Option<&'m Entry>,
}

/// Names a [`Reference`] without borrowing its model.
#[derive(Clone, Copy, Debug)]
pub struct ReferenceId {
    holder: Handle,
    /// Its place among the model's indirect references, if it is one.
    entry: Option<usize>,
}

impl Model<'_> {
    /// Every external reference, and every other instance that holds a link, in file order.
    pub fn references(&self) -> impl Iterator<Item = Reference<'_>> {
        self.document.blocks().flat_map(|number| self.references_in(number))
    }

    /// What `pick` makes of the references, on all threads and in file order.
    pub fn pick_references<'m, T: Send>(
        &'m self,
        pick: impl Fn(Reference<'m>) -> Option<T> + Sync,
    ) -> Vec<T> {
        let blocks =
            self.map_blocks(|block| Vec::from_iter(self.references_in(block).filter_map(&pick)));
        blocks.into_iter().flatten().collect()
    }

    /// The references of one block, in file order.
    #[inline]
    pub fn references_in(&self, block: usize) -> impl Iterator<Item = Reference<'_>> {
        let mut direct = self.block(block).filter_map(Reference::direct).peekable();
        let mut indirect = self.indirect.in_block(block);
        std::iter::from_fn(move || match indirect {
            [entry, rest @ ..]
                if direct.peek().is_none_or(|next| entry.holder < next.instance.handle) =>
            {
                indirect = rest;
                Some(Reference::of_entry(self, entry))
            }
            _ => direct.next(),
        })
    }

    /// The references whose entity is none of the [`reference_entities`](crate::reference_entities).
    pub fn indirect_references(&self) -> impl Iterator<Item = Reference<'_>> {
        self.indirect.entries.iter().map(|entry| Reference::of_entry(self, entry))
    }

    /// The reference that has this [id](Reference::id) in this model.
    pub fn reference(&self, id: ReferenceId) -> Option<Reference<'_>> {
        match id.entry {
            Some(place) => Some(Reference::of_entry(self, self.indirect.entries.get(place)?)),
            None => Reference::direct(self.at(id.holder)),
        }
    }
}

impl<'m> Reference<'m> {
    /// Views an instance as a reference, if it is one. Of several that it holds, this is the first.
    #[inline]
    pub fn new(instance: Instance<'m>) -> Option<Self> {
        Self::direct(instance).or_else(|| {
            Some(Self::of_entry(instance.model, instance.model.indirect.first_in(instance.handle)?))
        })
    }

    /// Like [`new`](Reference::new), for the [`reference_entities`](crate::reference_entities).
    #[inline]
    pub fn direct(instance: Instance<'m>) -> Option<Reference<'m>> {
        reference_kind(instance.entity()).map(|kind| Self { instance, kind, indirect: None })
    }

    /// What finds it again in its model.
    pub fn id(self) -> ReferenceId {
        let entries = &self.instance.model.indirect.entries;
        let entry = self.indirect.and_then(|entry| entries.element_offset(entry));
        ReferenceId { holder: self.instance.handle, entry }
    }

    fn of_entry(model: &'m Model<'m>, entry: &'m Entry) -> Self {
        let kind = match entry.form {
            Form::Notation { .. } => ReferenceKind::Classification,
            Form::Asset { .. } => ReferenceKind::Style,
            Form::PartFile { .. } => ReferenceKind::Document,
        };
        Self { instance: model.at(entry.holder), kind, indirect: Some(entry) }
    }

    #[inline]
    pub(super) fn form(self) -> Option<Form> {
        self.indirect.map(|entry| entry.form)
    }

    #[inline]
    fn facet(self) -> Option<Instance<'m>> {
        let Form::Notation { facet } = self.form()? else { return None };
        Some(self.instance.model.at(facet))
    }

    /// The instance itself.
    pub fn instance(self) -> Instance<'m> {
        self.instance
    }

    /// What it points to.
    pub fn kind(self) -> ReferenceKind {
        self.kind
    }

    /// Where the target is: Location, IFC4X3's Specification, or a texture's URL.
    #[inline]
    pub fn location(self) -> Option<Cow<'m, str>> {
        match self.indirect {
            Some(entry) => entry.location.as_deref().map(Cow::Borrowed),
            None => self.instance.get_any(&LOCATION).text(),
        }
    }

    /// For one without a location: its document or library, if that has one. For a document or library, the first of its
    /// references that has one, which is where IFC2X3 keeps it.
    pub fn inherited_location(self) -> Option<Self> {
        let has_location = |it: &Self| it.location().is_some_and(|text| !text.trim().is_empty());
        let it = Some(self).filter(|it| !has_location(it))?.instance;
        let (list, part, whole) = match it.entity() {
            e::IfcDocumentReference | e::IfcLibraryReference => {
                return self.source().and_then(Self::direct).filter(has_location);
            }
            e::IfcDocumentInformation => {
                (a::DocumentReferences, e::IfcDocumentReference, a::ReferencedDocument)
            }
            e::IfcLibraryInformation => {
                (a::LibraryReference, e::IfcLibraryReference, a::ReferencedLibrary)
            }
            _ => return None,
        };
        it.get(list)
            .instances()
            .chain(it.referred_by(part, whole))
            .filter_map(Self::direct)
            .find(has_location)
    }

    /// The key of the target: Identification, or IFC2X3's ItemReference or DocumentId.
    pub fn identification(self) -> Option<Cow<'m, str>> {
        match self.indirect {
            Some(_) => self.identification_value().text(),
            None => self.instance.get_any(&IDENTIFICATION).text(),
        }
    }

    /// Its Name, or the Title of a notation's item.
    pub fn name(self) -> Option<Cow<'m, str>> {
        match self.form() {
            Some(Form::Notation { facet }) => notation::title(self.instance.model.at(facet)),
            Some(Form::PartFile { .. }) => part_files::name(self.instance),
            _ => self.instance.get(a::Name).text(),
        }
    }

    /// Its Description.
    pub fn description(self) -> Option<Cow<'m, str>> {
        match self.form() {
            Some(Form::PartFile { .. }) => part_files::description(self.instance),
            _ => self.instance.get(a::Description).text(),
        }
    }

    /// The language of a library reference.
    pub fn language(self) -> Option<Cow<'m, str>> {
        self.instance.get(a::Language).text()
    }

    /// The document, library, classification or parent reference that it is a part of.
    pub fn source(self) -> Option<Instance<'m>> {
        let it = self.instance;
        // IFC2X3 has documents and libraries list their references instead.
        let listed_by = |holder, list| it.referred_by(holder, list).next();
        match it.entity() {
            e::IfcClassificationReference => it.get(a::ReferencedSource).instance(),
            e::IfcDocumentReference => (it.get(a::ReferencedDocument).instance())
                .or_else(|| listed_by(e::IfcDocumentInformation, a::DocumentReferences)),
            e::IfcLibraryReference => (it.get(a::ReferencedLibrary).instance())
                .or_else(|| listed_by(e::IfcLibraryInformation, a::LibraryReference)),
            _ => self.facet().and_then(notation::system),
        }
    }

    /// The document that it is, or is a part of.
    pub fn document(self) -> Option<DocumentInformation<'m>> {
        self.itself_or_source(e::IfcDocumentInformation).map(DocumentInformation)
    }

    /// The library that it is, or is a part of.
    pub fn library(self) -> Option<Library<'m>> {
        self.itself_or_source(e::IfcLibraryInformation).map(Library)
    }

    fn itself_or_source(self, entity: Name) -> Option<Instance<'m>> {
        Some(self.instance)
            .filter(|it| it.is(entity))
            .or_else(|| self.source().filter(|source| source.is(entity)))
    }

    /// The classification system that it is, or belongs to through any number of parents.
    pub fn system(self) -> Option<ClassificationSystem<'m>> {
        let root = match root_of(self.instance) {
            _ if self.facet().is_some() => self.source(),
            Root::At(root) => Some(self.instance.model.at(root)),
            Root::Loop(_) => None,
        };
        root.filter(|root| root.is(e::IfcClassification)).map(ClassificationSystem)
    }

    /// A classification reference, then its parent and so on, up to but without the system.
    ///
    /// It ends before it would repeat itself, or after 32 references.
    pub fn ancestry(self) -> Vec<Reference<'m>> {
        let mut ancestry = Vec::with_capacity(8);
        let mut next = Some(self.instance);
        while let Some(at) = next.filter(|at| at.entity() == e::IfcClassificationReference) {
            let reference = Self { instance: at, ..self };
            if ancestry.len() == limits::CLASSIFICATION_PATH || ancestry.contains(&reference) {
                break;
            }
            ancestry.push(reference);
            next = parent(at);
        }
        ancestry
    }

    /// Whether it is a path in a property of a drawing.
    pub fn is_drawing_asset(self) -> bool {
        matches!(self.form(), Some(Form::Asset { .. }))
    }

    /// Whether a mechanical model assigns it a file name, which then can be nothing else.
    pub fn is_part_file(self) -> bool {
        matches!(self.form(), Some(Form::PartFile { assignment: Some(_) }))
    }

    /// For a facet of a notation, the codes of the items above its own, from the top down.
    #[inline]
    pub fn parent_codes(self) -> Option<Vec<Cow<'m, str>>> {
        self.facet().map(notation::parent_codes)
    }

    /// The value that holds its location.
    #[inline]
    pub fn location_value(self) -> Value<'m> {
        match self.form() {
            Some(Form::Asset { .. }) => self.instance.get(a::NominalValue),
            Some(Form::PartFile { assignment }) => Address::new(self.instance, assignment).name,
            _ => self.instance.get_any(&LOCATION),
        }
    }

    /// The value that holds its identification.
    #[inline]
    pub fn identification_value(self) -> Value<'m> {
        match self.form() {
            Some(Form::Notation { facet }) => self.instance.model.at(facet).get(a::NotationValue),
            Some(Form::PartFile { .. }) => Address::new(self.instance, None).document_id,
            _ => self.instance.get_any(&IDENTIFICATION),
        }
    }

    /// Fails if its location was read by a guess, which must not be written back.
    pub fn ensure_certain(self) -> Result<(), WriteError> {
        let source = match self.form() {
            Some(Form::PartFile { assignment }) => {
                Address::new(self.instance, assignment).source.map(|(_, text)| text)
            }
            _ => None,
        };
        let mut strings =
            [self.location_value()].into_iter().chain(source).filter_map(Value::content);
        strings.try_for_each(|string| self.instance.model.document.ensure_certain(string.span()))
    }
}
