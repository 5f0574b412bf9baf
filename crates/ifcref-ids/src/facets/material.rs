//! What an instance is made of.

use ifcref_model::{prelude::*, views::materials, words::some_of};
use ifcref_schema::a;

use super::*;

/// Asks for a material, or for one whose name or category, or that of a part, is allowed.
#[derive(Debug)]
pub struct Material {
    pub(crate) value: Option<Constraint>,
}

/// The names and categories of all that describes the subject's material.
fn labels<'m>(subject: &Subject<'m, '_>) -> impl Iterator<Item = Reading<'m>> {
    let values = materials::definitions(subject.it)
        .into_iter()
        .flat_map(|it| [a::Name, a::LayerSetName, a::Category].map(|name| it.get(name)));
    values.filter_map(|value| subject.read(value, None, None))
}

impl Material {
    fn allowed<'m>(&self, subject: &Subject<'m, '_>) -> Option<Reading<'m>> {
        labels(subject).find(|label| {
            self.value.as_ref().is_none_or(|wanted| subject.allows(wanted, &label.datum))
        })
    }
}

impl Check for Material {
    fn standing(&self, subject: &Subject) -> Standing {
        match materials::associated(subject.it) {
            None => Standing::Absent,
            Some(_) if self.value.is_none() || self.allowed(subject).is_some() => Standing::Met,
            Some(_) => Standing::Wrong,
        }
    }

    fn failure<'m>(&self, subject: &Subject<'m, '_>) -> Failure<'m> {
        const NAME: &str = "its material";
        let (labels, allowed) = (Vec::from_iter(labels(subject)), self.allowed(subject));
        match (self.standing(subject), &self.value) {
            (Standing::Met, _) => Failure::forbidden(
                NAME,
                allowed.as_ref().map(|it| it.at),
                &allowed.map_or("given".to_owned(), |it| it.shown()),
            ),
            (Standing::Wrong, Some(wanted)) if !labels.is_empty() => {
                let is_near = |it: &&Reading| {
                    it.at.text().is_some_and(|text| wanted.near_miss(&text).is_some())
                };
                match (labels.iter().find(is_near), &labels[..]) {
                    (Some(label), _) | (None, [label]) => Failure::wrong(NAME, label, wanted),
                    (None, _) => {
                        let clause = format!(
                            "{NAME} has the names and categories {}, of which one must be {wanted}",
                            some_of(&labels, Reading::shown)
                        );
                        Failure { clause, ..Failure::wrong(NAME, &labels[0], wanted) }
                    }
                }
            }
            (standing, wanted) => {
                let state = if standing == Standing::Absent { "is missing" } else { "has no name" };
                Failure {
                    at: None,
                    clause: format!("{NAME} {state}{}", and_must_be(wanted.as_ref())),
                    help: "give it or its type a named material".to_owned(),
                }
            }
        }
    }

    fn on_value(&self) -> Option<&Constraint> {
        self.value.as_ref()
    }

    fn compared<'m>(&self, subject: &Subject<'m, '_>) -> Vec<Datum<'m>> {
        labels(subject).map(|label| label.datum).collect()
    }

    fn topic(&self) -> String {
        String::new()
    }

    fn description(&self) -> String {
        format!("whose material {}", is_value(self.value.as_ref()))
    }
}
