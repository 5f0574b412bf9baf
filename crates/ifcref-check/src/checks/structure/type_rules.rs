//! The rules of defined types, which hold for a value wherever it stands.

use std::sync::OnceLock;

use ifcref_model::Value;
use ifcref_schema::{Defined, Name, e};

use crate::{Code, Selection, words};

pub(super) struct TypeRule {
    types: &'static [Name],
    labels: &'static str,
    test: Test,
}

enum Test {
    /// What completes "it must …", and whether the value does.
    Must(&'static str, fn(Value) -> Option<bool>),
    OneOf(&'static [&'static str]),
}

impl TypeRule {
    #[inline]
    pub(super) fn holds(&self, value: Value) -> Option<bool> {
        match self.test {
            Test::Must(_, holds) => holds(value),
            Test::OneOf(words) => Some(words.contains(&&*value.text()?)),
        }
    }

    pub(super) fn requirement(&self) -> String {
        match self.test {
            Test::Must(requirement, _) => requirement.to_owned(),
            Test::OneOf(words) => {
                format!("be {}", words::joined(words.iter().map(|word| format!("'{word}'")), "or"))
            }
        }
    }
}

/// Each rule of a type, with its code.
pub(super) fn rules_of_type(kind: &Defined) -> impl Iterator<Item = (Code, &'static TypeRule)> {
    kind.rules
        .iter()
        .filter_map(|&label| Some((Code::of_rule(kind.name, label), find(kind.name, label)?)))
}

/// The selected rules of each type, looked up when a value of it is first met.
pub(super) struct TypeRules<'s> {
    selection: &'s Selection,
    by_type: Vec<OnceLock<Vec<(Code, &'static TypeRule)>>>,
}

impl<'s> TypeRules<'s> {
    pub(super) fn new(selection: &'s Selection) -> Self {
        Self { selection, by_type: Name::all().map(|_| OnceLock::new()).collect() }
    }

    #[inline]
    pub(super) fn of(&self, kind: &Defined) -> &[(Code, &'static TypeRule)] {
        self.by_type[usize::from(kind.name.number())].get_or_init(|| {
            rules_of_type(kind).filter(|&(code, _)| self.selection.may_report(code)).collect()
        })
    }
}

fn find(kind: Name, label: &str) -> Option<&'static TypeRule> {
    RULES
        .iter()
        .find(|rule| rule.types.contains(&kind) && rule.labels.split(' ').any(|own| own == label))
}

const fn must(
    types: &'static [Name],
    labels: &'static str,
    requirement: &'static str,
    holds: fn(Value) -> Option<bool>,
) -> TypeRule {
    TypeRule { types, labels, test: Test::Must(requirement, holds) }
}

const fn one_of(types: &'static [Name], words: &'static [&'static str]) -> TypeRule {
    TypeRule { types, labels: "WR1", test: Test::OneOf(words) }
}

fn between(value: Value, low: f64, high: f64) -> Option<bool> {
    Some((low..=high).contains(&value.number()?))
}

const ANGLE: &[Name] = &[e::IfcCompoundPlaneAngleMeasure];

static RULES: &[TypeRule] = &[
    must(
        &[
            e::IfcPositiveLengthMeasure,
            e::IfcPositivePlaneAngleMeasure,
            e::IfcPositiveRatioMeasure,
            e::IfcHeatingValueMeasure,
        ],
        "WR1",
        "be greater than 0",
        |it| Some(it.number()? > 0.),
    ),
    must(
        &[e::IfcPositiveInteger, e::IfcCardinalPointReference],
        "WR1 GreaterThanZero",
        "be greater than 0",
        |it| Some(it.integer()? > 0),
    ),
    must(&[e::IfcNonNegativeLengthMeasure], "NotNegative", "be 0 or more", |it| {
        Some(it.number()? >= 0.)
    }),
    must(&[e::IfcNormalisedRatioMeasure, e::IfcSpecularRoughness], "WR1", "be from 0 to 1", |it| {
        between(it, 0., 1.)
    }),
    must(&[e::IfcPHMeasure], "WR21", "be from 0 to 14", |it| between(it, 0., 14.)),
    must(&[e::IfcDimensionCount], "WR1", "be 1, 2 or 3", |it| between(it, 1., 3.)),
    must(&[e::IfcMonthInYearNumber], "WR1 ValidRange", "be from 1 to 12", |it| {
        between(it, 1., 12.)
    }),
    must(&[e::IfcDayInMonthNumber], "ValidRange", "be from 1 to 31", |it| between(it, 1., 31.)),
    must(&[e::IfcDayInWeekNumber], "ValidRange", "be from 1 to 7", |it| between(it, 1., 7.)),
    must(&[e::IfcHourInDay], "WR1", "be from 0 to 23", |it| between(it, 0., 23.)),
    must(&[e::IfcMinuteInHour], "WR1", "be from 0 to 59", |it| between(it, 0., 59.)),
    must(&[e::IfcSecondInMinute], "WR1", "be at least 0 and less than 60", |it| {
        Some((0. ..60.).contains(&it.number()?))
    }),
    must(&[e::IfcDaylightSavingHour], "WR1", "be from 0 to 2", |it| between(it, 0., 2.)),
    must(ANGLE, "WR1", "have degrees from -360 to 359", |it| between(it.member(0), -360., 359.)),
    must(ANGLE, "WR2", "have minutes from -60 to 59", |it| between(it.member(1), -60., 59.)),
    must(ANGLE, "WR3", "have seconds from -60 to 59", |it| between(it.member(2), -60., 59.)),
    must(ANGLE, "WR4", "have degrees, minutes and seconds of one sign", |it| {
        Some(share_sign(it.members().take(3)))
    }),
    must(ANGLE, "MinutesInRange", "have minutes from -59 to 59", |it| {
        between(it.member(1), -59., 59.)
    }),
    must(ANGLE, "SecondsInRange", "have seconds from -59 to 59", |it| {
        between(it.member(2), -59., 59.)
    }),
    must(ANGLE, "MicrosecondsInRange", "have fewer than a million millionths of a second", |it| {
        between(it.member(3), -999_999., 999_999.)
    }),
    must(ANGLE, "ConsistentSign", "have parts that are all of one sign", |it| {
        Some(share_sign(it.members()))
    }),
    one_of(
        &[e::IfcBoxAlignment],
        &[
            "top-left",
            "top-middle",
            "top-right",
            "middle-left",
            "center",
            "middle-right",
            "bottom-left",
            "bottom-middle",
            "bottom-right",
        ],
    ),
    one_of(&[e::IfcFontStyle], &["normal", "italic", "oblique"]),
    one_of(&[e::IfcFontVariant], &["normal", "small-caps"]),
    one_of(
        &[e::IfcFontWeight],
        &["normal", "small-caps", "100", "200", "300", "400", "500", "600", "700", "800", "900"],
    ),
    one_of(&[e::IfcTextAlignment], &["left", "right", "center", "justify"]),
    one_of(&[e::IfcTextDecoration], &["none", "underline", "overline", "line-through", "blink"]),
    one_of(&[e::IfcTextTransformation], &["capitalize", "uppercase", "lowercase", "none"]),
];

fn share_sign<'m>(parts: impl Iterator<Item = Value<'m>> + Clone) -> bool {
    let mut parts = parts.filter_map(Value::integer);
    parts.clone().all(|part| part >= 0) || parts.all(|part| part <= 0)
}
