//! The files that Bonsai needs to draw a drawing, whose paths it keeps in a property set.

use ifcref_schema::{a, e};
use ifcref_spf::Handle;

use super::entry::{Entry, Form};
use crate::{Instance, Model};

pub(super) const DRAWING_SET: &str = "EPset_Drawing";
/// Its value is a list of paths, with commas between.
const STYLESHEET: &str = "Stylesheet";
const PATHS: [&str; 5] = [STYLESHEET, "Markers", "Symbols", "Patterns", "ShadingStyles"];

fn is_drawing_set(set: Instance) -> bool {
    set.is(e::IfcPropertySet) && set.name_start().is_some_and(|name| name == DRAWING_SET)
}

/// The paths in a property's value, with any spaces around them.
pub(super) fn paths<'t>(
    property: Instance,
    value: &'t str,
) -> impl Iterator<Item = &'t str> + use<'t> {
    value.splitn(if holds_list(property) { usize::MAX } else { 1 }, ',')
}

pub(super) fn holds_list(property: Instance) -> bool {
    property.name_start().is_some_and(|name| name == STYLESHEET)
}

pub(super) fn in_set(set: Instance) -> Vec<Entry> {
    let mut entries = Vec::new();
    if !is_drawing_set(set) {
        return entries;
    }
    let is_path =
        |property: &Instance| property.name_start().is_some_and(|name| PATHS.contains(&&*name));
    for property in set.get(a::HasProperties).instances().filter(is_path) {
        let value = property.get(a::NominalValue).text().unwrap_or_default();
        let paths =
            paths(property, &value).map(str::trim).enumerate().filter(|(_, path)| !path.is_empty());
        entries.extend(paths.map(|(place, path)| Entry {
            holder: property.handle,
            form: Form::Asset { set: set.handle, place },
            location: Some(path.to_owned()),
        }));
    }
    entries
}

/// The drawings that have a property set.
pub(super) fn drawings(set: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let relationships =
        set.referred_by(e::IfcRelDefinesByProperties, a::RelatingPropertyDefinition);
    relationships.flat_map(|relationship| relationship.get(a::RelatedObjects).instances())
}

/// In a skimmed model, decodes the properties of drawings, and the drawings themselves.
pub(super) fn decode(model: &mut Model) {
    let sets: Vec<Handle> =
        model.document.sought().filter(|&set| is_drawing_set(model.at(set))).collect();
    if sets.is_empty() {
        return;
    }
    let records = model.document.blocks().flat_map(|number| model.document.block(number));
    let relationships: Vec<Handle> = records
        .map(|(handle, _)| handle)
        .filter(|&it| model.at(it).is(e::IfcRelDefinesByProperties))
        .collect();
    model.document.decode(relationships.clone());
    let defines_drawing = |relationship: &Instance| {
        relationship
            .get(a::RelatingPropertyDefinition)
            .instances()
            .any(|set| sets.binary_search(&set.handle).is_ok())
    };
    let drawings = relationships
        .iter()
        .map(|&it| model.at(it))
        .filter(defines_drawing)
        .flat_map(|it| it.get(a::RelatedObjects).instances());
    let properties = sets.iter().flat_map(|&set| model.at(set).get(a::HasProperties).instances());
    let wanted = drawings.chain(properties).map(Instance::handle).collect();
    model.document.decode(wanted);
}
