//! What a model points to outside itself, with the same answers for every release.

mod assets;
mod classification;
pub(crate) mod ext;
mod indirect;
mod information;
pub(crate) mod notation;
mod part_files;
mod reading;
mod relocation;

use std::borrow::Cow;

pub(crate) use classification::DeepRoots;
pub use classification::{ClassificationSystem, Root, root_of};
use foldhash::HashSet;
use ifcref_schema::{AttributeName, Name, NameSet, a, e};
use indirect::{Entry, Form};
pub(crate) use indirect::{Indirect, SOUGHT};
pub use information::{DocumentInformation, Library};
use part_files::Address;
pub(crate) use part_files::product_name;
pub use reading::concerns_references;
pub(crate) use reading::{WANTED, decode_attached, linking_attributes};
pub use relocation::relocate;

use crate::{Instance, Model, prelude::*};

const LOCATION: [AttributeName; 4] =
    [a::Location, a::Specification, a::URLReference, a::UrlReference];

const IDENTIFICATION: [AttributeName; 3] = [a::Identification, a::ItemReference, a::DocumentId];

/// What a [`Reference`] points to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ReferenceKind {
    /// IfcDocumentReference, IfcDocumentInformation, or a mechanical model's DOCUMENT_FILE.
    Document,
    /// IfcClassificationReference, IfcClassification, or a facet of an IfcClassificationNotation.
    Classification,
    /// IfcLibraryReference or IfcLibraryInformation.
    Library,
    /// An externally defined hatch style, surface style, text font or symbol, or an asset of a Bonsai drawing.
    Style,
    /// IfcImageTexture.
    Texture,
}

impl ReferenceKind {
    /// Every kind.
    pub const ALL: &[Self] =
        &[Self::Document, Self::Classification, Self::Library, Self::Style, Self::Texture];

    /// Its name in lower case.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Document => "document",
            Self::Classification => "classification",
            Self::Library => "library",
            Self::Style => "style",
            Self::Texture => "texture",
        }
    }
}

/// The kind of reference that every instance of `entity` is.
#[inline]
pub(crate) fn reference_kind(entity: Name) -> Option<ReferenceKind> {
    Some(match entity {
        e::IfcDocumentReference | e::IfcDocumentInformation => ReferenceKind::Document,
        e::IfcClassificationReference | e::IfcClassification => ReferenceKind::Classification,
        e::IfcLibraryReference | e::IfcLibraryInformation => ReferenceKind::Library,
        e::IfcExternallyDefinedHatchStyle
        | e::IfcExternallyDefinedSurfaceStyle
        | e::IfcExternallyDefinedTextFont
        | e::IfcExternallyDefinedSymbol => ReferenceKind::Style,
        e::IfcImageTexture => ReferenceKind::Texture,
        _ => return None,
    })
}

/// The entities whose every instance is a reference.
pub fn reference_entities() -> NameSet {
    Name::all().filter(|&name| reference_kind(name).is_some()).collect()
}

impl Model<'_> {
    /// Every external reference, and every other instance that holds a link, in file order.
    pub fn references(&self) -> impl Iterator<Item = Reference<'_>> {
        self.document.blocks().flat_map(|number| self.references_in(number))
    }
}

/// An IfcExternalReference, or one of the entities beside it that hold a link:
/// IfcDocumentInformation, IfcClassification, IfcLibraryInformation and IfcImageTexture.
/// It may also be one facet of an IfcClassificationNotation, one path in a property of Bonsai's
/// `EPset_Drawing`, or a DOCUMENT_FILE in a mechanical model.
///
/// Text is decoded. `None` stands for an attribute that is unset or could not be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference<'m> {
    instance: Instance<'m>,
    kind: ReferenceKind,
    indirect: Option<&'m Entry>,
}

/// An object that has a [`Reference`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attachment<'m> {
    /// The object.
    pub object: Instance<'m>,
    /// The type from which it has the reference, if it does not have it itself.
    pub via_type: Option<Instance<'m>>,
}

impl<'m> Reference<'m> {
    /// Views an instance as a reference, if it is one. Of several that it holds, this is the first.
    #[inline]
    pub fn new(instance: Instance<'m>) -> Option<Self> {
        Self::direct(instance).or_else(|| {
            Some(Self::of_entry(instance.model, instance.model.indirect.first_in(instance.handle)?))
        })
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

    /// The objects that it is associated with, each once: the standard's DocumentRefForObjects and its kin.
    pub fn objects(self) -> Vec<Instance<'m>> {
        let model = self.instance.model;
        match self.form() {
            Some(Form::Asset { set, .. }) => return distinct(assets::drawings(model.at(set))),
            Some(Form::PartFile { .. }) => {
                let products = model.indirect.products.get(&self.instance.handle);
                return distinct(products.into_iter().flatten().map(|&product| model.at(product)));
            }
            _ => {}
        }
        let attributes = [a::RelatingDocument, a::RelatingClassification, a::RelatingLibrary];
        let relationships =
            self.instance.referrers().filter(|(attribute, _)| attributes.contains(attribute));
        distinct(
            relationships
                .flat_map(|(_, relationship)| relationship.get(a::RelatedObjects).instances()),
        )
    }

    /// Its [`objects`](Self::objects), then the occurrences of those that are types.
    pub fn attachments(self) -> Vec<Attachment<'m>> {
        let objects = self.objects();
        let direct = objects.iter().map(|&object| Attachment { object, via_type: None });
        let inherited = objects.iter().flat_map(|&kind| {
            let typings = kind.referred_by(e::IfcRelDefinesByType, a::RelatingType);
            let occurrences = typings.flat_map(|typing| typing.get(a::RelatedObjects).instances());
            occurrences.map(move |object| Attachment { object, via_type: Some(kind) })
        });
        let mut seen = HashSet::default();
        direct.chain(inherited).filter(|attachment| seen.insert(attachment.object.handle)).collect()
    }

    /// The materials, properties and other resources that it tags, each once: the standard's ExternalReferenceForResources.
    pub fn resources(self) -> Vec<Instance<'m>> {
        let relationships =
            self.instance.referred_by(e::IfcExternalReferenceRelationship, a::RelatingReference);
        distinct(
            relationships
                .flat_map(|relationship| relationship.get(a::RelatedResourceObjects).instances()),
        )
    }

    /// What else uses it, each once: the styles that it defines, the materials that it classifies, and so on.
    pub fn users(self) -> Vec<Instance<'m>> {
        let mut users = Vec::new();

        for (entity, attribute, stands_for) in reading::USES {
            for holder in self.instance.referred_by(entity, attribute) {
                let before = users.len();
                match stands_for {
                    Some(subject) => users.extend(holder.get(subject).instances()),
                    None => users.extend(holder.referred_by(e::IfcSurfaceStyle, a::Styles)),
                }
                if users.len() == before {
                    users.push(holder);
                }
            }
        }
        distinct(users.into_iter())
    }
}

fn distinct<'m>(instances: impl Iterator<Item = Instance<'m>>) -> Vec<Instance<'m>> {
    let mut instances: Vec<_> = instances.collect();
    if !instances.is_sorted_by(|earlier, later| earlier.handle < later.handle) {
        let mut seen = HashSet::default();
        instances.retain(|instance| seen.insert(instance.handle));
    }
    instances
}
