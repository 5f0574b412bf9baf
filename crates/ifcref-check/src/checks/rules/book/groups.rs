//! Groups, processes and resources.

use super::*;

pub(super) const RULES: &[Rule] = &[
    rule(&[e::IfcZone], "WR1", "A zone groups only spaces, spatial zones and other zones.", |it| {
        groups_only(it, &[e::IfcZone, e::IfcSpace, e::IfcSpatialZone])
    }),
    rule(&[e::IfcAsset], "WR1", "An asset groups only elements.", |it| {
        groups_only(it, &[e::IfcElement])
    }),
    rule(
        &[e::IfcInventory],
        "WR41",
        "An inventory groups only spaces, assets and furnishing.",
        |it| groups_only(it, &[e::IfcSpace, e::IfcAsset, e::IfcFurnishingElement]),
    ),
    rule(
        &[e::IfcProcedure, e::IfcTask],
        "WR1",
        "A task or procedure is a part of another only by nesting.",
        |it| only_nests(it, a::Decomposes),
    ),
    rule(
        &[e::IfcProcedure, e::IfcTask],
        "WR2",
        "A task or procedure has parts only by nesting.",
        |it| only_nests(it, a::IsDecomposedBy),
    ),
    rule(&[e::IfcMove], "WR1", "A move operates on something.", |it| {
        broken_if(it.referrers_in(a::OperatesOn)?.next().is_none())?;
        it.fault_of_whole(
            "operates on nothing",
            "assign what is moved to it with an IfcRelAssignsToProcess",
        )
    }),
    rule(
        &[e::IfcMove],
        "WR2",
        "A move moves at least one actor, piece of equipment or furnishing.",
        |it| {
            let mut moved = it
                .referrers_in(a::OperatesOn)?
                .flat_map(|assignment| assignment.get(a::RelatedObjects).members());
            broken_if(moved.all(|object| {
                object.is_any(&[e::IfcActor, e::IfcEquipmentElement, e::IfcFurnishingElement])
                    == Some(false)
            }))?;
            it.fault_of_whole(
                "moves no actor, equipment or furnishing",
                "assign one to it with an IfcRelAssignsToProcess",
            )
        },
    ),
    rule(
        &[e::IfcConstructionMaterialResource, e::IfcConstructionProductResource],
        "WR1",
        "A material or product resource has at most one assignment.",
        |it| {
            let second = it.referrers_in(a::ResourceOf)?.nth(1)?;
            it.fault_of_whole(
                "is the resource of more than one IfcRelAssignsToResource",
                "merge them into one",
            );
            it.see_instance(second, "the second")
        },
    ),
    rule(
        &[e::IfcConstructionMaterialResource, e::IfcConstructionProductResource],
        "WR2",
        "A material or product resource is assigned to products.",
        |it| {
            let kind = it.referrers_in(a::ResourceOf)?.next()?.get(a::RelatedObjectsType);
            broken_if(!kind.is_item("PRODUCT")?)?;
            it.fault(
                kind,
                format!("is assigned to objects of the kind {}", shown(kind)),
                "set that assignment's RelatedObjectsType to .PRODUCT.",
            )
        },
    ),
];

fn groups_only(it: &Subject, kinds: &[Name]) -> Outcome {
    let grouping = it.referrers_in(a::IsGroupedBy)?.next()?;
    let odd = first_wrong(grouping.get(a::RelatedObjects), |member| Some(!member.is_any(kinds)?))?;
    it.fault(
        odd,
        sentence!("groups {FOUND}, which is not {REQUIRED}")
            .found(shown(odd))
            .required(format_args!("an {}", it.either(kinds))),
        "take that out of the group, or use a plain IfcGroup",
    )
}

fn only_nests(it: &Subject, inverse: AttributeName) -> Outcome {
    let odd = it.referrers_in(inverse)?.find(|relationship| !relationship.is(e::IfcRelNests))?;
    it.fault_of_whole(
        format!("is a whole or a part in {}, which is no nesting", mention(odd)),
        "use an IfcRelNests instead",
    );
    it.see_instance(odd, "here")
}
