//! The six kinds of thing that a specification can ask about.

mod attribute;
mod classification;
mod entity;
mod material;
mod part_of;
mod property;

use ifcref_model::{Instance, Value};
use ifcref_words::{self as words, FOUND, FixIn, OTHER, REQUIRED, Sentence};

pub use self::{
    attribute::Attribute, classification::Classification, entity::Entity, material::Material,
    part_of::PartOf, property::Property,
};
pub(crate) use self::{
    part_of::Relation,
    property::{CheckedProperty, CheckedSet, NearMiss},
};
use crate::{
    Cardinality,
    constraint::Constraint,
    literal::Datum,
    subject::{Reading, Subject},
};

/// One thing that is asked of an instance.
#[derive(Debug)]
#[allow(missing_docs)]
pub enum Facet {
    Entity(Entity),
    Attribute(Attribute),
    Classification(Classification),
    Property(Property),
    Material(Material),
    PartOf(PartOf),
}

/// How an instance stands to a facet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    Met,
    /// It has no such value at all.
    Absent,
    /// It has one that is not allowed.
    Wrong,
}

impl Standing {
    fn keeps(self, cardinality: Cardinality) -> bool {
        match cardinality {
            Cardinality::Required => self == Self::Met,
            Cardinality::Optional => self != Self::Wrong,
            Cardinality::Prohibited => self != Self::Met,
        }
    }
}

/// How many of an instance's sets, materials or classifications are looked at to word a failure.
const SAMPLE: usize = 64;

type Data<'s, 'm> = Box<dyn Iterator<Item = Datum<'m>> + 's>;

/// Why an instance fails a requirement.
#[derive(Debug, Default)]
pub struct Failure<'m> {
    /// The value at fault; `None` where it is missing.
    pub at: Option<Value<'m>>,
    /// What was found and what is wanted, as a clause: `Name is "A", but must be "B"`.
    pub clause: Sentence,
    /// What would fix it.
    pub help: String,
    /// Where that is done.
    pub fix_in: FixIn,
}

/// What each facet does. Only a failure is put into words, as most instances pass.
trait Check {
    /// A facet is always asked with the same cardinality, so what is remembered of it need not name that.
    fn is_kept(&self, cardinality: Cardinality, subject: &Subject) -> bool;

    /// Why it is not kept.
    fn failure<'m>(&self, cardinality: Cardinality, subject: &Subject<'m, '_>) -> Failure<'m>;

    /// What it is about, without the values that it allows.
    fn topic(&self) -> String;

    /// What meets it, to follow "an instance".
    fn description(&self) -> String;

    /// The constraint on a value that facets of the same kind and topic all read alike.
    fn on_value(&self) -> Option<&Constraint>;

    /// Each value that may be held against that constraint.
    fn compared<'s, 'm>(&'s self, subject: &'s Subject<'m, '_>) -> Data<'s, 'm>;

    /// The constraint on the value that it asks for.
    fn allowed_values(&self) -> Option<&Constraint> {
        self.on_value()
    }

    /// What an instance that lacks the value altogether has under nearly the right name.
    fn near_miss(&self, _subject: &Subject) -> Option<String> {
        None
    }
}

impl Facet {
    #[inline]
    fn check(&self) -> &dyn Check {
        match self {
            Self::Entity(facet) => facet,
            Self::Attribute(facet) => facet,
            Self::Classification(facet) => facet,
            Self::Property(facet) => facet,
            Self::Material(facet) => facet,
            Self::PartOf(facet) => facet,
        }
    }

    /// What it is about, such as `Pset_DoorCommon.FireRating`. Baselines store this, so its form must not change.
    pub fn topic(&self) -> String {
        self.check().topic()
    }

    /// What meets it, such as `that is an IFCDOOR`.
    pub fn description(&self) -> String {
        self.check().description()
    }

    /// The values that it allows, as a failure's `required` words them and then with nothing left out.
    pub fn allowed_values(&self) -> Option<[String; 2]> {
        self.check().allowed_values().map(|it| [format!("{it}"), format!("{it:#}")])
    }

    pub(crate) fn near_miss(&self, subject: &Subject) -> Option<String> {
        self.check().near_miss(subject)
    }

    /// If there is one, an instance meets it only if that allows one of its [compared](Self::compared) values.
    pub(crate) fn on_value(&self) -> Option<&Constraint> {
        self.check().on_value()
    }

    pub(crate) fn compared<'s, 'm>(&'s self, subject: &'s Subject<'m, '_>) -> Data<'s, 'm> {
        self.check().compared(subject)
    }

    #[inline]
    pub(crate) fn is_kept(&self, cardinality: Cardinality, subject: &Subject) -> bool {
        self.check().is_kept(cardinality, subject)
    }

    pub(crate) fn failure<'m>(
        &self,
        cardinality: Cardinality,
        subject: &Subject<'m, '_>,
    ) -> Failure<'m> {
        self.check().failure(cardinality, subject)
    }
}

impl<'m> Failure<'m> {
    /// `name` has a value that the constraint does not allow.
    fn wrong(name: &str, reading: &Reading<'m>, wanted: &Constraint) -> Self {
        let is_allowed = |text: String| {
            text.parse().is_ok_and(|rounded| wanted.allows(&Datum::Real(rounded)) == Some(true))
        };
        let shown = match reading.datum {
            Datum::Real(real) if is_allowed(words::number(real)) => real.to_string(),
            _ => reading.shown(),
        };
        let hint = aside(wanted.hint(&reading.datum));
        Self {
            at: Some(reading.at),
            clause: Sentence::new(format!("{name} is {FOUND}, but must be {REQUIRED}{hint}"))
                .found(shown)
                .required(wanted),
            help: format!("correct {name}"),
            fix_in: match wanted.is_miswritten_for(&reading.datum) {
                true => FixIn::Requirements,
                false => FixIn::Model,
            },
        }
    }

    /// Says that the value at fault is that of a type, where one edit puts it right for all occurrences.
    fn in_type(self, its_type: Option<Instance>) -> Self {
        let Some(its_type) = its_type else { return self };
        Self {
            clause: self.clause.other(words::known_as(its_type)),
            help: format!("{} in its type, {OTHER}", self.help),
            ..self
        }
    }

    /// `name` has a value that is prohibited.
    fn forbidden(name: &str, at: Option<Value<'m>>, shown: &str) -> Self {
        Self {
            at,
            clause: Sentence::new(format!("{name} is {FOUND}, which is not allowed")).found(shown),
            help: format!("change or remove {name}"),
            ..Self::default()
        }
    }
}

/// Like [`words::some_of`], for the first [`SAMPLE`] of a list that may go on.
fn some_of_first<T>(items: &[T], phrase: impl Fn(&T) -> String) -> String {
    match items {
        [first, second, ..] if items.len() >= SAMPLE => {
            format!("{}, {} and many more", phrase(first), phrase(second))
        }
        _ => words::some_of(items, phrase),
    }
}

/// ` (text)`, or nothing.
fn aside(text: Option<impl AsRef<str>>) -> String {
    text.map_or(String::new(), |text| format!(" ({})", text.as_ref()))
}

/// `state`, then `, and must be "A"` if a value is wanted, and then the hint.
fn lacking(state: &str, wanted: Option<&Constraint>, hint: Option<String>) -> Sentence {
    let demand = wanted.map(|_| format!(", and must be {REQUIRED}")).unwrap_or_default();
    let words = [state, &demand, &aside(hint)].concat();
    Sentence { required: wanted.map(Constraint::to_string), ..Sentence::new(words) }
}

/// `is "A"`, or `is set`.
fn is_value(wanted: Option<&Constraint>) -> String {
    wanted.map_or("is set".to_owned(), |wanted| format!("is {wanted}"))
}
