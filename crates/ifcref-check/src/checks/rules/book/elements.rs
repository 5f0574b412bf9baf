//! The materials, parts and openings of elements.

use super::*;

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcWall, e::IfcBuildingElement, e::IfcBuiltElement],
        "WR1 MaxOneMaterialAssociation",
        "It has at most one material association.",
        |it| {
            let mut associations = material_associations(it)?;
            let (first, second) = (associations.next()?, associations.next()?);
            let predicate = format!(
                "has more than one material: {} and {}",
                shown(first.get(a::RelatingMaterial)),
                shown(second.get(a::RelatingMaterial))
            );
            let help = "keep one association, with a set or list that holds all the materials";
            it.fault_of_whole(predicate, help);
            it.see_instance(second, "the second")
        },
    ),
    rule(
        &[e::IfcWallStandardCase, e::IfcSlabStandardCase, e::IfcPlateStandardCase],
        "WR1 HasMaterialLayerSetUsage HasMaterialLayerSetusage",
        "A standard-case wall, slab or plate has exactly one IfcMaterialLayerSetUsage.",
        |it| one_material_usage(it, e::IfcMaterialLayerSetUsage),
    ),
    rule(
        &[e::IfcBeamStandardCase, e::IfcColumnStandardCase, e::IfcMemberStandardCase],
        "HasMaterialProfileSetUsage",
        "A standard-case beam, column or member has exactly one IfcMaterialProfileSetUsage.",
        |it| one_material_usage(it, e::IfcMaterialProfileSetUsage),
    ),
    rule(
        &[e::IfcSlabElementedCase, e::IfcWallElementedCase],
        "HasDecomposition",
        "An elemented wall or slab has parts.",
        |it| {
            broken_if(it.referrers_in(a::IsDecomposedBy)?.next().is_none())?;
            it.fault_of_whole(
                "has no parts",
                "add its parts with an IfcRelAggregates, or export it as a plain wall or slab",
            )
        },
    ),
    rule(
        &[e::IfcRamp, e::IfcRoof, e::IfcStair],
        "WR1",
        "A ramp, roof or stair that has parts has them in one relationship, and has no geometry of its own.",
        |it| {
            let (wholes, shape) =
                (it.referrers_in(a::IsDecomposedBy)?.count(), it.get(a::Representation));
            if wholes > 1 {
                return it.fault_of_whole(
                    format!("is decomposed by {wholes} relationships"),
                    "list all its parts in one IfcRelAggregates",
                );
            }
            broken_if(wholes == 1 && shape.exists()?)?;
            it.fault(
                shape,
                "has both parts and a Representation of its own",
                "unset Representation; the parts carry the geometry",
            )
        },
    ),
    rule(
        &[e::IfcFeatureElement],
        "NotContained",
        "An opening or other feature is not contained in a storey or space; its host element is.",
        |it| {
            it.inverse_is_empty(
                a::ContainedInStructure,
                "is contained in the spatial structure",
                "take it out of that relationship's RelatedElements",
            )
        },
    ),
    rule(
        &[e::IfcFeatureElementSubtraction],
        "HasNoSubtraction",
        "An opening has no openings of its own.",
        |it| {
            it.inverse_is_empty(
                a::HasOpenings,
                "has an opening of its own",
                "make that opening void the host element instead",
            )
        },
    ),
    rule(
        &[e::IfcFeatureElementSubtraction],
        "IsNotFilling",
        "An opening does not fill another.",
        |it| {
            it.inverse_is_empty(
                a::FillsVoids,
                "fills another opening",
                "fill that opening with a door, a window or another element",
            )
        },
    ),
    rule(
        &[e::IfcReinforcingBarType, e::IfcReinforcingMeshType],
        "BendingShapeCodeProvided",
        "BendingParameters come with a BendingShapeCode.",
        |it| it.needs_with(a::BendingShapeCode, a::BendingParameters),
    ),
];

fn material_associations<'m>(it: &Subject<'m>) -> Option<impl Iterator<Item = Instance<'m>>> {
    let associations = it.referred_by(e::IfcRelAssociatesMaterial, a::RelatedObjects);
    (associations.clone().next().is_some() || !it.may_have_lost(e::IfcRelAssociatesMaterial))
        .then_some(associations)
}

fn one_material_usage(it: &Subject, usage: Name) -> Outcome {
    let materials =
        || Some(material_associations(it)?.map(|association| association.get(a::RelatingMaterial)));
    let usages = materials()?.filter(|material| material.is(usage) == Some(true)).count();
    broken_if(
        usages > 1
            || materials()?.all(|material| material.is(usage) == Some(false) && material.is_set()),
    )?;
    let help = format!(
        "associate exactly one {usage} with it, or export it as a plain {}",
        it.declaration()?.supertype?.name
    );
    match materials()?.next() {
        Some(material) if usages == 0 => it.fault(
            material,
            sentence!("has the material {FOUND} instead of {REQUIRED}")
                .found(shown(material))
                .required(format_args!("an {usage}")),
            help,
        ),
        Some(_) => it.fault_of_whole(format!("has {usages} associations with an {usage}"), help),
        None => it.fault_of_whole(format!("has no material, but needs an {usage}"), help),
    }
}
