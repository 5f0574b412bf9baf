//! Checks one model, from opening it to its report.

use anyhow::Result;
use ifcref_check::{Code, LinkResolver, Report, Request, Selection, codes};
use ifcref_model::Model;
use ifcref_report::Checked;
use ifcref_spf::Rewrite;

use crate::{Baselines, CodeFlags, Input, ReadSettings, Stage, Targets, Update, baseline::Subject};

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
        let resolver = self.targets.resolver(input, &source)?;
        let model = match input.is_links_only {
            true => self.settings.references(&source),
            false => self.settings.model(&source),
        };
        let mut findings = check(input, &model, &selection, &*resolver);
        input.ensure_unchanged(&source)?;
        // Fixes do not heed the baseline, so their preview is made first.
        let has_preview = self.fixes == Fixes::Preview && findings.fixable() > 0;
        let preview = has_preview.then(|| findings.fix(&model)).transpose()?;

        let looks_for = |code| !input.is_links_only && self.looks_for(code, &selection);
        let (links, has_all_ids) = (Some(&*resolver), self.codes.ids.is_empty());
        let subject = Subject { input, model: &model, links, looks_for: &looks_for, has_all_ids };
        let (baseline, update) = Stage::Baseline.during(|| match self.writes_baseline {
            true => self.baselines.accept(&subject, &mut findings),
            false => (self.baselines.hide(&subject, &mut findings), None),
        });
        let checked =
            Checked { path: &input.path, model: &model, links, report: &findings, baseline, fixed };
        Ok(report(Outcome { checked, preview, update }))
    }

    /// Returns how many findings were fixed.
    fn fix(&self, input: &Input, selection: &Selection) -> Result<usize> {
        let source = input.load(self.settings)?;
        let model = self.settings.model(&source);
        let resolver = self.targets.resolver(input, &source)?;
        let report = check(input, &model, selection, &*resolver);
        let count = report.fixable();
        if count > 0 {
            input.save(&report.fix(&model)?)?;
        }
        Ok(count)
    }

    /// Whether this run reports every finding that has this code.
    fn looks_for(&self, code: Code, selection: &Selection) -> bool {
        let needs_network = matches!(code, codes::LINK_DEAD | codes::LINK_UNVERIFIED);
        selection.reports_all(code) && (!needs_network || self.targets.answers.is_some())
    }
}

fn check(input: &Input, model: &Model, selection: &Selection, links: &dyn LinkResolver) -> Report {
    let (file, is_links_only) = (&input.path.given.to_string_lossy(), input.is_links_only);
    let request = Request { file, selection, links: Some(links), is_links_only };
    Stage::Checking.during(|| ifcref_check::check(model, request))
}
