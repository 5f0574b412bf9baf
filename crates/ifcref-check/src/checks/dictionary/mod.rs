//! Holds classification references against the dictionaries of their systems.

pub(crate) mod codes;

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use ifcref_dictionary::{Dictionary, Status, for_system};
use ifcref_model::{Instance, Reference};
use ifcref_schema::{Release, a, e};
use ifcref_words::{FOUND, REQUIRED, Sentence, quoted, some_of};
use rayon::prelude::*;

use crate::{
    Code, Draft,
    family::{Context, Family, Visitor, explanations_of},
    sink::Sink,
};

/// A system is doubted if it has at least so many different codes, of which at most one in [`ONE_IN`] is known.
const FEWEST_TO_DOUBT: usize = 4;
const ONE_IN: usize = 10;
/// How many pairs of codes may be compared to find the nearest. Beyond that, only neighbours are.
const COMPARISONS: usize = 5_000_000;

pub(crate) struct Dictionaries;

impl Family for Dictionaries {
    fn is_needed(&self, context: Context) -> bool {
        !context.selection.dictionaries.is_empty() && context.selection.looks_up_codes()
    }

    fn explanations(&self, _release: Release) -> Vec<(Code, String)> {
        explanations_of(codes::EXPLAINED)
    }

    fn start<'m: 'c, 'c>(
        &self,
        context: Context<'m, 'c>,
        sink: &mut Sink,
    ) -> Option<Box<dyn Visitor<'m> + 'c>> {
        let Context { model, selection, .. } = context;
        let mut of_system = HashMap::default();
        for system in model.all_of(model.schema().family(e::IfcClassification)) {
            let dictionary = system.name().and_then(|it| for_system(&selection.dictionaries, &it));
            of_system.extend(dictionary.map(|it| (system.handle(), it)));
        }
        let look_up = |reference: Reference<'m>| {
            let system = reference.system()?.instance();
            let dictionary = *of_system.get(&system.handle())?;
            let (code, status) = (reference.identification()?, dictionary.status_of(reference)?);
            Some(Lookup { reference, system, dictionary, code, status })
        };
        let lookups = model.pick_references(look_up);
        for dictionary in &selection.dictionaries {
            let own = lookups.iter().filter(|it| std::ptr::eq(it.dictionary, &**dictionary));
            report(&Vec::from_iter(own), dictionary, sink);
        }
        None
    }
}

/// What a dictionary makes of one reference.
struct Lookup<'m, 'd> {
    reference: Reference<'m>,
    system: Instance<'m>,
    dictionary: &'d Dictionary,
    code: Cow<'m, str>,
    status: Status<'d>,
}

fn report(lookups: &[&Lookup], dictionary: &Dictionary, sink: &mut Sink) {
    let mut seen = HashSet::default();
    let distinct = Vec::from_iter(lookups.iter().filter(|it| seen.insert(&it.code)));
    let unknown = distinct.iter().filter(|it| it.status == Status::Unknown).map(|it| &*it.code);
    let unknown = Vec::from_iter(unknown);
    if distinct.len() >= FEWEST_TO_DOUBT
        && (distinct.len() - unknown.len()) * ONE_IN <= distinct.len()
    {
        return sink.push(doubt(lookups[0].system, &unknown, distinct.len()));
    }
    let is_thorough = unknown.len().saturating_mul(dictionary.size()) <= COMPARISONS;
    let nearest =
        unknown.par_iter().filter_map(|&it| Some((it, dictionary.nearest(it, is_thorough)?)));
    let nearest = HashMap::from_iter(nearest.collect::<Vec<_>>());
    for lookup in lookups {
        let nearest = nearest.get(&*lookup.code).map(|it| (&*it.code, &*it.title));
        sink.extend(lookup.finding(nearest));
    }
}

/// Revit, for one, calls every system Uniformat, and a finding for each code would then mislead.
fn doubt<'m>(system: Instance<'m>, unknown: &[&str], codes: usize) -> Draft<'m> {
    let predicate = format!(
        "may be another system than its name says: the dictionary lacks {} of its {codes} codes, such as {}",
        unknown.len(),
        some_of(&unknown[..2], |it| quoted(it))
    );
    let help = "give the system its true name in the export settings, or use the dictionary of the right edition";
    Draft::about(codes::UNKNOWN_CODE, system, predicate, help).at_any(Some(system.get(a::Name)))
}

impl<'m> Lookup<'m, '_> {
    fn finding(&self, nearest: Option<(&str, &str)>) -> Option<Draft<'m>> {
        let (it, code) = (self.reference.instance(), quoted(&self.code));
        let system = quoted(&self.system.name().unwrap_or_default());
        let titled = |(code, title): (&str, &str)| match title {
            "" => quoted(code),
            _ => format!("{} ({})", quoted(code), quoted(title)),
        };
        let (kind, predicate, help) = match self.status {
            Status::Current(_) => return None,
            Status::WrongTitle(entry) => {
                let words = format!("is named {FOUND}, but {code} of {system} is {REQUIRED}");
                let name = self.reference.name().unwrap_or_default();
                let predicate =
                    Sentence::new(words).found(quoted(&name)).required(quoted(&entry.title));
                let help = "check that the code is the one that was meant, and give it the dictionary's title";
                let value = Some(it.get(a::Name)).filter(|name| name.text().is_some());
                let finding = Draft::about(codes::WRONG_TITLE, it, predicate, help);
                return Some(finding.at_any(value.or(Some(self.reference.identification_value()))));
            }
            Status::Spelling(entry) => {
                let words = format!("has the code {FOUND}, which {system} writes as {REQUIRED}");
                let help = "write the code as the dictionary does";
                (codes::SPELLING, Sentence::new(words).required(quoted(&entry.code)), help)
            }
            Status::Withdrawn(entry) => {
                let words = format!("has the code {FOUND}, which {system} has withdrawn");
                let (predicate, help) = match self.dictionary.successor(entry) {
                    Some(next) => (
                        Sentence::new(format!("{words}; its successor is {REQUIRED}"))
                            .required(titled(next)),
                        "classify its objects by the successor",
                    ),
                    None => {
                        (words.into(), "the dictionary names no successor; choose a current code")
                    }
                };
                (codes::WITHDRAWN_CODE, predicate, help)
            }
            Status::Unknown => {
                let words = format!("has the code {FOUND}, which {system} does not have");
                let nearest = nearest.map(|it| format!("; the nearest is {}", titled(it)));
                let help = "choose a code from the dictionary";
                (codes::UNKNOWN_CODE, (words + &nearest.unwrap_or_default()).into(), help)
            }
        };
        let finding = Draft::about(kind, it, predicate.found(code), help);
        Some(finding.at_any(Some(self.reference.identification_value())))
    }
}
