//! Products, processes, groups and their types.

use super::*;

const NAMED: &str = "It has a Name.";

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcBuildingElementProxy, e::IfcConditionCriterion, e::IfcProxy, e::IfcTypeObject],
        "WR1 HasObjectName NameRequired",
        NAMED,
        |it| it.needs(a::Name),
    ),
    rule(&[e::IfcMove, e::IfcProcedure, e::IfcTask], "WR3 HasName", NAMED, |it| it.needs(a::Name)),
    rule(
        &[e::IfcProject, e::IfcPropertySet, e::IfcPropertySetTemplate],
        "WR31 HasName ExistsName",
        NAMED,
        |it| it.needs(a::Name),
    ),
    rule(
        &[e::IfcGrid, e::IfcPositioningElement],
        "WR41 HasPlacement",
        "It has an ObjectPlacement.",
        |it| it.needs(a::ObjectPlacement),
    ),
    rule(
        &[e::IfcProduct],
        "CorrectTypeAssigned CorrectStyleAssigned",
        "If it has a type, that is the matching one: an IfcWallType for an IfcWall, and so on.",
        matching_type,
    )
    .and_subtypes(),
    rule(&[e::IfcObject], "WR1", "An object has at most one type.", |it| {
        let mut typings = it
            .inverse(a::IsDefinedBy)?
            .filter(|relationship| relationship.is(e::IfcRelDefinesByType));
        let (first, second) = (typings.next()?, typings.next()?);
        let predicate = format!(
            "has more than one type: {} and {}",
            shown(first.get(a::RelatingType)),
            shown(second.get(a::RelatingType))
        );
        breach_of_whole(predicate, "take it out of all but one IfcRelDefinesByType")
            .see_instance(second, "the second typing")
    }),
    rule(
        &[e::IfcTypeProduct],
        "WR41 ApplicableOccurrence",
        "Only products have a product type.",
        |it| {
            let typing = it.inverse(a::Types)?.chain(it.inverse(a::ObjectTypeOf)?).next()?;
            let odd = first_wrong(typing.get(a::RelatedObjects), |object| {
                Some(!object.is(e::IfcProduct)?)
            })?;
            breach(
                odd,
                format!("is the type of {}, which is not a product", shown(odd)),
                format!("take that out of #{}", typing.id()),
            )
        },
    ),
    rule(
        &[e::IfcProduct],
        "WR1",
        "A product whose Representation is a shape has an ObjectPlacement.",
        |it| {
            broken_if(
                it.get(a::ObjectPlacement).is_unset()
                    && it.get(a::Representation).is(e::IfcProductDefinitionShape)?,
            )?;
            unplaced(it)
        },
    ),
    rule(
        &[e::IfcProduct],
        "PlacementForShapeRepresentation",
        "A product with a shape representation has an ObjectPlacement.",
        |it| {
            broken_if(it.get(a::ObjectPlacement).is_unset())?;
            first_wrong(it.get(a::Representation).get(a::Representations), |shape| {
                shape.is(e::IfcShapeRepresentation)
            })?;
            unplaced(it)
        },
    ),
    rule(
        &[e::IfcProject],
        "WR32 CorrectContext",
        "A project lists only main contexts, not sub-contexts.",
        |it| {
            it.members_must_not_be(
                a::RepresentationContexts,
                &[e::IfcGeometricRepresentationSubContext],
                "list its ParentContext instead",
            )
        },
    ),
    rule(&[e::IfcProject], "WR33 NoDecomposition", "A project is not a part of anything.", |it| {
        it.inverse_is_empty(
            a::Decomposes,
            "is a part of something else",
            "take the project out of that relationship's RelatedObjects",
        )
    }),
    rule(
        &[e::IfcSpatialStructureElement],
        "WR41",
        "A site, building, storey or space is aggregated into exactly one project or other spatial structure element.",
        spatial_parent,
    ),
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
            breach_of_whole(predicate, "keep one association; several materials go in one layer, profile or constituent set").see_instance(second, "the second")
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
            broken_if(it.inverse(a::IsDecomposedBy)?.next().is_none())?;
            breach_of_whole(
                "has no parts",
                "aggregate its parts into it with an IfcRelAggregates, or export it as a plain wall or slab",
            )
        },
    ),
    rule(
        &[e::IfcRamp, e::IfcRoof, e::IfcStair],
        "WR1",
        "A ramp, roof or stair that has parts has them in one relationship, and has no geometry of its own.",
        |it| {
            let (wholes, shape) =
                (it.inverse(a::IsDecomposedBy)?.count(), it.get(a::Representation));
            if wholes > 1 {
                return breach_of_whole(
                    format!("is decomposed by {wholes} relationships"),
                    "list all its parts in one IfcRelAggregates",
                );
            }
            broken_if(wholes == 1 && shape.exists()?)?;
            breach(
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
        broken_if(it.inverse(a::OperatesOn)?.next().is_none())?;
        breach_of_whole(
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
                .inverse(a::OperatesOn)?
                .flat_map(|assignment| assignment.get(a::RelatedObjects).members());
            broken_if(moved.all(|object| {
                object.is_any(&[e::IfcActor, e::IfcEquipmentElement, e::IfcFurnishingElement])
                    == Some(false)
            }))?;
            breach_of_whole(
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
            let second = it.inverse(a::ResourceOf)?.nth(1)?;
            breach_of_whole(
                "is the resource of more than one IfcRelAssignsToResource",
                "merge them into one",
            )
            .see_instance(second, "the second")
        },
    ),
    rule(
        &[e::IfcConstructionMaterialResource, e::IfcConstructionProductResource],
        "WR2",
        "A material or product resource is assigned to products.",
        |it| {
            let kind = it.inverse(a::ResourceOf)?.next()?.get(a::RelatedObjectsType);
            broken_if(!kind.is_item("PRODUCT")?)?;
            breach(
                kind,
                format!("is assigned to objects of the kind {}", shown(kind)),
                "set that assignment's RelatedObjectsType to .PRODUCT.",
            )
        },
    ),
];

fn matching_type(it: &Subject) -> Option<Breach> {
    let kind = it.inverse(a::IsTypedBy)?.next()?.get(a::RelatingType);
    let mut lineage = kind.instance()?.declaration()?.lineage();
    broken_if(
        !lineage.any(|entity| entity.name.as_str().strip_suffix("Type") == Some(it.owner.as_str())),
    )?;
    breach(
        kind,
        format!("has the type {}, which is not an {}Type", shown(kind), it.owner),
        format!("give it an {}Type, or change its own entity to match", it.owner),
    )
}

fn unplaced(it: &Subject) -> Option<Breach> {
    breach(
        it.get(a::ObjectPlacement),
        "has a shape but no ObjectPlacement",
        "give it an IfcLocalPlacement",
    )
    .see(it.get(a::Representation), "Representation")
}

fn spatial_parent(it: &Subject) -> Option<Breach> {
    let help =
        "aggregate it into one project, site, building, storey or space with an IfcRelAggregates";
    let mut relationships = it.inverse(a::Decomposes)?;
    let Some(relationship) = relationships.next() else {
        return breach_of_whole("is not a part of the project's spatial structure", help);
    };
    let parent = relationship.get(a::RelatingObject);
    if let Some(second) = relationships.next() {
        let predicate = format!(
            "is a part of both {} and {}",
            shown(parent),
            shown(second.get(a::RelatingObject))
        );
        return breach_of_whole(predicate, help).see_instance(second, "the second");
    }
    if !relationship.is(e::IfcRelAggregates) {
        return breach_of_whole(
            format!("is nested in {} instead of aggregated", shown(parent)),
            help,
        )
        .see_instance(relationship, "here");
    }
    broken_if(!parent.is_any(&[e::IfcProject, e::IfcSpatialStructureElement])? && parent.is_set())?;
    breach(
        parent,
        format!("is a part of {}, which is no project or spatial structure element", shown(parent)),
        help,
    )
}

fn material_associations<'m>(it: &Subject<'m>) -> Option<impl Iterator<Item = Instance<'m>>> {
    let associations = it.referred_by(e::IfcRelAssociatesMaterial, a::RelatedObjects);
    (associations.clone().next().is_some() || !it.may_have_lost(e::IfcRelAssociatesMaterial))
        .then_some(associations)
}

fn one_material_usage(it: &Subject, usage: Name) -> Option<Breach> {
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
        Some(material) if usages == 0 => breach(
            material,
            format!("has the material {} instead of an {usage}", shown(material)),
            help,
        ),
        _ => breach_of_whole(
            format!("has {} with an {usage}, but needs one", count(usages, "association")),
            help,
        ),
    }
}

fn groups_only(it: &Subject, kinds: &[Name]) -> Option<Breach> {
    let grouping = it.inverse(a::IsGroupedBy)?.next()?;
    let odd = first_wrong(grouping.get(a::RelatedObjects), |member| Some(!member.is_any(kinds)?))?;
    breach(
        odd,
        format!("groups {}, which is not an {}", shown(odd), it.either(kinds)),
        "take that out of the group, or use a plain IfcGroup",
    )
}

fn only_nests(it: &Subject, inverse: AttributeName) -> Option<Breach> {
    let odd = it.inverse(inverse)?.find(|relationship| !relationship.is(e::IfcRelNests))?;
    breach_of_whole(format!("is decomposed through {}", mention(odd)), "use an IfcRelNests instead")
        .see_instance(odd, "here")
}
