//! Coordinate reference systems, and how the model is placed in them.

use foldhash::HashMap;
use ifcref_model::{Normalized, views::units};

use super::*;
use crate::checks::bsi::tables::epsg;

pub(super) const RULES: &[Rule] = &[
    rule_of_all(
        &[e::IfcGeometricRepresentationContext],
        "GRF001",
        "All geometric contexts have the same coordinate operation, or none has one.",
        same_operation,
    ).normative(2, "Otherwise the plan and the 3D model lie in different places on the map.")
    .only_in(IFC4X3),
    rule_of_all(
        &[e::IfcBuilding, e::IfcFacility, e::IfcCoordinateReferenceSystem],
        "GRF003",
        "A model with a building or another facility has a coordinate reference system.",
        |all, run| {
            broken_if(!all.iter().any(|it| it.is(e::IfcCoordinateReferenceSystem)))?;
            let help = "give the project's EPSG code and map coordinates in the export settings, which writes an IfcProjectedCRS and an IfcMapConversion";
            run.on(*all.first()?).fault_of_whole("is not georeferenced: the model has no coordinate reference system", help)
        },
    ).practice(1, "Without one it cannot be put on a map, or reliably beside other models.")
    .only_in(FROM_IFC4),
    rule(
        &[e::IfcCoordinateReferenceSystem],
        "GRF004",
        "A name or datum that begins with EPSG: is the current code of a coordinate reference system.",
        |it| {
            for attribute in [a::Name, a::GeodeticDatum, a::VerticalDatum] {
                let Some(text) = it.get(attribute).text().filter(|text| text.starts_with("EPSG:")) else { continue };
                let problem = match epsg::find(&text) {
                    Some(system) if system.is_deprecated => "a deprecated EPSG code",
                    Some(_) => continue,
                    None => "not the EPSG code of a coordinate reference system",
                };
                let help = "look the system up at epsg.org, and write just its code, as in 'EPSG:25832'; for a datum too the service takes only a system's code";
                it.fault(it.get(attribute), format!("has {}, which is {problem}", labelled(it.instance, attribute)), help);
            }
            None
        },
    ).normative(1, "GIS programs look the system up by that code.")
    .only_in(FROM_IFC4),
    rule(
        &[e::IfcMapConversion],
        "GRF005",
        "The Scale of a map conversion turns the project's length unit into that of the map.",
        map_scale,
    ).practice(1, "A model in millimetres without the scale 0.001 lands on the map a thousand times too large.")
    .only_in(FROM_IFC4),
    rule(
        &[e::IfcCoordinateReferenceSystem],
        "GRF006",
        "A coordinate reference system is named by its EPSG code, or is named WKT and has a well-known text.",
        |it| {
            let (name, has_text) = (it.get(a::Name), first_in(it.instance, a::WellKnownText)?.is_some());
            let text = name.text().or(name.is_unset().then(Cow::default))?;
            broken_if(if has_text { text != "WKT" } else { !text.starts_with("EPSG:") })?;
            let (problem, help) = match has_text {
                true => ("although an IfcWellKnownText defines it", "set Name to 'WKT'"),
                false => ("and neither an EPSG code nor an IfcWellKnownText", "set Name to its EPSG code, as in 'EPSG:25832', or to 'WKT' and add the text"),
            };
            let twin = standard_rule(it.instance, "NameOrWKT").filter(|_| name.is_unset() && !has_text);
            it.fault(name, format!("has {}, {problem}", labelled(it.instance, a::Name)), help);
            it.covered_by(twin)
        },
    ).normative(2, "Any other name tells a program nothing about the system.")
    .only_in(IFC4X3),
    rule(
        &[e::IfcProjectedCRS],
        "GRF007",
        "An EPSG code that is given as the vertical datum names a system with heights.",
        |it| {
            let datum = it.get(a::VerticalDatum);
            epsg::find(&datum.text()?).filter(|system| !system.is_deprecated && !system.has_height)?;
            let predicate = format!("has the VerticalDatum {}, which is no vertical or compound system", shown(datum));
            it.fault(datum, predicate, "give the code of the system that the heights are in, such as 'EPSG:5621'")
        },
    ).normative(1, "Heights cannot be related to a system that has none.")
    .only_in(FROM_IFC4),
    rule(
        &[e::IfcRigidOperation],
        "GRF008",
        "The coordinates of a rigid operation are lengths or plane angles.",
        |it| {
            let is_odd = |&name: &AttributeName| it.get(name).is_set() && !matches!(it.get(name).type_name(), Some(e::IfcLengthMeasure | e::IfcPlaneAngleMeasure));
            let odd = [a::FirstCoordinate, a::SecondCoordinate].into_iter().find(is_odd)?;
            let twin = it.get(odd).type_name().and(standard_rule(it.instance, "SameCoordinateType"));
            let predicate = format!("has {}, which is neither a length nor a plane angle", labelled(it.instance, odd));
            it.fault(it.get(odd), predicate, "write both coordinates as IFCLENGTHMEASURE, or both as IFCPLANEANGLEMEASURE");
            it.covered_by(twin)
        },
    ).normative(1, "Only their type says whether they are an easting and a northing, or a longitude and a latitude.")
    .only_in(IFC4X3),
];

fn same_operation(contexts: &[Instance], run: Run) -> Outcome {
    const COMPARED_VALUES: usize = 1000;
    let contexts =
        contexts.iter().copied().filter(|it| !it.is(e::IfcGeometricRepresentationSubContext));
    let operations = contexts.filter_map(|it| Some((it, first_in(it, a::HasCoordinateOperation)?)));
    let (first, wanted) = operations.clone().find_map(|(it, operation)| Some((it, operation?)))?;
    let mut numbers = Numbers::default();
    for (it, operation) in operations {
        let problem = match operation {
            Some(own) if are_alike(own, wanted, &mut { COMPARED_VALUES }, &mut numbers) => continue,
            Some(own) => format!("has {}, which differs from", mention(own)),
            None => "has no coordinate operation to match".to_owned(),
        };
        let predicate = format!("{problem} the {} of context #{}", mention(wanted), first.id());
        run.on(it).fault_of_whole(
            predicate,
            "give each context an operation with the same values and the same target system",
        );
    }
    None
}

/// Gives equal values one number, so that a long one is read once however often it is compared.
#[derive(Default)]
struct Numbers<'m> {
    by_offset: HashMap<usize, Option<usize>>,
    by_identity: HashMap<Normalized<'m>, usize>,
}

impl<'m> Numbers<'m> {
    fn of(&mut self, value: Value<'m>) -> Option<usize> {
        let written = value.written()?;
        let offset = written.start();
        let number =
            || Some(*self.by_identity.entry(Normalized::comparable(written)?).or_insert(offset));
        *self.by_offset.entry(offset).or_insert_with(number)
    }
}

/// Whether two instances have equal values, apart from the context that an operation is for.
fn are_alike<'m>(
    one: Instance<'m>,
    other: Instance<'m>,
    values_left: &mut usize,
    numbers: &mut Numbers<'m>,
) -> bool {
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
                match values.map(Value::instance) {
                    [Some(one), Some(other)] => are_alike(one, other, values_left, numbers),
                    _ => numbers.of(values[0]) == numbers.of(values[1]),
                }
            })
}

fn map_scale(it: &Subject) -> Outcome {
    const RELATIVE_TOLERANCE: f64 = 1e-9;
    let (system, scale) = (it.get(a::TargetCRS), it.get(a::Scale));
    let map_metres = match system.get(a::MapUnit).instance() {
        Some(unit) => units::size(unit)?,
        None => epsg::find(&label(system.get(a::Name))?)?.metres?,
    };
    let (actual, expected) =
        (if scale.is_unset() { 1. } else { scale.number()? }, it.caches.metres / map_metres);
    broken_if((actual - expected).abs() > RELATIVE_TOLERANCE * expected)?;
    let [project, map, expected] = [it.caches.metres, map_metres, expected].map(words::number);
    let predicate = with_value(
        "has",
        it.instance,
        a::Scale,
        &format!(", but the project's unit is {project} m and the map's is {map} m"),
    )
    .required(&expected);
    it.fault(scale, predicate, format!("set Scale to {expected}"))
}
