//! Which records the reference view reads, so that the rest can be skipped.

use std::sync::LazyLock;

use ifcref_schema::{AttributeName, Name, NameSet, a, e};
use ifcref_spf::{Condition, Handle};

use super::{assets, kind::reference_kind};
use crate::{Instance, Model};

/// Attributes that use a reference. Where the holder is a relationship, the third names what it is about.
pub(super) const USES: [(Name, AttributeName, Option<AttributeName>); 12] = [
    (e::IfcSurfaceStyle, a::Styles, None),
    (e::IfcSurfaceStyleWithTextures, a::Textures, None),
    (e::IfcFillAreaStyle, a::FillStyles, None),
    (e::IfcTextStyle, a::TextFontStyle, None),
    (e::IfcDefinedSymbol, a::Definition, None),
    (e::IfcPropertyReferenceValue, a::PropertyReference, None),
    (e::IfcLightSourceGoniometric, a::LightDistributionDataSource, None),
    (e::IfcCurrencyRelationship, a::RateSource, None),
    (
        e::IfcMaterialClassificationRelationship,
        a::MaterialClassifications,
        Some(a::ClassifiedMaterial),
    ),
    (
        e::IfcConstraintClassificationRelationship,
        a::RelatedClassifications,
        Some(a::ClassifiedConstraint),
    ),
    (e::IfcTimeSeriesReferenceRelationship, a::TimeSeriesReferences, Some(a::ReferencedTimeSeries)),
    (e::IfcReferencesValueDocument, a::ReferencedDocument, Some(a::ReferencingValues)),
];

/// Relationships that exist for references. IFC2X3 declares no inverse for most of them.
const RELATIONSHIPS: [(Name, AttributeName); 5] = [
    (e::IfcRelAssociatesDocument, a::RelatingDocument),
    (e::IfcRelAssociatesClassification, a::RelatingClassification),
    (e::IfcRelAssociatesLibrary, a::RelatingLibrary),
    (e::IfcExternalReferenceRelationship, a::RelatingReference),
    (e::IfcDocumentInformationRelationship, a::RelatingDocument),
];

/// What the metadata of documents, libraries and classifications is made of.
const DETAILS: [Name; 10] = [
    e::IfcClassificationNotationFacet,
    e::IfcClassificationItem,
    e::IfcClassificationItemRelationship,
    e::IfcPerson,
    e::IfcOrganization,
    e::IfcPersonAndOrganization,
    e::IfcCalendarDate,
    e::IfcDateAndTime,
    e::IfcLocalTime,
    e::IfcDocumentElectronicFormat,
];

/// The attributes through which the view must know who refers.
pub(crate) fn linking_attributes() -> impl Iterator<Item = (Name, AttributeName)> {
    let uses = USES.into_iter().map(|(holder, attribute, _)| (holder, attribute));
    uses.chain(RELATIONSHIPS).chain([
        (e::IfcClassificationReference, a::ReferencedSource),
        (e::IfcClassificationItem, a::Notation),
    ])
}

/// The entities whose records are decoded where only references are read.
pub(crate) static WANTED: LazyLock<NameSet> = LazyLock::new(|| {
    let references = Name::all().filter(|&name| reference_kind(name).is_some());
    let holders = USES
        .iter()
        .map(|(holder, ..)| *holder)
        .chain(RELATIONSHIPS.map(|(relationship, _)| relationship));
    references.chain(holders).chain(DETAILS).chain([e::IfcRelDefinesByType]).collect()
});

/// Decodes the objects and resources that references are attached to, and the occurrences of such types.
pub(crate) fn decode_attached(model: &mut Model) {
    let sought = model.document.sought().collect();
    model.document.decode(sought);
    static HOLDERS: LazyLock<NameSet> = LazyLock::new(|| {
        Name::all()
            .filter(|&name| WANTED.contains(name) && reference_kind(name).is_none())
            .collect()
    });
    let holders = model.handles_of(&HOLDERS);
    let (typings, others): (Vec<Handle>, Vec<Handle>) =
        holders.iter().partition(|&&holder| model.at(holder).is(e::IfcRelDefinesByType));

    let attached = others.iter().flat_map(|&holder| subjects(model.at(holder))).collect();
    model.document.decode(attached);

    let is_decoded = |kind: Instance| kind.record.condition() != Condition::Skimmed;
    let typings = typings.iter().map(|&typing| model.at(typing));
    let typings =
        typings.filter(|typing| typing.get(a::RelatingType).instance().is_some_and(is_decoded));
    let occurrences = typings.flat_map(subjects).collect();
    model.document.decode(occurrences);
    assets::decode(model);
}

fn subjects(holder: Instance<'_>) -> impl Iterator<Item = Handle> {
    let about = USES
        .iter()
        .filter_map(|(_, _, about)| *about)
        .chain([a::RelatedObjects, a::RelatedResourceObjects]);
    about.flat_map(move |attribute| holder.get(attribute).instances()).map(Instance::handle)
}

/// Whether instances of `entity` are references, or relationships that exist for references.
#[inline]
pub fn concerns_references(entity: Name) -> bool {
    RELATIONSHIPS.iter().any(|(relationship, _)| *relationship == entity)
        || entity == e::IfcMaterialClassificationRelationship
        || reference_kind(entity).is_some()
}
