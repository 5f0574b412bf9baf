//! What a release deprecates.

use super::*;
use crate::checks::bsi::tables::deprecations::{self, Deprecated};

pub(super) const RULES: &[Rule] = &[normative(
    "IFC102",
    5,
    "No entity, attribute or value is used that the release deprecates.",
    "What is deprecated is gone from a later release, and exporters are no longer meant to write it.",
    EachListed(
        |release| deprecations::of(release).iter().map(|&(entity, _)| entity).collect(),
        deprecated,
    ),
)];

fn deprecated<'m>(it: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    let (release, mut attributes) = (run.release, Vec::new());
    for (entity, deprecated) in
        deprecations::of(release).iter().filter(|(entity, _)| it.is(*entity))
    {
        match *deprecated {
            Deprecated::Entity if it.entity() == *entity => {
                run.fault_of_whole(
                    it,
                    format!("is of an entity that {release} deprecates"),
                    replacement(it),
                );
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
                let predicate = format!("has {}, which {release} deprecates", labelled(it, name));
                run.fault(it, it.get(name), predicate, format!("choose another {name}"));
            }
            _ => {}
        }
    }
    let (first, names) = (it.get(*attributes.first()?), joined(&attributes, "and"));
    let help = format!("set {names} to $, and keep what is still needed in a property set");
    run.fault(it, first, format!("has {names} set, which {release} deprecates"), help)
}

fn replacement(it: Instance) -> String {
    let supertype = it.declaration().and_then(|entity| entity.supertype).map(|entity| entity.name);
    let successor = match it.entity() {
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
        | e::Ifc2DCompositeCurve => supertype,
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
    };
    match successor {
        Some(successor) => format!("export it as an {successor}"),
        None if it.is(e::IfcPresentationStyleAssignment) => {
            "list its styles directly in the Styles of the IfcStyledItem".to_owned()
        }
        None if it.is_any(&[e::IfcAddress, e::IfcPreDefinedPropertySet]) => {
            "export its values in a property set".to_owned()
        }
        None if supertype == Some(e::IfcDistributionFlowElement) => {
            format!("export it as the subtype of {} that says what it is", it.entity())
        }
        None => "export it as a subtype or another entity that is not deprecated".to_owned(),
    }
}
