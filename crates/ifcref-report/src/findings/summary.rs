//! The counts and verdicts of a whole run.

use std::{collections::BTreeMap, path::PathBuf};

use foldhash::HashMap;
use ifcref_check::{Code, Severity, Verdict};
use ifcref_words::count;
use serde::Serialize;

use super::{Checked, specifications::Totals};
use crate::ModelPath;

/// The counts and verdicts of a whole run.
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
    /// In the order of the report.
    #[serde(skip)]
    pub(crate) models: Vec<ModelSummary>,
    /// The place of each, by its absolute path.
    #[serde(skip)]
    places: HashMap<PathBuf, usize>,
    #[serde(skip)]
    pub(crate) specifications: Totals,
}

/// How one model did.
#[derive(Default)]
pub(crate) struct ModelSummary {
    /// As it was given, and safe to print.
    pub(crate) path: String,
    pub(crate) errors: usize,
    pub(crate) warnings: usize,
    pub(crate) hidden: usize,
    pub(crate) service: Option<Verdict>,
    /// Why it could not be read.
    pub(crate) failure: Option<String>,
}

impl ModelSummary {
    pub(crate) fn verdict(&self) -> &'static str {
        match self {
            Self { failure: Some(_), .. } => "not checked",
            Self { errors: 1.., .. } => "failed",
            Self { warnings: 1.., .. } => "passed with warnings",
            Self { hidden: 1.., .. } => "nothing new",
            _ => "passed",
        }
    }
}

impl Summary {
    /// Counts one model, or the late findings of one.
    pub fn add(&mut self, checked: &Checked) {
        let known = self.places.get(&checked.path.absolute).filter(|_| checked.is_late).copied();
        let place = known.unwrap_or_else(|| {
            self.files += 1;
            self.add_model(
                checked.path,
                ModelSummary { service: checked.report.verdict, ..Default::default() },
            )
        });
        self.specifications.set(place, &checked.report.specifications);
        self.fixed += checked.fixed;
        self.hidden += checked.baseline.hidden;
        self.gone = self.gone.saturating_add(checked.baseline.gone);
        let model = &mut self.models[place];
        model.hidden += checked.baseline.hidden;
        for finding in &checked.report.findings {
            *self.by_code.entry((finding.severity(), finding.code())).or_default() += 1;
            let counts = match finding.severity() {
                Severity::Error => [&mut self.errors, &mut model.errors],
                _ => [&mut self.warnings, &mut model.warnings],
            };
            counts.into_iter().for_each(|count| *count += 1);
            self.fixable += usize::from(finding.is_fixable());
        }
    }

    /// Counts a model that could not be read.
    pub fn add_failure(&mut self, path: &ModelPath, error: &str) {
        self.unreadable += 1;
        self.add_model(
            path,
            ModelSummary { failure: Some(error.to_owned()), ..Default::default() },
        );
    }

    fn add_model(&mut self, path: &ModelPath, model: ModelSummary) -> usize {
        self.places.insert(path.absolute.clone(), self.models.len());
        self.models.push(ModelSummary { path: path.shown(), ..model });
        self.models.len() - 1
    }

    /// That of the models together.
    pub(crate) fn verdict(&self) -> &'static str {
        let Self { errors, warnings, hidden, .. } = *self;
        match (errors, self.unreadable, self.files) {
            (0, 1.., _) => "incomplete",
            (0, 0, 0) => "nothing checked",
            _ => ModelSummary { errors, warnings, hidden, ..Default::default() }.verdict(),
        }
    }

    /// The place in the report of the model at this path, which has been added.
    pub(crate) fn place(&self, path: &ModelPath) -> usize {
        self.places[&path.absolute]
    }

    /// Whether every model was read, and there is no finding to show.
    pub fn is_clean(&self) -> bool {
        self.errors + self.warnings + self.unreadable == 0
    }

    /// The verdict, then whatever else is worth knowing.
    pub(crate) fn sentences(&self) -> Vec<String> {
        self.sentences_with_fixes(self.fixable)
    }

    /// Its sentences, for a notice beside the report.
    pub fn on_one_line(&self) -> String {
        self.sentences().join(" ")
    }

    /// For somebody who has the report, but not the command.
    pub(crate) fn for_a_modeller(&self) -> String {
        self.sentences_with_fixes(0).join(" ")
    }

    fn sentences_with_fixes(&self, fixable: usize) -> Vec<String> {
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
            (fixable, format!("{fixable} fixable with --fix.")),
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
