//! An explicit attribute of an instance.

use ifcref_schema::{self as schema, NameSet, Release, Schema, Type};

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
        Schema::of(release)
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

    /// A value that a prohibition forbids, whatever the other attributes hold.
    fn allowed<'m>(&self, subject: &Subject<'m, '_>) -> Option<(&'static str, Reading<'m>)> {
        let mut readings = self.values(subject).filter_map(|(name, _, it)| Some((name, it?)));
        readings.find(|(_, reading)| self.allows(reading, subject))
    }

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
}

impl Check for Attribute {
    fn is_kept(&self, cardinality: Cardinality, subject: &Subject) -> bool {
        match cardinality {
            Cardinality::Prohibited => self.allowed(subject).is_none(),
            _ => self.standing(subject).keeps(cardinality),
        }
    }

    fn failure<'m>(&self, cardinality: Cardinality, subject: &Subject<'m, '_>) -> Failure<'m> {
        if cardinality == Cardinality::Prohibited
            && let Some((name, reading)) = self.allowed(subject)
        {
            return Failure::forbidden(name, Some(reading.at), &reading.shown());
        }
        let mut readings = self.values(subject).filter_map(|(name, _, it)| Some((name, it?)));
        let odd = readings.find(|(_, reading)| !self.allows(reading, subject));
        if let Some(((name, reading), wanted)) = odd.zip(self.value.as_ref()) {
            return Failure::wrong(name, &reading, wanted);
        }
        match self.values(subject).min_by_key(|(_, value, _)| !value.is_set()) {
            Some((name, value, _)) => {
                let state = match value.is_item("U") {
                    Some(true) => "UNKNOWN",
                    _ if value.is_set() => "empty",
                    _ => "not set",
                };
                Failure {
                    at: Some(value),
                    clause: lacking(&format!("{name} is {state}"), self.value.as_ref(), None),
                    help: format!("fill in {name}"),
                    ..Failure::default()
                }
            }
            None => {
                let name = self.name.as_name();
                let help =
                    "export it as an entity that has that attribute, or tell the author of the IDS"
                        .to_owned();
                Failure {
                    at: None,
                    clause: format!("an {} has no explicit attribute {name}", subject.it.entity())
                        .into(),
                    help,
                    fix_in: FixIn::Model,
                }
            }
        }
    }

    fn on_value(&self) -> Option<&Constraint> {
        self.name.exact().and(self.value.as_ref())
    }

    fn allowed_values(&self) -> Option<&Constraint> {
        self.value.as_ref()
    }

    fn compared<'s, 'm>(&'s self, subject: &'s Subject<'m, '_>) -> Data<'s, 'm> {
        Box::new(self.values(subject).filter_map(|(_, _, reading)| Some(reading?.datum)))
    }

    fn topic(&self) -> String {
        self.name.key()
    }

    fn description(&self) -> String {
        format!("whose {} {}", self.name.as_name(), is_value(self.value.as_ref()))
    }
}
