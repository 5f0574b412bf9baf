//! Types, and the properties and quantities that an object has itself or from its type.

use ifcref_schema::{AttributeName, a, e};

use super::across;
use crate::{Instance, Value};

/// Where an occurrence or a type says what its USERDEFINED stands for.
pub const USER_DEFINED_TYPE: [AttributeName; 4] =
    [a::ObjectType, a::ElementType, a::ProcessType, a::ResourceType];

/// Where each kind of quantity has its value, under a name of its own.
pub const QUANTITY_VALUE: usize = 3;

/// The type of an occurrence.
pub fn type_of(it: Instance<'_>) -> Option<Instance<'_>> {
    across(it, e::IfcRelDefinesByType, a::RelatedObjects, a::RelatingType).next()
}

/// The occurrences of a type.
pub fn occurrences(it: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    across(it, e::IfcRelDefinesByType, a::RelatingType, a::RelatedObjects)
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
