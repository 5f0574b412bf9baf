//! The counts of a whole run.

use std::collections::BTreeMap;

use ifcref_check::{Code, Severity};
use ifcref_words::count;
use serde::Serialize;

use super::Checked;

/// The counts of a whole run.
#[derive(Default, Serialize)]
pub struct Summary {
    /// The models that were checked.
    pub files: usize,
    /// Those that could not be read.
    pub unreadable: usize,

    pub(crate) errors: usize,
    pub(crate) warnings: usize,
    pub(crate) fixable: usize,
    pub(crate) fixed: usize,
    /// The findings that the baseline hides.
    pub(crate) hidden: usize,
    /// The findings that are in the baseline, and no longer in the models.
    #[serde(rename = "mended")]
    pub(crate) gone: usize,
    /// The models that a configuration excludes.
    pub excluded: usize,
    #[serde(skip)]
    pub(crate) by_code: BTreeMap<(Severity, Code), usize>,
}

impl Summary {
    /// Counts one model.
    pub fn add(&mut self, checked: &Checked) {
        self.files += 1;
        self.fixed += checked.fixed;
        self.hidden += checked.baseline.hidden;
        self.gone = self.gone.saturating_add(checked.baseline.gone);
        for finding in &checked.report.findings {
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
    pub fn sentences(&self) -> Vec<String> {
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
            (self.excluded, format!("{} excluded by ifcref.toml.", count(self.excluded, "model"))),
            (self.fixed, format!("Fixed {}.", count(self.fixed, "finding"))),
            (self.fixable, format!("{} fixable with --fix.", self.fixable)),
            (
                self.hidden + self.gone,
                format!("Baseline: {} hidden, {} fixed.", self.hidden, self.gone),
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
