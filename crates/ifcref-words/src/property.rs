//! The value of a property or quantity, in words.

use ifcref_model::{Instance, Value, views::properties::QUANTITY_VALUE};
use ifcref_schema::{a, e};

use crate::{known_as, number, printable};

/// A value without quotes or its type's name: `EI 30`, `true`, `1, 2`. It is empty if the value is unset.
pub fn bare(value: Value) -> String {
    if let Some(text) = value.text() {
        return printable(&text).into_owned();
    }
    let members = || Vec::from_iter(value.size().map(|_| value.members()).into_iter().flatten());
    (value.instance().map(known_as))
        .or_else(|| value.integer().map(|integer| integer.to_string()))
        .or_else(|| value.number().map(number))
        .or_else(|| value.boolean().map(|boolean| boolean.to_string()))
        .or_else(|| {
            value.item().map(|item| if item == "U" { "unknown".into() } else { item.into() })
        })
        .or_else(|| value.binary().map(str::to_owned))
        .unwrap_or_else(|| Vec::from_iter(members().into_iter().map(bare)).join(", "))
}

/// What a property or quantity holds, [`bare`]. That of a complex one is the names of its members.
pub fn property_value(it: Instance) -> String {
    if it.is(e::IfcPropertyBoundedValue) {
        let parts = [
            ("from", a::LowerBoundValue),
            ("to", a::UpperBoundValue),
            ("set to", a::SetPointValue),
        ];
        let given = parts.into_iter().filter(|&(_, name)| it.get(name).is_set());
        return Vec::from_iter(given.map(|(word, name)| format!("{word} {}", bare(it.get(name)))))
            .join(" ");
    }
    if it.is(e::IfcPropertyTableValue) {
        let rows = it.get(a::DefiningValues).members().zip(it.get(a::DefinedValues).members());
        return Vec::from_iter(rows.map(|(key, value)| format!("{}: {}", bare(key), bare(value))))
            .join(", ");
    }
    if it.is(e::IfcPhysicalSimpleQuantity) {
        return it.values().nth(QUANTITY_VALUE).map(bare).unwrap_or_default();
    }
    bare(it.get_any(&[
        a::NominalValue,
        a::EnumerationValues,
        a::ListValues,
        a::PropertyReference,
        a::HasProperties,
        a::HasQuantities,
    ]))
}
