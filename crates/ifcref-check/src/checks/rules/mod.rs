//! Runs the standard's WHERE rules of entities, and its global rules. The former are in [`book`].

mod book;
mod caches;
mod constraints;
mod definition;
mod dimension;
mod fingerprint;
pub(crate) mod global;
mod subject;

use std::sync::OnceLock;

use ifcref_model::{Instance, concerns_references, prelude::*};
use ifcref_schema::{Bounds, Entity, Name, NameSet, Positions, Release, e};
use ifcref_spf::Span;

use self::{
    caches::Caches,
    definition::Check,
    subject::{BreachDetails, Subject},
};
use crate::{
    Code,
    checks::structure,
    draft::{Draft, Fix, attribute_at},
    family::{Block, Context, Family, Gathered, Visitor},
    limits::LIMIT_RULE,
    sink::Sink,
};

pub(crate) struct Rules;

impl Family for Rules {
    fn codes(&self, release: Release) -> Vec<Code> {
        let schema = release.schema();
        let declared = schema
            .entities()
            .map(|entity| (entity.name, entity.rules))
            .chain(schema.global_rules.iter().copied());
        declared
            .flat_map(|(owner, labels)| labels.iter().map(move |label| Code::of_rule(owner, label)))
            .chain([LIMIT_RULE])
            .collect()
    }

    fn explanations(&self, release: Release) -> Vec<(Code, String)> {
        let of_entities = release.schema().entities().flat_map(|entity| {
            entity.rules.iter().filter_map(move |label| {
                Some((Code::of_rule(entity.name, label), book::find(release, entity, label)?.text))
            })
        });
        of_entities
            .chain(global::RULES.map(|rule| (rule.code, rule.text)))
            .map(|(code, text)| (code, text.to_owned()))
            .collect()
    }

    fn start<'m: 'c, 'c>(
        &self,
        context: Context<'m, 'c>,
        _sink: &mut Sink<'m, '_>,
    ) -> Option<Box<dyn Visitor<'m> + 'c>> {
        let Context { model, selection, .. } = context;
        model.release()?;
        let runs =
            |rule: &global::Rule| model.has_built_in_schema() && selection.may_report(rule.code);
        Some(Box::new(RuleVisitor {
            context,
            plans: Name::all().map(|_| OnceLock::new()).collect(),
            caches: Caches::default(),
            global_rules: global::RULES.into_iter().filter(runs).collect(),
            for_global_rules: Gathered::new(model),
        }))
    }
}

struct RuleVisitor<'m, 'c> {
    context: Context<'m, 'c>,
    /// By entity, made when its first instance is met.
    plans: Vec<OnceLock<Option<Box<Plan>>>>,
    caches: Caches,
    global_rules: Vec<global::Rule>,
    for_global_rules: Gathered<Instance<'m>>,
}

/// What to check on each instance of one entity.
struct Plan {
    attribute_count: usize,
    positions: Positions,
    /// Each rule's check, with the entity that declares the rule and its label.
    checks: Vec<(Name, &'static str, Check)>,
    /// A record with so many values, members included, keeps all of these rules.
    kept_sizes: Bounds,
    has_global_rule: bool,
}

impl<'m> Visitor<'m> for RuleVisitor<'m, '_> {
    fn entities(&self) -> NameSet {
        let has_rules = |entity: &&'static Entity| {
            self.labels(entity).next().is_some() || self.has_global_rule(entity)
        };
        self.context.model.schema().entities().filter(has_rules).map(|entity| entity.name).collect()
    }

    fn visit(&self, block: Block<'m, '_>, sink: &mut Sink<'m, '_>) {
        let mut for_global_rules = Vec::new();
        for it in block.instances() {
            let plan = self.plans[usize::from(it.entity().number())]
                .get_or_init(|| Some(self.plan(it.declaration()?).into()));
            let Some(plan) = plan else { continue };
            let record = it.record();
            if record.arity() != plan.attribute_count
                || !plan.kept_sizes.allows(record.total_values())
            {
                self.check(it, plan, sink);
            }
            if plan.has_global_rule {
                for_global_rules.push(it);
            }
        }
        self.for_global_rules.set(block, for_global_rules);
    }

    fn finish(self: Box<Self>, sink: &mut Sink<'m, '_>) {
        let instances = self.for_global_rules.into_vec();
        for rule in self.global_rules {
            let own: Vec<_> = instances.iter().copied().filter(|it| it.is(rule.entity)).collect();
            sink.extend((rule.check)(&own));
        }
    }
}

impl<'m> RuleVisitor<'m, '_> {
    /// The selected rules of an entity and its supertypes, each with the entity that declares it.
    fn labels(
        &self,
        entity: &'static Entity,
    ) -> impl Iterator<Item = (&'static Entity, &'static str)> {
        let Context { model, selection, .. } = self.context;
        // Where the release is only the nearest one, no rule but those of references can be trusted.
        let is_trusted = move |owner: &&Entity| {
            model.has_built_in_schema()
                || matches!(owner.name, e::IfcExternalReference | e::IfcDocumentReference)
        };
        let is_on_reference = concerns_references(entity.name);
        entity
            .lineage()
            .filter(is_trusted)
            .flat_map(|owner| owner.rules.iter().map(move |&label| (owner, label)))
            .filter(move |&(owner, label)| {
                selection.runs_rule(Code::of_rule(owner.name, label), is_on_reference)
            })
    }

    fn has_global_rule(&self, entity: &Entity) -> bool {
        let schema = self.context.model.schema();
        self.global_rules.iter().any(|rule| schema.family(rule.entity).contains(entity.name))
    }

    #[cold]
    fn plan(&self, entity: &'static Entity) -> Plan {
        let rules: Vec<_> = self
            .labels(entity)
            .filter_map(|(owner, label)| {
                Some((owner.name, label, book::find(self.context.release(), owner, label)?))
            })
            .collect();
        Plan {
            attribute_count: entity.attributes.len(),
            positions: entity.positions(),
            checks: rules.iter().map(|&(owner, label, rule)| (owner, label, rule.check)).collect(),
            kept_sizes: rules
                .iter()
                .map(|(.., rule)| rule.kept_sizes)
                .fold(Bounds::ANY, Bounds::intersection),
            has_global_rule: self.has_global_rule(entity),
        }
    }

    #[inline(always)]
    fn check(&self, it: Instance<'m>, plan: &Plan, sink: &mut Sink<'m, '_>) {
        let positions = (it.record().arity() == plan.attribute_count).then_some(plan.positions);
        let mut subject = Subject::new(it, positions, &self.caches);
        for &(owner, label, check) in &plan.checks {
            (subject.owner, subject.label) = (owner, label);
            match (check(&subject), subject.take_obstacle()) {
                (None, None) => {}
                (Some(breach), _) => sink.extend(finding(Code::of_rule(owner, label), it, *breach)),
                (None, Some(obstacle)) => {
                    sink.push(undecided(Code::of_rule(owner, label), it, *obstacle))
                }
            }
        }
    }
}

/// `None` if the value at fault already has a structural finding, from which the breach merely follows.
#[cold]
fn finding(code: Code, it: Instance<'_>, breach: BreachDetails) -> Option<Draft<'_>> {
    let BreachDetails { at, predicate, help, mut related, replacement } = breach;
    if at.is_some_and(|at| structure::faulted_values(it).contains(&at.start)) {
        return None;
    }
    let finding = Draft::about(code, it, predicate, help);
    let is_own = |at: &Span| it.model().document().instance_at(at.start) == Some(it.handle());
    let own = at.filter(is_own);
    related.extend(at.filter(|at| !is_own(at)).map(|at| (at, "here".into())));
    let fix = own
        .filter(|&at| it.model().document().ensure_certain(at).is_ok())
        .zip(replacement)
        .map(|(at, text)| Fix::Replace(vec![(at, text.to_owned())]));
    Some(Draft {
        fix,
        span: own.unwrap_or(finding.span),
        attribute: own.and_then(|at| attribute_at(it, at.start)),
        related,
        ..finding
    })
}

#[cold]
fn undecided(rule: Code, it: Instance<'_>, obstacle: BreachDetails) -> Draft<'_> {
    Draft::about(
        LIMIT_RULE,
        it,
        format!("cannot be checked against {rule}, because {}", obstacle.predicate),
        obstacle.help,
    )
}
