//! What an object is made of.

use ifcref_schema::{a, e};

use super::{across, properties};
use crate::{Instance, prelude::*};

/// The material, set or usage that is associated with it or, failing that, with its type.
pub fn associated(it: Instance<'_>) -> Option<Instance<'_>> {
    let own = |holder| {
        across(holder, e::IfcRelAssociatesMaterial, a::RelatedObjects, a::RelatingMaterial).next()
    };
    own(it).or_else(|| own(properties::type_of(it)?))
}

/// All that describes its material: the set, if it has one, and then each layer, profile or constituent with its IfcMaterial.
pub fn definitions(it: Instance<'_>) -> Vec<Instance<'_>> {
    let Some(associated) = associated(it) else { return Vec::new() };
    let top =
        associated.get_any(&[a::ForLayerSet, a::ForProfileSet]).instance().unwrap_or(associated);
    let parts = top.get_any(&[
        a::MaterialLayers,
        a::MaterialProfiles,
        a::MaterialConstituents,
        a::Materials,
    ]);
    let all = [top].into_iter().chain(parts.instances());
    all.flat_map(|part| [part].into_iter().chain(part.get(a::Material).instance())).collect()
}
