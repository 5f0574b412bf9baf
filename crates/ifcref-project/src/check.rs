//! Checks one model, from opening it to its report.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use ifcref_check::{Code, LinkResolver, Report, Request, Selection, Selector, codes};
use ifcref_model::Model;
use ifcref_report::{BaselineEffect, Checked};
use ifcref_spf::Rewrite;

use crate::{
    Baselines, CodeFlags, Input, Outlined, ReadSettings, SecondLook, Stage, Targets, Update,
    baseline::{Subject, is_late},
    delivery,
};

/// What to do with the fixes that findings have.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Fixes {
    /// Only say that they exist.
    #[default]
    Offer,
    /// Work out what they would change.
    Preview,
    /// Save them in the model.
    Apply,
}

/// Checks the models of one run.
#[derive(Default)]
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
    /// What the rest of its delivery is to be compared with.
    pub outlined: Option<Outlined>,
}

impl Checker {
    /// Checks a model, and hands the outcome, which borrows the model, to `report`.
    pub fn check<R>(&self, input: &Input, report: impl FnOnce(Outcome) -> R) -> Result<R> {
        let mut selection = self.codes.selection(input, self.is_hook);
        let should_fix = self.fixes == Fixes::Apply && !input.is_links_only;
        let fixed = if should_fix { self.fix(input, &selection)? } else { 0 };
        let source = input.open(self.settings)?;
        let resolver = self.targets.resolver(input, &source)?;
        let model = match input.is_links_only && !input.is_context {
            true => self.settings.references(&source),
            false => self.settings.model(&source),
        };
        if selection.looks_up_codes() {
            selection.dictionaries = input.dictionaries_for(&model, &BTreeSet::new())?;
        }
        let mut findings = self.run(input, &model, &selection, &*resolver);
        let outlined = outline(input, &model, &selection, &mut findings);
        input.ensure_unchanged(&source)?;
        // Fixes do not heed the baseline, so their preview is made first.
        let has_preview = self.fixes == Fixes::Preview && findings.fixable() > 0;
        let preview = has_preview.then(|| findings.fix(&model)).transpose()?;

        let is_left_for_later =
            |code: Code| code.is_of_delivery() || outlined.is_some() && is_late(code);

        let looks_for = |code: Code| {
            !input.is_links_only
                && !is_left_for_later(code)
                && self.looks_for(code, &selection)
                && (input.has_dictionaries() || !code.is_of_dictionary())
        };
        let (links, has_all_ids) = (Some(&*resolver), self.codes.ids.is_empty());
        let subject = Subject { input, model: &model, links, looks_for: &looks_for, has_all_ids };
        let (baseline, update) = self.apply_baseline(&subject, &mut findings);
        let dictionaries = &selection.dictionaries;
        let checked = Checked {
            links,
            dictionaries,
            baseline,
            fixed,
            ..Checked::new(&input.path, &model, &findings)
        };
        Ok(report(Outcome { checked, preview, update, outlined }))
    }

    /// Reads a model of a delivery again, and hands `report` what the comparison found in it.
    pub fn look_again<R>(&self, look: &SecondLook, report: impl FnOnce(Outcome) -> R) -> Result<R> {
        let SecondLook { input, outlined, disagreements } = look;
        let (selection, source) =
            (self.codes.selection(input, self.is_hook), input.open(self.settings)?);
        let model = self.settings.model(&source);
        ensure!(
            delivery::size(&model) == outlined.size,
            "{} changed during the run; run again",
            input.path.shown()
        );
        let mut findings =
            Stage::Checking.during(|| disagreements.report(&outlined.outline, &model, &selection));
        input.ensure_unchanged(&source)?;

        let looks_for =
            |code| !input.is_context && is_late(code) && self.looks_for(code, &selection);
        let has_all_ids = self.codes.ids.is_empty();
        let subject =
            Subject { input, model: &model, links: None, looks_for: &looks_for, has_all_ids };
        let (baseline, update) = self.apply_baseline(&subject, &mut findings);
        let checked =
            Checked { baseline, is_late: true, ..Checked::new(&input.path, &model, &findings) };
        Ok(report(Outcome {
            checked,
            preview: None,
            update: update.map(Update::late),
            outlined: None,
        }))
    }

    fn run(
        &self,
        input: &Input,
        model: &Model,
        selection: &Selection,
        links: &dyn LinkResolver,
    ) -> Report {
        let (file, is_links_only) = (&input.path.given.to_string_lossy(), input.is_links_only);
        let is_in_delivery = self.codes.delivery_of(input).is_some();
        let request =
            Request { file, selection, links: Some(links), is_links_only, is_in_delivery };
        Stage::Checking.during(|| ifcref_check::check(model, request))
    }

    fn apply_baseline(
        &self,
        subject: &Subject,
        findings: &mut Report,
    ) -> (BaselineEffect, Option<Update>) {
        Stage::Baseline.during(|| match self.writes_baseline {
            true => self.baselines.accept(subject, findings),
            false => (self.baselines.hide(subject, findings), None),
        })
    }

    /// Returns how many findings were fixed.
    fn fix(&self, input: &Input, selection: &Selection) -> Result<usize> {
        let source = input.load(self.settings)?;
        let model = self.settings.model(&source);
        let resolver = self.targets.resolver(input, &source)?;
        let report = self.run(input, &model, selection, &*resolver);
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

fn outline(
    input: &Input,
    model: &Model,
    selection: &Selection,
    report: &mut Report,
) -> Option<Outlined> {
    // A model that the commit leaves alone is not judged, but it may be the one that a specification applies in.
    let of_context = || {
        let (select, ids) = (vec![Selector::of(codes::IDS_NO_MATCH)], selection.ids.clone());
        let selection = Selection { select, ids, ..Selection::default() };
        let request = Request { is_in_delivery: true, ..Request::new(&report.file, &selection) };
        ifcref_check::check(model, request).outline
    };
    let mut outline = if input.is_context { of_context() } else { report.outline.take() }?;
    outline.is_context = input.is_context;
    Some(Outlined { outline, size: delivery::size(model) })
}
