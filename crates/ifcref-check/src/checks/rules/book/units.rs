//! Units and coordinate reference systems.

use foldhash::HashMap;

use super::*;

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcNamedUnit],
        "WR1",
        "A unit has the dimensions of its UnitType: a length unit is a length, and so on.",
        right_dimensions,
    ),
    rule(
        &[e::IfcDerivedUnit],
        "WR1",
        "A derived unit is more than another unit to the power of 1.",
        |it| {
            let elements = it.get(a::Elements);
            broken_if(
                elements.size()? == 1 && elements.member(0).get(a::Exponent).integer()? == 1,
            )?;
            it.fault(elements, "is just one unit to the power of 1", "use that named unit itself")
        },
    ),
    rule(
        &[e::IfcUnitAssignment],
        "WR01",
        "A project has one unit of each type, and one currency.",
        |it| {
            let mut firsts = HashMap::default();
            it.get(a::Units).members().find_map(|unit| {
                let kind = if unit.is(e::IfcMonetaryUnit)? {
                    "currency".into()
                } else {
                    unit.get(a::UnitType).item().filter(|kind| kind != "USERDEFINED")?
                };
                let first: Value = *firsts.entry(kind.clone()).or_insert(unit);
                broken_if(first.instance() != unit.instance())?;
                let kind = crate::words::printable(&kind);
                it.fault(
                    unit,
                    format!("has more than one {kind}: {} and {}", shown(first), shown(unit)),
                    "keep one of them",
                );
                it.see(first, "the first")
            })
        },
    ),
    rule(
        &[e::IfcProjectedCRS],
        "IsLengthUnit MapUnitIsLength",
        "MapUnit is a unit of length.",
        |it| it.part_has_item(a::MapUnit, a::UnitType, "LENGTHUNIT"),
    ),
    rule(&[e::IfcGeographicCRS], "HeightUnitIsLength", "HeightUnit is a unit of length.", |it| {
        it.part_has_item(a::HeightUnit, a::UnitType, "LENGTHUNIT")
    }),
    rule(
        &[e::IfcGeographicCRS],
        "AngleUnitIsPlaneAngle",
        "AngleUnit is a unit of plane angle.",
        |it| it.part_has_item(a::AngleUnit, a::UnitType, "PLANEANGLEUNIT"),
    ),
    rule(
        &[e::IfcCoordinateReferenceSystem],
        "NameOrWKT",
        "A coordinate reference system has a Name or one well-known text.",
        |it| {
            broken_if(
                it.get(a::Name).is_unset() && it.referrers_in(a::WellKnownText)?.count() != 1,
            )?;
            it.fault(
                it.get(a::Name),
                "has neither a Name nor one IfcWellKnownText",
                "set Name to its EPSG code, as in 'EPSG:25832'",
            )
        },
    ),
    rule(
        &[e::IfcMapConversion],
        "TargetCRSOnlyProjected",
        "A map conversion leads to a projected system.",
        |it| it.must_be(a::TargetCRS, &[e::IfcProjectedCRS]),
    ),
    rule(
        &[e::IfcRigidOperation],
        "SameCoordinateType",
        "Both coordinates are lengths, or both are plane angles.",
        |it| {
            let (first, second) = (it.get(a::FirstCoordinate), it.get(a::SecondCoordinate));
            let differ = |kind| first.is(kind) == Some(false) || second.is(kind) == Some(false);
            broken_if(
                differ(e::IfcLengthMeasure)
                    && differ(e::IfcPlaneAngleMeasure)
                    && !first.is_unset()
                    && !second.is_unset(),
            )?;
            let help = "write both as IFCLENGTHMEASURE, or both as IFCPLANEANGLEMEASURE";
            it.fault(
                first,
                format!(
                    "has the coordinates {} and {}, not two lengths or two angles",
                    shown(first),
                    shown(second)
                ),
                help,
            );
            it.see(second, "SecondCoordinate")
        },
    ),
];

/// The powers of length, mass, time, current, temperature, amount of substance and luminous intensity.
type Exponents = [i64; 7];

const EXPONENTS: [AttributeName; 7] = [
    a::LengthExponent,
    a::MassExponent,
    a::TimeExponent,
    a::ElectricCurrentExponent,
    a::ThermodynamicTemperatureExponent,
    a::AmountOfSubstanceExponent,
    a::LuminousIntensityExponent,
];

/// Each unit type, its SI units, and their dimensions.
const QUANTITIES: [(&str, &[&str], Exponents); 29] = [
    ("LENGTHUNIT", &["METRE"], [1, 0, 0, 0, 0, 0, 0]),
    ("AREAUNIT", &["SQUARE_METRE"], [2, 0, 0, 0, 0, 0, 0]),
    ("VOLUMEUNIT", &["CUBIC_METRE"], [3, 0, 0, 0, 0, 0, 0]),
    ("MASSUNIT", &["GRAM"], [0, 1, 0, 0, 0, 0, 0]),
    ("TIMEUNIT", &["SECOND"], [0, 0, 1, 0, 0, 0, 0]),
    ("ELECTRICCURRENTUNIT", &["AMPERE"], [0, 0, 0, 1, 0, 0, 0]),
    ("THERMODYNAMICTEMPERATUREUNIT", &["KELVIN", "DEGREE_CELSIUS"], [0, 0, 0, 0, 1, 0, 0]),
    ("AMOUNTOFSUBSTANCEUNIT", &["MOLE"], [0, 0, 0, 0, 0, 1, 0]),
    ("LUMINOUSINTENSITYUNIT", &["CANDELA"], [0, 0, 0, 0, 0, 0, 1]),
    ("PLANEANGLEUNIT", &["RADIAN"], [0; 7]),
    ("SOLIDANGLEUNIT", &["STERADIAN"], [0; 7]),
    ("FREQUENCYUNIT", &["HERTZ"], [0, 0, -1, 0, 0, 0, 0]),
    ("FORCEUNIT", &["NEWTON"], [1, 1, -2, 0, 0, 0, 0]),
    ("PRESSUREUNIT", &["PASCAL"], [-1, 1, -2, 0, 0, 0, 0]),
    ("ENERGYUNIT", &["JOULE"], [2, 1, -2, 0, 0, 0, 0]),
    ("POWERUNIT", &["WATT"], [2, 1, -3, 0, 0, 0, 0]),
    ("ELECTRICCHARGEUNIT", &["COULOMB"], [0, 0, 1, 1, 0, 0, 0]),
    ("ELECTRICVOLTAGEUNIT", &["VOLT"], [2, 1, -3, -1, 0, 0, 0]),
    // IFC2X3 has these wrong, and differently for the type and the unit.
    ("ELECTRICCAPACITANCEUNIT", &["FARAD"], [-2, -1, 4, 2, 0, 0, 0]),
    ("ELECTRICRESISTANCEUNIT", &["OHM"], [2, 1, -3, -2, 0, 0, 0]),
    ("ELECTRICCONDUCTANCEUNIT", &["SIEMENS"], [-2, -1, 3, 2, 0, 0, 0]),
    ("MAGNETICFLUXUNIT", &["WEBER"], [2, 1, -2, -1, 0, 0, 0]),
    ("MAGNETICFLUXDENSITYUNIT", &["TESLA"], [0, 1, -2, -1, 0, 0, 0]),
    ("INDUCTANCEUNIT", &["HENRY"], [2, 1, -2, -2, 0, 0, 0]),
    ("LUMINOUSFLUXUNIT", &["LUMEN"], [0, 0, 0, 0, 0, 0, 1]),
    ("ILLUMINANCEUNIT", &["LUX"], [-2, 0, 0, 0, 0, 0, 1]),
    ("RADIOACTIVITYUNIT", &["BECQUEREL"], [0, 0, -1, 0, 0, 0, 0]),
    ("ABSORBEDDOSEUNIT", &["GRAY"], [2, 0, -2, 0, 0, 0, 0]),
    ("DOSEEQUIVALENTUNIT", &["SIEVERT"], [2, 0, -2, 0, 0, 0, 0]),
];

fn right_dimensions(it: &Subject) -> Outcome {
    let kind = it.get(a::UnitType).item()?;
    let (_, si_units, wanted) = QUANTITIES.iter().find(|(name, ..)| *name == kind)?;
    if it.is(e::IfcSIUnit) {
        let name = it.get(a::Name).item()?;
        let (measures, _, actual) =
            QUANTITIES.iter().find(|(_, units, _)| units.contains(&&*name))?;
        broken_if(actual != wanted)?;
        let help = format!("set Name to .{}., or UnitType to .{measures}.", si_units[0]);
        it.fault(
            it.get(a::Name),
            format!("has the UnitType {kind}, which {name} does not measure"),
            help,
        );
        return it.see(it.get(a::UnitType), "UnitType");
    }
    let dimensions = it.get(a::Dimensions);
    let (exponent, power) = EXPONENTS.iter().zip(wanted).find(|&(&exponent, power)| {
        dimensions.get(exponent).integer().is_some_and(|own| own != *power)
    })?;
    let predicate =
        sentence!("has the UnitType {kind}, but its {exponent} is {FOUND} instead of {REQUIRED}")
            .found(shown(dimensions.get(*exponent)))
            .required(power);
    let wanted = wanted.map(|power| power.to_string()).join(",");
    it.fault(dimensions, predicate, format!("refer to an IFCDIMENSIONALEXPONENTS({wanted})"));
    it.see(dimensions.get(*exponent), exponent.as_str())
}
