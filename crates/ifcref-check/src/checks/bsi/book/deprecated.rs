//! What a release deprecates.

use super::*;
use crate::checks::bsi::tables::deprecations::{self, Deprecated};

pub(super) const RULES: &[Rule] = &[rule(
        &[],
        "IFC102",
        "No entity, attribute or value is used that the release deprecates.",
        deprecated,
    ).and_listed(|release| deprecations::of(release).iter().map(|&(entity, _)| entity).collect())
    .normative(5, "What is deprecated is gone from a later release, and exporters are no longer meant to write it.")];

fn deprecated(it: &Subject) -> Outcome {
    let (release, mut attributes) = (it.run.release, Vec::new());
    for (entity, deprecated) in
        deprecations::of(release).iter().filter(|(entity, _)| it.is(*entity))
    {
        match *deprecated {
            Deprecated::Entity if it.entity() == *entity => {
                let predicate = Sentence {
                    required: successor(it.instance).map(|name| name.to_string()),
                    ..sentence!("is of an entity that {release} deprecates").found(it.entity())
                };
                it.fault_of_whole(predicate, replacement(it.instance));
            }
            Deprecated::Attribute(name)
                if is_filled(it.get(name)) && !attributes.contains(&name) =>
            {
                attributes.push(name)
            }
            Deprecated::Value(name, value)
                if it
                    .get(name)
                    .text()
                    .or_else(|| it.get(name).item())
                    .is_some_and(|own| own == value) =>
            {
                let predicate =
                    with_value("has", it.instance, name, &format!(", which {release} deprecates"));
                it.fault(it.get(name), predicate, format!("choose another {name}"));
            }
            _ => {}
        }
    }
    let (first, names) = (it.get(*attributes.first()?), joined(&attributes, "and"));
    let help = format!("set {names} to $, and keep what is still needed in a property set");
    it.fault(
        first,
        sentence!("has {names} set, which {release} deprecates").found(shown(first)).required("$"),
        help,
    )
}

fn supertype(it: Instance) -> Option<Name> {
    Some(it.declaration()?.supertype?.name)
}

fn successor(it: Instance) -> Option<Name> {
    match it.entity() {
        e::IfcWallStandardCase
        | e::IfcWallElementedCase
        | e::IfcSlabStandardCase
        | e::IfcSlabElementedCase
        | e::IfcBeamStandardCase
        | e::IfcColumnStandardCase
        | e::IfcMemberStandardCase
        | e::IfcPlateStandardCase
        | e::IfcDoorStandardCase
        | e::IfcWindowStandardCase
        | e::IfcOpeningStandardCase
        | e::Ifc2DCompositeCurve => supertype(it),
        e::IfcDoorStyle => Some(e::IfcDoorType),
        e::IfcWindowStyle => Some(e::IfcWindowType),
        e::IfcProxy => Some(e::IfcBuildingElementProxy),
        e::IfcMaterialList => Some(e::IfcMaterialConstituentSet),
        e::IfcTextLiteral => Some(e::IfcTextLiteralWithExtent),
        e::IfcFaceBasedSurfaceModel => Some(e::IfcPolygonalFaceSet),
        e::IfcBuildingSystem => Some(e::IfcBuiltSystem),
        e::IfcElectricDistributionBoard => Some(e::IfcDistributionBoard),
        e::IfcElectricDistributionBoardType => Some(e::IfcDistributionBoardType),
        e::IfcRelConnectsPortToElement => Some(e::IfcRelNests),
        e::IfcRelServicesBuildings => Some(e::IfcRelReferencedInSpatialStructure),
        e::IfcRelCoversBldgElements => Some(e::IfcRelAggregates),
        e::IfcRelCoversSpaces => Some(e::IfcRelContainedInSpatialStructure),
        e::IfcTrapeziumProfileDef => Some(e::IfcArbitraryClosedProfileDef),
        e::IfcMaterialClassificationRelationship => Some(e::IfcExternalReferenceRelationship),
        _ => None,
    }
}

fn replacement(it: Instance) -> String {
    match successor(it) {
        Some(successor) => format!("export it as an {successor}"),
        None if it.is(e::IfcPresentationStyleAssignment) => {
            "list its styles directly in the Styles of the IfcStyledItem".to_owned()
        }
        None if it.is_any(&[e::IfcAddress, e::IfcPreDefinedPropertySet]) => {
            "export its values in a property set".to_owned()
        }
        None if supertype(it) == Some(e::IfcDistributionFlowElement) => {
            format!("export it as the subtype of {} that says what it is", it.entity())
        }
        None => "export it as a subtype or another entity that is not deprecated".to_owned(),
    }
}
