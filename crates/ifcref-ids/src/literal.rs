//! Values as an IDS writes them and as a model has them, and how the two are matched.

use std::{borrow::Cow, fmt, ops::Range};

use foldhash::HashMap;
use ifcref_words::{self as words, quoted};

/// Numbers are equal within this share of their size, plus as much again in absolute terms.
const TOLERANCE: f64 = 1e-6;

/// A value of a model, as IDS sees it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Datum<'m> {
    Text(Cow<'m, str>),
    Integer(i64),
    /// In SI units.
    Real(f64),
    Boolean(bool),
    /// An instance, a list or a select, which no constraint allows.
    Other,
}

/// A value as the IDS writes it, with each thing that it can be read as.
#[derive(Debug)]
pub(crate) struct Literal {
    pub(crate) text: String,
    pub(crate) integer: Option<i64>,
    pub(crate) real: Option<f64>,
    pub(crate) boolean: Option<bool>,
    pub(crate) at: Range<usize>,
}

impl Literal {
    pub(crate) fn new(text: &str, at: Range<usize>) -> Self {
        let boolean = match text.trim() {
            "true" | "True" | "TRUE" | "1" => Some(true),
            "false" | "False" | "FALSE" | "0" => Some(false),
            _ => None,
        };
        let (integer, real) = (text.trim().parse().ok(), real(text));
        Self { text: text.to_owned(), integer, real, boolean, at }
    }

    /// Whether it is a boolean as the drafts of IDS wrote them.
    pub(crate) fn is_draft_boolean(&self) -> bool {
        matches!(self.text.trim(), "TRUE" | "FALSE")
    }

    pub(crate) fn equals(&self, datum: &Datum) -> bool {
        match *datum {
            Datum::Text(ref text) => self.text == *text,
            Datum::Integer(integer) => self.integer == Some(integer),
            // The bound itself is within the tolerance, whichever way it was rounded.
            Datum::Real(real) => self.real.is_some_and(|own| {
                (real - own).abs() <= (own.abs() + 1.) * TOLERANCE + rounding(real, own)
            }),
            Datum::Boolean(boolean) => self.boolean == Some(boolean),
            Datum::Other => false,
        }
    }
}

fn real(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|real: &f64| real.is_finite())
}

/// The error that reading or converting these numbers may have left.
pub(crate) fn rounding(one: f64, other: f64) -> f64 {
    let largest = one.abs().max(other.abs());
    if largest.is_finite() { 2. * f64::EPSILON * largest } else { 0. }
}

impl Datum<'_> {
    pub(crate) fn number(&self) -> Option<f64> {
        match *self {
            Self::Text(ref text) => real(text),
            Self::Integer(integer) => Some(integer as f64),
            Self::Real(real) => Some(real),
            Self::Boolean(_) | Self::Other => None,
        }
    }

    pub(crate) fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }
}

impl fmt::Display for Datum<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(&quoted(text)),
            Self::Integer(integer) => integer.fmt(f),
            Self::Real(real) => f.write_str(&words::number(*real)),
            Self::Boolean(boolean) => boolean.fmt(f),
            Self::Other => f.write_str("an object, a list or a select"),
        }
    }
}

/// Finds, among many literals, those that may equal a value. Each literal comes with a number to know it by.
#[derive(Debug, Default)]
pub(crate) struct LiteralIndex {
    by_text: HashMap<String, Vec<usize>>,
    /// Sorted, with the literal's number at the same place in `of_reals`.
    reals: Vec<f64>,
    of_reals: Vec<usize>,
    by_boolean: [Vec<usize>; 2],
}

impl LiteralIndex {
    pub(crate) fn new<'l>(literals: impl IntoIterator<Item = (usize, &'l Literal)>) -> Self {
        let (mut index, mut reals) = (Self::default(), Vec::new());
        for (number, literal) in literals {
            index.by_text.entry(literal.text.clone()).or_default().push(number);
            reals.extend(literal.real.map(|real| (real, number)));
            if let Some(boolean) = literal.boolean {
                index.by_boolean[usize::from(boolean)].push(number);
            }
        }
        reals.sort_by(|one, other| one.0.total_cmp(&other.0));
        (index.reals, index.of_reals) = reals.into_iter().unzip();
        index
    }

    /// The numbers of all that equal `datum`, and perhaps of a few that are close to it.
    pub(crate) fn candidates(&self, datum: &Datum) -> &[usize] {
        let around = |real: f64, margin: f64| {
            let from = self.reals.partition_point(|&it| it < real - margin);
            &self.of_reals
                [from..from + self.reals[from..].partition_point(|&it| it <= real + margin)]
        };
        match *datum {
            Datum::Text(ref text) => self.by_text.get(&**text).map_or(&[], Vec::as_slice),
            Datum::Integer(integer) => around(integer as f64, 0.),
            Datum::Real(real) => around(real, (real.abs() + 1.) * TOLERANCE * 1.001),
            Datum::Boolean(boolean) => &self.by_boolean[usize::from(boolean)],
            Datum::Other => &[],
        }
    }
}
