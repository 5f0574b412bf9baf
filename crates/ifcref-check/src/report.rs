//! The findings of one model.

use std::{fmt, sync::Arc};

use ifcref_model::{Model, prelude::*};
use ifcref_spf::{Position, WriteError};

use crate::{
    Finding, Judge, Selection, Severity, SpecificationResult, Verdict,
    checks::{ids, syntax},
};

/// The findings of one model, in file order.
pub struct Report<'m> {
    model: &'m Model<'m>,
    findings: Vec<Finding<'m>>,
    judge: Option<Arc<dyn Judge>>,
    fix_refusal: Option<WriteError>,
    verdict: Option<Verdict>,
    specifications: Vec<SpecificationResult>,
}

impl<'m> Report<'m> {
    /// Each finding, and where it is in the file.
    pub fn findings(&self) -> impl ExactSizeIterator<Item = (&Finding<'m>, Position)> {
        let mut locator = self.model.document().locator();
        self.findings.iter().map(move |finding| (finding, locator.position(finding.span())))
    }

    /// Whether any finding is an error.
    pub fn has_errors(&self) -> bool {
        self.findings.iter().any(|finding| finding.severity() == Severity::Error)
    }

    pub(crate) fn new(
        model: &'m Model<'m>,
        mut findings: Vec<Finding<'m>>,
        judge: Option<Arc<dyn Judge>>,
    ) -> Self {
        let has_fixes = findings.iter().any(Finding::is_fixable);
        let fix_refusal = has_fixes.then(|| model.ensure_editable().err()).flatten();
        if fix_refusal.is_some() {
            findings.iter_mut().for_each(Finding::forget_fix);
        }
        // Sorted by place and then by code in two steps, as a combined key would need half as much memory as the
        // findings.
        findings.sort_by_cached_key(|finding| finding.span().start);
        for at_one_place in findings.chunk_by_mut(|one, next| one.span().start == next.span().start)
        {
            at_one_place.sort_by_key(Finding::code);
        }
        Self { model, findings, judge, fix_refusal, verdict: None, specifications: Vec::new() }
    }

    pub(crate) fn with_specifications(self, specifications: Vec<SpecificationResult>) -> Self {
        Self { specifications, ..self }
    }

    /// Call this before a baseline hides any finding, as the service knows of none.
    pub(crate) fn with_verdict(mut self, selection: &Selection) -> Self {
        self.verdict = selection
            .predicts_service()
            .then(|| Verdict::new(self.model, &self.findings, selection));
        self.findings.retain(Finding::is_listed);
        self
    }
}

/// What the other crates of ifcref need of a [`Report`].
#[easy_ext::ext(ReportExt)]
pub impl<'m> Report<'m> {
    /// The model that was checked.
    fn model(&self) -> &'m Model<'m> {
        self.model
    }

    /// What buildingSMART's Validation Service would say, if that was asked.
    fn verdict(&self) -> Option<&Verdict> {
        self.verdict.as_ref()
    }

    /// How the model does by each specification of its IDS files, in their order.
    fn specifications(&self) -> &[SpecificationResult] {
        &self.specifications
    }

    /// Its [`notices`](ReportExt::notices), after those about its IDS files, which a terminal shows only once for a run.
    fn all_notices(&self) -> Vec<String> {
        let files = self.specifications.iter().filter(|it| it.place == 0).map(|it| &it.file);
        files.flat_map(|file| file.notices.iter().cloned()).chain(self.notices()).collect()
    }

    /// What judged its links, if they were checked.
    fn judge(&self) -> Option<&dyn Judge> {
        self.judge.as_deref()
    }

    /// The findings, without the cost of working out their lines.
    fn as_slice(&self) -> &[Finding<'m>] {
        &self.findings
    }

    /// Drops the findings that `keep` rejects.
    fn retain(&mut self, keep: impl FnMut(&Finding<'m>) -> bool) {
        self.findings.retain(keep);
    }

    /// Why the model cannot be rewritten, if that is all that keeps some findings from being fixable.
    fn fix_refusal(&self) -> Option<&WriteError> {
        self.fix_refusal.as_ref()
    }

    /// What was not checked, although nothing is wrong with it.
    fn notices(&self) -> Vec<String> {
        [syntax::notices(self.model.document()), ids::notices(self.model, &self.specifications)]
            .concat()
    }
}

impl fmt::Debug for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Report").field("findings", &self.findings).finish_non_exhaustive()
    }
}
