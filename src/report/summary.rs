//! The counts of a whole run.

use std::collections::BTreeMap;

use ifcref::{Code, Severity};
use ifcref_check::words::count;
use serde::Serialize;

use super::Checked;

#[derive(Default, Serialize)]
pub(crate) struct Summary {
    pub(crate) files: usize,
    pub(crate) unreadable: usize,
    pub(crate) errors: usize,
    pub(crate) warnings: usize,
    pub(crate) fixable: usize,
    pub(crate) fixed: usize,
    /// By the baseline.
    pub(crate) hidden: usize,
    /// In the baseline, and no longer in the models.
    pub(crate) mended: usize,
    #[serde(skip)]
    pub(crate) by_code: BTreeMap<(Severity, Code), usize>,
}

impl Summary {
    pub(crate) fn add(&mut self, checked: &Checked) {
        self.files += 1;
        self.fixed += checked.fixed;
        self.hidden += checked.baseline.hidden;
        self.mended = self.mended.saturating_add(checked.baseline.mended);
        for finding in checked.report.unlocated() {
            *self.by_code.entry((finding.severity(), finding.code())).or_default() += 1;
            *if finding.severity() == Severity::Error {
                &mut self.errors
            } else {
                &mut self.warnings
            } += 1;
            self.fixable += usize::from(finding.is_fixable());
        }
    }

    /// The verdict, then whatever else is worth knowing.
    pub(crate) fn sentences(&self) -> Vec<String> {
        let files = count(self.files, "file");
        let verdict = match self.errors + self.warnings {
            0 if self.hidden > 0 => format!("No new findings in {files}."),
            0 => format!("No findings in {files}."),
            _ => format!(
                "{} and {} in {files}.",
                count(self.errors, "error"),
                count(self.warnings, "warning")
            ),
        };
        let further = [
            (self.unreadable, format!("{} could not be checked.", count(self.unreadable, "file"))),
            (self.fixed, format!("Fixed {}.", count(self.fixed, "finding"))),
            (self.fixable, format!("{} fixable with --fix.", self.fixable)),
            (
                self.hidden + self.mended,
                format!("Baseline: {} hidden, {} mended.", self.hidden, self.mended),
            ),
        ];
        let further =
            further.into_iter().filter(|(number, _)| *number > 0).map(|(_, sentence)| sentence);
        (self.files > 0 || self.unreadable == 0)
            .then_some(verdict)
            .into_iter()
            .chain(further)
            .collect()
    }
}
