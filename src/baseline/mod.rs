//! Findings that a team has accepted, so that only new ones fail.

mod file;
mod key;

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use ifcref::{Finding, Report};
use key::Key;

use crate::{
    git,
    input::{self, Input, relative_name},
};

const FILE_NAME: &str = "ifcref-baseline.json";

type Counts = BTreeMap<Key, usize>;

/// The baselines that apply to a run, by folder.
#[derive(Default)]
pub(crate) struct Baselines(BTreeMap<PathBuf, file::Models>);

/// What a baseline did to one model's findings.
#[derive(Clone, Copy, Default)]
pub(crate) struct Effect {
    pub(crate) hidden: usize,
    pub(crate) mended: usize,
}

/// One model's findings, ready to be stored.
#[derive(Clone)]
pub(crate) struct Accepted(Counts);

/// A model that was not read to its end is never accepted, as that would hide all that follows.
fn can_be_accepted(finding: &Finding) -> bool {
    !["syntax/not-step", "syntax/truncated", "syntax/merge-conflict", "limit/findings"]
        .contains(&finding.code().to_string().as_str())
}

impl Accepted {
    pub(crate) fn new(report: &Report) -> Self {
        let mut counts = Counts::new();
        for (key, _) in key::keys(report.model(), report.unlocated())
            .zip(report.unlocated())
            .filter(|(_, finding)| can_be_accepted(finding))
        {
            *counts.entry(key).or_default() += 1;
        }
        Self(counts)
    }

    /// Takes the accepted findings out of a report. `was_looked_for` says which codes this run could have found.
    pub(crate) fn hide(
        mut self,
        report: &mut Report,
        was_looked_for: impl Fn(&str) -> bool,
    ) -> Effect {
        let take_one = |key| {
            self.0.get_mut(&key).filter(|count| **count > 0).map(|count| *count -= 1).is_some()
        };
        let is_known: Vec<bool> =
            key::keys(report.model(), report.unlocated()).map(take_one).collect();
        let (before, mut is_known) = (report.unlocated().len(), is_known.into_iter());
        report.retain(|finding| is_known.next() != Some(true) || !can_be_accepted(finding));
        let unmatched =
            self.0.iter().filter(|(key, count)| **count > 0 && was_looked_for(&key.code));
        Effect {
            hidden: before - report.unlocated().len(),
            mended: unmatched.fold(0, |sum, (_, count)| count.saturating_add(sum)),
        }
    }
}

impl Baselines {
    /// Reads the nearest baseline above each input.
    pub(crate) fn find(inputs: &[Input]) -> Result<Self> {
        let mut baselines = BTreeMap::new();
        for input in inputs {
            let nearest = input
                .folder()
                .ancestors()
                .find(|folder| baselines.contains_key(*folder) || folder.join(FILE_NAME).is_file());
            if let Some(folder) = nearest.filter(|folder| !baselines.contains_key(*folder)) {
                baselines.insert(folder.to_owned(), file::read(&folder.join(FILE_NAME))?);
            }
        }
        Ok(Self(baselines))
    }

    fn place<'i>(&self, input: &'i Input) -> Option<(&'i Path, String)> {
        let folder = input.folder().ancestors().find(|folder| self.0.contains_key(*folder))?;
        Some((folder, relative_name(&input.absolute, folder)?))
    }

    pub(crate) fn accepted(&self, input: &Input) -> Option<Accepted> {
        let (folder, name) = self.place(input)?;
        self.0[folder].get(&name).cloned().map(Accepted)
    }

    /// Replaces what is stored for a model, but for the codes that this run did not look for.
    pub(crate) fn accept(
        &mut self,
        input: &Input,
        Accepted(mut new): Accepted,
        was_looked_for: impl Fn(&str) -> bool,
    ) {
        if self.place(input).is_none() {
            self.0.insert(home_of_new_baseline(input), file::Models::new());
        }
        let Some((folder, name)) = self.place(input) else { return };
        let counts = self.0.entry(folder.to_owned()).or_default().entry(name).or_default();
        counts.retain(|key, _| !was_looked_for(&key.code));
        counts.append(&mut new);
    }

    /// Writes every baseline, without the models that are gone. Returns each one's path and number of findings.
    pub(crate) fn save(self) -> Result<Vec<(PathBuf, usize)>> {
        let save = |(folder, mut models): (PathBuf, file::Models)| {
            // A name that is not UTF-8 is stored with replacement characters, and cannot be looked up.
            models.retain(|name, _| folder.join(name).exists() || name.contains('\u{FFFD}'));
            let path = folder.join(FILE_NAME);
            file::write(&path, &models)
                .with_context(|| format!("cannot write {}", path.display()))?;
            Ok((
                path,
                models
                    .values()
                    .flat_map(Counts::values)
                    .fold(0, |sum, count| count.saturating_add(sum)),
            ))
        };
        self.0.into_iter().map(save).collect()
    }
}

/// Beside the configuration, or else at the top of the repository, in the current folder, or beside the model.
fn home_of_new_baseline(input: &Input) -> PathBuf {
    let top = git::top_above(input.folder());
    let configured = input
        .config
        .folder
        .as_deref()
        .filter(|folder| top.is_none_or(|top| folder.starts_with(top)));
    let here = input::absolute(Path::new(".")).ok().filter(|here| input.absolute.starts_with(here));
    configured.or(top).or(here.as_deref()).unwrap_or(input.folder()).to_owned()
}
