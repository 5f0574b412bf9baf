//! Where elements are in the spatial structure.

use super::*;

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcElement],
        "SPS003",
        "An element that is a part of another is not also contained in the spatial structure.",
        |it| {
            part_is_not_contained(it, first_in(it.instance, a::Decomposes)??)
        },
    ).normative(1, "A part is where its whole is. With a place of its own it is listed and counted twice."),
    rule(
        &[e::IfcElement],
        "SPS005",
        "An element is held in exactly one way: it is contained, aggregated, nested, adheres to an element, or voids one.",
        held_once,
    ).normative(2, "Viewers build one tree of the model, in which an element with no parent is missing and one with two is ambiguous."),
    rule(
        &[e::IfcProduct],
        "SPS007",
        "Elements, grids and annotations are contained in a site, building, storey or space. Parts of elements and other products are not.",
        contained,
    ).normative(6, "What is in no storey is missing from plans, and from quantities by storey."),
];

fn part_is_not_contained(it: &Subject, decomposition: Instance) -> Outcome {
    let place = first_in(it.instance, a::ContainedInStructure)??.get(a::RelatingStructure);
    let predicate = format!(
        "is a part of {}, and is also contained in {}",
        shown(decomposition.get(a::RelatingObject)),
        shown(place)
    );
    it.fault_of_whole(
        predicate,
        "take it out of the IfcRelContainedInSpatialStructure; only the whole belongs there",
    )
}

fn held_once(it: &Subject) -> Outcome {
    const WAYS: [(AttributeName, &str, AttributeName); 5] = [
        (a::ContainedInStructure, "is contained in", a::RelatingStructure),
        (a::Decomposes, "is a part of", a::RelatingObject),
        (a::Nests, "is nested in", a::RelatingObject),
        (a::AdheresToElement, "adheres to", a::RelatingElement),
        (a::VoidsElements, "voids", a::RelatingBuildingElement),
    ];
    let found = WAYS.map(|(inverse, ..)| first_in(it.instance, inverse));
    match found.iter().flatten().flatten().count() {
        0 if found.iter().all(Option::is_some) => {
            let help = match it.is(e::IfcFeatureElementSubtraction) {
                true => "relate it to the element that it cuts, with an IfcRelVoidsElement",
                false => {
                    "assign it to a storey or another spatial element, or make it a part of an element"
                }
            };
            it.fault_of_whole("is in no spatial element, and belongs to no other element", help)
        }
        0 | 1 => None,
        _ => {
            let ways = WAYS.iter().zip(found).filter_map(|(&(_, verb, holder), found)| {
                Some(format!("{verb} {}", shown(found??.get(holder))))
            });
            it.fault_of_whole(
                format!("{}, but may be held in only one way", joined(ways, "and")),
                "keep the relationship to the element, and take it out of the other",
            )
        }
    }
}

fn contained(it: &Subject) -> Outcome {
    let place = first_in(it.instance, a::ContainedInStructure)?
        .map(|relationship| relationship.get(a::RelatingStructure));
    let needs_place = if it.is(e::IfcElement) {
        if let Some(aggregation) = it.referred_by(e::IfcRelAggregates, a::RelatedObjects).next() {
            return part_is_not_contained(it, aggregation);
        }
        place.is_none()
            && !it.is(e::IfcFeatureElement)
            && first_in(it.instance, a::Decomposes)?.is_none()
    } else if it.is_any(&[e::IfcGrid, e::IfcAnnotation]) {
        let is_nested = it.is(e::IfcAnnotation) && structure::host(it.instance).is_some();
        !is_nested
            && place.is_none_or(|place| place.is(e::IfcSpatialStructureElement) == Some(false))
    } else {
        let predicate = format!(
            "is contained in {}, as only elements, grids and annotations may be",
            shown(place?)
        );
        return it.fault_of_whole(
            predicate,
            "relate it with an IfcRelReferencedInSpatialStructure instead",
        );
    };
    broken_if(needs_place)?;
    let help = "assign it to its storey or space, which an IfcRelContainedInSpatialStructure says";
    it.fault_of_whole("is contained in no site, building, storey or space", help)
}
