//! The units of a project, and their size in SI units.

use ifcref_schema::{Name, a, e};

use crate::{Instance, limits};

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

/// The size in metres of a project's length unit.
pub fn length(project: Instance) -> Option<f64> {
    size(assigned(project, "LENGTHUNIT")?).filter(|size| size.is_normal() && *size > 0.)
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
    const FAHRENHEIT: Self = Self { offset: 459.67, factor: 5. / 9. };

    /// That of a named or derived unit; `None` if it does not lead to SI units.
    pub fn of(unit: Instance) -> Option<Self> {
        Self::through(unit, &mut { limits::UNIT_CONVERSIONS })
    }

    /// `budget` is how many more units may be looked at, which ends a loop.
    fn through(unit: Instance, budget: &mut usize) -> Option<Self> {
        *budget = budget.checked_sub(1)?;
        let name = unit.get(a::Name);
        if unit.is(e::IfcSIUnit) {
            let offset = if name.is_item("DEGREE_CELSIUS") == Some(true) { 273.15 } else { 0. };
            let factor = si_size(unit.get(a::Prefix).item().as_deref(), &name.item()?)?;
            return Some(Self { offset: offset / factor, factor });
        }
        if unit.is(e::IfcDerivedUnit) {
            // A temperature in a derived unit is a difference, so its offset is left out.
            let power = |element: Instance| {
                let base = Self::through(element.get(a::Unit).instance()?, budget)?;
                Some(base.factor.powf(element.get(a::Exponent).number()?))
            };
            let factor = unit.get(a::Elements).instances().map(power).product::<Option<f64>>()?;
            return Some(Self { offset: 0., factor });
        }
        // The offset is what this unit reads at the zero of its base. For Fahrenheit, exporters disagree on its sign
        // and on which way the factor goes, so that is known by its name or by the size of the offset.
        let zero = unit.get(a::ConversionOffset).number().unwrap_or_default();
        if name.text().is_some_and(|name| name.to_ascii_uppercase().contains("FAHRENHEIT"))
            || (zero.abs() - Self::FAHRENHEIT.offset).abs() < 0.01
        {
            return Some(Self::FAHRENHEIT);
        }
        let definition = unit.get(a::ConversionFactor);
        let factor = definition.get(a::ValueComponent).number()?;
        let base = Self::through(definition.get(a::UnitComponent).instance()?, budget)?;
        let base_offset = if base.offset == 0. { 0. } else { base.offset / factor };
        Some(Self { offset: base_offset - zero, factor: factor * base.factor })
    }

    /// The value in SI units.
    pub fn apply(self, value: f64) -> f64 {
        (value + self.offset) * self.factor
    }
}

/// How many of the coherent SI unit a unit is: 0.001 for a millimetre or a gram, 0.3048 for a foot.
///
/// An offset, as of degrees Celsius, is left out. `None` if the unit does not lead to an SI unit.
pub fn size(unit: Instance) -> Option<f64> {
    Some(Conversion::of(unit)?.factor)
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
