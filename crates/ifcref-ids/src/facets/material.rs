//! What an instance is made of.

use ifcref_model::{Instance, views::materials};
use ifcref_schema::a;

use super::*;

/// Asks for a material, or for one whose name or category, or that of a part, is allowed.
#[derive(Debug)]
pub struct Material {
    pub(crate) value: Option<Constraint>,
}

/// The names and categories of all that describes a material or a set of them.
fn labels<'m>(
    material: Instance<'m>,
    subject: &Subject<'m, '_>,
) -> impl Iterator<Item = Reading<'m>> {
    let values = materials::definitions(material)
        .flat_map(|it| [a::Name, a::LayerSetName, a::Category].map(|name| it.get(name)));
    values.filter_map(|value| subject.read(value, None, None))
}

fn all_labels<'m>(subject: &Subject<'m, '_>) -> impl Iterator<Item = Reading<'m>> {
    let all = materials::holder(subject.it).into_iter().flat_map(materials::associated);
    all.flat_map(|material| labels(material, subject))
}

impl Material {
    fn allowed<'m>(&self, holder: Instance<'m>, subject: &Subject<'m, '_>) -> Option<Reading<'m>> {
        let (memo, work) = (&subject.memos.materials, &subject.work);
        let is_allowed = |label: &Reading| {
            self.value.as_ref().is_none_or(|wanted| subject.allows(wanted, &label.datum))
        };
        let of_material = |it| memo.of(self, it, work, || labels(it, subject).find(is_allowed));
        memo.of(self, holder, work, || {
            materials::associated(holder).inspect(|_| work.step(1)).find_map(of_material)
        })
    }

    fn standing(&self, subject: &Subject) -> Standing {
        match materials::holder(subject.it) {
            None => Standing::Absent,
            Some(it) if self.value.is_none() || self.allowed(it, subject).is_some() => {
                Standing::Met
            }
            Some(_) => Standing::Wrong,
        }
    }
}

impl Check for Material {
    fn is_kept(&self, cardinality: Cardinality, subject: &Subject) -> bool {
        self.standing(subject).keeps(cardinality)
    }

    fn failure<'m>(&self, _: Cardinality, subject: &Subject<'m, '_>) -> Failure<'m> {
        const NAME: &str = "its material";
        let labels = Vec::from_iter(all_labels(subject).take(SAMPLE));
        let holder = materials::holder(subject.it);
        let allowed = holder.and_then(|it| self.allowed(it, subject));
        let failure = match (self.standing(subject), &self.value) {
            (Standing::Met, _) => Failure::forbidden(
                NAME,
                allowed.as_ref().map(|it| it.at),
                &allowed.map_or("given".to_owned(), |it| it.shown()),
            ),
            (Standing::Wrong, Some(wanted)) if !labels.is_empty() => {
                let is_near = |it: &&Reading| {
                    it.datum.text().is_some_and(|text| wanted.near_miss(text).is_some())
                };
                match (labels.iter().find(is_near), &labels[..]) {
                    (Some(label), _) | (None, [label]) => Failure::wrong(NAME, label, wanted),
                    (None, _) => {
                        let is_slip = |it: &&Reading| {
                            it.datum.text().and_then(|it| wanted.nearest(it)).is_some()
                        };
                        let hint = aside(
                            labels
                                .iter()
                                .find(is_slip)
                                .map(|it| format!("the nearest is {}", it.shown())),
                        );
                        let words = format!(
                            "{NAME} has the names and categories {FOUND}, of which one must be {REQUIRED}{hint}"
                        );
                        let clause = Sentence::new(words)
                            .found(some_of_first(&labels, Reading::shown))
                            .required(wanted);
                        Failure { clause, ..Failure::wrong(NAME, &labels[0], wanted) }
                    }
                }
            }
            (standing, wanted) => {
                let state = if standing == Standing::Absent { "is missing" } else { "has no name" };
                return Failure {
                    clause: lacking(&format!("{NAME} {state}"), wanted.as_ref(), None),
                    help: "give it or its type a named material".to_owned(),
                    ..Failure::default()
                };
            }
        };
        failure.in_type(holder.filter(|&holder| holder != subject.it))
    }

    fn on_value(&self) -> Option<&Constraint> {
        self.value.as_ref()
    }

    fn compared<'s, 'm>(&'s self, subject: &'s Subject<'m, '_>) -> Data<'s, 'm> {
        Box::new(all_labels(subject).map(|label| label.datum))
    }

    fn topic(&self) -> String {
        String::new()
    }

    fn description(&self) -> String {
        format!("whose material {}", is_value(self.value.as_ref()))
    }
}
