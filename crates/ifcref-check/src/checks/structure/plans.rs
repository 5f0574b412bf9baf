//! Works out what to check on the instances of an entity, when the first of them is met.

use std::sync::OnceLock;

use ifcref_model::{Instance, Model};
use ifcref_schema::{Entity, Name};
use ifcref_spf::Condition;

use super::{
    codes,
    fast_path::{FastPath, Shapes},
    inverses::BoundedInverses,
    record::RecordCheck,
    type_rules::TypeRules,
    whole_reals::WholeReals,
};
use crate::{Code, Selection, sink::Sink};

/// What to check on each instance of one entity.
pub(super) struct Plan {
    shapes: Shapes,
    pub(super) inverses: BoundedInverses,
    /// Each UNIQUE rule, as the entity that declares it and its place among that entity's.
    pub(super) unique_rules: Vec<(Name, u8)>,
}

/// The plans for one model.
pub(crate) struct Plans<'m, 's> {
    model: &'m Model<'m>,
    selection: &'s Selection,
    fast_path: FastPath<'m, 's>,
    by_entity: Vec<OnceLock<Option<Box<Plan>>>>,
}

impl<'m, 's> Plans<'m, 's> {
    pub(crate) fn new(model: &'m Model<'m>, selection: &'s Selection) -> Self {
        Self {
            model,
            selection,
            fast_path: FastPath::new(model, TypeRules::new(selection)),
            by_entity: Name::all().map(|_| OnceLock::new()).collect(),
        }
    }

    /// Checks the values of these instances, and nothing else.
    pub(crate) fn check_values(
        &self,
        instances: impl Iterator<Item = Instance<'m>>,
        sink: &mut Sink,
    ) {
        instances
            .for_each(|it| self.check_record(it, self.plan(it), &mut WholeReals::default(), sink));
    }

    /// `None` if the release has no such entity.
    #[inline]
    pub(super) fn plan(&self, it: Instance) -> Option<&Plan> {
        self.by_entity[usize::from(it.entity().number())]
            .get_or_init(|| Some(self.make_plan(it.declaration()?).into()))
            .as_deref()
    }

    #[cold]
    fn make_plan(&self, entity: &'static Entity) -> Plan {
        let runs = |code| self.model.has_built_in_schema() && self.selection.may_report(code);
        let unique_rules = entity.lineage().flat_map(|owner| {
            let selected = (0..)
                .zip(owner.unique_rules)
                .filter(move |(_, rule)| runs(Code::of_unique_rule(owner.name, rule.label)));
            selected.map(|(place, _)| (owner.name, place))
        });
        Plan {
            shapes: Shapes::of(entity, &self.fast_path.type_rules),
            inverses: BoundedInverses::of(if runs(codes::INVERSE_COUNT) {
                entity.inverses
            } else {
                &[]
            }),
            unique_rules: unique_rules.collect(),
        }
    }

    /// Checks an instance's entity and values. Adds the integers that stand for reals to `whole_reals`.
    #[inline(always)]
    pub(super) fn check_record(
        &self,
        it: Instance<'m>,
        plan: Option<&Plan>,
        whole_reals: &mut WholeReals,
        sink: &mut Sink,
    ) {
        if !matches!(plan, Some(plan) if self.fast_path.accepts(it.record(), &plan.shapes)) {
            self.check_in_full(it, whole_reals, sink);
        } else if cfg!(debug_assertions) {
            // Debug builds run the full check too, so that tests and fuzzers catch a fast path that accepts a wrong
            // record.
            let offered = sink.offered();
            self.check_in_full(it, whole_reals, sink);
            assert_eq!(sink.offered(), offered, "{it}");
        }
    }

    #[inline(never)]
    fn check_in_full(&self, it: Instance<'m>, whole_reals: &mut WholeReals, sink: &mut Sink) {
        if it.record().condition() != Condition::Elsewhere {
            let mut check = RecordCheck::new(self.model, Some((sink, &self.fast_path.type_rules)));
            check.values(it);
            whole_reals.append(check.whole_reals);
        }
    }
}
