//! What an IDS allows in one place: a simple value or a restriction.

use std::{
    cmp::Ordering,
    fmt,
    ops::{Range, RangeInclusive},
    sync::{Arc, OnceLock},
};

use foldhash::HashMap;
use ifcref_words::{self as words, count, folded, joined, quoted};

use crate::{
    literal::{Datum, Literal, LiteralIndex, rounding},
    pattern::Patterns,
    temporal::Temporal,
};

/// So many choices are quicker to try than to look up.
const FEW: usize = 8;
/// How many choices or patterns a message lists.
const LISTED: usize = 8;

const BOOLEAN_CASE: &str = "the IDS is at fault: since version 1.0, booleans are in lower case";
const INTEGER_POINT: &str = "the IDS is at fault: an integer has no decimal point";

/// A value must meet each kind of part that is given: one of the choices, one of the patterns, and all bounds.
#[derive(Debug)]
pub(crate) struct Constraint {
    pub(crate) choices: Vec<Literal>,
    index: OnceLock<Box<LiteralIndex>>,
    /// The place of a choice, by its text in lower case and without spaces.
    by_likeness: OnceLock<HashMap<String, usize>>,
    /// Its short form in words, which each failing instance repeats.
    phrase: OnceLock<String>,
    pub(crate) patterns: Option<Arc<Patterns>>,
    pub(crate) bounds: Vec<Bound>,
    pub(crate) length: Option<RangeInclusive<usize>>,
    pub(crate) at: Range<usize>,
}

#[derive(Debug)]
pub(crate) struct Bound {
    text: String,
    limit: BoundValue,
    /// How a value must compare with the limit.
    side: Ordering,
    is_inclusive: bool,
}

#[derive(Clone, Copy, Debug)]
enum BoundValue {
    Number(f64),
    Temporal(Temporal),
}

impl Bound {
    /// `None` if the text is no number, date, time or duration.
    pub(crate) fn new(text: &str, side: Ordering, is_inclusive: bool) -> Option<Self> {
        let limit = match text.trim().parse::<f64>() {
            Ok(number) if !number.is_nan() => BoundValue::Number(number),
            _ => BoundValue::Temporal(Temporal::parse(text)?),
        };
        Some(Self { text: text.to_owned(), limit, side, is_inclusive })
    }

    /// `None` if the value cannot be compared with the limit.
    fn allows(&self, datum: &Datum) -> Option<bool> {
        let is_allowed =
            |order| order == self.side || self.is_inclusive && order == Ordering::Equal;
        match self.limit {
            BoundValue::Temporal(limit) => {
                Temporal::parse(datum.text()?)?.compares(limit, is_allowed)
            }
            BoundValue::Number(limit) => {
                let own = datum.number()?;
                let is_equal = (own - limit).abs() <= rounding(own, limit);
                Some(is_allowed(if is_equal { Ordering::Equal } else { own.total_cmp(&limit) }))
            }
        }
    }
}

impl Constraint {
    pub(crate) fn new(choices: Vec<Literal>, at: Range<usize>) -> Self {
        let (index, by_likeness, phrase) = Default::default();
        Self {
            choices,
            index,
            by_likeness,
            phrase,
            patterns: None,
            bounds: Vec::new(),
            length: None,
            at,
        }
    }

    /// The one text that it allows, if it is as simple as that.
    pub(crate) fn exact(&self) -> Option<&str> {
        let is_simple = self.patterns.is_none() && self.bounds.is_empty() && self.length.is_none();
        match &self.choices[..] {
            [only] if is_simple => Some(&only.text),
            _ => None,
        }
    }

    /// Whether values must be on this `side` of something: `Greater` for a lowest value.
    pub(crate) fn is_bounded(&self, side: Ordering) -> bool {
        let is_infinite =
            |it: &Bound| matches!(it.limit, BoundValue::Number(it) if it.is_infinite());
        self.bounds.iter().any(|bound| bound.side == side && !is_infinite(bound))
    }

    /// A closed range that holds every number that it allows, if it has bounds on numbers.
    pub(crate) fn range(&self) -> Option<[f64; 2]> {
        let end = |side: Ordering, outwards: f64| {
            self.bounds.iter().find_map(|bound| match bound.limit {
                BoundValue::Number(limit) if bound.side == side => {
                    Some(limit + outwards * 2. * rounding(limit, limit))
                }
                _ => None,
            })
        };
        let (low, high) = (end(Ordering::Greater, -1.), end(Ordering::Less, 1.));
        low.or(high).map(|_| [low.unwrap_or(f64::NEG_INFINITY), high.unwrap_or(f64::INFINITY)])
    }

    fn sources(&self) -> &[String] {
        self.patterns.as_ref().map_or(&[], |patterns| &patterns.sources)
    }

    fn is_choice(&self, datum: &Datum) -> bool {
        if self.choices.len() <= FEW {
            return self.choices.iter().any(|choice| choice.equals(datum));
        }
        let index = self.index.get_or_init(|| LiteralIndex::new((0..).zip(&self.choices)).into());
        index.candidates(datum).iter().any(|&place| self.choices[place].equals(datum))
    }

    /// `None` if a pattern backtracked too often to tell.
    #[inline]
    pub(crate) fn allows(&self, datum: &Datum) -> Option<bool> {
        let fits = (self.choices.is_empty() || self.is_choice(datum))
            && *datum != Datum::Other
            && self.bounds.iter().all(|bound| bound.allows(datum) == Some(true))
            && self.length.as_ref().is_none_or(|length| {
                datum.text().is_some_and(|text| length.contains(&text.chars().count()))
            });
        match (&self.patterns, datum.text()) {
            (Some(patterns), Some(text)) if fits => patterns.matches(text),
            (patterns, _) => Some(fits && patterns.is_none()),
        }
    }

    /// What keeps a text from being allowed, if it is only its letter case or spaces.
    pub(crate) fn near_miss(&self, text: &str) -> Option<&'static str> {
        const LONGEST: usize = 4096;
        let allows = |text: &str| self.allows(&Datum::Text(text.into())) == Some(true);
        if text.len() > LONGEST || allows(text) {
            return None;
        }
        if allows(text.trim()) {
            return Some("it has a space at its start or end");
        }
        let places = self.by_likeness.get_or_init(|| {
            self.choices.iter().map(|choice| folded(&choice.text)).zip(0..).collect()
        });
        let choice = &self.choices[*places.get(&folded(text))?].text;
        let letters = |text| str::split_whitespace(text).flat_map(str::chars);
        allows(choice).then(|| match letters(choice).eq(letters(text)) {
            true => "only spaces differ",
            false if choice.to_lowercase() == text.to_lowercase() => "only the letter case differs",
            false => "only the letter case and spaces differ",
        })
    }

    /// The choice that a text which is not allowed may be a slip for.
    pub(crate) fn nearest(&self, text: &str) -> Option<&str> {
        const COMPARED: usize = 256;
        let choices = self.choices.iter().take(COMPARED).map(|choice| &*choice.text);
        words::nearest(text, choices).filter(|choice| *choice != text)
    }

    /// Why a value is not allowed, where a reader could not tell from the two.
    pub(crate) fn hint(&self, datum: &Datum) -> Option<String> {
        self.obstacle(datum).map(str::to_owned).or_else(|| {
            let nearest = self.nearest(datum.text().filter(|_| self.choices.len() > LISTED)?)?;
            Some(format!("the nearest is {}", quoted(nearest)))
        })
    }

    /// Whether only a slip of the IDS's author keeps a value from being allowed.
    pub(crate) fn is_miswritten_for(&self, datum: &Datum) -> bool {
        matches!(self.obstacle(datum), Some(BOOLEAN_CASE | INTEGER_POINT))
    }

    fn obstacle(&self, datum: &Datum) -> Option<&'static str> {
        if let Some(bound) = self.bounds.iter().find(|bound| bound.allows(datum).is_none()) {
            return Some(match bound.limit {
                BoundValue::Temporal(limit) => limit.obstacle(datum.text().unwrap_or_default()),
                BoundValue::Number(_) => "it is no number",
            });
        }
        let mut listed = self.choices.iter().take(FEW);
        match *datum {
            Datum::Text(ref text) => self.near_miss(text).or_else(|| {
                let looks_equal =
                    |it: &Literal| it.text != *text && quoted(&it.text) == quoted(text);
                listed.any(looks_equal).then_some("they differ further on")
            }),
            Datum::Other => None,
            _ if self.patterns.is_some() || self.length.is_some() => Some("it is no text"),
            Datum::Boolean(own) => listed
                .any(|it| it.boolean.is_none() && it.text.eq_ignore_ascii_case(&own.to_string()))
                .then_some(BOOLEAN_CASE),
            Datum::Integer(own) => listed
                .any(|it| it.integer.is_none() && it.real == Some(own as f64))
                .then_some(INTEGER_POINT),
            Datum::Real(_) => None,
        }
    }

    /// Its choices and patterns, in a form that does not depend on their order or on any wording.
    pub(crate) fn key(&self) -> String {
        let texts = self.choices.iter().map(|it| &it.text).chain(self.sources());
        let mut parts = Vec::from_iter(texts.map(String::as_str));
        parts.sort_unstable();
        parts.join("|")
    }

    /// It as a name: `FireRating`, or `[text that matches "Fire.*"]`.
    pub(crate) fn as_name(&self) -> String {
        self.exact().map_or_else(|| format!("[{self}]"), |name| words::excerpt(name.as_bytes()))
    }
}

/// What follows "must be". The alternate form leaves nothing out.
impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match f.alternate() {
            true => f.write_str(
                &self.in_words(usize::MAX, |text| format!("\"{}\"", words::printable(text))),
            ),
            false => f.write_str(self.phrase.get_or_init(|| self.in_words(LISTED, quoted))),
        }
    }
}

impl Constraint {
    fn in_words(&self, most: usize, quoted: fn(&str) -> String) -> String {
        let mut listed = self.choices.iter().take(most).map(|choice| quoted(&choice.text));
        let choices = match self.choices.len() {
            0 | 1 => listed.next(),
            number => {
                let more = (number > most).then(|| format!("{} more", number - most));
                Some(format!("one of {}", joined(listed.chain(more), "or")))
            }
        };
        let patterns = self.sources().iter().take(most).map(|source| quoted(source));
        let patterns = (self.patterns.is_some())
            .then(|| format!("text that matches {}", joined(patterns, "or")));
        let bounds = self.bounds.iter().map(|bound| {
            let relation = match (bound.side, bound.is_inclusive) {
                (Ordering::Less, true) => "at most",
                (Ordering::Less, false) => "less than",
                (_, true) => "at least",
                (_, false) => "more than",
            };
            format!("{relation} {}", words::excerpt(bound.text.as_bytes()))
        });
        let length = self.length.as_ref().map(|length| match (*length.start(), *length.end()) {
            (least, usize::MAX) => format!("at least {} long", count(least, "character")),
            (least, most) if least == most => format!("{} long", count(most, "character")),
            (least, most) => format!("{least} to {most} characters long"),
        });
        let parts: Vec<_> =
            choices.into_iter().chain(patterns).chain(bounds).chain(length).collect();
        if parts.is_empty() { "a plain value".to_owned() } else { joined(parts, "and") }
    }
}
