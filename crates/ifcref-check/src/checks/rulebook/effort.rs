//! Keeps the work of the rules in proportion to the file, whatever its instances share.
//!
//! A check spends steps before it reads a list of another record. It first has only [its own](limits::own_steps), on
//! any thread. One that needs more is postponed. Those then run in file order on [the model's](limits::model_steps),
//! so the same checks meet the limit on any number of threads.

use ifcref_cache::Cache;
use ifcref_model::Instance;
use ifcref_spf::Handle;

use super::{
    limits::{self, Limit},
    subject::{BookCaches, Check, Outcome, Postponed, Run, Subject, Worker},
};

/// What was worked out for each of some instances, and the limit that was met on the way.
pub(crate) type Memo<T> = Cache<Handle, (Option<T>, Option<Limit>)>;

impl<C: BookCaches> Subject<'_, C> {
    /// Runs a check on the steps that are left.
    #[inline]
    pub(super) fn check(&self, check: Check<C>) {
        check(self);
        if self.run.has_news.get() {
            self.conclude(check);
        }
    }

    #[cold]
    fn conclude(&self, check: Check<C>) {
        let run = self.run;
        match run.limit.take() {
            None => {}
            Some(Limit::Steps(_)) if !run.is_last_try.get() => {
                run.postponed.borrow_mut().push((*run.rule, self.handle(), check));
            }
            Some(limit) => self.undecided(&limit.to_string(), limit.help()),
        }
        run.flush();
        run.has_news.set(false);
    }

    /// Checks the rule on a part, unless another instance that shares it already has.
    pub(crate) fn check_once(&self, part: Instance, check: Check<C>) {
        if self.run.claim(part).is_some() {
            let limit = self.run.limit.take();
            self.run.give_own_steps(part);
            self.on(part).check(check);
            self.run.meet_first(limit);
        }
    }
}

impl<C: BookCaches> Run<'_, C> {
    /// `Some` the first time that the rule asks about an instance, which keeps a shared one from being checked again.
    pub(crate) fn claim(self, it: Instance) -> Outcome {
        let mut is_first = None;
        self.seen.claims.get_or_insert_with((self.rule.code, it.handle()), || is_first = Some(()));
        is_first
    }
}

impl<C: BookCaches> Worker<'_, C> {
    pub(super) fn check_postponed(&self, mut postponed: Vec<Postponed<C>>) {
        postponed.sort_by_key(|&(rule, handle, _)| (handle, rule.code));
        self.is_last_try.set(true);
        self.steps_left.set(limits::model_steps(self.model));
        for (rule, handle, check) in postponed {
            self.run(&rule).on(self.model.at(handle)).check(check);
        }
    }

    fn give_own_steps(&self, it: Instance) {
        if !self.is_last_try.get() {
            self.steps_left.set(limits::own_steps(it));
        }
    }

    /// `None` if the steps have run out. The check may then start again, so it must not have reported or claimed yet.
    #[inline]
    pub(crate) fn spend(&self, steps: usize) -> Outcome {
        match self.steps_left.get().checked_sub(steps) {
            Some(left) => self.steps_left.set(left),
            None => return self.meet(Limit::Steps(limits::model_steps(self.model))),
        }
        Some(())
    }

    /// Notes a limit, which is reported when the check gives up or ends.
    #[cold]
    pub(crate) fn meet<T>(&self, limit: Limit) -> Option<T> {
        self.limit.set(Some(limit));
        self.has_news.set(true);
        None
    }

    /// Notes a limit, if there is one and the check has met no other.
    pub(crate) fn meet_first(&self, limit: Option<Limit>) {
        self.limit.get().or(limit).and_then(|limit| self.meet::<()>(limit));
    }

    /// Reads a part once for all that share it, and tells each of them of a limit that this met.
    ///
    /// It costs no steps, so `read` must take time in proportion to the part's own record.
    pub(crate) fn read_once<T: Clone>(
        &self,
        memo: &Memo<T>,
        part: Instance,
        read: impl FnOnce() -> Option<T>,
    ) -> Option<T> {
        let (earlier, steps_left) = (self.limit.take(), self.steps_left.replace(usize::MAX));
        let (result, limit) =
            memo.get_or_insert_with(part.handle(), || (read(), self.limit.take()));
        self.meet_first(limit.or(earlier));
        self.steps_left.set(steps_left);
        result
    }

    /// Works on a part with its own steps, and keeps the result for all that share it if it took many.
    pub(crate) fn work_out<T: Clone>(
        &self,
        memo: &Memo<T>,
        part: Instance,
        work: impl FnOnce() -> Option<T>,
    ) -> (Option<T>, Option<Limit>) {
        const FEW_STEPS: usize = 128;
        match memo.get(&part.handle()) {
            Some((_, Some(Limit::Steps(_)))) if self.is_last_try.get() => {}
            Some(known) => return known,
            None => {}
        }
        self.give_own_steps(part);
        let steps = self.steps_left.get();
        let result = (work(), self.limit.take());
        if steps - self.steps_left.get() > FEW_STEPS {
            memo.extend([(part.handle(), result.clone())]);
        }
        result
    }
}
