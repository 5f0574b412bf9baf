//! An explicit attribute of an instance.

use ifcref_model::prelude::*;
use ifcref_schema::{self as schema, NameSet, Release, Type};

use super::*;

/// Asks for a value in some attribute with a matching name, and that each such value is allowed.
#[derive(Debug)]
pub struct Attribute {
    pub(crate) name: Constraint,
    pub(crate) value: Option<Constraint>,
}

impl Attribute {
    /// The entities that have such an attribute.
    pub(crate) fn candidates(&self, release: Release) -> NameSet {
        let is_named = |attribute: &schema::Attribute| {
            self.name.allows(&Datum::Text(attribute.name.as_str().into())) != Some(false)
        };
        release
            .schema()
            .entities()
            .filter(|entity| entity.attributes.iter().any(is_named))
            .map(|entity| entity.name)
            .collect()
    }

    /// Each attribute with a matching name, its value, and what that reads as.
    fn values<'m>(
        &self,
        subject: &Subject<'m, '_>,
    ) -> impl Iterator<Item = (&'static str, Value<'m>, Option<Reading<'m>>)> {
        let attributes = subject.it.declaration().map_or(&[][..], |entity| entity.attributes);
        attributes
            .iter()
            .filter(|attribute| subject.allows_text(&self.name, attribute.name.as_str()))
            .map(|attribute| {
                let value = subject.it.get(attribute.name);
                let reading =
                    subject.read(value, Some(attribute.kind), None).map(|reading| match attribute
                        .kind
                        .base()
                    {
                        Type::Select(_) => Reading { datum: Datum::Other, ..reading },
                        _ => reading,
                    });
                (attribute.name.as_str(), value, reading)
            })
    }

    fn allows(&self, reading: &Reading, subject: &Subject) -> bool {
        self.value.as_ref().is_none_or(|wanted| subject.allows(wanted, &reading.datum))
    }
}

impl Check for Attribute {
    fn standing(&self, subject: &Subject) -> Standing {
        let mut standing = Standing::Absent;
        for (_, value, reading) in self.values(subject) {
            standing = match reading {
                Some(reading) if !self.allows(&reading, subject) => return Standing::Wrong,
                Some(_) => Standing::Met,
                // An empty value is there, so it fails an optional requirement too.
                None if value.is_set() && standing == Standing::Absent => Standing::Wrong,
                None => standing,
            };
        }
        standing
    }

    fn failure<'m>(&self, subject: &Subject<'m, '_>) -> Failure<'m> {
        let readings = Vec::from_iter(
            self.values(subject).filter_map(|(name, _, reading)| Some((name, reading?))),
        );
        if let Some(((name, reading), wanted)) = readings
            .iter()
            .find(|(_, reading)| !self.allows(reading, subject))
            .zip(self.value.as_ref())
        {
            return Failure::wrong(name, reading, wanted);
        }
        if let Some((name, reading)) = readings.first() {
            return Failure::forbidden(name, Some(reading.at), &reading.shown());
        }
        let name = self.name.as_name();
        match self.values(subject).next() {
            Some((_, value, _)) => {
                let state = if value.is_set() { "empty" } else { "not set" };
                Failure {
                    at: Some(value),
                    clause: format!("{name} is {state}{}", and_must_be(self.value.as_ref())),
                    help: format!("fill in {name}"),
                }
            }
            None => {
                let help =
                    "export it as an entity that has that attribute, or correct the specification"
                        .to_owned();
                Failure {
                    at: None,
                    clause: format!("an {} has no explicit attribute {name}", subject.it.entity()),
                    help,
                }
            }
        }
    }

    fn on_value(&self) -> Option<&Constraint> {
        self.name.exact().and(self.value.as_ref())
    }

    fn compared<'m>(&self, subject: &Subject<'m, '_>) -> Vec<Datum<'m>> {
        self.values(subject).filter_map(|(_, _, reading)| Some(reading?.datum)).collect()
    }

    fn topic(&self) -> String {
        self.name.key()
    }

    fn description(&self) -> String {
        format!("whose {} {}", self.name.as_name(), is_value(self.value.as_ref()))
    }
}
