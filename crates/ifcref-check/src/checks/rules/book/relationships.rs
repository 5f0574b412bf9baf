//! What relationships may relate.

use super::*;

/// A rule that RELATING is not also RELATED, or among them.
macro_rules! no_self_reference {
    ($($entity:ident)|+, $labels:literal, $relating:ident, $related:ident) => {
        rule(
            &[$(e::$entity),+],
            $labels,
            concat!(
                "Nothing is related to itself: ", stringify!($relating),
                " does not recur in ", stringify!($related), "."
            ),
            |it| it.no_self_reference(a::$relating, a::$related),
        )
    };
}

pub(super) const RULES: &[Rule] = &[
    no_self_reference!(
        IfcRelDecomposes | IfcRelAggregates | IfcRelNests,
        "WR31 NoSelfReference",
        RelatingObject,
        RelatedObjects
    ),
    no_self_reference!(IfcRelAssignsToActor, "WR1 NoSelfReference", RelatingActor, RelatedObjects),
    no_self_reference!(
        IfcRelAssignsToControl,
        "WR1 NoSelfReference",
        RelatingControl,
        RelatedObjects
    ),
    no_self_reference!(IfcRelAssignsToGroup, "WR1 NoSelfReference", RelatingGroup, RelatedObjects),
    no_self_reference!(
        IfcRelAssignsToProcess,
        "WR1 NoSelfReference",
        RelatingProcess,
        RelatedObjects
    ),
    no_self_reference!(
        IfcRelAssignsToProduct,
        "WR1 NoSelfReference",
        RelatingProduct,
        RelatedObjects
    ),
    no_self_reference!(
        IfcRelAssignsToResource,
        "WR1 NoSelfReference",
        RelatingResource,
        RelatedObjects
    ),
    no_self_reference!(
        IfcRelConnectsElements | IfcRelInterferesElements,
        "WR31 NoSelfReference NotSelfReference",
        RelatingElement,
        RelatedElement
    ),
    no_self_reference!(IfcRelConnectsPorts, "NoSelfReference", RelatingPort, RelatedPort),
    no_self_reference!(IfcRelDeclares, "NoSelfReference", RelatingContext, RelatedDefinitions),
    no_self_reference!(
        IfcRelPositions,
        "NoSelfReference",
        RelatingPositioningElement,
        RelatedProducts
    ),
    no_self_reference!(
        IfcRelSequence,
        "WR1 AvoidInconsistentSequence",
        RelatingProcess,
        RelatedProcess
    ),
    no_self_reference!(
        IfcConstraintRelationship | IfcConstraintAggregationRelationship,
        "WR11",
        RelatingConstraint,
        RelatedConstraints
    ),
    no_self_reference!(
        IfcPropertyDependencyRelationship,
        "WR1 NoSelfReference",
        DependingProperty,
        DependantProperty
    ),
    rule(
        &[e::IfcRelAssigns],
        "WR1",
        "The related objects are all of the kind that RelatedObjectsType names.",
        |it| {
            let kinds = [
                e::IfcProduct,
                e::IfcProcess,
                e::IfcControl,
                e::IfcResource,
                e::IfcActor,
                e::IfcGroup,
                e::IfcProject,
            ];
            let stated = it.get(a::RelatedObjectsType);
            let kind = kinds
                .into_iter()
                .find(|kind| stated.is_item(&kind.keyword()["IFC".len()..]) == Some(true))?;
            it.members_must_be(a::RelatedObjects, &[kind])?;
            it.see(stated, "RelatedObjectsType")
        },
    ),
    rule(
        &[e::IfcRelAssignsTasks, e::IfcRelOverridesProperties],
        "WR1",
        "It relates exactly one object.",
        |it| it.size_is(a::RelatedObjects, Some(1), ""),
    ),
    rule(&[e::IfcRelAssignsTasks], "WR2", "The related object is a task.", |it| {
        let first = it.get(a::RelatedObjects).members().next()?;
        broken_if(!first.is(e::IfcTask)?)?;
        it.fault(
            first,
            format!("assigns {}, which is not an IfcTask", shown(first)),
            "assign a task, or use an IfcRelAssignsToControl",
        )
    }),
    rule(&[e::IfcRelAssignsTasks], "WR3", "Tasks are assigned to a work plan or schedule.", |it| {
        it.must_be(a::RelatingControl, &[e::IfcWorkControl])
    }),
    rule(&[e::IfcRelSchedulesCostItems], "WR11", "Only cost items are scheduled.", |it| {
        it.members_must_be(a::RelatedObjects, &[e::IfcCostItem])
    }),
    rule(
        &[e::IfcRelSchedulesCostItems],
        "WR12",
        "Cost items are assigned to a cost schedule.",
        |it| it.must_be(a::RelatingControl, &[e::IfcCostSchedule]),
    ),
    rule(
        &[e::IfcRelAssociates],
        "WR21",
        "Only objects, types and property definitions have associations.",
        |it| {
            it.members_must_be(
                a::RelatedObjects,
                &[e::IfcObjectDefinition, e::IfcPropertyDefinition],
            )
        },
    ),
    rule(
        &[e::IfcRelAssociatesMaterial],
        "WR21 NoVoidElement",
        "Openings and virtual elements have no material.",
        |it| {
            it.members_must_not_be(
                a::RelatedObjects,
                &[e::IfcFeatureElementSubtraction, e::IfcVirtualElement],
                "take it out; a void has no material",
            )
        },
    ),
    rule(
        &[e::IfcRelAssociatesMaterial],
        "WR22",
        "Only products and their types have a material.",
        |it| it.members_must_be(a::RelatedObjects, &[e::IfcProduct, e::IfcTypeProduct]),
    ),
    rule(
        &[e::IfcRelAssociatesMaterial],
        "AllowedElements",
        "Only elements, their types, structural members and ports have a material.",
        |it| {
            it.members_must_be(
                a::RelatedObjects,
                &[
                    e::IfcElement,
                    e::IfcElementType,
                    e::IfcWindowStyle,
                    e::IfcDoorStyle,
                    e::IfcStructuralMember,
                    e::IfcPort,
                ],
            )
        },
    ),
    rule(
        &[e::IfcRelConnectsPathElements],
        "NormalizedRelatedPriorities",
        "RelatedPriorities are from 0 to 100.",
        |it| percentages(it, a::RelatedPriorities),
    ),
    rule(
        &[e::IfcRelConnectsPathElements],
        "NormalizedRelatingPriorities",
        "RelatingPriorities are from 0 to 100.",
        |it| percentages(it, a::RelatingPriorities),
    ),
    rule(
        &[e::IfcRelContainedInSpatialStructure, e::IfcRelReferencedInSpatialStructure],
        "WR31",
        "Sites, buildings, storeys and spaces are aggregated, not contained or referenced.",
        |it| {
            it.members_must_not_be(
                a::RelatedElements,
                &[e::IfcSpatialStructureElement],
                "attach it with an IfcRelAggregates instead",
            )
        },
    ),
    rule(
        &[e::IfcRelReferencedInSpatialStructure],
        "AllowedRelatedElements",
        "Of the spatial structure, only spaces may be referenced in another part of it.",
        |it| {
            let odd = first_wrong(it.get(a::RelatedElements), |member| {
                Some(member.is(e::IfcSpatialStructureElement)? && !member.is(e::IfcSpace)?)
            })?;
            it.fault(
                odd,
                format!(
                    "references {}, which is part of the spatial structure and no space",
                    shown(odd)
                ),
                "attach it with an IfcRelAggregates instead",
            )
        },
    ),
    rule(
        &[e::IfcRelDefinesByProperties],
        "NoRelatedTypeObject",
        "Types hold their property sets themselves, not through this relationship.",
        |it| {
            it.members_must_not_be(
                a::RelatedObjects,
                &[e::IfcTypeObject],
                "list the property set in the type's HasPropertySets instead",
            )
        },
    ),
    rule(
        &[e::IfcRelNests],
        "WR1",
        "Nested objects are of the same entity as the object that nests them.",
        |it| {
            let whole = it.get(a::RelatingObject);
            let odd = first_wrong(it.get(a::RelatedObjects), |part| {
                Some(part.type_name()? != whole.type_name()?)
            })?;
            it.fault(
                odd,
                format!("nests {} in {}, which is of another entity", shown(odd), shown(whole)),
                "use an IfcRelAggregates instead",
            );
            it.see(whole, "RelatingObject")
        },
    ),
    rule(
        &[e::IfcRelSpaceBoundary],
        "WR1",
        "A PHYSICAL boundary has a real element; a VIRTUAL one has none, or a virtual element.",
        |it| boundary(it, &[e::IfcVirtualElement]),
    ),
    rule(
        &[e::IfcRelSpaceBoundary],
        "CorrectPhysOrVirt",
        "A PHYSICAL boundary has no virtual element; a VIRTUAL one has a virtual element or an opening.",
        |it| boundary(it, &[e::IfcVirtualElement, e::IfcOpeningElement]),
    ),
];

fn percentages(it: &Subject, list: AttributeName) -> Outcome {
    let odd =
        first_wrong(it.get(list), |priority| Some(!(0..=100).contains(&priority.integer()?)))?;
    it.fault(
        odd,
        format!("has {} in {list}, which is not from 0 to 100", shown(odd)),
        "use priorities from 0 to 100",
    )
}

fn boundary(it: &Subject, virtual_kinds: &[Name]) -> Outcome {
    let (kind, element) = (it.get(a::PhysicalOrVirtualBoundary), it.get(a::RelatedBuildingElement));
    let help = match kind.is_item("PHYSICAL")? {
        true if element.is_unset() || element.is(e::IfcVirtualElement)? => {
            "relate it to the real element, or make the boundary VIRTUAL"
        }
        false
            if kind.is_item("VIRTUAL")?
                && element.is_set()
                && !element.is_any(virtual_kinds)? =>
        {
            "relate it to an IfcVirtualElement, or make the boundary PHYSICAL"
        }
        _ => return None,
    };
    let bounded_by = element.instance().map_or("no element".to_owned(), mention);
    it.fault(element, format!("is {}, but is bounded by {bounded_by}", shown(kind)), help);
    it.see(kind, "PhysicalOrVirtualBoundary")
}
