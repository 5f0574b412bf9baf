//! IFC2X3's other way to classify: a notation of facets, each of which may be an item of a system.

use std::borrow::Cow;

use ifcref_schema::{a, e};

use super::roots::{Root, parent_item, root_of};
use crate::{Instance, limits};

pub(crate) fn item(facet: Instance<'_>) -> Option<Instance<'_>> {
    facet.referred_by(e::IfcClassificationItem, a::Notation).next()
}

/// The facet's item, then its parent and so on. It ends before it would repeat itself.
fn lineage(facet: Instance<'_>) -> Vec<Instance<'_>> {
    let (mut lineage, mut next) = (Vec::new(), item(facet));
    while let Some(item) =
        next.filter(|item| lineage.len() < limits::CLASSIFICATION_PATH && !lineage.contains(item))
    {
        lineage.push(item);
        next = parent_item(item);
    }
    lineage
}

pub(super) fn title(facet: Instance<'_>) -> Option<Cow<'_, str>> {
    item(facet)?.get(a::Title).text()
}

/// Only the topmost item need name its system.
pub(crate) fn system<'m>(facet: Instance<'m>) -> Option<Instance<'m>> {
    let system_of = |item: &Instance<'m>| item.get(a::ItemOf).instance();
    lineage(facet).iter().find_map(system_of).or_else(|| match root_of(item(facet)?) {
        Root::At(top) => system_of(&facet.model.at(top)),
        Root::Loop(_) => None,
    })
}

/// The codes of the items above the facet's, from the top down.
pub(crate) fn parent_codes(facet: Instance<'_>) -> Vec<Cow<'_, str>> {
    lineage(facet)
        .iter()
        .skip(1)
        .rev()
        .filter_map(|item| item.get(a::Notation).get(a::NotationValue).text())
        .collect()
}
