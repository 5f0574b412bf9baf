//! How an object or a material is classified.

use ifcref_schema::{a, e};

use super::{across, structure};
use crate::{
    Instance, Reference, Value,
    references::{notation, parent_item},
};

/// One classification of an object.
#[derive(Clone, Copy, Debug)]
pub struct Classified<'m> {
    /// The IfcClassification, if it is known.
    pub system: Option<Instance<'m>>,
    /// A classification reference or, in IFC2X3, a facet of a notation. `None` where only the system is associated.
    pub item: Option<Instance<'m>>,
}

impl<'m> Classified<'m> {
    /// The value that holds its item's code.
    pub fn code(self) -> Option<Value<'m>> {
        self.item.map(code)
    }
}

/// The value that holds the code of anything in a [`lineage`].
pub fn code(item: Instance<'_>) -> Value<'_> {
    match item.entity() {
        e::IfcClassificationItem => item.get(a::Notation).get(a::NotationValue),
        _ => item.get_any(&[a::Identification, a::ItemReference, a::NotationValue]),
    }
}

/// A classification's item, then its parent and so on at any depth, up to but without the system.
pub fn lineage(item: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    structure::chain(item, |child| match child.entity() {
        e::IfcClassificationNotationFacet => parent_item(notation::item(child)?),
        e::IfcClassificationItem => parent_item(child),
        _ => child.get(a::ReferencedSource).instance().filter(|it| it.entity() == child.entity()),
    })
}

/// Its own classifications, without those of its type.
pub fn of(it: Instance<'_>) -> impl Iterator<Item = Classified<'_>> {
    let associated =
        across(it, e::IfcRelAssociatesClassification, a::RelatedObjects, a::RelatingClassification)
            .chain(across(
                it,
                e::IfcExternalReferenceRelationship,
                a::RelatedResourceObjects,
                a::RelatingReference,
            ))
            .chain(across(
                it,
                e::IfcMaterialClassificationRelationship,
                a::ClassifiedMaterial,
                a::MaterialClassifications,
            ));
    associated.flat_map(|it| {
        let direct = match it.entity() {
            e::IfcClassification => Some(Classified { system: Some(it), item: None }),
            e::IfcClassificationReference => {
                let system = Reference::direct(it).and_then(Reference::system);
                Some(Classified { system: system.map(|it| it.instance()), item: Some(it) })
            }
            _ => None,
        };
        let facets = it.get(a::NotationFacets).instances();
        let of_facet = |facet| Classified { system: notation::system(facet), item: Some(facet) };
        direct.into_iter().chain(facets.map(of_facet))
    })
}
