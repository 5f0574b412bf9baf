//! What a check of one model gives. It owns all that it holds.

use ifcref_model::Model;
use ifcref_spf::{Position, WriteError};
use rayon::prelude::*;

use crate::{
    FileName, Finding, Severity, SpecificationResult, Verdict,
    checks::{delivery::Outline, ids, syntax},
};

/// The results for one model.
#[derive(Debug)]
pub struct Report {
    /// The name that the model was checked under.
    pub file: FileName,
    /// In file order.
    pub findings: Vec<Finding>,
    /// How it does by each specification of its IDS files, in their order.
    pub specifications: Vec<SpecificationResult>,
    /// What buildingSMART's Validation Service would say, if that was asked. That knows of no baseline.
    pub verdict: Option<Verdict>,
    /// For an IFC model of a delivery, what the others are to be compared with.
    pub outline: Option<Outline>,
    /// What was not checked, although nothing is wrong with it.
    pub notices: Vec<String>,
    /// Why the model cannot be rewritten, if that is all that keeps some findings from being fixable.
    pub fix_refusal: Option<WriteError>,
}

impl Report {
    pub(crate) fn new(
        file: FileName,
        model: &Model,
        mut findings: Vec<Finding>,
        specifications: Vec<SpecificationResult>,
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
        findings.par_chunks_mut(1024).for_each(|findings| {
            let mut locator = model.document().locator();
            findings.iter_mut().for_each(|it| it.line = locator.line(it.span().start));
        });
        let notices = [syntax::notices(model.document()), ids::notices(model, &specifications)];
        Self {
            file,
            findings,
            specifications,
            verdict: None,
            outline: None,
            notices: notices.concat(),
            fix_refusal,
        }
    }

    /// Whether any finding is an error.
    pub fn has_errors(&self) -> bool {
        self.findings.iter().any(|finding| finding.severity() == Severity::Error)
    }

    /// Each finding, with its column and its offsets in the file as that is stored.
    pub fn located<'r>(
        &'r self,
        model: &'r Model,
    ) -> impl ExactSizeIterator<Item = (&'r Finding, Position)> {
        let mut locator = model.document().locator();
        self.findings.iter().map(move |finding| (finding, locator.position(finding.span())))
    }

    /// Its notices, after those about its IDS files, which a terminal shows only once for a run.
    pub fn all_notices(&self) -> Vec<String> {
        let files = self.specifications.iter().filter(|it| it.place == 0).map(|it| &it.file);
        files.flat_map(|file| &file.notices).chain(&self.notices).cloned().collect()
    }
}
