//! A property or quantity of an instance or of its type.

use std::borrow::Cow;

use foldhash::HashSet;
use ifcref_model::{
    Instance,
    prelude::*,
    views::properties,
    words::{self, quoted, some_of},
};
use ifcref_schema::{AttributeName, Name, a, e};

use super::*;

/// Asks each set with a matching name for a property with a matching name, and that each such property is allowed.
#[derive(Debug)]
pub struct Property {
    pub(crate) set: Constraint,
    pub(crate) name: Constraint,
    pub(crate) value: Option<Constraint>,
    /// The keyword of the type that its values must have, and where the IDS gives it.
    pub(crate) data_type: Option<(String, std::ops::Range<usize>)>,
}

/// A property that an instance has.
struct Found<'m> {
    name: Cow<'m, str>,
    /// Those of its values that are not empty.
    readings: Vec<Reading<'m>>,
    /// Where its value is, or would be.
    at: Value<'m>,
}

/// What is amiss in one set.
enum Fault<'m> {
    Missing,
    Empty(Found<'m>),
    DataType(Found<'m>),
    /// With the value that is not allowed.
    Value(Found<'m>, Reading<'m>),
}

/// The attributes that hold a property's values, each with the one that holds their unit.
const VALUES: [(AttributeName, AttributeName); 8] = [
    (a::NominalValue, a::Unit),
    (a::EnumerationValues, a::Unit),
    (a::ListValues, a::Unit),
    (a::UpperBoundValue, a::Unit),
    (a::LowerBoundValue, a::Unit),
    (a::SetPointValue, a::Unit),
    (a::DefiningValues, a::DefiningUnit),
    (a::DefinedValues, a::DefinedUnit),
];

/// The attributes of IfcRoot, which come before the properties of a predefined set.
const ROOT_ATTRIBUTES: usize = 4;

/// The properties of one set whose names are wanted.
fn members<'m>(
    set: Instance<'m>,
    is_wanted: impl Fn(&str) -> bool,
    subject: &Subject<'m, '_>,
) -> Vec<Found<'m>> {
    let list = properties::members(set);
    if list.written().is_none() {
        let attributes = set
            .declaration()
            .filter(|_| set.is(e::IfcRoot))
            .map_or(&[][..], |entity| &entity.attributes[ROOT_ATTRIBUTES..]);
        let wanted = attributes
            .iter()
            .filter(|it| is_wanted(it.name.as_str()))
            .map(|it| (it, set.get(it.name)));
        return wanted
            .map(|(it, at)| Found {
                name: it.name.as_str().into(),
                readings: Vec::from_iter(subject.read(at, Some(it.kind), None)),
                at,
            })
            .collect();
    }
    let named = list
        .instances()
        .filter_map(|it| Some((it.get(a::Name).text().filter(|name| is_wanted(name))?, it)));
    named.map(|(name, it)| read(it, name, subject)).collect()
}

fn read<'m>(it: Instance<'m>, name: Cow<'m, str>, subject: &Subject<'m, '_>) -> Found<'m> {
    const QUANTITY_VALUE: usize = 3;
    let quantity = it
        .declaration()
        .filter(|_| it.is(e::IfcPhysicalSimpleQuantity))
        .and_then(|entity| entity.attributes.get(QUANTITY_VALUE));
    if let Some(attribute) = quantity {
        let at = it.get(attribute.name);
        return Found {
            name,
            readings: Vec::from_iter(subject.read(
                at,
                Some(attribute.kind),
                it.get(a::Unit).instance(),
            )),
            at,
        };
    }
    let (mut readings, mut first) = (Vec::new(), None);
    let columns =
        if it.entity() == e::IfcPropertySingleValue { &VALUES[..1] } else { &VALUES[1..] };
    for (at, unit) in columns
        .iter()
        .map(|&(values, unit)| (it.get(values), unit))
        .filter(|(at, _)| at.written().is_some())
    {
        let unit = it
            .get(unit)
            .instance()
            .or_else(|| it.get(a::EnumerationReference).get(a::Unit).instance());
        let read = |value| subject.read(value, None, unit);
        match at.keyword() {
            Some(_) => readings.extend(read(at)),
            None => readings.extend(at.members().filter_map(read)),
        }
        first.get_or_insert(at);
    }
    Found { name, readings, at: first.unwrap_or(it.get(a::Name)) }
}

impl Property {
    /// The name of each matching set, with its matching properties. One of the instance's own overrides that of its type.
    fn sets<'m, 's>(&self, subject: &'s Subject<'m, '_>) -> Vec<(&'s str, Vec<Found<'m>>)> {
        let mut matching = Vec::from_iter(
            subject.sets().iter().filter(|(name, _)| subject.allows_text(&self.set, name)),
        );
        matching.sort_by_key(|(name, _)| name);
        let merged = matching.chunk_by(|one, next| one.0 == next.0).map(|alike| {
            let mut found = Vec::from_iter(alike.iter().flat_map(|(_, set)| {
                members(*set, |name| subject.allows_text(&self.name, name), subject)
            }));
            if found.len() > 1 {
                let mut seen = HashSet::default();
                found.retain(|it| seen.insert(it.name.clone()));
            }
            (&*alike[0].0, found)
        });
        merged.collect()
    }

    /// The first property of a set if all are as they should be.
    fn judge<'m>(
        &self,
        found: Vec<Found<'m>>,
        subject: &Subject,
    ) -> Result<Found<'m>, Box<Fault<'m>>> {
        let (mut met, mut empty) = (None, None);
        for it in found {
            let has_type = |reading: &&Reading| {
                self.data_type
                    .as_ref()
                    .is_none_or(|(wanted, _)| reading.data_type.map(Name::keyword) == Some(wanted))
            };
            let mut typed = it.readings.iter().filter(has_type);
            let Some(first) = typed.clone().next() else {
                if !it.readings.is_empty() {
                    return Err(Fault::DataType(it).into());
                }
                empty.get_or_insert(it);
                continue;
            };
            // All of several values must lie in a range, but one is enough to match anything else.
            let odd = match &self.value {
                Some(range) if !range.bounds.is_empty() => {
                    typed.find(|reading| !subject.allows(range, &reading.datum))
                }
                Some(wanted) => Some(first)
                    .filter(|_| !typed.any(|reading| subject.allows(wanted, &reading.datum))),
                None => None,
            };
            if let Some(odd) = odd.cloned() {
                return Err(Fault::Value(it, odd).into());
            }
            met.get_or_insert(it);
        }
        met.ok_or_else(|| empty.map_or(Fault::Missing, Fault::Empty).into())
    }

    fn missing<'m>(&self, set: Option<&str>, subject: &Subject<'m, '_>) -> Failure<'m> {
        let set = set.map_or(self.set.as_name(), |set| words::excerpt(set.as_bytes()));
        let name = self.name.as_name();
        let clause = format!(
            "{set}.{name} is missing{}{}",
            and_must_be(self.value.as_ref()),
            aside(self.near_miss(subject))
        );
        let kind = self.data_type.as_ref().map_or(String::new(), |(kind, _)| {
            format!(", as an {}", words::excerpt(kind.as_bytes()))
        });
        Failure {
            at: None,
            clause,
            help: format!("add {name} to the set {set} of it or its type{kind}"),
        }
    }

    /// Where the subject has something that the author probably meant.
    fn near_miss(&self, subject: &Subject) -> Option<String> {
        let wanted = self.name.exact()?;
        let is_alike = |name: &str| name.trim().eq_ignore_ascii_case(wanted.trim());
        subject.sets().iter().find_map(|(set_name, set)| {
            let is_own = subject.allows_text(&self.set, set_name);
            let mut names =
                properties::members(*set).instances().filter_map(|it| it.get(a::Name).text());
            let name = names.find(|name| is_alike(name))?;
            Some(match (is_own, self.set.near_miss(set_name)) {
                (true, _) => {
                    format!("the set has {}, where {}", quoted(&name), self.name.near_miss(&name)?)
                }
                (false, Some(miss)) => {
                    format!("it is in the set {}, where {miss}", quoted(set_name))
                }
                (false, None) => format!("the set {} has {}", quoted(set_name), quoted(&name)),
            })
        })
    }
}

impl Check for Property {
    fn standing(&self, subject: &Subject) -> Standing {
        let sets = self.sets(subject);
        let mut standing = if sets.is_empty() { Standing::Absent } else { Standing::Met };
        for (_, found) in sets {
            match self.judge(found, subject).map_err(|fault| *fault) {
                Ok(_) => {}
                Err(Fault::Missing | Fault::Empty(_)) => standing = Standing::Absent,
                Err(_) => return Standing::Wrong,
            }
        }
        standing
    }

    fn failure<'m>(&self, subject: &Subject<'m, '_>) -> Failure<'m> {
        let judged = self
            .sets(subject)
            .into_iter()
            .map(|(set, found)| (set, self.judge(found, subject).map_err(|fault| *fault)));
        let rank = |outcome: &Result<Found, Fault>| match outcome {
            Err(Fault::DataType(_) | Fault::Value(..)) => 0,
            Err(_) => 1,
            Ok(_) => 2,
        };
        let Some((set, outcome)) = judged.min_by_key(|(_, outcome)| rank(outcome)) else {
            return self.missing(None, subject);
        };
        let name_of = |found: &Found| {
            [set, &found.name].map(|part| words::excerpt(part.as_bytes())).join(".")
        };
        match outcome {
            Ok(found) => Failure::forbidden(
                &name_of(&found),
                Some(found.at),
                &some_of(&found.readings, Reading::shown),
            ),
            Err(Fault::Missing) => self.missing(Some(set), subject),
            Err(Fault::Empty(found)) => {
                let name = name_of(&found);
                Failure {
                    at: Some(found.at),
                    clause: format!("{name} has no value{}", and_must_be(self.value.as_ref())),
                    help: format!("fill in {name}"),
                }
            }
            Err(Fault::DataType(found)) => {
                let (name, wanted) = (
                    name_of(&found),
                    self.data_type
                        .as_ref()
                        .map_or(String::new(), |(kind, _)| words::excerpt(kind.as_bytes())),
                );
                let actual = found.readings[0].data_type.map_or("untyped value", Name::keyword);
                Failure {
                    at: Some(found.at),
                    clause: format!("{name} is an {actual}, but must be an {wanted}"),
                    help: format!("map {name} to that type in the export settings"),
                }
            }
            Err(Fault::Value(found, odd)) => Failure::wrong(
                &name_of(&found),
                &odd,
                self.value.as_ref().expect("only a constraint rejects a value"),
            ),
        }
    }

    fn on_value(&self) -> Option<&Constraint> {
        self.set.exact().and(self.name.exact()).and(self.value.as_ref())
    }

    fn compared<'m>(&self, subject: &Subject<'m, '_>) -> Vec<Datum<'m>> {
        let found = self.sets(subject).into_iter().flat_map(|(_, found)| found);
        found.flat_map(|it| it.readings).map(|reading| reading.datum).collect()
    }

    fn topic(&self) -> String {
        format!("{}.{}", self.set.key(), self.name.key())
    }

    fn description(&self) -> String {
        format!(
            "whose {}.{} {}",
            self.set.as_name(),
            self.name.as_name(),
            is_value(self.value.as_ref())
        )
    }
}
