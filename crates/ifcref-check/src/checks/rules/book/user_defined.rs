//! Whatever is of a USERDEFINED kind must say in words what it is.

use ifcref_model::views::properties::USER_DEFINED_TYPE;

use super::*;

const PREDEFINED_TYPE: &str = "Where PredefinedType is USERDEFINED, the ObjectType of an occurrence \
    (or the ElementType, ResourceType or ProcessType of a type) says what it is.";

fn predefined_type(it: &Subject) -> Outcome {
    it.names_user_defined(a::PredefinedType, &USER_DEFINED_TYPE)
}

/// A rule of the form "where KIND is USERDEFINED, LABEL is set".
macro_rules! user_defined {
    ($($entity:ident)|+, $labels:literal, $kind:ident, $label:ident) => {
        rule(
            &[$(e::$entity),+],
            $labels,
            concat!(
                "Where ", stringify!($kind), " is USERDEFINED, ",
                stringify!($label), " says what it is."
            ),
            |it| it.names_user_defined(a::$kind, &[a::$label]),
        )
    };
}

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcObjectDefinition],
        "CorrectPredefinedType HasObjectType HasPredefinedType",
        PREDEFINED_TYPE,
        predefined_type,
    )
    .and_subtypes(),
    rule(&[e::IfcElementType], "WR1 WR2", PREDEFINED_TYPE, predefined_type)
        .and_subtypes()
        .only_in(&[Ifc2x3]),
    rule(
        &[e::IfcElementAssembly, e::IfcFooting, e::IfcPile, e::IfcTendon],
        "WR1",
        PREDEFINED_TYPE,
        predefined_type,
    ),
    rule(&[e::IfcCovering, e::IfcRailing, e::IfcSlab], "WR61", PREDEFINED_TYPE, predefined_type),
    rule(&[e::IfcOccupant], "WR31", PREDEFINED_TYPE, predefined_type),
    rule(
        &[e::IfcServiceLifeFactor],
        "WR31",
        "PredefinedType is not USERDEFINED, as the entity has no ObjectType to say what it then is.",
        |it| it.item_is_not(a::PredefinedType, &["USERDEFINED"]),
    ),
    rule(
        &[e::IfcStructuralLoadGroup],
        "HasObjectType",
        "Where PredefinedType, ActionType or ActionSource is USERDEFINED, ObjectType says what it is.",
        |it| {
            [a::PredefinedType, a::ActionType, a::ActionSource]
                .into_iter()
                .find_map(|kind| it.names_user_defined(kind, &[a::ObjectType]))
        },
    ),
    user_defined!(IfcActorRole, "WR1", Role, UserDefinedRole),
    user_defined!(IfcAddress, "WR1", Purpose, UserDefinedPurpose),
    user_defined!(IfcConstraint, "WR11", ConstraintGrade, UserDefinedGrade),
    user_defined!(IfcDerivedUnit, "WR2", UnitType, UserDefinedType),
    user_defined!(
        IfcElectricDistributionPoint,
        "WR31",
        DistributionPointFunction,
        UserDefinedFunction
    ),
    user_defined!(IfcEnvironmentalImpactValue, "WR1", Category, UserDefinedCategory),
    user_defined!(
        IfcEvent | IfcEventType,
        "CorrectTypeAssigned CorrectEventTriggerType",
        EventTriggerType,
        UserDefinedEventTriggerType
    ),
    user_defined!(
        IfcGeometricRepresentationSubContext,
        "WR32 UserTargetProvided",
        TargetView,
        UserDefinedTargetView
    ),
    user_defined!(IfcObjective, "WR21", ObjectiveQualifier, UserDefinedQualifier),
    user_defined!(IfcProcedure, "WR4", ProcedureType, UserDefinedProcedureType),
    user_defined!(IfcReinforcingBar, "WR1", BarRole, ObjectType),
    user_defined!(IfcRelSequence, "CorrectSequenceType", SequenceType, UserDefinedSequenceType),
    user_defined!(IfcStructuralResultGroup, "HasObjectType", TheoryType, ObjectType),
    user_defined!(IfcTimeSeriesSchedule, "WR41", TimeSeriesScheduleType, ObjectType),
    user_defined!(IfcWorkControl, "WR1", WorkControlType, UserDefinedControlType),
];
