//! The units of a project, and their size in SI units.

use ifcref_schema::{Name, a, e};

use crate::{Instance, limits, prelude::*};

/// Each SI prefix, with its power of ten.
const PREFIXES: [(&str, i32); 16] = [
    ("EXA", 18),
    ("PETA", 15),
    ("TERA", 12),
    ("GIGA", 9),
    ("MEGA", 6),
    ("KILO", 3),
    ("HECTO", 2),
    ("DECA", 1),
    ("DECI", -1),
    ("CENTI", -2),
    ("MILLI", -3),
    ("MICRO", -6),
    ("NANO", -9),
    ("PICO", -12),
    ("FEMTO", -15),
    ("ATTO", -18),
];

/// The unit that a project assigns to a unit type, such as `LENGTHUNIT`.
pub fn assigned<'m>(project: Instance<'m>, unit_type: &str) -> Option<Instance<'m>> {
    let mut units = project.get(a::UnitsInContext).get(a::Units).instances();
    units.find(|unit| unit.get(a::UnitType).is_item(unit_type) == Some(true))
}

/// The unit type that goes with a measure: `LENGTHUNIT` for IfcPositiveLengthMeasure.
pub fn type_for(measure: Name) -> Option<String> {
    let quantity = match measure.keyword().strip_prefix("IFC")?.strip_suffix("MEASURE")? {
        "THERMALCONDUCTIVITY" => "THERMALCONDUCTANCE",
        "SECTIONALAREAINTEGRAL" => "SECTIONAREAINTEGRAL",
        quantity => quantity.trim_start_matches("POSITIVE").trim_start_matches("NONNEGATIVE"),
    };
    Some(format!("{quantity}UNIT"))
}

/// Turns values in one unit into SI units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conversion {
    /// What is added first, for a scale of temperature.
    offset: f64,
    factor: f64,
}

impl Conversion {
    /// That of a named or derived unit; `None` if it does not lead to SI units.
    pub fn of(unit: Instance) -> Option<Self> {
        if unit.is(e::IfcDerivedUnit) {
            let power = |element: Instance| {
                Some(
                    size(element.get(a::Unit).instance()?)?
                        .powf(element.get(a::Exponent).number()?),
                )
            };
            return Some(Self {
                offset: 0.,
                factor: unit.get(a::Elements).instances().map(power).product::<Option<f64>>()?,
            });
        }
        let name = unit.get(a::Name);
        // Exporters disagree on the sign and the unit of ConversionOffset, so Fahrenheit is known by its name.
        if name.text().is_some_and(|name| name.to_ascii_uppercase().contains("FAHRENHEIT")) {
            return Some(Self { offset: 459.67, factor: 5. / 9. });
        }
        let offset = if name.is_item("DEGREE_CELSIUS") == Some(true) { 273.15 } else { 0. };
        Some(Self { offset, factor: size(unit)? })
    }

    /// The value in SI units.
    pub fn apply(self, value: f64) -> f64 {
        (value + self.offset) * self.factor
    }
}

/// How many of the coherent SI unit a named unit is: 0.001 for a millimetre or a gram, 0.3048 for a foot.
///
/// An offset, as of degrees Celsius, is left out. `None` if the unit does not lead to an SI unit.
pub fn size(mut unit: Instance) -> Option<f64> {
    let mut factor = 1.;
    for _ in 0..limits::UNIT_CONVERSIONS {
        if unit.is(e::IfcSIUnit) {
            return Some(
                factor
                    * si_size(unit.get(a::Prefix).item().as_deref(), &unit.get(a::Name).item()?)?,
            );
        }
        let conversion = unit.get(a::ConversionFactor);
        factor *= conversion.get(a::ValueComponent).number()?;
        unit = conversion.get(a::UnitComponent).instance()?;
    }
    None
}

/// The [`size`] of the SI unit with this prefix and name, such as `MILLI` and `METRE`.
pub fn si_size(prefix: Option<&str>, name: &str) -> Option<f64> {
    let power = match prefix {
        Some(prefix) => PREFIXES.iter().find(|(known, _)| *known == prefix)?.1,
        None => 0,
    };
    Some(10_f64.powi(match name {
        "SQUARE_METRE" => 2 * power,
        "CUBIC_METRE" => 3 * power,
        "GRAM" => power - 3,
        _ => power,
    }))
}
