//! What an IDS allows in one place: a simple value or a restriction.

use std::{
    borrow::Cow,
    cmp::Ordering,
    fmt,
    ops::{Range, RangeInclusive},
    sync::Arc,
};

use foldhash::HashSet;
use ifcref_model::words::{self, count, joined, quoted};

use crate::pattern::Pattern;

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

/// A value must meet each kind of part that is given, and one of the parts of that kind.
#[derive(Debug)]
pub(crate) struct Constraint {
    pub(crate) choices: Vec<Literal>,
    /// The texts of the choices, where they are many.
    texts: Option<HashSet<String>>,
    pub(crate) patterns: Vec<Arc<Pattern>>,
    pub(crate) bounds: Vec<Bound>,
    pub(crate) length: Option<RangeInclusive<usize>>,
    pub(crate) at: Range<usize>,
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

#[derive(Debug)]
pub(crate) struct Bound {
    pub(crate) limit: Literal,
    /// How a value must compare with the limit.
    pub(crate) side: Ordering,
    pub(crate) is_inclusive: bool,
}

impl Literal {
    pub(crate) fn new(text: &str, at: Range<usize>) -> Self {
        let boolean = match text.trim() {
            "true" | "True" | "1" => Some(true),
            "false" | "False" | "0" => Some(false),
            _ => None,
        };
        Self {
            text: text.to_owned(),
            integer: text.trim().parse().ok(),
            real: real(text),
            boolean,
            at,
        }
    }

    pub(crate) fn is_duration(&self) -> bool {
        seconds(&self.text).is_some()
    }

    fn equals(&self, datum: &Datum) -> bool {
        const TOLERANCE: f64 = 1e-6;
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

/// The length of a duration such as `P1DT2H30M`, with a month and a year at their averages.
fn seconds(duration: &str) -> Option<f64> {
    const DAY: f64 = 86_400.;
    const OF_DATE: [(char, f64); 4] =
        [('Y', 365.2425 * DAY), ('M', 30.436_875 * DAY), ('W', 7. * DAY), ('D', DAY)];
    const OF_TIME: [(char, f64); 3] = [('H', 3600.), ('M', 60.), ('S', 1.)];
    let (sign, unsigned) = duration.strip_prefix('-').map_or((1., duration), |rest| (-1., rest));
    let parts = unsigned.strip_prefix('P').filter(|parts| !parts.is_empty())?;
    let (date, time) = parts.split_once('T').unwrap_or((parts, ""));
    let sum = |mut rest: &str, units: &[(char, f64)]| {
        let mut sum = 0.;
        for &(letter, length) in units {
            if let Some((number, after)) = rest.split_once(letter) {
                (sum, rest) = (sum + real(number)? * length, after);
            }
        }
        rest.is_empty().then_some(sum)
    };
    Some(sign * (sum(date, &OF_DATE)? + sum(time, &OF_TIME)?))
}

/// The error that reading or converting these numbers may have left.
fn rounding(one: f64, other: f64) -> f64 {
    2. * f64::EPSILON * one.abs().max(other.abs())
}

impl Bound {
    fn allows(&self, datum: &Datum) -> bool {
        let order = match (datum, self.limit.real) {
            (Datum::Text(text), None) if self.limit.is_duration() => seconds(text)
                .partial_cmp(&seconds(&self.limit.text))
                .filter(|_| seconds(text).is_some()),
            // Dates and times are in order as text.
            (Datum::Text(text), None) => Some((**text).cmp(&self.limit.text)),
            (_, limit) => datum.number().zip(limit).map(|(own, limit)| {
                match (own - limit).abs() <= rounding(own, limit) {
                    true => Ordering::Equal,
                    false => own.total_cmp(&limit),
                }
            }),
        };
        order == Some(self.side) || self.is_inclusive && order == Some(Ordering::Equal)
    }
}

impl Datum<'_> {
    fn number(&self) -> Option<f64> {
        match *self {
            Self::Text(ref text) => real(text),
            Self::Integer(integer) => Some(integer as f64),
            Self::Real(real) => Some(real),
            Self::Boolean(_) | Self::Other => None,
        }
    }
}

impl Constraint {
    pub(crate) fn new(choices: Vec<Literal>, at: Range<usize>) -> Self {
        const FEW: usize = 8;
        let texts = (choices.len() > FEW)
            .then(|| choices.iter().map(|choice| choice.text.clone()).collect());
        Self { choices, texts, patterns: Vec::new(), bounds: Vec::new(), length: None, at }
    }

    /// The one text that it allows, if it is as simple as that.
    pub(crate) fn exact(&self) -> Option<&str> {
        match &self.choices[..] {
            [only]
                if self.patterns.is_empty() && self.bounds.is_empty() && self.length.is_none() =>
            {
                Some(&only.text)
            }
            _ => None,
        }
    }

    /// `None` if a pattern backtracked too often to tell.
    #[inline]
    pub(crate) fn allows(&self, datum: &Datum) -> Option<bool> {
        let text = if let Datum::Text(text) = datum { Some(&**text) } else { None };
        let is_choice = match self.texts.as_ref().zip(text) {
            Some((texts, text)) => texts.contains(text),
            None => {
                self.choices.is_empty() || self.choices.iter().any(|choice| choice.equals(datum))
            }
        };
        let fits = is_choice
            && *datum != Datum::Other
            && self.bounds.iter().all(|bound| bound.allows(datum))
            && self.length.as_ref().is_none_or(|length| {
                text.is_some_and(|text| length.contains(&text.chars().count()))
            });
        if !fits || self.patterns.is_empty() {
            return Some(fits);
        }
        let Some(text) = text else { return Some(false) };
        self.patterns
            .iter()
            .map(|pattern| pattern.matches(text))
            .find(|matches| *matches != Some(false))
            .unwrap_or(Some(false))
    }

    /// What keeps a text from being allowed, if it is only its letter case or spaces.
    pub(crate) fn near_miss(&self, text: &str) -> Option<&'static str> {
        let allows = |text: &str| self.allows(&Datum::Text(text.into())) == Some(true);
        let has_choice =
            |alike: &dyn Fn(&str) -> bool| self.choices.iter().any(|choice| alike(&choice.text));
        let unspaced = |text: &str| String::from_iter(text.split_whitespace());
        let (lower, joined) = (text.to_lowercase(), unspaced(text));
        if text.trim() != text && allows(text.trim()) {
            Some("it has a space at its start or end")
        } else if has_choice(&|choice| choice.len() == text.len() && choice.to_lowercase() == lower)
        {
            Some("only the letter case differs")
        } else {
            has_choice(&|choice| choice.split_whitespace().flat_map(str::bytes).eq(joined.bytes()))
                .then_some("only spaces differ")
        }
    }

    /// Its choices and patterns, in a form that does not depend on their order or on any wording.
    pub(crate) fn key(&self) -> String {
        let mut parts = Vec::from_iter(
            self.choices
                .iter()
                .map(|it| &*it.text)
                .chain(self.patterns.iter().map(|it| &*it.source)),
        );
        parts.sort_unstable();
        parts.join("|")
    }

    /// It as a name: `FireRating`, or `[text that matches "Fire.*"]`.
    pub(crate) fn as_name(&self) -> String {
        self.exact().map_or_else(|| format!("[{self}]"), |name| words::excerpt(name.as_bytes()))
    }
}

/// What follows "must be".
impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const LISTED: usize = 8;
        let mut listed = self.choices.iter().take(LISTED).map(|choice| quoted(&choice.text));
        let choices = match self.choices.len() {
            0 | 1 => listed.next(),
            number => Some(format!(
                "one of {}",
                joined(
                    listed.chain((number > LISTED).then(|| format!("{} more", number - LISTED))),
                    "or"
                )
            )),
        };
        let patterns = self.patterns.iter().take(LISTED).map(|pattern| quoted(&pattern.source));
        let patterns = (!self.patterns.is_empty())
            .then(|| format!("text that matches {}", joined(patterns, "or")));
        let bounds = self.bounds.iter().map(|bound| {
            let relation = match (bound.side, bound.is_inclusive) {
                (Ordering::Less, true) => "at most",
                (Ordering::Less, false) => "less than",
                (_, true) => "at least",
                (_, false) => "more than",
            };
            format!("{relation} {}", words::excerpt(bound.limit.text.as_bytes()))
        });
        let length = self.length.as_ref().map(|length| match (*length.start(), *length.end()) {
            (least, usize::MAX) => format!("at least {} long", count(least, "character")),
            (least, most) if least == most => format!("{} long", count(most, "character")),
            (least, most) => format!("{least} to {most} characters long"),
        });
        let parts: Vec<_> =
            choices.into_iter().chain(patterns).chain(bounds).chain(length).collect();
        f.write_str(&if parts.is_empty() {
            "a plain value".to_owned()
        } else {
            joined(parts, "and")
        })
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
