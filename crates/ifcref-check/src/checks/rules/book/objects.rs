//! Objects, their types, and the spatial structure.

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
            .referrers_in(a::IsDefinedBy)?
            .filter(|relationship| relationship.is(e::IfcRelDefinesByType));
        let (first, second) = (typings.next()?, typings.next()?);
        let predicate = format!(
            "has more than one type: {} and {}",
            shown(first.get(a::RelatingType)),
            shown(second.get(a::RelatingType))
        );
        it.fault_of_whole(predicate, "take it out of all but one IfcRelDefinesByType");
        it.see_instance(second, "the second typing")
    }),
    rule(
        &[e::IfcTypeProduct],
        "WR41 ApplicableOccurrence",
        "Only products have a product type.",
        |it| {
            let typing =
                it.referrers_in(a::Types)?.chain(it.referrers_in(a::ObjectTypeOf)?).next()?;
            let odd = first_wrong(typing.get(a::RelatedObjects), |object| {
                Some(!object.is(e::IfcProduct)?)
            })?;
            it.fault(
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
            applies_if(it.get(a::ObjectPlacement).is_unset())?;
            it.first_wrong_in_shared(it.get(a::Representation).get(a::Representations), |shape| {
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
];

fn matching_type(it: &Subject) -> Outcome {
    let owner = it.run.rule.owner;
    let kind = it.referrers_in(a::IsTypedBy)?.next()?.get(a::RelatingType);
    // What is no type at all is reported on the relationship.
    let mut lineage =
        kind.instance().filter(|kind| kind.is(e::IfcTypeObject))?.declaration()?.lineage();
    broken_if(
        !lineage.any(|entity| entity.name.as_str().strip_suffix("Type") == Some(owner.as_str())),
    )?;
    it.fault(
        kind,
        sentence!("has the type {FOUND}, which is not {REQUIRED}")
            .found(shown(kind))
            .required(format_args!("an {owner}Type")),
        format!("give it an {owner}Type, or change its own entity to match"),
    )
}

fn unplaced(it: &Subject) -> Outcome {
    it.fault(
        it.get(a::ObjectPlacement),
        "has a shape but no ObjectPlacement",
        "give it an IfcLocalPlacement",
    );
    it.see(it.get(a::Representation), "Representation")
}

fn spatial_parent(it: &Subject) -> Outcome {
    let help =
        "aggregate it into one project, site, building, storey or space with an IfcRelAggregates";
    let mut relationships = it.referrers_in(a::Decomposes)?;
    let Some(relationship) = relationships.next() else {
        return it.fault_of_whole("is not a part of the project's spatial structure", help);
    };
    let parent = relationship.get(a::RelatingObject);
    if let Some(second) = relationships.next() {
        let predicate = format!(
            "is a part of both {} and {}",
            shown(parent),
            shown(second.get(a::RelatingObject))
        );
        it.fault_of_whole(predicate, help);
        return it.see_instance(second, "the second");
    }
    if !relationship.is(e::IfcRelAggregates) {
        it.fault_of_whole(format!("is nested in {} instead of aggregated", shown(parent)), help);
        return it.see_instance(relationship, "here");
    }
    broken_if(!parent.is_any(&[e::IfcProject, e::IfcSpatialStructureElement])? && parent.is_set())?;
    it.fault(
        parent,
        format!("is a part of {}, which is no project or spatial structure element", shown(parent)),
        help,
    )
}
