//! Runs the standard's rules. The rules themselves are in [`book`].

mod book;
mod constraints;
mod definition;
mod dimension;
mod enumerations;
mod global;
mod listing;
mod shared;
mod subject;
mod texts;
mod types;

use std::sync::OnceLock;

use definition::Check;
pub(crate) use global::check as global;
use ifcref_model::{Instance, Model, ReferenceKind, Value};
use ifcref_schema::{Bounds, Defined, Entity, Fit, Name, Positions, Release, e};
use ifcref_spf::{self as spf, Span};
pub(crate) use listing::{declared_codes, explanations};
use subject::{Memory, Particulars, Subject};
pub(crate) use types::{TypeRule, rules_of_type};

use crate::{
    Code, Finding, codes,
    finding::{Fix, attribute_at},
    sink::Sink,
    structure::{BoundedInverses, Outline},
    words,
};

/// What to check on each instance of one entity.
pub(crate) struct Plan {
    pub(crate) entity: &'static Entity,
    pub(crate) outline: Outline,
    positions: Positions,
    checks: Vec<(Name, &'static str, Check)>,
    /// A record that is plainly right keeps every rule if it has so many values, members included.
    pub(crate) harmless_sizes: Bounds,
    pub(crate) bounded_inverses: BoundedInverses,
    /// Each uniqueness rule, as its owner and its place among the owner's.
    pub(crate) unique: Vec<(Name, u8)>,
    /// Whether a global rule or a lint wants to see the instances together.
    pub(crate) is_notable: bool,
    pub(crate) is_reference: bool,
}

/// The rules of one model's release, looked up when an entity or type is first met.
pub(crate) struct Rules {
    release: Release,
    /// Where the release is only the nearest, no rule but those of references can be trusted.
    references_only: bool,
    plans: Vec<OnceLock<Option<Box<Plan>>>>,
    type_rules: Vec<OnceLock<Vec<(&'static str, &'static TypeRule)>>>,
    memory: Memory,
}

impl Rules {
    pub(crate) fn new(model: &Model) -> Self {
        Self {
            release: model.release().unwrap_or(Release::Ifc4x3),
            references_only: model.fit() == Some(Fit::Nearest),
            plans: Name::all().map(|_| OnceLock::new()).collect(),
            type_rules: Name::all().map(|_| OnceLock::new()).collect(),
            memory: Memory::default(),
        }
    }

    #[inline(always)]
    pub(crate) fn plan(&self, it: Instance) -> Option<&Plan> {
        let name = it.entity();
        self.plans[usize::from(name.number())]
            .get_or_init(|| Some(self.make_plan(self.release.schema().entity(name)?).into()))
            .as_deref()
    }

    #[cold]
    fn make_plan(&self, entity: &'static Entity) -> Plan {
        let is_trusted = |owner: &&Entity| {
            !self.references_only
                || matches!(owner.name, e::IfcExternalReference | e::IfcDocumentReference)
        };
        let labels = entity
            .lineage()
            .filter(is_trusted)
            .flat_map(|owner| owner.rules.iter().map(move |&label| (owner, label)));
        let notable = [
            e::IfcProject,
            e::IfcGeometricRepresentationContext,
            e::IfcDocumentInformationRelationship,
        ];
        let rules: Vec<_> = labels
            .filter_map(|(owner, label)| {
                Some((owner.name, label, book::find(self.release, owner, label)?))
            })
            .collect();
        Plan {
            entity,
            outline: Outline::of(entity),
            positions: entity.positions(),
            checks: rules.iter().map(|&(owner, label, rule)| (owner, label, rule.check)).collect(),
            harmless_sizes: rules
                .iter()
                .map(|(.., rule)| rule.harmless_sizes)
                .fold(Bounds::ANY, Bounds::intersection),
            is_reference: ReferenceKind::of(entity.name).is_some(),
            bounded_inverses: BoundedInverses::of(entity),
            unique: entity
                .lineage()
                .flat_map(|owner| {
                    (0..).zip(owner.unique_rules).map(|(place, _)| (owner.name, place))
                })
                .collect(),
            is_notable: entity.lineage().any(|owner| notable.contains(&owner.name)),
        }
    }

    /// `faulted` are the offsets of the instance's values that already have a finding.
    #[inline(never)]
    pub(crate) fn check<'m>(
        &self,
        it: Instance<'m>,
        plan: &Plan,
        faulted: &[usize],
        sink: &mut Sink<'m, '_>,
    ) {
        let positions =
            (it.record().arity() == plan.entity.attributes.len()).then_some(plan.positions);
        let mut subject = Subject::new(it, positions, &self.memory);
        for &(owner, label, check) in &plan.checks {
            (subject.owner, subject.label) = (owner, label);
            match (check(&subject), subject.take_obstacle()) {
                (None, None) => {}
                (Some(breach), _) if breach.at.is_some_and(|at| faulted.contains(&at.start)) => {}
                (Some(breach), _) => sink.push(finding(Code::of_rule(owner, label), it, *breach)),
                (None, Some(obstacle)) => {
                    sink.push(undecided(Code::of_rule(owner, label), it, *obstacle))
                }
            }
        }
    }

    /// The rules of its type that a value breaks.
    #[inline]
    pub(crate) fn broken_by<'m>(
        &self,
        it: Instance<'m>,
        value: spf::Value<'m>,
        kind: &'static Defined,
    ) -> impl Iterator<Item = (Code, &'static TypeRule)> {
        let rules = self.type_rules[usize::from(kind.name.number())]
            .get_or_init(|| rules_of_type(kind).collect());
        let broken = rules
            .iter()
            .filter(move |(_, rule)| rule.holds(Value::new(it.model(), value)) == Some(false));
        broken.map(|&(label, rule)| (Code::of_rule(kind.name, label), rule))
    }
}

#[cold]
fn finding(code: Code, it: Instance<'_>, breach: Particulars) -> Finding<'_> {
    let Particulars { at, predicate, help, mut related, replacement } = breach;
    let finding = Finding::about(code, it, predicate, help);
    let is_own = |at: &Span| it.model().document().instance_at(at.start) == Some(it.handle());
    let own = at.filter(is_own);
    related.extend(at.filter(|at| !is_own(at)).map(|at| (at, "here".into())));
    let fix = own
        .filter(|&at| it.model().document().ensure_certain(at).is_ok())
        .zip(replacement)
        .map(|(at, text)| Fix::Replace(vec![(at, text.to_owned())]).into());
    Finding {
        fix,
        span: own.unwrap_or(finding.span),
        attribute: own.and_then(|at| attribute_at(it, at.start)),
        related,
        ..finding
    }
}

#[cold]
fn undecided(rule: Code, it: Instance<'_>, obstacle: Particulars) -> Finding<'_> {
    Finding::about(
        codes::LIMIT_RULE,
        it,
        format!("cannot be checked against {rule}, because {}", obstacle.predicate),
        obstacle.help,
    )
}

#[cold]
pub(crate) fn value_finding<'m>(
    code: Code,
    it: Instance<'m>,
    value: spf::Value,
    rule: &TypeRule,
) -> Finding<'m> {
    let place =
        attribute_at(it, value.start()).map_or("an attribute", |attribute| attribute.as_str());
    let predicate = format!(
        "has {} in {place}, but an {} must {}",
        words::spelled(value),
        code.family(),
        rule.requirement()
    );
    Finding::about(code, it, predicate, format!("correct {place}: it must {}", rule.requirement()))
        .at(value)
}
