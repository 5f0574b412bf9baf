//! Decomposition, containment and grouping.

use ifcref_schema::{a, e};

use super::across;
use crate::{Instance, limits};

/// The objects that it is aggregated from.
pub fn parts(it: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    across(it, e::IfcRelAggregates, a::RelatingObject, a::RelatedObjects)
}

/// The object that it is aggregated into.
pub fn whole(it: Instance<'_>) -> Option<Instance<'_>> {
    across(it, e::IfcRelAggregates, a::RelatedObjects, a::RelatingObject).next()
}

/// Its [`whole`], the whole of that, and so on, up to [`limits::DECOMPOSITION_DEPTH`] of them.
pub fn wholes(it: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    std::iter::successors(whole(it), |&part| whole(part)).take(limits::DECOMPOSITION_DEPTH)
}

/// `first`, then what `next` makes of that, and so on. On a loop it ends, having given each instance at least once.
pub fn chain<'m>(
    first: Instance<'m>,
    next: impl Fn(Instance<'m>) -> Option<Instance<'m>>,
) -> impl Iterator<Item = Instance<'m>> {
    // Brent's method: a mark that moves on at each power of two is met again on any loop.
    let (mut mark, mut count) = (first, 0_usize);
    std::iter::successors(Some(first), move |&it| {
        count += 1;
        if count.is_power_of_two() {
            mark = it;
        }
        next(it).filter(|&next| next != mark)
    })
}

/// The objects that it nests, in their order.
pub fn nested(it: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    across(it, e::IfcRelNests, a::RelatingObject, a::RelatedObjects)
}

/// The object that nests it.
pub fn host(it: Instance<'_>) -> Option<Instance<'_>> {
    across(it, e::IfcRelNests, a::RelatedObjects, a::RelatingObject).next()
}

/// The spatial element that contains it directly.
pub fn container(it: Instance<'_>) -> Option<Instance<'_>> {
    across(it, e::IfcRelContainedInSpatialStructure, a::RelatedElements, a::RelatingStructure)
        .next()
}

/// The whole, container, host or opening that it is in, then what that is in, and so on.
pub fn surroundings<'m>(it: Instance<'m>) -> impl Iterator<Item = Instance<'m>> {
    let around = |&it: &Instance<'m>| {
        container(it).or_else(|| whole(it)).or_else(|| host(it)).or_else(|| voided_or_filled(it))
    };
    std::iter::successors(Some(it), around).skip(1).take(limits::DECOMPOSITION_DEPTH)
}

/// The storey that it is, or is in.
pub fn storey(it: Instance<'_>) -> Option<Instance<'_>> {
    [it].into_iter().chain(surroundings(it)).find(|it| it.is(e::IfcBuildingStorey))
}

/// The element that it voids, or the opening that it fills.
pub fn voided_or_filled(it: Instance<'_>) -> Option<Instance<'_>> {
    across(it, e::IfcRelVoidsElement, a::RelatedOpeningElement, a::RelatingBuildingElement)
        .chain(across(
            it,
            e::IfcRelFillsElement,
            a::RelatedBuildingElement,
            a::RelatingOpeningElement,
        ))
        .next()
}

/// The groups, systems and zones that it is a member of.
pub fn groups(it: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    across(it, e::IfcRelAssignsToGroup, a::RelatedObjects, a::RelatingGroup)
}
