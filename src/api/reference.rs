//! What a model refers to outside itself.

use std::borrow::Cow;

use crate::{Instance, ReferenceKind};

/// An IfcExternalReference, or one of the entities beside it that hold a link:
/// IfcDocumentInformation, IfcClassification, IfcLibraryInformation and IfcImageTexture.
/// It may also be one facet of an IfcClassificationNotation, one path in a property of Bonsai's
/// `EPset_Drawing`, or a DOCUMENT_FILE in a mechanical model.
///
/// Text is decoded. `None` stands for an attribute that is unset or could not be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Reference<'m>(pub(crate) ifcref_model::Reference<'m>);

/// An object that has a [`Reference`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attachment<'m> {
    /// The object.
    pub object: Instance<'m>,
    /// The type from which it has the reference, if it does not have it itself.
    pub via_type: Option<Instance<'m>>,
}

fn wrapped(instances: Vec<ifcref_model::Instance<'_>>) -> Vec<Instance<'_>> {
    instances.into_iter().map(Instance).collect()
}

impl<'m> Reference<'m> {
    /// Views an instance as a reference, if it is one. Of several that it holds, this is the first.
    pub fn new(instance: Instance<'m>) -> Option<Self> {
        ifcref_model::Reference::new(instance.0).map(Self)
    }

    /// The instance itself.
    pub fn instance(self) -> Instance<'m> {
        Instance(self.0.instance())
    }

    forward! {
        /// What it points to.
        fn kind(self) -> ReferenceKind;
        /// Where the target is: Location, IFC4X3's Specification, or a texture's URL.
        fn location(self) -> Option<Cow<'m, str>>;
        /// The key of the target: Identification, or IFC2X3's ItemReference or DocumentId.
        fn identification(self) -> Option<Cow<'m, str>>;
        /// Its Name, or the Title of a notation's item.
        fn name(self) -> Option<Cow<'m, str>>;
        /// Its Description.
        fn description(self) -> Option<Cow<'m, str>>;
        /// The language of a library reference.
        fn language(self) -> Option<Cow<'m, str>>;
    }

    /// The document, library, classification or parent reference that it is a part of.
    pub fn source(self) -> Option<Instance<'m>> {
        self.0.source().map(Instance)
    }

    /// The document that it is, or is a part of.
    pub fn document(self) -> Option<DocumentInformation<'m>> {
        self.0.document().map(DocumentInformation)
    }

    /// The library that it is, or is a part of.
    pub fn library(self) -> Option<Library<'m>> {
        self.0.library().map(Library)
    }

    /// The classification system that it is, or belongs to through any number of parents.
    pub fn system(self) -> Option<ClassificationSystem<'m>> {
        self.0.system().map(ClassificationSystem)
    }

    /// A classification reference, then its parent and so on, up to but without the system.
    ///
    /// It ends before it would repeat itself, or after 32 references.
    pub fn ancestry(self) -> Vec<Reference<'m>> {
        self.0.ancestry().into_iter().map(Self).collect()
    }

    /// The objects that it is associated with, each once: the standard's DocumentRefForObjects and its kin.
    pub fn objects(self) -> Vec<Instance<'m>> {
        wrapped(self.0.objects())
    }

    /// Its [`objects`](Self::objects), then the occurrences of those that are types.
    pub fn attachments(self) -> Vec<Attachment<'m>> {
        let all = self.0.attachments().into_iter();
        all.map(|it| Attachment {
            object: Instance(it.object),
            via_type: it.via_type.map(Instance),
        })
        .collect()
    }

    /// The materials, properties and other resources that it tags, each once: the standard's ExternalReferenceForResources.
    pub fn resources(self) -> Vec<Instance<'m>> {
        wrapped(self.0.resources())
    }

    /// What else uses it, each once: the styles that it defines, the materials that it classifies, and so on.
    pub fn users(self) -> Vec<Instance<'m>> {
        wrapped(self.0.users())
    }
}

/// An IfcDocumentInformation. Dates are ISO 8601 text in every release.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct DocumentInformation<'m>(ifcref_model::DocumentInformation<'m>);

impl<'m> DocumentInformation<'m> {
    /// The instance itself.
    pub fn instance(self) -> Instance<'m> {
        Instance(self.0.instance())
    }

    forward! {
        /// Its Revision.
        fn revision(self) -> Option<Cow<'m, str>>;
        /// The name of the person or organization that owns it.
        fn owner(self) -> Option<String>;
        /// Its media type, or failing that its file extension.
        fn format(self) -> Option<Cow<'m, str>>;
        /// The day on which it becomes valid.
        fn valid_from(self) -> Option<Cow<'m, str>>;
        /// The last day on which it is valid.
        fn valid_until(self) -> Option<Cow<'m, str>>;
        /// Its Status, such as `DRAFT` or `FINAL`.
        fn status(self) -> Option<Cow<'m, str>>;
        /// Its Confidentiality, such as `PUBLIC` or `RESTRICTED`.
        fn confidentiality(self) -> Option<Cow<'m, str>>;
    }

    /// The documents that it points to, each once.
    pub fn related_documents(self) -> Vec<Instance<'m>> {
        wrapped(self.0.related_documents())
    }
}

/// An IfcLibraryInformation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Library<'m>(ifcref_model::Library<'m>);

impl<'m> Library<'m> {
    /// The instance itself.
    pub fn instance(self) -> Instance<'m> {
        Instance(self.0.instance())
    }

    forward! {
        /// Its Version.
        fn version(self) -> Option<Cow<'m, str>>;
        /// The date of that version, as ISO 8601 text.
        fn version_date(self) -> Option<Cow<'m, str>>;
        /// The name of the person or organization that publishes it.
        fn publisher(self) -> Option<String>;
    }
}

/// An IfcClassification, such as Uniclass or OmniClass.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ClassificationSystem<'m>(ifcref_model::ClassificationSystem<'m>);

impl<'m> ClassificationSystem<'m> {
    /// The instance itself.
    pub fn instance(self) -> Instance<'m> {
        Instance(self.0.instance())
    }

    forward! {
        /// Its publisher: the attribute Source.
        fn publisher(self) -> Option<Cow<'m, str>>;
        /// Its Edition.
        fn edition(self) -> Option<Cow<'m, str>>;
        /// Its EditionDate, as `YYYY-MM-DD`.
        fn edition_date(self) -> Option<Cow<'m, str>>;
    }
}

format_as_wrapped!(Debug: Reference<'_>, DocumentInformation<'_>, Library<'_>, ClassificationSystem<'_>);
