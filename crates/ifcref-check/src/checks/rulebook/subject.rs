//! What a check is given.

use std::{
    cell::{Cell, RefCell},
    ops::Deref,
};

use ifcref_cache::Cache;
use ifcref_model::{Instance, Model, Value};
use ifcref_schema::{AttributeName, Name, Positions, Release};
use ifcref_spf::{Handle, Span};

use super::limits::Limit;
use crate::{Code, Draft, Selection, family::Context, limits::LIMIT_RULE};

/// A check reports through its [`Subject`]. Its result only lets `?` leave it, as where a value is unset or damaged.
pub(crate) type Outcome = Option<()>;

pub(super) type Check<C> = fn(&Subject<C>) -> Outcome;

/// Leaves through `?` unless the rule is broken. What follows only words the fault.
#[inline]
pub(crate) fn broken_if(condition: bool) -> Outcome {
    condition.then_some(())
}

/// Leaves through `?` where the rule asks nothing more. What follows decides whether it is broken.
#[inline]
pub(crate) fn applies_if(condition: bool) -> Outcome {
    condition.then_some(())
}

/// What the rules of one book work out about a model, for all threads.
pub(crate) trait BookCaches: Sync + Sized + 'static {
    /// What each thread has for itself.
    type Scratch: Default;

    fn new(model: &Model) -> Self;
}

/// An instance under a rule.
pub(crate) struct Subject<'m, C: BookCaches> {
    pub(crate) instance: Instance<'m>,
    /// Where each attribute stands, if the record is known to have just the right number of them.
    positions: Option<Positions>,
    pub(crate) caches: &'m C,
    pub(crate) run: Run<'m, C>,
}

impl<'m, C: BookCaches> Deref for Subject<'m, C> {
    type Target = Instance<'m>;

    #[inline]
    fn deref(&self) -> &Instance<'m> {
        &self.instance
    }
}

impl<'m, C: BookCaches> Subject<'m, C> {
    #[inline]
    pub(super) fn new(it: Instance<'m>, positions: Option<Positions>, run: Run<'m, C>) -> Self {
        Self { instance: it, positions, caches: run.caches, run }
    }

    /// Another instance under the same rule.
    pub(crate) fn on(&self, other: Instance<'m>) -> Self {
        self.run.on(other)
    }

    /// [`Instance::get`], without looking the entity up again.
    #[inline(always)]
    pub(crate) fn get(&self, attribute: AttributeName) -> Value<'m> {
        let position = self.positions.and_then(|positions| positions.of(attribute));
        match position.and_then(|position| self.record().value(position)) {
            Some(value) => Value::new(self.model(), value),
            None => self.instance.get(attribute),
        }
    }

    #[inline]
    pub(crate) fn number(&self, attribute: AttributeName) -> Option<f64> {
        self.get(attribute).number()
    }
}

/// One rule as one thread runs it: a [`Subject`] without the instance.
pub(crate) struct Run<'m, C: BookCaches> {
    pub(crate) rule: &'m RuleId,
    worker: &'m Worker<'m, C>,
}

impl<C: BookCaches> Copy for Run<'_, C> {}

impl<C: BookCaches> Clone for Run<'_, C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'m, C: BookCaches> Deref for Run<'m, C> {
    type Target = Worker<'m, C>;

    #[inline]
    fn deref(&self) -> &Worker<'m, C> {
        self.worker
    }
}

impl<'m, C: BookCaches> Run<'m, C> {
    /// An instance under this rule.
    pub(crate) fn on(self, it: Instance<'m>) -> Subject<'m, C> {
        Subject::new(it, None, self)
    }
}

/// Which rule is being checked.
#[derive(Clone, Copy)]
pub(crate) struct RuleId {
    pub(crate) code: Code,
    /// The entity that declares the rule, if one does, and its label there.
    pub(crate) owner: Name,
    pub(crate) label: &'static str,
}

impl RuleId {
    pub(super) const NONE: Self = Self { code: LIMIT_RULE, owner: Name::UNKNOWN, label: "" };

    pub(super) fn is_declared(&self) -> bool {
        self.owner != Name::UNKNOWN
    }
}

/// What rules have already seen to, among the things that instances share.
#[derive(Default)]
pub(super) struct Seen {
    pub(super) claims: Cache<(Code, Handle), ()>,
    /// For a criterion and a long list's offset, the offset of the first member that fails it.
    pub(super) wrong_members: Cache<(&'static str, usize), Option<usize>>,
}

/// A check that needs more than its own steps.
pub(super) type Postponed<C> = (RuleId, Handle, Check<C>);

/// A finding that its check may still add to. It borrows nothing, which lets a [`Subject`] do with one lifetime.
pub(super) struct OpenFinding {
    pub(super) rule: RuleId,
    pub(super) instance: Option<Handle>,
    pub(super) at: Option<Span>,
    pub(super) draft: Draft<'static>,
}

/// What one thread's checks read, have spent and have found.
pub(crate) struct Worker<'m, C: BookCaches> {
    pub(crate) model: &'m Model<'m>,
    pub(crate) release: Release,
    pub(crate) caches: &'m C,
    pub(crate) scratch: C::Scratch,
    pub(super) selection: &'m Selection,
    pub(super) seen: &'m Seen,
    pub(super) out: &'m dyn Fn(Draft),
    pub(super) latest: Cell<Option<OpenFinding>>,
    pub(super) limit: Cell<Option<Limit>>,
    /// Set with either of those two, so that a rule that is kept costs one test.
    pub(super) has_news: Cell<bool>,
    pub(super) steps_left: Cell<usize>,
    /// Whether those are the model's steps.
    pub(super) is_last_try: Cell<bool>,
    pub(super) postponed: RefCell<Vec<Postponed<C>>>,
}

impl<'m, C: BookCaches> Worker<'m, C> {
    pub(super) fn new(
        context: Context<'m, 'm>,
        caches: &'m C,
        seen: &'m Seen,
        out: &'m dyn Fn(Draft),
    ) -> Self {
        Self {
            model: context.model,
            release: context.release(),
            caches,
            scratch: Default::default(),
            selection: context.selection,
            seen,
            out,
            latest: None.into(),
            limit: None.into(),
            has_news: false.into(),
            steps_left: 0.into(),
            is_last_try: false.into(),
            postponed: RefCell::default(),
        }
    }

    pub(super) fn run(&'m self, rule: &'m RuleId) -> Run<'m, C> {
        Run { rule, worker: self }
    }
}
