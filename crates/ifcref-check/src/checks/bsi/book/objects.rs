//! The identity and the kind of an object, and the groups that it is in.

use ifcref_model::views::properties::{USER_DEFINED_TYPE, type_of};

use super::*;
use crate::{
    Draft,
    checks::structure::{codes::GLOBAL_ID, global_id_finding, is_global_id},
    circles::closing_steps,
};

pub(super) const RULES: &[Rule] = &[
    normative(
        "PJS003", 1,
        "A GlobalId is 22 characters of IFC's base 64, and begins with 0, 1, 2 or 3.",
        "Programs turn it into a 128-bit number to follow an object from one export to the next.",
        Each(&[e::IfcRoot], |it, run| {
            let value = it.record().value(0).filter(|value| !value.raw_string().is_some_and(is_global_id))?;
            broken_if(!is_global_id(value.string()?.as_bytes()))?;
            run.report_unless(Some(GLOBAL_ID), Draft { code: run.code, ..global_id_finding(it, value).at(value) })
        }),
    ),
    normative(
        "OJT001", 3,
        "An occurrence leaves PredefinedType to its type, unless that is NOTDEFINED. Whichever says USERDEFINED also says what it is.",
        "With two predefined types, programs that filter or count by it give different answers.",
        Each(&[e::IfcObject, e::IfcTypeObject], predefined_type),
    )
    .only_in(FROM_IFC4),
    normative(
        "BLT001", 1,
        "A door leaves OperationType to its type. UserDefinedOperationType goes only with the OperationType USERDEFINED.",
        "A door that opens one way by its type and another by itself is drawn and scheduled wrongly.",
        Each(&[e::IfcDoor, e::IfcDoorType], |it, run| left_to_type(it, run, a::OperationType, a::UserDefinedOperationType)),
    ),
    normative(
        "BLT002", 1,
        "A window leaves PartitioningType to its type. UserDefinedPartitioningType goes only with the PartitioningType USERDEFINED.",
        "A window that is divided one way by its type and another by itself is drawn and scheduled wrongly.",
        Each(&[e::IfcWindow, e::IfcWindowType], |it, run| left_to_type(it, run, a::PartitioningType, a::UserDefinedPartitioningType)),
    ),
    normative(
        "GRP001", 1,
        "No group, system or zone is a member of itself, directly or through others.",
        "A program that lists the members of such a group never comes to an end.",
        All(&[e::IfcGroup], |groups, run| {
            for step in closing_steps(groups.iter().copied(), e::IfcRelAssignsToGroup, [a::RelatingGroup, a::RelatedObjects]) {
                let predicate = match step.to.instance() == Some(step.from) {
                    true => "is its own member".to_owned(),
                    false => format!("has {} as a member, and is itself within that group", shown(step.to)),
                };
                let twin = standard_rule(step.relationship, "NoSelfReference").filter(|_| step.to.instance() == Some(step.from));
                run.report_unless(twin, run.draft(step.from, Some(step.to), predicate, "take that member out of the group"));
            }
            None
        }),
    ),
];

fn predefined_type<'m>(it: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    let own = Some(it.get(a::PredefinedType)).filter(|own| own.is_set())?;
    if let Some(kind) = first_in(it, a::IsTypedBy)? {
        let kind = kind.get(a::RelatingType).instance()?;
        let of_type = kind.get(a::PredefinedType);
        broken_if(of_type.written().is_some() && of_type.is_item("NOTDEFINED") != Some(true))?;
        let predicate = format!(
            "has a PredefinedType of its own, {}, although its type {} already gives it {}",
            shown(own),
            mention(kind),
            labelled(kind, a::PredefinedType)
        );
        return run.fault(
            it,
            own,
            predicate,
            "set its PredefinedType to $, so that the type's counts",
        );
    }
    let name = *USER_DEFINED_TYPE
        .iter()
        .find(|&&name| it.get(name).written().is_some())
        .unwrap_or(&a::ElementType);
    broken_if(own.is_item("USERDEFINED")? && it.get(name).is_unset())?;
    let twin = ["CorrectPredefinedType", "HasObjectType", "HasPredefinedType"]
        .into_iter()
        .find_map(|label| standard_rule(it, label));
    let help = format!("say in {name} what it is, or choose another PredefinedType");
    run.report_unless(
        twin,
        run.draft(it, Some(own), format!("is USERDEFINED, but has no {name}"), help),
    )
}

fn left_to_type<'m>(
    it: Instance<'m>,
    run: &mut Run<'m, '_>,
    kind: AttributeName,
    label: AttributeName,
) -> Outcome {
    if let Some(its_type) = type_of(it) {
        broken_if(it.get(kind).is_set())?;
        let predicate =
            format!("has {}, although it has the type {}", labelled(it, kind), mention(its_type));
        return run.fault(
            it,
            it.get(kind),
            predicate,
            format!("set its {kind} to $, and give the type the right one"),
        );
    }
    broken_if(
        is_filled(it.get(label))
            && (it.get(kind).is_unset() || !it.get(kind).is_item("USERDEFINED")?),
    )?;
    let predicate = format!("has {}, but {}", labelled(it, label), labelled(it, kind));
    run.fault(it, it.get(label), predicate, format!("set {kind} to USERDEFINED, or {label} to $"))
}
