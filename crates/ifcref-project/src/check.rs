//! Checks one model, from opening it to its report.

use anyhow::{Context, Result};
use ifcref_check::{
    Code, Finding, ReportExt, Selection, SelectionExt, codes, validate_links, validate_with,
};
use ifcref_model::prelude::*;
use ifcref_report::Checked;
use ifcref_spf::Rewrite;

use crate::{Baselines, CodeFlags, Input, ReadSettings, Targets, Update, baseline::Subject};

/// What to do with the fixes that findings have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixes {
    /// Only say that they exist.
    Offer,
    /// Work out what they would change.
    Preview,
    /// Save them in the model.
    Apply,
}

/// Checks the models of one run.
pub struct Checker {
    /// How to read them.
    pub settings: ReadSettings,
    /// The codes that the command line asks for.
    pub codes: CodeFlags,
    /// Whether the run decides on a commit.
    pub is_hook: bool,
    /// What to do with fixes.
    pub fixes: Fixes,
    /// Whether all findings are accepted into a baseline.
    pub writes_baseline: bool,
    /// What links can point to.
    pub targets: Targets,
    /// The findings that were accepted earlier.
    pub baselines: Baselines,
}

/// What came of checking one model.
pub struct Outcome<'o> {
    /// Its findings.
    pub checked: Checked<'o>,
    /// With [`Fixes::Preview`], its text with the fixes, if there are any.
    pub preview: Option<Rewrite<'o>>,
    /// What is to be stored in its baseline.
    pub update: Option<Update>,
}

impl Checker {
    /// Checks a model, and hands the outcome, which borrows the model, to `report`.
    pub fn check<R>(&self, input: &Input, report: impl FnOnce(Outcome) -> R) -> Result<R> {
        let selection = self.codes.selection(input, self.is_hook);
        let should_fix = self.fixes == Fixes::Apply && !input.is_links_only;
        let fixed = if should_fix { self.fix(input, &selection)? } else { 0 };
        let source = input.open(self.settings)?;
        let judge = self.targets.judge(input, &source)?;
        let model = match input.is_links_only {
            true => self.settings.references(&source),
            false => self.settings.model(&source),
        };
        let validate = if input.is_links_only { validate_links } else { validate_with };
        let mut findings = validate(&model, &selection, judge);
        input.ensure_unchanged(&source)?;
        // Fixes do not heed the baseline, so their preview is made first.
        let has_preview =
            self.fixes == Fixes::Preview && findings.as_slice().iter().any(Finding::is_fixable);
        let preview =
            has_preview.then(|| model.rewrite(ifcref_check::fixes(&findings)?)).transpose()?;

        let looks_for = |code| !input.is_links_only && self.looks_for(code, &selection);
        let subject =
            Subject { input, looks_for: &looks_for, has_all_ids: self.codes.ids.is_empty() };
        let (baseline, update) = match self.writes_baseline {
            true => self.baselines.accept(&subject, &mut findings),
            false => (self.baselines.hide(&subject, &mut findings), None),
        };
        let checked = Checked { path: &input.path, report: &findings, baseline, fixed };
        Ok(report(Outcome { checked, preview, update }))
    }

    /// Returns how many findings were fixed.
    fn fix(&self, input: &Input, selection: &Selection) -> Result<usize> {
        let source = input.load(self.settings)?;
        let model = self.settings.model(&source);
        let report = validate_with(&model, selection, self.targets.judge(input, &source)?);
        if !report.as_slice().iter().any(Finding::is_fixable) {
            return Ok(0);
        }
        let saved =
            report.fix().and_then(|fixed| fixed.save(&input.path.given).map(|()| fixed.count()));
        saved.with_context(|| format!("cannot write {}", input.path.shown()))
    }

    /// Whether this run reports every finding that has this code.
    fn looks_for(&self, code: Code, selection: &Selection) -> bool {
        let needs_network = matches!(code, codes::LINK_DEAD | codes::LINK_UNVERIFIED);
        selection.reports_all(code) && (!needs_network || self.targets.answers.is_some())
    }
}
