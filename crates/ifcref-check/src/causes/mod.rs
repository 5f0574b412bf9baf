//! Groups a model's findings by what one action would put right.

mod fix_in;
mod service_rules;
mod title;

use std::{borrow::Cow, cmp::Reverse};

use foldhash::HashMap;
use ifcref_model::{Instance, Model};
use ifcref_schema::{Release, e};
use ifcref_words::FixIn;
use rayon::prelude::*;

pub use self::title::headline;
use crate::{
    Code, Finding, Origin, Report, Severity,
    checks::{delivery::codes as delivery, links::codes as links},
    code::Kind,
};

/// How many findings are looked up in the model at a time, which bounds the memory for that.
const WAVE: usize = 8192;

/// A model's findings, grouped.
pub struct Causes<'r> {
    /// Largest first, and then in file order.
    pub all: Vec<Cause<'r>>,
    /// For each finding of the report, the place of its cause.
    pub of_finding: Vec<u32>,
}

/// Findings of one code that one action would put right.
pub struct Cause<'r> {
    /// The first of them.
    pub first: &'r Finding,
    /// How many there are.
    pub findings: usize,
    /// How many objects they are about.
    pub elements: usize,
    /// The gravest among them.
    pub severity: Severity,
    /// Where that action is taken.
    pub fix_in: FixIn,
    release: Release,
    shared: title::Shared<'r>,
}

/// What the findings of one cause have in common, besides their code.
#[derive(PartialEq, Eq, Hash)]
enum Topic<'r> {
    /// Nothing more: it is a habit, whatever shows it.
    Habit,
    /// Nothing at all: the finding at this place needs an action of its own.
    Alone(usize),
    /// The entity, if that counts, and the attribute at fault.
    Attribute(Option<&'r str>, Option<&'r str>),
    /// The words of the message, and the type whose value is at fault.
    Requirement(Origin, &'r str, Option<&'r str>),
    /// The names of a set and of the member at fault, and what is to be done.
    Set(Option<&'r str>, Option<Cow<'r, str>>, &'r str),
    /// The model that it disagrees with.
    Counterpart(&'r str),
    /// The code or title at fault, and the words that name its system.
    Value(Option<&'r str>, &'r str),
}

/// Each of these is about one file, page or fact.
const ALONE: [Code; 5] = [
    links::LINK_MISSING_FILE,
    links::LINK_MISSING_ASSET,
    links::LINK_WRONG_CASE,
    links::LINK_MALFORMED_URL,
    links::LINK_DEAD,
];

impl<'r> Topic<'r> {
    fn of(finding: &'r Finding, place: usize, model: &'r Model<'r>) -> Self {
        let (code, instance) = (finding.code(), finding.instance());
        if let Some(origin) = finding.origin() {
            return Self::Requirement(origin, finding.words(), finding.other());
        }
        match finding.counterpart() {
            Some(other) if code == delivery::GLOBAL_ID => return Self::Counterpart(&other.file),
            Some(_) => return Self::Alone(place),
            None => {}
        }
        match (code.kind, code.label()) {
            (Kind::Reference, _) if ALONE.contains(&code) => Self::Alone(place),
            (Kind::Reference, _) if code.is_of_dictionary() => {
                Self::Value(finding.found(), finding.words())
            }
            (Kind::Normative | Kind::Practice, "PSE001" | "PSE002" | "QTY001") => {
                // Only a place in the set's own record has an attribute.
                let at_fault =
                    finding.attribute().is_none().then(|| model.instance_at(finding.span().start));
                let member = at_fault.flatten().filter(|it| !it.is(e::IfcRoot));
                let set = instance.and_then(|it| it.name());
                Self::Set(set, member.and_then(Instance::name_start), finding.help_words())
            }
            (Kind::Normative, "IFC102") => {
                Self::Attribute(instance.map(|it| it.entity()), finding.attribute())
            }
            (Kind::Schema, _) => {
                let entity = instance.filter(|_| finding.attribute().is_none());
                Self::Attribute(entity.map(|it| it.entity()), finding.attribute())
            }
            _ => Self::Habit,
        }
    }
}

impl<'r> Causes<'r> {
    /// Groups the findings that a report has by now, so a baseline's are left out.
    pub fn of(report: &'r Report, model: &'r Model<'r>) -> Self {
        let release = model.release_or_latest();
        let (mut all, mut places) = (Vec::<Cause>::new(), HashMap::default());
        let (mut of_finding, mut objects) = (Vec::with_capacity(report.findings.len()), Vec::new());
        for (first, wave) in (0..).step_by(WAVE).zip(report.findings.chunks(WAVE)) {
            // Looking at the model is the slow part, so all threads do that.
            let looked_up =
                wave.par_iter().enumerate().with_min_len(512).map(|(place, finding)| {
                    let topic = Topic::of(finding, first + place, model);
                    let objects = Vec::from_iter(finding.objects(model).map(Instance::handle));
                    ((finding.code(), fix_in::of(finding, model), topic), objects)
                });
            for (finding, (key, own_objects)) in wave.iter().zip(looked_up.collect::<Vec<_>>()) {
                let fix_in = key.1;
                let cause = *places.entry(key).or_insert_with(|| {
                    all.push(Cause::new(finding, fix_in, release));
                    all.len() as u32 - 1
                });
                all[cause as usize].add(finding);
                of_finding.push(cause);
                objects.extend(own_objects.into_iter().map(|object| (cause, object)));
            }
        }
        objects.sort_unstable();
        objects.dedup();
        objects.iter().for_each(|&(cause, _)| all[cause as usize].elements += 1);

        let mut ranked = Vec::from_iter(all.into_iter().enumerate());
        ranked.sort_by_key(|(_, cause)| Reverse(cause.findings));
        let mut ranks = vec![0; ranked.len()];
        ranked.iter().zip(0..).for_each(|(&(place, _), rank)| ranks[place] = rank);
        of_finding.iter_mut().for_each(|cause| *cause = ranks[*cause as usize]);
        Self { all: ranked.into_iter().map(|(_, cause)| cause).collect(), of_finding }
    }
}

impl<'r> Cause<'r> {
    fn new(first: &'r Finding, fix_in: FixIn, release: Release) -> Self {
        let (severity, shared) = (first.severity(), title::Shared::default());
        Self { first, findings: 0, elements: 0, severity, fix_in, release, shared }
    }

    fn add(&mut self, finding: &'r Finding) {
        self.findings += 1;
        self.severity = self.severity.max(finding.severity());
        self.shared.add(self.first, finding);
    }
}
