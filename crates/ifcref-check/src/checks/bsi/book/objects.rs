//! The identity and the kind of an object, and the groups that it is in.

use ifcref_model::views::properties::{USER_DEFINED_TYPE, type_of};

use super::*;
use crate::{
    Draft,
    checks::structure::{codes::GLOBAL_ID, global_id_finding, is_global_id},
    circles::closing_steps,
};

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcRoot],
        "PJS003",
        "A GlobalId is 22 characters of IFC's base 64, and begins with 0, 1, 2 or 3.",
        |it| {
            let value = it.record().value(0).filter(|value| !value.raw_string().is_some_and(is_global_id))?;
            broken_if(!is_global_id(value.string()?.as_bytes()))?;
            let Draft { message, help, .. } = global_id_finding(it.instance, value);
            it.fault(Value::new(it.model(), value), message, help);
            it.covered_by(Some(GLOBAL_ID))
        },
    ).normative(1, "Programs turn it into a 128-bit number to follow an object from one export to the next."),
    rule(
        &[e::IfcObject, e::IfcTypeObject],
        "OJT001",
        "An occurrence leaves PredefinedType to its type, unless that is NOTDEFINED. Whichever says USERDEFINED also says what it is.",
        predefined_type,
    ).normative(3, "With two predefined types, programs that filter or count by it give different answers.")
    .only_in(FROM_IFC4),
    rule(
        &[e::IfcDoor, e::IfcDoorType],
        "BLT001",
        "A door leaves OperationType to its type. UserDefinedOperationType goes only with the OperationType USERDEFINED.",
        |it| left_to_type(it, a::OperationType, a::UserDefinedOperationType),
    ).normative(1, "A door that opens one way by its type and another by itself is drawn and scheduled wrongly."),
    rule(
        &[e::IfcWindow, e::IfcWindowType],
        "BLT002",
        "A window leaves PartitioningType to its type. UserDefinedPartitioningType goes only with the PartitioningType USERDEFINED.",
        |it| left_to_type(it, a::PartitioningType, a::UserDefinedPartitioningType),
    ).normative(1, "A window that is divided one way by its type and another by itself is drawn and scheduled wrongly."),
    rule_of_all(
        &[e::IfcGroup],
        "GRP001",
        "No group, system or zone is a member of itself, directly or through others.",
        |groups, run| {
            for step in closing_steps(groups.iter().copied(), e::IfcRelAssignsToGroup, [a::RelatingGroup, a::RelatedObjects]) {
                let predicate = match step.to.instance() == Some(step.from) {
                    true => "is its own member".to_owned(),
                    false => format!("has {} as a member, and is itself within that group", shown(step.to)),
                };
                let twin = standard_rule(step.relationship, "NoSelfReference").filter(|_| step.to.instance() == Some(step.from));
                let it = run.on(step.from);
                it.fault(step.to, predicate, "take that member out of the group");
                it.covered_by(twin);
            }
            None
        },
    ).normative(1, "A program that lists the members of such a group never comes to an end."),
];

fn predefined_type(it: &Subject) -> Outcome {
    let own = Some(it.get(a::PredefinedType)).filter(|own| own.is_set())?;
    if let Some(kind) = first_in(it.instance, a::IsTypedBy)? {
        let kind = kind.get(a::RelatingType).instance()?;
        let of_type = kind.get(a::PredefinedType);
        broken_if(of_type.written().is_some() && of_type.is_item("NOTDEFINED") != Some(true))?;
        let predicate = format!(
            "has a PredefinedType of its own, {}, although its type {} already gives it {}",
            shown(own),
            mention(kind),
            labelled(kind, a::PredefinedType)
        );
        return it.fault(own, predicate, "set its PredefinedType to $, so that the type's counts");
    }
    let name = *USER_DEFINED_TYPE
        .iter()
        .find(|&&name| it.get(name).written().is_some())
        .unwrap_or(&a::ElementType);
    broken_if(own.is_item("USERDEFINED")? && it.get(name).is_unset())?;
    let twin = ["CorrectPredefinedType", "HasObjectType", "HasPredefinedType"]
        .into_iter()
        .find_map(|label| standard_rule(it.instance, label));
    let help = format!("say in {name} what it is, or choose another PredefinedType");
    it.fault(own, format!("is USERDEFINED, but has no {name}"), help);
    it.covered_by(twin)
}

fn left_to_type(it: &Subject, kind: AttributeName, label: AttributeName) -> Outcome {
    if let Some(its_type) = type_of(it.instance) {
        broken_if(it.get(kind).is_set())?;
        let predicate = format!(
            "has {}, although it has the type {}",
            labelled(it.instance, kind),
            mention(its_type)
        );
        return it.fault(
            it.get(kind),
            predicate,
            format!("set its {kind} to $, and give the type the right one"),
        );
    }
    broken_if(
        is_filled(it.get(label))
            && (it.get(kind).is_unset() || !it.get(kind).is_item("USERDEFINED")?),
    )?;
    let predicate =
        format!("has {}, but {}", labelled(it.instance, label), labelled(it.instance, kind));
    it.fault(it.get(label), predicate, format!("set {kind} to USERDEFINED, or {label} to $"))
}
