//! How an instance is classified.

use std::{borrow::Cow, cell::LazyCell, sync::Arc};

use foldhash::HashSet;
use ifcref_model::{
    Handle, Instance,
    views::{
        classifications::{self, Classified},
        properties::type_of,
    },
};
use ifcref_schema::a;
use ifcref_words::quoted;

use super::*;

/// Asks for a classification whose system and code, or a code above it, are allowed.
#[derive(Debug)]
pub struct Classification {
    pub(crate) system: Option<Constraint>,
    pub(crate) value: Option<Constraint>,
}

fn system_name<'m>(classified: &Classified<'m>) -> Option<Cow<'m, str>> {
    classified.system?.get(a::Name).text()
}

fn system(classified: &Classified) -> Option<Handle> {
    classified.system.map(Instance::handle)
}

/// The classifications of a type, in one list for each system.
fn by_system<'m>(its_type: Instance<'m>, subject: &Subject<'m, '_>) -> Arc<[Vec<Classified<'m>>]> {
    subject.memos.systems_of_type.of(subject.memos, its_type, &subject.work, || {
        let mut all = Vec::from_iter(classifications::of(its_type));
        subject.work.step(all.len());
        all.sort_by_key(system);
        all.chunk_by(|one, next| one.system == next.system).map(<[_]>::to_vec).collect()
    })
}

/// Whether the instance itself has no classification in the same system, which would override that of its type.
fn is_inherited_by(it: Instance) -> impl Fn(&Classified) -> bool {
    let own =
        LazyCell::new(move || HashSet::from_iter(classifications::of(it).map(|it| system(&it))));
    move |of_type| !own.contains(&system(of_type))
}

/// The subject's own classifications, and then those that it inherits.
fn all<'m>(subject: &Subject<'m, '_>) -> impl Iterator<Item = Classified<'m>> {
    let inherited = type_of(subject.it).into_iter().flat_map(|its_type| {
        let (systems, is_inherited) = (by_system(its_type, subject), is_inherited_by(subject.it));
        (0..systems.len()).flat_map(move |place| {
            let systems = systems.clone();
            let count = if is_inherited(&systems[place][0]) { systems[place].len() } else { 0 };
            (0..count).map(move |member| systems[place][member])
        })
    });
    classifications::of(subject.it).chain(inherited)
}

impl Classification {
    fn has_system(&self, classified: &Classified, subject: &Subject) -> bool {
        self.system.as_ref().is_none_or(|wanted| {
            system_name(classified).is_some_and(|name| subject.allows_text(wanted, &name))
        })
    }

    /// Whether the item, or one above it, has a code that is `wanted`.
    fn has_code(&self, item: Instance, wanted: &Constraint, subject: &Subject) -> bool {
        // A long walk leaves its result at such distances, so that no later walk is long.
        const STRIDE: usize = 16;
        let (memo, work, mut walked) = (&subject.memos.codes, &subject.work, 0);
        let decides = |at: Instance| {
            walked += 1;
            let code = || classifications::code(at).text();
            let is_allowed = || code().is_some_and(|code| subject.allows_text(wanted, &code));
            memo.get(self, at, work).or_else(|| is_allowed().then_some(true))
        };
        let outcome = work.apart(|| classifications::lineage(item).find_map(decides) == Some(true));
        if walked > 2 * STRIDE {
            let trail = classifications::lineage(item).take(walked).step_by(STRIDE);
            trail.for_each(|at| memo.set(self, at, outcome));
        }
        outcome.0
    }

    fn is_met_by(&self, classified: &Classified, subject: &Subject) -> bool {
        subject.work.step(1);
        self.has_system(classified, subject)
            && self.value.as_ref().is_none_or(|wanted| {
                classified.item.is_some_and(|item| self.has_code(item, wanted, subject))
            })
    }

    /// One of the subject's classifications that meets it.
    fn met<'m>(&self, subject: &Subject<'m, '_>) -> Option<Classified<'m>> {
        let is_met = |it: &Classified| self.is_met_by(it, subject);
        classifications::of(subject.it).find(is_met).or_else(|| {
            let its_type = type_of(subject.it)?;
            let met = subject.memos.classifications.of(self, its_type, &subject.work, || {
                let systems = by_system(its_type, subject);
                systems.iter().filter_map(|it| it.iter().copied().find(is_met)).collect()
            });
            met.iter().copied().find(is_inherited_by(subject.it))
        })
    }

    fn in_system(&self) -> String {
        self.system.as_ref().map_or(String::new(), |system| format!(" in {}", system.as_name()))
    }
}

impl Check for Classification {
    fn is_kept(&self, cardinality: Cardinality, subject: &Subject) -> bool {
        let standing = match self.met(subject) {
            Some(_) => Standing::Met,
            None if all(subject).next().is_some() => Standing::Wrong,
            None => Standing::Absent,
        };
        standing.keeps(cardinality)
    }

    fn failure<'m>(&self, _: Cardinality, subject: &Subject<'m, '_>) -> Failure<'m> {
        let in_system = self.in_system();
        let name = format!("its code{in_system}");
        let code = |it: &Classified<'m>| subject.read(it.code()?, None, None);
        let its_type = |it: &Classified| {
            let mut own = classifications::of(subject.it);
            type_of(subject.it).filter(|_| !own.any(|own| own.item == it.item))
        };
        if let Some(met) = &self.met(subject) {
            return Failure::forbidden(
                &name,
                met.code(),
                &code(met).map_or("given".to_owned(), |code| code.shown()),
            )
            .in_type(its_type(met));
        }
        let (in_wanted, other_systems): (Vec<_>, Vec<_>) =
            all(subject).take(SAMPLE).partition(|it| self.has_system(it, subject));
        if let Some(wanted) = self.value.as_ref().filter(|_| !in_wanted.is_empty()) {
            let codes = in_wanted.iter().filter_map(|it| Some((it, code(it)?)));
            let is_far = |it: &Reading| it.datum.text().and_then(|it| wanted.nearest(it)).is_none();
            return match codes.min_by_key(|(_, reading)| is_far(reading)) {
                Some((it, reading)) => {
                    Failure::wrong(&name, &reading, wanted).in_type(its_type(it))
                }
                None => Failure {
                    at: None,
                    clause: lacking(&format!("{name} is missing"), Some(wanted), None),
                    help: format!("give it or its type a code{in_system}"),
                    ..Failure::default()
                },
            };
        }
        let near_miss =
            other_systems.iter().find_map(|it| self.system.as_ref()?.near_miss(&system_name(it)?));
        let others = Some(&other_systems).filter(|others| !others.is_empty()).map(|others| {
            let names = some_of_first(others, |it| {
                system_name(it).map_or("a system without a name".to_owned(), |name| quoted(&name))
            });
            format!(
                "it is classified in {names}{}",
                near_miss.map_or(String::new(), |miss| format!(", where {miss}"))
            )
        });
        let demand = self.value.as_ref().map(|_| format!(", where its code must be {REQUIRED}"));
        let words = format!(
            "it is not classified{in_system}{}{}",
            demand.unwrap_or_default(),
            aside(others)
        );
        let required = self.value.as_ref().map(Constraint::to_string);
        Failure {
            at: None,
            clause: Sentence { required, ..Sentence::new(words) },
            help: format!("classify it or its type{in_system}"),
            ..Failure::default()
        }
    }

    fn on_value(&self) -> Option<&Constraint> {
        self.value.as_ref()
    }

    fn compared<'s, 'm>(&'s self, subject: &'s Subject<'m, '_>) -> Data<'s, 'm> {
        let items = all(subject).filter_map(|it| it.item);
        let codes = items.flat_map(classifications::lineage).map(classifications::code);
        Box::new(codes.map(|code| code.text().map_or(Datum::Other, Datum::Text)))
    }

    fn near_miss(&self, subject: &Subject) -> Option<String> {
        let other = all(subject).take(SAMPLE).find(|it| !self.has_system(it, subject))?;
        Some(format!("the system is {}", quoted(&system_name(&other)?)))
    }

    fn topic(&self) -> String {
        self.system.as_ref().map(Constraint::key).unwrap_or_default()
    }

    fn description(&self) -> String {
        format!(
            "that is classified{}{}",
            self.in_system(),
            self.value.as_ref().map_or(String::new(), |code| format!(" as {code}"))
        )
    }
}
