//! How an object or a material is classified.

use std::borrow::Cow;

use ifcref_schema::{a, e};

use super::{across, properties};
use crate::{Instance, Reference, Value, prelude::*, references::notation};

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
        Some(self.item?.get_any(&[a::Identification, a::ItemReference, a::NotationValue]))
    }

    /// The codes of the items above its own.
    pub fn parent_codes(self) -> Vec<Cow<'m, str>> {
        match self.item {
            Some(facet) if facet.is(e::IfcClassificationNotationFacet) => {
                notation::parent_codes(facet)
            }
            item => item
                .and_then(Reference::direct)
                .into_iter()
                .flat_map(Reference::ancestry)
                .skip(1)
                .filter_map(Reference::identification)
                .collect(),
        }
    }
}

/// Its own classifications, and those of its type in the systems that it has none in.
pub fn of(it: Instance<'_>) -> Vec<Classified<'_>> {
    let mut all = own(it);
    let inherited = properties::type_of(it).into_iter().flat_map(own);
    let inherited: Vec<_> =
        inherited.filter(|its| all.iter().all(|own| own.system != its.system)).collect();
    all.extend(inherited);
    all
}

fn own(it: Instance<'_>) -> Vec<Classified<'_>> {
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
    let mut all = Vec::new();
    for it in associated {
        match it.entity() {
            e::IfcClassification => all.push(Classified { system: Some(it), item: None }),
            e::IfcClassificationReference => {
                let system = Reference::direct(it)
                    .and_then(Reference::system)
                    .map(|system| system.instance());
                all.push(Classified { system, item: Some(it) });
            }
            _ => all.extend(
                it.get(a::NotationFacets)
                    .instances()
                    .map(|facet| Classified { system: notation::system(facet), item: Some(facet) }),
            ),
        }
    }
    all
}
