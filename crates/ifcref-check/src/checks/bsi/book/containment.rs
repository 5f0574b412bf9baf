//! Where elements are in the spatial structure.

use super::*;

pub(super) const RULES: &[Rule] = &[
    normative(
        "SPS003",
        1,
        "An element that is a part of another is not also contained in the spatial structure.",
        "A part is where its whole is. With a place of its own it is listed and counted twice.",
        Each(&[e::IfcElement], |it, run| {
            part_is_not_contained(it, first_in(it, a::Decomposes)??, run)
        }),
    ),
    normative(
        "SPS005",
        2,
        "An element is held in exactly one way: it is contained, aggregated, nested, adheres to an element, or voids one.",
        "Viewers build one tree of the model, in which an element with no parent is missing and one with two is ambiguous.",
        Each(&[e::IfcElement], held_once),
    ),
    normative(
        "SPS007",
        6,
        "Elements, grids and annotations are contained in a site, building, storey or space. Parts of elements and other products are not.",
        "What is in no storey is missing from plans, and from quantities by storey.",
        Each(&[e::IfcProduct], contained),
    ),
];

fn part_is_not_contained<'m>(
    it: Instance<'m>,
    decomposition: Instance,
    run: &mut Run<'m, '_>,
) -> Outcome {
    let place = first_in(it, a::ContainedInStructure)??.get(a::RelatingStructure);
    let predicate = format!(
        "is a part of {}, and is also contained in {}",
        shown(decomposition.get(a::RelatingObject)),
        shown(place)
    );
    run.fault_of_whole(
        it,
        predicate,
        "take it out of the IfcRelContainedInSpatialStructure; only the whole belongs there",
    )
}

fn held_once<'m>(it: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    const WAYS: [(AttributeName, &str, AttributeName); 5] = [
        (a::ContainedInStructure, "is contained in", a::RelatingStructure),
        (a::Decomposes, "is a part of", a::RelatingObject),
        (a::Nests, "is nested in", a::RelatingObject),
        (a::AdheresToElement, "adheres to", a::RelatingElement),
        (a::VoidsElements, "voids", a::RelatingBuildingElement),
    ];
    let found = WAYS.map(|(inverse, ..)| first_in(it, inverse));
    match found.iter().flatten().flatten().count() {
        0 if found.iter().all(Option::is_some) => {
            let help = match it.is(e::IfcFeatureElementSubtraction) {
                true => "relate it to the element that it cuts, with an IfcRelVoidsElement",
                false => {
                    "assign it to a storey or another spatial element, or make it a part of an element"
                }
            };
            run.fault_of_whole(
                it,
                "is in no spatial element, and belongs to no other element",
                help,
            )
        }
        0 | 1 => None,
        _ => {
            let ways = WAYS.iter().zip(found).filter_map(|(&(_, verb, holder), found)| {
                Some(format!("{verb} {}", shown(found??.get(holder))))
            });
            run.fault_of_whole(
                it,
                format!("{}, but may be held in only one way", joined(ways, "and")),
                "keep the relationship to the element, and take it out of the other",
            )
        }
    }
}

fn contained<'m>(it: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    let place = first_in(it, a::ContainedInStructure)?
        .map(|relationship| relationship.get(a::RelatingStructure));
    let needs_place = if it.is(e::IfcElement) {
        if let Some(aggregation) = it.referred_by(e::IfcRelAggregates, a::RelatedObjects).next() {
            return part_is_not_contained(it, aggregation, run);
        }
        place.is_none() && !it.is(e::IfcFeatureElement) && first_in(it, a::Decomposes)?.is_none()
    } else if it.is_any(&[e::IfcGrid, e::IfcAnnotation]) {
        let is_nested = it.is(e::IfcAnnotation) && structure::host(it).is_some();
        !is_nested
            && place.is_none_or(|place| place.is(e::IfcSpatialStructureElement) == Some(false))
    } else {
        let predicate = format!(
            "is contained in {}, as only elements, grids and annotations may be",
            shown(place?)
        );
        return run.fault_of_whole(
            it,
            predicate,
            "relate it with an IfcRelReferencedInSpatialStructure instead",
        );
    };
    broken_if(needs_place)?;
    let help = "assign it to its storey or space, which an IfcRelContainedInSpatialStructure says";
    run.fault_of_whole(it, "is contained in no site, building, storey or space", help)
}
