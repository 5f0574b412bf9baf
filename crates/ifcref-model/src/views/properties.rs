//! Types, and the properties and quantities that an object has itself or from its type.

use std::borrow::Cow;

use ifcref_schema::{AttributeName, a, e};

use super::across;
use crate::{Instance, Value};

/// Where an occurrence or a type says what its USERDEFINED stands for.
pub const USER_DEFINED_TYPE: [AttributeName; 4] =
    [a::ObjectType, a::ElementType, a::ProcessType, a::ResourceType];

/// The type of an occurrence.
pub fn type_of(it: Instance<'_>) -> Option<Instance<'_>> {
    across(it, e::IfcRelDefinesByType, a::RelatedObjects, a::RelatingType).next()
}

/// The occurrences of a type.
pub fn occurrences(it: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    across(it, e::IfcRelDefinesByType, a::RelatingType, a::RelatedObjects)
}

/// Its predefined type or else that of its type, with USERDEFINED replaced by what it stands for.
pub fn predefined_type(it: Instance<'_>) -> Option<Cow<'_, str>> {
    [it].into_iter().chain(type_of(it)).find_map(|holder| {
        match holder.get(a::PredefinedType).item()? {
            item if item == "USERDEFINED" => {
                holder.get_any(&USER_DEFINED_TYPE).text().or(Some(item))
            }
            item => Some(item),
        }
    })
}

/// Its own property and quantity sets, and then those of its type.
pub fn sets(it: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    [it].into_iter().chain(type_of(it)).flat_map(own_sets)
}

/// The sets of an occurrence, a type, a material or a profile.
pub fn own_sets(holder: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let related = across(
        holder,
        e::IfcRelDefinesByProperties,
        a::RelatedObjects,
        a::RelatingPropertyDefinition,
    );
    let of_resource = holder
        .referred_by(e::IfcMaterialProperties, a::Material)
        .chain(holder.referred_by(e::IfcProfileProperties, a::ProfileDefinition));
    related.chain(holder.get(a::HasPropertySets).instances()).chain(of_resource)
}

/// The list of a set's properties or quantities.
pub fn members(set: Instance<'_>) -> Value<'_> {
    set.get_any(&[a::HasProperties, a::Quantities, a::Properties, a::ExtendedProperties])
}

/// The occurrences and types that have a set as their own.
pub fn holders(set: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    across(set, e::IfcRelDefinesByProperties, a::RelatingPropertyDefinition, a::RelatedObjects)
        .chain(set.referred_by(e::IfcTypeObject, a::HasPropertySets))
}
