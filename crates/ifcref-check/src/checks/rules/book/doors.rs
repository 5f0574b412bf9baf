//! The linings and panels of doors and windows.

use super::*;

const LININGS: &[Name] = &[e::IfcDoorLiningProperties, e::IfcWindowLiningProperties];
const DOOR: &[Name] = &[e::IfcDoorLiningProperties];
const WINDOW: &[Name] = &[e::IfcWindowLiningProperties];
const OF_DOOR: &str = "It is among the property sets of a door type or style.";

// IFC4 turned the first two around: a depth now needs a thickness.
pub(super) const RULES: &[Rule] = &[
    rule(LININGS, "WR31", "A LiningThickness comes with a LiningDepth.", |it| {
        it.needs_with(a::LiningDepth, a::LiningThickness)
    })
    .only_in(&[Ifc2x3]),
    rule(LININGS, "WR31", "A LiningDepth comes with a LiningThickness.", |it| {
        it.needs_with(a::LiningThickness, a::LiningDepth)
    })
    .only_in(&[Ifc4, Ifc4x3]),
    rule(DOOR, "WR32", "A ThresholdThickness comes with a ThresholdDepth.", |it| {
        it.needs_with(a::ThresholdDepth, a::ThresholdThickness)
    })
    .only_in(&[Ifc2x3]),
    rule(DOOR, "WR32", "A ThresholdDepth comes with a ThresholdThickness.", |it| {
        it.needs_with(a::ThresholdThickness, a::ThresholdDepth)
    })
    .only_in(&[Ifc4, Ifc4x3]),
    rule(DOOR, "WR33", "TransomOffset and TransomThickness come together.", |it| {
        it.needs_both_or_neither(a::TransomOffset, a::TransomThickness)
    }),
    rule(DOOR, "WR34", "CasingDepth and CasingThickness come together.", |it| {
        it.needs_both_or_neither(a::CasingDepth, a::CasingThickness)
    }),
    rule(DOOR, "WR35", OF_DOOR, |it| defines(it, &[e::IfcDoorType, e::IfcDoorStyle])),
    rule(&[e::IfcDoorPanelProperties], "WR31 ApplicableToType", OF_DOOR, |it| {
        defines(it, &[e::IfcDoorType, e::IfcDoorStyle])
    }),
    rule(WINDOW, "WR32", "A second transom needs a first.", |it| {
        it.needs_with(a::FirstTransomOffset, a::SecondTransomOffset)
    }),
    rule(WINDOW, "WR33", "A second mullion needs a first.", |it| {
        it.needs_with(a::FirstMullionOffset, a::SecondMullionOffset)
    }),
    rule(
        &[e::IfcWindowLiningProperties, e::IfcWindowPanelProperties],
        "WR34 ApplicableToType",
        "It is among the property sets of a window type or style.",
        |it| defines(it, &[e::IfcWindowType, e::IfcWindowStyle]),
    ),
];

fn defines(it: &Subject, kinds: &[Name]) -> Outcome {
    let holder = it.referrers_in(a::DefinesType)?.next();
    broken_if(!holder.is_some_and(|holder| holder.is_any(kinds)))?;
    let help = format!("list it in the HasPropertySets of an {}", it.either(kinds));
    match holder {
        Some(holder) => {
            it.fault_of_whole(
                format!("defines {}, which is not an {}", mention(holder), it.either(kinds)),
                help,
            );
            it.see_instance(holder, "here")
        }
        None => it.fault_of_whole("is not a property set of any type", help),
    }
}
