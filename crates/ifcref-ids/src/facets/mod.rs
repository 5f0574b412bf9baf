//! The six kinds of thing that a specification can ask about.

mod attribute;
mod classification;
mod entity;
mod material;
mod part_of;
mod property;

use ifcref_model::Value;

pub(crate) use self::part_of::Relation;
pub use self::{
    attribute::Attribute, classification::Classification, entity::Entity, material::Material,
    part_of::PartOf, property::Property,
};
use crate::{
    Cardinality,
    constraint::{Constraint, Datum, Literal},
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

/// Why an instance fails a requirement.
#[derive(Debug)]
pub struct Failure<'m> {
    /// The value at fault; `None` where it is missing.
    pub at: Option<Value<'m>>,
    /// What was found and what is wanted, as a clause: `Name is "A", but must be "B"`.
    pub clause: String,
    /// What would fix it.
    pub help: String,
}

/// What each facet does. Only a failure is put into words, as most instances pass.
trait Check {
    fn standing(&self, subject: &Subject) -> Standing;

    /// Why the subject does not meet it or, if it does, what it has that a prohibition forbids.
    fn failure<'m>(&self, subject: &Subject<'m, '_>) -> Failure<'m>;

    /// What it is about, without the values that it allows.
    fn topic(&self) -> String;

    /// What meets it, to follow "an instance".
    fn description(&self) -> String;

    /// The constraint on a value that facets of the same kind and topic all read alike.
    fn on_value(&self) -> Option<&Constraint>;

    /// Each value that may be held against that constraint.
    fn compared<'m>(&self, subject: &Subject<'m, '_>) -> Vec<Datum<'m>>;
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

    /// If there are any, an instance meets it only if one of its [compared](Self::compared) values is among them.
    pub(crate) fn choices(&self) -> &[Literal] {
        self.check().on_value().map_or(&[], |constraint| &constraint.choices)
    }

    pub(crate) fn compared<'m>(&self, subject: &Subject<'m, '_>) -> Vec<Datum<'m>> {
        self.check().compared(subject)
    }

    #[inline]
    pub(crate) fn is_kept(&self, cardinality: Cardinality, subject: &Subject) -> bool {
        let standing = self.check().standing(subject);
        match cardinality {
            Cardinality::Required => standing == Standing::Met,
            Cardinality::Optional => standing != Standing::Wrong,
            Cardinality::Prohibited => standing != Standing::Met,
        }
    }

    pub(crate) fn failure<'m>(&self, subject: &Subject<'m, '_>) -> Failure<'m> {
        self.check().failure(subject)
    }
}

impl<'m> Failure<'m> {
    /// `name` has a value that the constraint does not allow.
    fn wrong(name: &str, reading: &Reading<'m>, wanted: &Constraint) -> Self {
        let near_miss =
            if let Datum::Text(text) = &reading.datum { wanted.near_miss(text) } else { None };
        Self {
            at: Some(reading.at),
            clause: format!(
                "{name} is {}, but must be {wanted}{}",
                reading.shown(),
                aside(near_miss)
            ),
            help: format!("correct {name}"),
        }
    }

    /// `name` has a value that is prohibited.
    fn forbidden(name: &str, at: Option<Value<'m>>, shown: &str) -> Self {
        Self {
            at,
            clause: format!("{name} is {shown}, which is not allowed"),
            help: format!("change or remove {name}"),
        }
    }
}

/// ` (text)`, or nothing.
fn aside(text: Option<impl AsRef<str>>) -> String {
    text.map_or(String::new(), |text| format!(" ({})", text.as_ref()))
}

/// `, and must be "A"`, or nothing.
fn and_must_be(wanted: Option<&Constraint>) -> String {
    wanted.map_or(String::new(), |wanted| format!(", and must be {wanted}"))
}

/// `is "A"`, or `is set`.
fn is_value(wanted: Option<&Constraint>) -> String {
    wanted.map_or("is set".to_owned(), |wanted| format!("is {wanted}"))
}
