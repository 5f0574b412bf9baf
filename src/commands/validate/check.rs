//! One model's way from its bytes to its report.

use anyhow::{Context, Result};
use ifcref::{Finding, Selection, Selector, Source};
use ifcref_check::{Judge, validate_with};

use super::{
    Arguments,
    output::{CannotReport, Output},
};
use crate::{
    baseline::{Baselines, Subject},
    input::Input,
    pipeline::Turn,
    report::Checked,
    targets::Targets,
};

pub(super) struct Checker<'a> {
    pub(super) arguments: &'a Arguments,
    pub(super) targets: &'a Targets,
    pub(super) baselines: &'a Baselines,
}

impl Checker<'_> {
    /// Trouble with one file is reported, and the run goes on. Trouble with reporting ends it.
    pub(super) fn take_care_of(&self, input: &Input, turn: &Turn<&mut Output>) -> Result<()> {
        match self.fix_and_check(input, turn) {
            Err(error) if !error.is::<CannotReport>() => turn.take().failure(input, &error),
            outcome => outcome,
        }
    }

    fn fix_and_check(&self, input: &Input, turn: &Turn<&mut Output>) -> Result<()> {
        let should_fix = self.arguments.fix && !self.arguments.diff && !input.is_bystander;
        let fixed = if should_fix { self.fix(input)? } else { 0 };
        let source = input.open(self.arguments.editing.reading())?;
        let check = |judge: &Judge| self.check(input, &source, judge, fixed, turn);
        self.targets.with_judge(input, &source, check)?
    }

    /// Returns how many findings were mended.
    fn fix(&self, input: &Input) -> Result<usize> {
        let source = input.load(self.arguments.editing.reading())?;
        let model = self.arguments.editing.reading().model(&source);
        let report = self.targets.with_judge(input, &source, |judge| {
            validate_with(&model, &self.selection(input), Some(judge))
        })?;
        let fixable = report.unlocated().iter().filter(|finding| finding.is_fixable()).count();
        if fixable > 0 {
            let saved = ifcref_check::fixes(&report)
                .and_then(|edits| model.rewrite(edits))
                .and_then(|rewrite| rewrite.save(&input.path));
            saved.with_context(|| format!("cannot write {}", input.shown()))?;
        }
        Ok(fixable)
    }

    fn check(
        &self,
        input: &Input,
        source: &Source,
        judge: &Judge,
        fixed: usize,
        turn: &Turn<&mut Output>,
    ) -> Result<()> {
        let (arguments, selection) = (self.arguments, self.selection(input));
        let model = match input.is_bystander {
            true => arguments.editing.reading().references(source),
            false => arguments.editing.reading().model(source),
        };
        let mut report = validate_with(&model, &selection, Some(judge));
        input.ensure_unchanged(source)?;
        if input.is_bystander {
            report.retain(|finding| finding.code().family() == "link");
        }
        // Fixes do not heed the baseline, so their preview is made first.
        let has_preview = arguments.diff && report.unlocated().iter().any(Finding::is_fixable);
        let preview =
            has_preview.then(|| model.rewrite(ifcref_check::fixes(&report)?)).transpose()?;

        let looks_for = |code: &str| !input.is_bystander && self.looks_for(code, &selection);
        let subject = Subject { input, judge, looks_for: &looks_for };
        let (baseline, update) = match arguments.write_baseline {
            true => self.baselines.accept(&subject, &mut report),
            false => (self.baselines.hide(&subject, &mut report), None),
        };

        let mut output = turn.take();
        output.updates.extend(update);
        output.file(&Checked { input, report: &report, judge, baseline, fixed }, preview.as_ref())
    }

    fn selection(&self, input: &Input) -> Selection {
        self.arguments.codes.selection(input, self.arguments.is_hook())
    }

    /// Whether this run reports every finding that has this code.
    fn looks_for(&self, code: &str, selection: &Selection) -> bool {
        if matches!(code, "link/dead" | "link/unverified") && !self.arguments.network.online {
            return false;
        }
        let code = code.parse().ok().and_then(Selector::code);
        code.is_some_and(|code| selection.admits(code, false) && selection.admits(code, true))
    }
}
