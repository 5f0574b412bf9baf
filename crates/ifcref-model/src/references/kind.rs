//! Which entities are references, and to what.

use ifcref_schema::{Name, NameSet, e};

/// What a reference points to.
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
pub(super) fn reference_kind(entity: Name) -> Option<ReferenceKind> {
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
