//! Properties, quantities, tables and materials.

use super::*;
use crate::checks::rules::caches::hash_of;

/// A rule that an attribute is 0 or more.
macro_rules! not_negative {
    ($entity:ident, $labels:literal, $attribute:ident) => {
        rule(&[e::$entity], $labels, concat!(stringify!($attribute), " is 0 or more."), |it| {
            it.not_negative(a::$attribute)
        })
    };
}
pub(super) use not_negative;

/// A rule that a quantity's own unit, if it has one, is of the right kind.
macro_rules! unit_of_quantity {
    ($entity:ident, $unit:literal) => {
        rule(
            &[e::$entity],
            "WR21",
            concat!("Its Unit, if it has one, has the UnitType ", $unit, "."),
            |it| it.part_has_item(a::Unit, a::UnitType, $unit),
        )
    };
}

const BOUNDED: &[Name] = &[e::IfcPropertyBoundedValue];
const TABLE_VALUE: &[Name] = &[e::IfcPropertyTableValue];
const EVEN_ROWS: &str = "All rows have the same number of cells.";
const ONE_HEADING: &str = "A table has at most one heading row.";
const OWN_MEMBER: &str = "It is not one of its own members.";

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcPropertySet, e::IfcComplexProperty],
        "WR32 WR22 UniquePropertyNames",
        "Its properties have different names.",
        |it| it.names_are_unique(it.get(a::HasProperties).members(), "properties"),
    ),
    rule(
        &[e::IfcPropertySetTemplate, e::IfcComplexPropertyTemplate],
        "UniquePropertyNames",
        "Its property templates have different names.",
        |it| it.names_are_unique(it.get(a::HasPropertyTemplates).members(), "property templates"),
    ),
    rule(
        &[e::IfcElementQuantity, e::IfcPhysicalComplexQuantity],
        "UniqueQuantityNames",
        "Its quantities have different names.",
        |it| {
            it.names_are_unique(
                it.get_any(&[a::Quantities, a::HasQuantities]).members(),
                "quantities",
            )
        },
    ),
    rule(
        &[e::IfcObject],
        "UniquePropertySetNames",
        "An object's property sets have different names.",
        property_sets_of_object,
    ),
    rule(
        &[e::IfcTypeObject],
        "UniquePropertySetNames",
        "A type's property sets have different names.",
        |it| unique_property_sets(it, it.get(a::HasPropertySets).members()),
    ),
    rule(&[e::IfcComplexProperty], "WR21", OWN_MEMBER, |it| {
        it.must_not_contain_itself(a::HasProperties)
    }),
    rule(&[e::IfcComplexPropertyTemplate], "NoSelfReference", OWN_MEMBER, |it| {
        it.must_not_contain_itself(a::HasPropertyTemplates)
    }),
    rule(&[e::IfcPhysicalComplexQuantity], "WR21 NoSelfReference", OWN_MEMBER, |it| {
        it.must_not_contain_itself(a::HasQuantities)
    }),
    rule(BOUNDED, "WR22", "It has an upper or a lower bound.", |it| {
        it.needs_one_of(&[a::UpperBoundValue, a::LowerBoundValue])
    }),
    rule(BOUNDED, "WR21 SameUnitUpperLower", "The upper and lower bounds are of one type.", |it| {
        same_type(it, a::UpperBoundValue, a::LowerBoundValue)
    }),
    rule(BOUNDED, "SameUnitUpperSet", "The upper bound and the set point are of one type.", |it| {
        same_type(it, a::UpperBoundValue, a::SetPointValue)
    }),
    rule(BOUNDED, "SameUnitLowerSet", "The lower bound and the set point are of one type.", |it| {
        same_type(it, a::LowerBoundValue, a::SetPointValue)
    }),
    rule(
        &[e::IfcPropertyEnumeratedValue],
        "WR1 WR21",
        "Each value is one of those in its EnumerationReference.",
        enumerated_value,
    ),
    rule(&[e::IfcPropertyEnumeration], "WR01", "All its values are of one type.", |it| {
        it.members_share_type(a::EnumerationValues)
    }),
    rule(&[e::IfcPropertyListValue], "WR31", "All its values are of one type.", |it| {
        it.members_share_type(a::ListValues)
    }),
    rule(TABLE_VALUE, "WR1 WR21", "There are as many DefiningValues as DefinedValues.", |it| {
        it.same_size(a::DefinedValues, a::DefiningValues)
    }),
    rule(TABLE_VALUE, "WR2 WR22", "All DefiningValues are of one type.", |it| {
        it.members_share_type(a::DefiningValues)
    }),
    rule(TABLE_VALUE, "WR3 WR23", "All DefinedValues are of one type.", |it| {
        it.members_share_type(a::DefinedValues)
    }),
    rule(&[e::IfcTable], "WR1", EVEN_ROWS, even_rows),
    rule(&[e::IfcTable], "WR2", EVEN_ROWS, even_rows).only_in(&[Ifc2x3]),
    rule(&[e::IfcTable], "WR2", ONE_HEADING, one_heading).only_in(&[Ifc4, Ifc4x3]),
    rule(&[e::IfcTable], "WR3", ONE_HEADING, one_heading),
    unit_of_quantity!(IfcQuantityLength, "LENGTHUNIT"),
    unit_of_quantity!(IfcQuantityArea, "AREAUNIT"),
    unit_of_quantity!(IfcQuantityVolume, "VOLUMEUNIT"),
    unit_of_quantity!(IfcQuantityWeight, "MASSUNIT"),
    unit_of_quantity!(IfcQuantityTime, "TIMEUNIT"),
    not_negative!(IfcQuantityLength, "WR22", LengthValue),
    not_negative!(IfcQuantityArea, "WR22", AreaValue),
    not_negative!(IfcQuantityVolume, "WR22", VolumeValue),
    not_negative!(IfcQuantityWeight, "WR22", WeightValue),
    not_negative!(IfcQuantityTime, "WR22", TimeValue),
    not_negative!(IfcQuantityCount, "WR21", CountValue),
    rule(
        &[e::IfcMaterialLayer, e::IfcMaterialProfile],
        "NormalizedPriority",
        "Priority is from 0 to 100.",
        |it| it.within(a::Priority, 0. ..=100.),
    ),
    not_negative!(IfcMechanicalMaterialProperties, "WR21", YoungModulus),
    not_negative!(IfcMechanicalMaterialProperties, "WR22", ShearModulus),
    not_negative!(IfcMechanicalSteelMaterialProperties, "WR31", YieldStress),
    not_negative!(IfcMechanicalSteelMaterialProperties, "WR32", UltimateStress),
    not_negative!(IfcMechanicalSteelMaterialProperties, "WR33", HardeningModule),
    not_negative!(IfcMechanicalSteelMaterialProperties, "WR34", ProportionalStress),
];

fn property_sets_of_object(it: &Subject) -> Outcome {
    let is_long = |list: Value| list.size().is_some_and(|size| size > FOLLOWED);
    let definitions = it.referrers_in(a::IsDefinedBy)?.filter_map(|relationship| {
        let definition = relationship.get(a::RelatingPropertyDefinition);
        if is_long(definition) && is_long(relationship.get(a::RelatedObjects)) {
            let reason = format!(
                "#{} gives over {FOLLOWED} property sets to over {FOLLOWED} objects",
                relationship.id()
            );
            return it.give_up(reason, "split that relationship into smaller ones");
        }
        Some(definition)
    });
    unique_property_sets(it, definitions.flat_map(|set| set.members().chain([set])))
}

/// Quantity sets and predefined property sets may share a name.
fn unique_property_sets<'m>(
    it: &Subject,
    definitions: impl Iterator<Item = Value<'m>> + Clone,
) -> Outcome {
    it.names_are_unique(
        definitions.filter(|definition| definition.is(e::IfcPropertySet) == Some(true)),
        "property sets",
    )
}

fn same_type(it: &Subject, one: AttributeName, other: AttributeName) -> Outcome {
    let (first, second) = (it.get(one).type_name()?, it.get(other).type_name()?);
    broken_if(first != second)?;
    it.fault(
        it.get(other),
        sentence!("has an {REQUIRED} as its {one} but an {FOUND} as its {other}")
            .found(second)
            .required(first),
        "use one type for both",
    );
    it.see(it.get(one), one.as_str())
}

fn enumerated_value(it: &Subject) -> Outcome {
    let enumeration = it.get(a::EnumerationReference);
    let allowed = it.caches.allowed_by(enumeration.instance()?)?;
    let odd = first_wrong(it.get(a::EnumerationValues), |value| {
        Some(!allowed.contains(&hash_of(value)?))
    })?;
    let predicate = format!("has the value {}, which is not in {}", shown(odd), shown(enumeration));
    it.fault(odd, predicate, "choose one of the enumeration's values, or add this one to it");
    it.see_instance(enumeration.instance()?, "the enumeration")
}

fn even_rows(it: &Subject) -> Outcome {
    // The standard compares each row with the first, whose cells are optional from IFC4 on.
    applies_if(!it.get(a::Rows).member(0).get(a::RowCells).is_unset())?;
    it.members_agree(
        a::Rows,
        |row| row.get(a::RowCells).size(),
        |cells| format!("{} wide", count(cells, "cell")),
    )
}

fn one_heading(it: &Subject) -> Outcome {
    let mut headings =
        it.get(a::Rows).members().filter(|row| row.get(a::IsHeading).boolean() == Some(true));
    let (first, second) = (headings.next()?, headings.next()?);
    it.fault(second, "has more than one heading row", "set IsHeading to .F. in all rows but one");
    it.see(first, "the first")
}
