//! Decides which rules run on a model, and gives each its instances.

use std::{cell::RefCell, sync::OnceLock};

use ifcref_model::{Instance, concerns_references};
use ifcref_schema::{Bounds, Entity, Name, NameSet, Positions, e};

use super::{
    definition::{Book, LooksAt, Rule},
    limits,
    subject::{BookCaches, Check, Postponed, RuleId, Seen, Subject, Worker},
};
use crate::{
    Code,
    family::{Block, Context, PerBlock, Visitor},
    sink::Sink,
};

pub(super) struct RuleVisitor<'m, 'c, C: BookCaches> {
    context: Context<'m, 'c>,
    book: Book<C>,
    /// Whether the rules that the schema's entities declare are run.
    runs_declared: bool,
    /// The other rules that are run, each with all the entities that it looks at.
    others: Vec<(RuleId, &'static Rule<C>, NameSet)>,
    /// By entity, made when its first instance is met.
    plans: Vec<OnceLock<Option<Box<Plan<C>>>>>,
    caches: C,
    seen: Seen,
    for_rules_of_all: PerBlock<Instance<'m>>,
    postponed: PerBlock<Postponed<C>>,
}

/// What to check on each instance of one entity.
struct Plan<C: BookCaches> {
    attribute_count: usize,
    positions: Positions,
    checks: Vec<(RuleId, Check<C>)>,
    /// A record with so many values, members included, keeps all of these rules.
    kept_sizes: Bounds,
    has_rule_of_all: bool,
}

impl<'m, C: BookCaches> Visitor<'m> for RuleVisitor<'m, '_, C> {
    fn entities(&self) -> NameSet {
        let entities = self.context.model.schema().entities();
        let declaring = entities.filter(|entity| self.declared(entity).next().is_some());
        let declaring = NameSet::from_iter(declaring.map(|entity| entity.name));
        self.others.iter().fold(declaring, |all, (.., entities)| all.union(entities))
    }

    fn visit(&self, block: Block<'m, '_>, sink: &mut Sink) {
        let mut for_rules_of_all = Vec::new();
        let postponed = self.work(sink, |worker| {
            for it in block.instances() {
                let plan = self.plans[usize::from(it.entity().number())]
                    .get_or_init(|| Some(self.plan(it.declaration()?).into()));
                let Some(plan) = plan else { continue };
                let is_whole = it.record().arity() == plan.attribute_count;
                if !is_whole || !plan.kept_sizes.allows(it.record().total_values()) {
                    let run = worker.run(&RuleId::NONE);
                    let mut subject = Subject::new(it, is_whole.then_some(plan.positions), run);
                    let steps = limits::own_steps(it);
                    for (rule, check) in &plan.checks {
                        subject.run.rule = rule;
                        worker.steps_left.set(steps);
                        subject.check(*check);
                    }
                }
                if plan.has_rule_of_all {
                    for_rules_of_all.push(it);
                }
            }
        });
        self.for_rules_of_all.set(block, for_rules_of_all);
        self.postponed.set(block, postponed);
    }

    fn visit_file(&self, sink: &mut Sink) {
        self.work(sink, |worker| {
            for (id, rule, _) in &self.others {
                if let LooksAt::File(check) = rule.looks_at {
                    check(worker.run(id));
                    worker.flush();
                }
            }
        });
    }

    fn finish(mut self: Box<Self>, sink: &mut Sink) {
        let instances = std::mem::take(&mut self.for_rules_of_all).into_vec();
        let postponed = std::mem::take(&mut self.postponed).into_vec();
        self.work(sink, |worker| {
            worker.check_postponed(postponed);
            for (id, rule, entities) in &self.others {
                if let LooksAt::All(check) = rule.looks_at {
                    let own = instances.iter().copied().filter(|it| entities.contains(it.entity()));
                    check(&Vec::from_iter(own), worker.run(id));
                    worker.flush();
                }
            }
        });
    }
}

impl<'m, 'c, C: BookCaches> RuleVisitor<'m, 'c, C> {
    pub(super) fn new(book: Book<C>, context: Context<'m, 'c>) -> Self {
        let Context { model, selection, .. } = context;
        let runs = |&(code, rule): &(Code, &Rule<C>)| {
            selection.may_report(code)
                && rule.releases.contains(&context.release())
                && (model.has_built_in_schema() || matches!(rule.looks_at, LooksAt::File(_)))
        };
        let others = book.with_codes().filter(runs).map(|(code, rule)| {
            let listed = (rule.listed)(context.release());
            let entities = model.schema().families(rule.entities.iter().copied().chain(listed));
            (RuleId { code, ..RuleId::NONE }, rule, entities)
        });
        Self {
            context,
            runs_declared: book.are_declared() && model.release().is_some(),
            book,
            others: others.collect(),
            plans: Name::all().map(|_| OnceLock::new()).collect(),
            caches: C::new(model),
            seen: Seen::default(),
            for_rules_of_all: PerBlock::new(model),
            postponed: PerBlock::new(model),
        }
    }

    /// Returns the checks that `job` has postponed.
    fn work(&self, sink: &mut Sink, job: impl FnOnce(&Worker<C>)) -> Vec<Postponed<C>> {
        let sink = RefCell::new(sink);
        let out = |draft: crate::Draft| sink.borrow_mut().push(draft);
        let worker = Worker::new(self.context, &self.caches, &self.seen, &out);
        job(&worker);
        worker.postponed.into_inner()
    }

    /// The selected rules that an entity and its supertypes declare, each with the one that does.
    fn declared(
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
            .take_while(|_| self.runs_declared)
            .filter(is_trusted)
            .flat_map(|owner| owner.rules.iter().map(move |&label| (owner, label)))
            .filter(move |&(owner, label)| {
                selection.runs_rule(Code::of_rule(owner.name, label), is_on_reference)
            })
    }

    #[cold]
    fn plan(&self, entity: &'static Entity) -> Plan<C> {
        let declared = self.declared(entity).filter_map(|(owner, label)| {
            let id = RuleId { code: Code::of_rule(owner.name, label), owner: owner.name, label };
            Some((id, self.book.find(self.context.release(), owner, label)?))
        });
        let others = self.others.iter().filter(|(.., entities)| entities.contains(entity.name));
        let (mut checks, mut kept_sizes, mut has_rule_of_all) = (Vec::new(), Bounds::ANY, false);
        for (id, rule) in declared.chain(others.map(|&(id, rule, _)| (id, rule))) {
            if let LooksAt::Each(check) = rule.looks_at {
                checks.push((id, check));
                kept_sizes = kept_sizes.intersection(rule.kept_sizes);
            } else {
                has_rule_of_all = true;
            }
        }
        let (attribute_count, positions) = (entity.attributes.len(), entity.positions());
        Plan { attribute_count, positions, checks, kept_sizes, has_rule_of_all }
    }
}
