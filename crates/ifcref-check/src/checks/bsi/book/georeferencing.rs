//! Coordinate reference systems, and how the model is placed in them.

use ifcref_model::views::units;

use super::*;
use crate::checks::{bsi::tables::epsg, structure::Identity};

pub(super) const RULES: &[Rule] = &[
    normative(
        "GRF001", 2,
        "All geometric contexts have the same coordinate operation, or none has one.",
        "Otherwise the plan and the 3D model lie in different places on the map.",
        All(&[e::IfcGeometricRepresentationContext], same_operation),
    )
    .only_in(IFC4X3),
    practice(
        "GRF003", 1,
        "A model with a building or another facility has a coordinate reference system.",
        "Without one it cannot be put on a map, or reliably beside other models.",
        All(&[e::IfcBuilding, e::IfcFacility, e::IfcCoordinateReferenceSystem], |all, run| {
            broken_if(!all.iter().any(|it| it.is(e::IfcCoordinateReferenceSystem)))?;
            let help = "give the project's EPSG code and map coordinates in the export settings, which writes an IfcProjectedCRS and an IfcMapConversion";
            run.fault_of_whole(*all.first()?, "is not georeferenced: the model has no coordinate reference system", help)
        }),
    )
    .only_in(FROM_IFC4),
    normative(
        "GRF004", 1,
        "A name or datum that begins with EPSG: is the current code of a coordinate reference system.",
        "GIS programs look the system up by that code.",
        Each(&[e::IfcCoordinateReferenceSystem], |it, run| {
            for attribute in [a::Name, a::GeodeticDatum, a::VerticalDatum] {
                let Some(text) = it.get(attribute).text().filter(|text| text.starts_with("EPSG:")) else { continue };
                let problem = match epsg::find(&text) {
                    Some(system) if system.is_deprecated => "a deprecated EPSG code",
                    Some(_) => continue,
                    None => "not the EPSG code of a coordinate reference system",
                };
                let help = "look the system up at epsg.org, and write just its code, as in 'EPSG:25832'; for a datum too the service takes only a system's code";
                run.fault(it, it.get(attribute), format!("has {}, which is {problem}", labelled(it, attribute)), help);
            }
            None
        }),
    )
    .only_in(FROM_IFC4),
    practice(
        "GRF005", 1,
        "The Scale of a map conversion turns the project's length unit into that of the map.",
        "A model in millimetres without the scale 0.001 lands on the map a thousand times too large.",
        Each(&[e::IfcMapConversion], map_scale),
    )
    .only_in(FROM_IFC4),
    normative(
        "GRF006", 2,
        "A coordinate reference system is named by its EPSG code, or is named WKT and has a well-known text.",
        "Any other name tells a program nothing about the system.",
        Each(&[e::IfcCoordinateReferenceSystem], |it, run| {
            let (name, has_text) = (it.get(a::Name), first_in(it, a::WellKnownText)?.is_some());
            let text = name.text().or(name.is_unset().then(Cow::default))?;
            broken_if(if has_text { text != "WKT" } else { !text.starts_with("EPSG:") })?;
            let (problem, help) = match has_text {
                true => ("although an IfcWellKnownText defines it", "set Name to 'WKT'"),
                false => ("and neither an EPSG code nor an IfcWellKnownText", "set Name to its EPSG code, as in 'EPSG:25832', or to 'WKT' and add the text"),
            };
            let twin = standard_rule(it, "NameOrWKT").filter(|_| name.is_unset() && !has_text);
            run.report_unless(twin, run.draft(it, Some(name), format!("has {}, {problem}", labelled(it, a::Name)), help))
        }),
    )
    .only_in(IFC4X3),
    normative(
        "GRF007", 1,
        "An EPSG code that is given as the vertical datum names a system with heights.",
        "Heights cannot be related to a system that has none.",
        Each(&[e::IfcProjectedCRS], |it, run| {
            let datum = it.get(a::VerticalDatum);
            epsg::find(&datum.text()?).filter(|system| !system.is_deprecated && !system.has_height)?;
            let predicate = format!("has the VerticalDatum {}, which is no vertical or compound system", shown(datum));
            run.fault(it, datum, predicate, "give the code of the system that the heights are in, such as 'EPSG:5621'")
        }),
    )
    .only_in(FROM_IFC4),
    normative(
        "GRF008", 1,
        "The coordinates of a rigid operation are lengths or plane angles.",
        "Only their type says whether they are an easting and a northing, or a longitude and a latitude.",
        Each(&[e::IfcRigidOperation], |it, run| {
            let is_odd = |&name: &AttributeName| it.get(name).is_set() && !matches!(it.get(name).type_name(), Some(e::IfcLengthMeasure | e::IfcPlaneAngleMeasure));
            let odd = [a::FirstCoordinate, a::SecondCoordinate].into_iter().find(is_odd)?;
            let twin = it.get(odd).type_name().and(standard_rule(it, "SameCoordinateType"));
            let predicate = format!("has {}, which is neither a length nor a plane angle", labelled(it, odd));
            run.report_unless(twin, run.draft(it, Some(it.get(odd)), predicate, "write both coordinates as IFCLENGTHMEASURE, or both as IFCPLANEANGLEMEASURE"))
        }),
    )
    .only_in(IFC4X3),
];

fn same_operation<'m>(contexts: &[Instance<'m>], run: &mut Run<'m, '_>) -> Outcome {
    const COMPARED_VALUES: usize = 1000;
    let contexts =
        contexts.iter().copied().filter(|it| !it.is(e::IfcGeometricRepresentationSubContext));
    let operations = contexts.filter_map(|it| Some((it, first_in(it, a::HasCoordinateOperation)?)));
    let (first, wanted) = operations.clone().find_map(|(it, operation)| Some((it, operation?)))?;
    for (it, operation) in operations {
        let problem = match operation {
            Some(own) if are_alike(own, wanted, &mut { COMPARED_VALUES }) => continue,
            Some(own) => format!("has {}, which differs from", mention(own)),
            None => "has no coordinate operation to match".to_owned(),
        };
        let predicate = format!("{problem} the {} of context #{}", mention(wanted), first.id());
        run.fault_of_whole(
            it,
            predicate,
            "give each context an operation with the same values and the same target system",
        );
    }
    None
}

/// Whether two instances have equal values, apart from the context that an operation is for.
fn are_alike(one: Instance, other: Instance, values_left: &mut usize) -> bool {
    let mut attributes = one
        .declaration()
        .into_iter()
        .flat_map(|entity| entity.attributes)
        .filter(|it| it.name != a::SourceCRS);
    one == other
        || one.entity() == other.entity()
            && attributes.all(|attribute| {
                let Some(left) = values_left.checked_sub(1) else { return false };
                *values_left = left;
                let values = [one, other].map(|it| it.get(attribute.name));
                match (
                    values.map(Value::instance),
                    values.map(|value| value.written().and_then(Identity::of)),
                ) {
                    ([Some(one), Some(other)], _) => are_alike(one, other, values_left),
                    (_, [one, other]) => one == other,
                }
            })
}

fn map_scale<'m>(it: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    const RELATIVE_TOLERANCE: f64 = 1e-9;
    let (system, scale) = (it.get(a::TargetCRS), it.get(a::Scale));
    let map_metres = match system.get(a::MapUnit).instance() {
        Some(unit) => units::size(unit)?,
        None => epsg::find(&system.get(a::Name).text()?)?.metres?,
    };
    let (actual, expected) =
        (if scale.is_unset() { 1. } else { scale.number()? }, run.shared.metres / map_metres);
    broken_if((actual - expected).abs() > RELATIVE_TOLERANCE * expected)?;
    let [project, map, expected] = [run.shared.metres, map_metres, expected].map(words::number);
    let predicate = format!(
        "has {}, but the project's unit is {project} m and the map's is {map} m",
        labelled(it, a::Scale)
    );
    run.fault(it, scale, predicate, format!("set Scale to {expected}"))
}
