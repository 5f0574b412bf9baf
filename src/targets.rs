//! Where each model's links are looked up: on disk, in its archive, in git's index, or on the web.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use anyhow::{Context, Result};
use foldhash::HashMap;
use ifcref::Source;
use ifcref_check::{Judge, holder_of};
use ifcref_links::{Files, Holder, Status, Verdict, online};

use crate::{
    cli::{Network, Reading},
    git::{self, Commit},
    input::{Input, relative_name},
    terminal,
};

#[derive(Default)]
pub(crate) struct Targets {
    /// By root, so that models of one repository share what is known of it.
    disks: Mutex<HashMap<PathBuf, Arc<Files>>>,
    commit: Option<Commit>,
    answers: Option<online::Answers>,
}

/// A model's repository, or else its folder.
pub(crate) fn root_of(input: &Input) -> &Path {
    git::top_above(input.folder()).unwrap_or(input.folder())
}

/// The files of the archive that a model is in, and the model's folder among them.
pub(crate) fn within_archive(source: &Source) -> Option<(Files, String)> {
    let archive = source.archive()?;
    let files = Files::archive(archive.link_targets().map(|(_, name)| name))
        .with_legacy_names(archive.has_legacy_names());
    Some((files, archive.model_name().rsplit_once('/').map_or("", |(folder, _)| folder).to_owned()))
}

impl Targets {
    /// Looks links up in what is about to be committed.
    pub(crate) fn in_commit(commit: Commit) -> Self {
        Self { commit: Some(commit), ..Self::default() }
    }

    /// With `--online`, asks about each distinct URL of all the inputs.
    pub(crate) fn ask_servers(&mut self, inputs: &[Input], reading: Reading, network: Network) {
        if !network.online {
            return;
        }
        let mut urls = BTreeSet::new();
        for input in inputs.iter().filter(|input| !input.is_bystander) {
            // An input that cannot be read is reported when its turn comes.
            let Ok(source) = input.open(reading) else { continue };
            let collect = |judge: &Judge| {
                for reference in reading.references(&source).references() {
                    urls.extend(reference.location().and_then(|location| {
                        judge(&location, holder_of(reference)).url().map(str::to_owned)
                    }));
                }
            };
            self.with_judge(input, &source, collect).ok();
        }
        let mut options = online::Options::default();
        options.allow_private = network.allow_private;
        let timeout = network
            .timeout
            .or_else(|| inputs.iter().filter_map(|input| input.config.timeout).max());
        options.timeout = timeout.map_or(options.timeout, Duration::from_secs);
        let bar = terminal::progress(urls.len(), "links");
        self.answers = Some(online::check(urls.iter().map(String::as_str), &options, |done, _| {
            bar.set_position(done as u64)
        }));
        bar.finish_and_clear();
    }

    pub(crate) fn with_judge<R>(
        &self,
        input: &Input,
        source: &Source,
        work: impl FnOnce(&Judge) -> R,
    ) -> Result<R> {
        let (archive, disk) = (within_archive(source), self.disk(input)?);
        let in_commit = self
            .commit
            .as_ref()
            .and_then(|commit| Some((commit, input.folder().strip_prefix(&commit.top).ok()?)));
        let (links, before) = match (&archive, in_commit) {
            (Some((files, folder)), _) => (files.links_from(folder), None),
            (None, Some((commit, folder))) => (
                commit.after.links_from(folder),
                input.is_bystander.then(|| commit.before.links_from(folder)),
            ),
            (None, None) => (disk.links_from(input.folder()), None),
        };
        // A submodule's links are looked up from its own top, but the outer repository's patterns start further up.
        let submodule = input
            .repository
            .as_ref()
            .and_then(|top| relative_name(root_of(input), top))
            .filter(|name| !name.is_empty());
        let is_ignored = |key: &str| {
            input.config.ignores_link(key)
                || submodule
                    .as_ref()
                    .is_some_and(|name| input.config.ignores_link(&format!("{name}/{key}")))
        };
        Ok(work(&judge(|location, holder| {
            let mut verdict = links.judge(location, holder);
            if input.config.ignores_link(location) || is_ignored(&verdict.key) {
                verdict.problems.clear();
                (verdict.status, verdict.fix) = (Status::Ignored, None);
            } else if let Some(answers) = self.answers.as_ref().filter(|_| !input.is_bystander) {
                answers.apply(&mut verdict);
            }
            // A bystander answers only for what the commit does to it.
            if let Some(before) = before.as_ref().filter(|_| !verdict.problems.is_empty()) {
                let old = before.judge(location, holder).problems;
                verdict.problems.retain(|problem| old.iter().all(|old| old.code != problem.code));
            }
            verdict
        })))
    }

    fn disk(&self, input: &Input) -> Result<Arc<Files>> {
        let (root, sparse) = (root_of(input), input.sparse.clone());
        let top = root.to_owned();
        let mut disks = self.disks.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(files) = disks.get(root) {
            return Ok(files.clone());
        }
        let files = Arc::new(
            Files::disk(root)
                .with_context(|| format!("cannot read the folder {}", root.display()))?
                .ignoring(move |name, _| sparse.leaves_out(&top.join(name))),
        );
        disks.insert(root.to_owned(), files.clone());
        Ok(files)
    }
}

/// Tells the compiler that a closure's verdict borrows from its location.
fn judge<F: for<'l> Fn(&'l str, Holder) -> Verdict<'l>>(closure: F) -> F {
    closure
}
