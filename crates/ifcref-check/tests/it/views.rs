//! The views of an object's properties, materials, place and units. They are tested here for the sake of the sketches.

use ifcref_model::{
    Instance, Model,
    views::{materials, properties, structure, units},
};
use ifcref_schema::Release::{self, Ifc4};
use ifcref_spf::Source;

use crate::sketch::{file, records};

/// Hands the sketch's first instance to `check`.
fn with_first(release: Release, sketch: &str, check: impl FnOnce(Instance)) {
    let source = Source::from_bytes(file(release, &records(release, sketch)));
    check(Model::read(&source).instance(1).unwrap());
}

#[test]
fn an_occurrence_has_its_own_properties_and_then_those_of_its_type() {
    let sketch = "IfcWall(); IfcProperty('A'); IfcProperty('A'); IfcProperty('B');
        IfcRelDefinesByProperties(RelatedObjects=(#1), RelatingPropertyDefinition=IfcPropertySet(Name='S', HasProperties=(#2)));
        IfcRelDefinesByType(RelatedObjects=(#1), RelatingType=#7);
        IfcWallType(HasPropertySets=(IfcPropertySet(Name='S', HasProperties=(#3,#4))))";
    for &release in Release::ALL {
        with_first(release, sketch, |wall| {
            let sets = || {
                [wall].into_iter().chain(properties::type_of(wall)).flat_map(properties::own_sets)
            };
            let members = sets().flat_map(|set| properties::members(set).instances());
            assert_eq!(Vec::from_iter(members.map(Instance::id)), [2, 3, 4]);
            assert_eq!(
                Vec::from_iter(sets().flat_map(properties::holders).map(Instance::id)),
                [1, 7]
            );
        });
    }
}

#[test]
fn materials_come_through_usages_and_sets_and_from_the_type() {
    let sketch = "IfcWall(); IfcMaterialLayerSet((#3)); IfcMaterialLayer(#4); IfcMaterial(); IfcMaterial(); IfcWallType();
        IfcRelDefinesByType(RelatedObjects=(#1), RelatingType=#6); IfcRelAssociatesMaterial(RelatedObjects=(#6), RelatingMaterial=#5)";
    let own = "; IfcRelAssociatesMaterial(RelatedObjects=(#1), RelatingMaterial=IfcMaterialLayerSetUsage(#2))";
    for &release in Release::ALL {
        for (more, expected) in [("", &[5][..]), (own, &[2, 3, 4])] {
            with_first(release, &[sketch, more].concat(), |wall| {
                let all = materials::associated(materials::holder(wall).unwrap());
                let definitions = all.flat_map(materials::definitions);
                assert_eq!(Vec::from_iter(definitions.map(Instance::id)), expected);
            });
        }
    }
}

#[test]
fn places_and_wholes_are_found_even_in_a_circle() {
    let sketch = "IfcBeam(); IfcRoof(); IfcSite(); IfcGroup();
        IfcRelAggregates(RelatingObject=#2, RelatedObjects=(#1)); IfcRelAggregates(RelatingObject=#1, RelatedObjects=(#2));
        IfcRelContainedInSpatialStructure(RelatedElements=(#2), RelatingStructure=#3); IfcRelAssignsToGroup(RelatedObjects=(#1), RelatingGroup=#4)";
    for &release in Release::ALL {
        with_first(release, sketch, |beam| {
            assert_eq!(structure::wholes(beam).count(), ifcref_model::limits::DECOMPOSITION_DEPTH);
            assert_eq!((structure::container(beam), structure::host(beam)), (None, None));
            assert_eq!(structure::wholes(beam).find_map(structure::container).unwrap().id(), 3);
            assert_eq!(Vec::from_iter(structure::groups(beam).map(Instance::id)), [4]);
        });
    }
}

#[test]
fn units_are_sized_through_prefixes_and_conversions() {
    let converted = |factor, unit| {
        format!(
            "IfcConversionBasedUnit(ConversionFactor=IfcMeasureWithUnit(IFCREAL({factor}), {unit}))"
        )
    };
    for (sketch, expected) in [
        ("IfcSIUnit(Prefix=.CENTI., Name=.SQUARE_METRE.)".to_owned(), Some(1e-4)),
        ("IfcSIUnit(Prefix=.KILO., Name=.GRAM.)".to_owned(), Some(1.)),
        (
            converted(
                "12.",
                converted("25.4", "IfcSIUnit(Prefix=.MILLI., Name=.METRE.)".to_owned()),
            ),
            Some(0.3048),
        ),
        (converted("2.", "#1".to_owned()), None),
    ] {
        with_first(Ifc4, &sketch, |unit| {
            assert_eq!(units::size(unit).map(|size| size as f32), expected, "{sketch}")
        });
    }
}
