//! Models that differ in their length unit.

use ifcref_model::{Instance, views::units};
use ifcref_schema::a;
use ifcref_words::{FOUND, REQUIRED, Sentence, excerpt};

use super::{
    Fault, Faults, codes,
    outline::{Source, claims},
    vote::dissents,
};

pub(super) struct Unit {
    source: Source,
    name: String,
    metres: f64,
}

impl Unit {
    pub(super) fn of(project: Instance) -> Option<Self> {
        let (unit, metres) = (units::assigned(project, "LENGTHUNIT")?, units::length(project)?);
        let name = unit.get(a::Name);
        let name = unit.get(a::Prefix).item().unwrap_or_default() + name.item().or(name.text())?;
        Some(Self {
            source: Source::of(unit),
            name: excerpt(name.to_lowercase().as_bytes()),
            metres,
        })
    }
}

/// Whether two factors are the same but for rounding, or for the difference between the two kinds of foot.
pub(super) fn is_same_size(one: f64, other: f64) -> bool {
    (one / other - 1.).abs() < 1e-4
}

pub(super) fn compare(faults: &mut Faults) {
    let units = claims(faults.outlines, |it| &it.unit);
    for dissent in dissents(units, |one, other| is_same_size(one.metres, other.metres)) {
        let (own, other) = (dissent.own.1, dissent.other.1);
        let size = |unit: &Unit| match own.name == other.name {
            true => format!("{} of {} m", unit.name, ifcref_words::number(unit.metres)),
            false => unit.name.clone(),
        };
        let words = format!(
            "makes the {FOUND} the unit of length, but in {} that is the {REQUIRED}",
            faults.majority(&dissent)
        );
        faults.push(
            &dissent,
            other.source,
            Fault {
                code: codes::UNITS,
                instance: own.source.id,
                attribute: Some(a::Name),
                topic: String::new(),
                predicate: Sentence::new(words).found(size(own)).required(size(other)),
                help: "export all models in the same unit",
            },
        );
    }
}
