//! Where each model's links are looked up: on disk, in its archive, in git's index, or on the web.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result, anyhow};
use ifcref_check::{Judge, archive_files};
use ifcref_links::{
    Answers, Files, Holder, Links, Status, Verdict,
    local_paths::{relative_name, repository_above},
};
use ifcref_spf::{Cache, Source};

use crate::{Commit, Input, config::Config};

/// What the links of a run's models can point to.
#[derive(Default)]
pub struct Targets {
    /// By root, so that models of one repository share what is known of it.
    disks: Cache<PathBuf, Result<Arc<Files>, String>>,
    commit: Option<Commit>,
    pub(crate) answers: Option<Arc<Answers>>,
}

/// A model's repository, or else its folder.
pub(crate) fn root_of(input: &Input) -> &Path {
    repository_above(input.path.folder()).unwrap_or(input.path.folder())
}

impl Targets {
    /// Looks links up in what is about to be committed.
    pub fn in_commit(commit: Commit) -> Self {
        Self { commit: Some(commit), ..Self::default() }
    }

    /// The judge of one model's links.
    pub fn judge(&self, input: &Input, source: &Source) -> Result<Arc<dyn Judge>> {
        let (folder, disk) = (input.path.folder(), self.disk(input)?);
        let in_commit = self
            .commit
            .as_ref()
            .and_then(|commit| Some((commit, folder.strip_prefix(&commit.top).ok()?)));
        let (links, before_commit) = match (archive_files(source), in_commit) {
            (Some((files, folder)), _) => (Arc::new(files).links_from(folder), None),
            (None, Some((commit, folder))) => (
                commit.after.links_from(folder),
                input.is_links_only.then(|| commit.before.links_from(folder)),
            ),
            (None, None) => (disk.links_from(folder), None),
        };
        let submodule =
            input.path.repository.as_ref().and_then(|top| relative_name(root_of(input), top));
        Ok(Arc::new(ModelJudge {
            links,
            before_commit,
            config: input.config.clone(),
            submodule: submodule.filter(|name| !name.is_empty()),
            answers: self.answers.clone().filter(|_| !input.is_links_only),
        }))
    }

    fn disk(&self, input: &Input) -> Result<Arc<Files>> {
        let (root, sparse) = (root_of(input), input.sparse.clone());
        let files = self.disks.get_or_insert_with(root.to_owned(), || {
            let (files, top) =
                (Files::disk(root).map_err(|error| error.to_string())?, root.to_owned());
            Ok(files.ignoring(move |name, _| sparse.leaves_out(&top.join(name))).into())
        });
        files
            .map_err(|cause| anyhow!(cause))
            .with_context(|| format!("cannot read the folder {}", root.display()))
    }
}

struct ModelJudge {
    links: Links,
    /// Set for a model that the commit leaves alone, whose older problems are not the commit's fault.
    before_commit: Option<Links>,
    config: Arc<Config>,
    /// The path of the model's submodule. Links are looked up from its top, but the configuration's patterns start further up.
    submodule: Option<String>,
    answers: Option<Arc<Answers>>,
}

impl ModelJudge {
    fn ignores(&self, location: &str, key: &str) -> bool {
        let ignores = |text: &str| self.config.ignores_link(text);
        ignores(location)
            || ignores(key)
            || self.submodule.as_ref().is_some_and(|name| ignores(&format!("{name}/{key}")))
    }
}

impl Judge for ModelJudge {
    fn judge<'l>(&self, location: &'l str, holder: Holder) -> Verdict<'l> {
        let mut verdict = self.links.judge(location, holder);
        if self.ignores(location, &verdict.key) {
            verdict.problems.clear();
            (verdict.status, verdict.fix) = (Status::Ignored, None);
        } else if let Some(answers) = &self.answers {
            answers.apply(&mut verdict);
        }
        if let Some(before) = self.before_commit.as_ref().filter(|_| !verdict.problems.is_empty()) {
            let old = before.judge(location, holder).problems;
            verdict.problems.retain(|problem| old.iter().all(|old| old.code != problem.code));
        }
        verdict
    }
}
