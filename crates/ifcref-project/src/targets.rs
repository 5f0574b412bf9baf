//! Where each model's links are looked up: on disk, in its archive, in git's index, or on the web.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result, anyhow};
use ifcref_cache::Cache;
use ifcref_check::{LinkResolver, archive_files};
use ifcref_links::{Answers, Files, Holder, LinkStatus, Links, Resolution, relative_name};
use ifcref_spf::Source;

use crate::{Commit, Input, config::Config, paths::repository_above};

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

    /// What resolves one model's links.
    pub fn resolver(&self, input: &Input, source: &Source) -> Result<Arc<dyn LinkResolver>> {
        let folder = input.path.folder();
        let disk = input.bundle().map_or_else(|| self.disk(input), |it| it.files_around(input))?;
        let in_commit = self
            .commit
            .as_ref()
            .and_then(|commit| Some((commit, folder.strip_prefix(&commit.top).ok()?)));
        let (links, before_commit) = match (archive_files(source), in_commit) {
            (Some((files, folder)), _) => (Arc::new(files).links_from(folder), None),
            (None, _) if let Some(member) = input.member() => (member.links()?, None),
            (None, Some((commit, folder))) => (
                commit.after.links_from(folder),
                input.is_links_only.then(|| commit.before.links_from(folder)),
            ),
            (None, None) => (
                disk.links_from(input.path.in_archive().and_then(Path::parent).unwrap_or(folder)),
                None,
            ),
        };
        let submodule =
            input.path.repository.as_ref().and_then(|top| relative_name(root_of(input), top));
        Ok(Arc::new(ModelLinks {
            links,
            before_commit,
            config: input.config.clone(),
            submodule: submodule.filter(|name| !name.is_empty()),
            answers: self.answers.clone().filter(|_| !input.is_links_only),
        }))
    }

    /// Asks about each distinct URL, so that later verdicts have the answers. `progress` gets the number done and the total.
    ///
    /// Without a `timeout` in seconds, the longest that any model's configuration has applies.
    #[cfg(feature = "online")]
    pub fn ask_servers(
        &mut self,
        inputs: &[Input],
        settings: crate::ReadSettings,
        allow_private: bool,
        timeout: Option<u64>,
        progress: impl FnMut(usize, usize),
    ) {
        use std::{collections::BTreeSet, time::Duration};

        use ifcref_check::web_addresses;

        use crate::online;

        let mut urls = BTreeSet::new();
        for input in inputs.iter().filter(|input| !input.is_links_only) {
            // An input that cannot be read is reported when its turn comes.
            if let Ok(source) = input.open(settings)
                && let Ok(resolver) = self.resolver(input, &source)
            {
                urls.extend(web_addresses(&settings.references(&source), &*resolver));
            }
        }
        let mut options = online::Options::default();
        options.allow_private = allow_private;
        let timeout =
            timeout.or_else(|| inputs.iter().filter_map(|input| input.config.timeout).max());
        options.timeout = timeout.map_or(options.timeout, Duration::from_secs);
        self.answers =
            Some(online::check(urls.iter().map(String::as_str), &options, progress).into());
    }

    fn disk(&self, input: &Input) -> Result<Arc<Files>> {
        let (root, sparse) = (root_of(input), input.sparse.clone());
        let files = self.disks.get_or_insert_with(root.to_owned(), || {
            let (files, top) =
                (crate::disk::files(root).map_err(|error| error.to_string())?, root.to_owned());
            Ok(files.ignoring(move |name, _| sparse.leaves_out(&top.join(name))).into())
        });
        files
            .map_err(|cause| anyhow!(cause))
            .with_context(|| format!("cannot read the folder {}", root.display()))
    }
}

struct ModelLinks {
    links: Links,
    /// Set for a model that the commit leaves alone, whose older problems are not the commit's fault.
    before_commit: Option<Links>,
    config: Arc<Config>,
    /// The path of the model's submodule. Links are looked up from its top, but the configuration's patterns start further up.
    submodule: Option<String>,
    answers: Option<Arc<Answers>>,
}

impl ModelLinks {
    fn ignores(&self, location: &str, key: &str) -> bool {
        let ignores = |text: &str| self.config.ignores_link(text);
        ignores(location)
            || ignores(key)
            || self.submodule.as_ref().is_some_and(|name| ignores(&format!("{name}/{key}")))
    }
}

impl LinkResolver for ModelLinks {
    fn resolve<'l>(&self, location: &'l str, holder: Holder) -> Resolution<'l> {
        let mut resolution = self.links.resolve(location, holder);
        if self.ignores(location, &resolution.key) {
            resolution.problems.clear();
            (resolution.status, resolution.fix) = (LinkStatus::Ignored, None);
        } else if let Some(answers) = &self.answers {
            answers.apply(&mut resolution);
        }
        if let Some(before) =
            self.before_commit.as_ref().filter(|_| !resolution.problems.is_empty())
        {
            let old = before.resolve(location, holder).problems;
            resolution.problems.retain(|problem| old.iter().all(|old| old.kind != problem.kind));
        }
        resolution
    }
}
