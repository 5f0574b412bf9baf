//! What an object is made of.

use ifcref_schema::{a, e};

use super::{across, properties};
use crate::Instance;

/// The object itself if it has a material, or else its type if that has.
pub fn holder(it: Instance<'_>) -> Option<Instance<'_>> {
    let has_material = |&holder: &Instance| associated(holder).next().is_some();
    Some(it).filter(has_material).or_else(|| properties::type_of(it).filter(has_material))
}

/// Each material or set of materials that is associated with it, directly or through a usage.
pub fn associated(holder: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let all = across(holder, e::IfcRelAssociatesMaterial, a::RelatedObjects, a::RelatingMaterial);
    all.flat_map(|it| {
        let used = it.get_any(&[a::ForLayerSet, a::ForProfileSet]).instance();
        [used.unwrap_or(it)].into_iter().chain(it.get(a::ForProfileEndSet).instance())
    })
}

/// A material or a set, and then each of its layers, profiles or constituents with its IfcMaterial.
pub fn definitions(material: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let lists = [a::MaterialLayers, a::MaterialProfiles, a::MaterialConstituents, a::Materials];
    let all = [material].into_iter().chain(material.get_any(&lists).instances());
    all.flat_map(|part| [part].into_iter().chain(part.get(a::Material).instance()))
}
