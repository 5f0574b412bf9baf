//! How a check reports a fault, or gives up.

use ifcref_model::{Instance, Value};
use ifcref_spf::{Handle, Span};

use super::{
    limits::Limit,
    subject::{BookCaches, OpenFinding, Outcome, Run, Subject, Worker},
};
use crate::{
    Code, Draft, Fix,
    checks::structure,
    draft::{Text, attribute_at},
    limits::LIMIT_RULE,
    words::Sentence,
};

/// A [`Sentence`], with the arguments of `format!`.
macro_rules! sentence {
    ($($words:tt)*) => { $crate::words::Sentence::new(format!($($words)*)) };
}
pub(crate) use sentence;

impl<C: BookCaches> Subject<'_, C> {
    /// Reports that the instance breaks the rule. The message is the instance, then the predicate.
    ///
    /// The value at fault may lie in another record.
    #[cold]
    pub(crate) fn fault(
        &self,
        at: Value,
        predicate: impl Into<Sentence>,
        help: impl Into<Text>,
    ) -> Outcome {
        let at = at.written().map(|written| written.span());
        self.open(self.run.rule.code, at, predicate.into(), help.into())
    }

    /// Reports a fault that lies in no one value, but in how other instances refer to this one.
    #[cold]
    pub(crate) fn fault_of_whole(
        &self,
        predicate: impl Into<Sentence>,
        help: impl Into<Text>,
    ) -> Outcome {
        self.open(self.run.rule.code, None, predicate.into(), help.into())
    }

    /// Says that the rule cannot be decided, for the limit that was met or else for `reason`.
    #[cold]
    pub(crate) fn give_up<T>(&self, reason: impl AsRef<str>, help: &'static str) -> Option<T> {
        match self.run.limit.take() {
            Some(limit @ Limit::Steps(_)) => return self.run.meet(limit),
            Some(limit) => self.undecided(&limit.to_string(), limit.help()),
            None => self.undecided(reason.as_ref(), help),
        }
        None
    }

    pub(super) fn undecided(&self, reason: &str, help: &'static str) {
        let predicate =
            format!("cannot be checked against {}, because {reason}", self.run.rule.code);
        self.open(LIMIT_RULE, None, predicate.into(), help.into());
    }

    fn open(&self, code: Code, at: Option<Span>, predicate: Sentence, help: Text) -> Outcome {
        let rule = self.run.rule.code;
        let undecided = (code != rule && rule.is_bsi()).then_some(rule);
        let draft = Draft::new(code, self.record().head(), predicate, help);
        self.run.open(Some(self.handle()), at, Draft { has_subject: true, undecided, ..draft })
    }

    /// Changes the fault that was just reported.
    pub(crate) fn amend(&self, change: impl FnOnce(&mut Draft)) -> Outcome {
        let mut latest = self.run.latest.take()?;
        change(&mut latest.draft);
        self.run.latest.set(Some(latest));
        Some(())
    }

    /// Adds a second place to that fault.
    #[cold]
    pub(crate) fn see(&self, value: Value, label: impl Into<Text>) -> Outcome {
        self.amend(|it| it.related.extend(value.written().map(|at| (at.span(), label.into()))))
    }

    #[cold]
    pub(crate) fn see_instance(&self, instance: Instance, label: impl Into<Text>) -> Outcome {
        self.amend(|it| it.related.push((instance.record().head(), label.into())))
    }

    /// Lists that fault only if the other code that covers it, if any, is not selected.
    pub(crate) fn covered_by(&self, twin: Option<Code>) -> Outcome {
        let is_listed = !twin.is_some_and(|twin| self.run.selection.admits(twin, false));
        self.amend(|it| it.is_listed = is_listed)
    }

    /// Fixes that fault by new text for one of the instance's values, if it was read with certainty.
    pub(crate) fn fixed_by(&self, value: Value, text: &str) -> Outcome {
        let at = value.span().filter(|&at| self.model().document().ensure_certain(at).is_ok());
        self.amend(|it| it.fix = at.map(|at| Fix::Replace(vec![(at, text.to_owned())])))
    }
}

impl<C: BookCaches> Run<'_, C> {
    /// Reports a fault that lies in no instance.
    #[cold]
    pub(crate) fn fault_of_file(
        self,
        span: Span,
        message: impl Into<Sentence>,
        help: impl Into<Text>,
    ) -> Outcome {
        self.open(None, None, Draft::new(self.rule.code, span, message, help))
    }

    fn open(self, instance: Option<Handle>, at: Option<Span>, draft: Draft<'static>) -> Outcome {
        let new = OpenFinding { rule: *self.rule, instance, at, draft };
        let latest = match self.latest.take() {
            // An entity's rule is TRUE, FALSE or undecided as a whole, and FALSE goes first.
            Some(old) if self.rule.is_declared() && old.draft.code != LIMIT_RULE => old,
            Some(old) if !self.rule.is_declared() => {
                self.close(old);
                new
            }
            _ => new,
        };
        self.latest.set(Some(latest));
        self.has_news.set(true);
        Some(())
    }
}

impl<C: BookCaches> Worker<'_, C> {
    /// Hands on the latest finding, when its check has ended.
    pub(super) fn flush(&self) {
        if let Some(latest) = self.latest.take() {
            self.close(latest);
        }
    }

    fn close(&self, OpenFinding { rule, instance, at, draft }: OpenFinding) {
        let mut draft: Draft = draft;
        draft.instance = instance.map(|handle| self.model.at(handle));
        if let (Some(it), Some(at)) = (draft.instance, at) {
            // What merely follows from a structural fault is not reported again.
            if rule.is_declared() && structure::has_faulty_value(it, at.start) {
                return;
            }
            match self.model.instance_at(at.start) {
                // Stored baselines tell an entity's rule by a place in the instance's own record.
                holder if rule.is_declared() && holder != Some(it) => {
                    draft.related.push((at, "here".into()));
                }
                Some(holder) if holder != it => {
                    let label = attribute_at(holder, at.start).map(|name| name.as_str().into());
                    (draft.span, draft.label) = (at, label);
                }
                _ => (draft.span, draft.attribute) = (at, attribute_at(it, at.start)),
            }
        }
        (self.out)(draft);
    }
}
