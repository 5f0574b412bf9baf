//! The files of one commit, or of git's index.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result, bail};
use ifcref_links::relative_name;

use super::{Version, VersionSearch};
use crate::{
    Input, ReadSettings,
    config::Configs,
    file_names,
    git::{
        self, Blob, Store,
        changes::{Changes, Range, Tree},
    },
    input::Origin,
    zips,
};

/// One version of a model that git has left unmerged. Stage 1 is the base, which is empty where both sides added the model.
pub(super) fn unmerged(stage: &str, name: &str, settings: ReadSettings) -> Result<Input> {
    let top = git::top().context("a revision needs a git repository")?;
    let path = super::located(name, &top)?;
    let own =
        relative_name(&path, &top).with_context(|| format!("{name} is outside the repository"))?;
    let of_stage = |stage| git::object_id(&format!(":{stage}:{own}"));
    let mut input = Input::new(path.clone(), settings)?;
    input.path.given = format!(":{stage}:{name}").into();
    input.origin = match of_stage(stage) {
        Some(id) => {
            let blob = Blob::new(Arc::default(), &id);
            Origin::Git(match git::filtered([&path].into_iter())?.contains(&true) {
                true => blob.filtered(&path, &top, Some(format!(":{stage}"))),
                false => blob,
            })
        }
        None if stage == "1" && of_stage("2").is_some() => Origin::Nothing,
        None => bail!(
            "git has no version {stage} of {name}; it keeps those only until the model is added"
        ),
    };
    Ok(input)
}

pub(super) struct Snapshot {
    pub(super) top: PathBuf,
    /// As the user wrote it.
    revision: String,
    /// `None` for the index.
    commit: Option<String>,
    tree: Tree,
    store: Arc<Store>,
}

impl Snapshot {
    /// An empty revision stands for the index, as in git.
    pub(super) fn of(revision: &str) -> Result<Self> {
        let top = git::top().context("a revision needs a git repository")?;
        let range = (!revision.is_empty()).then(|| Range::new("", revision)).transpose()?;
        let tree = range.as_ref().map_or_else(Changes::read, Changes::of_range)?.index;
        Ok(Self {
            top,
            revision: revision.to_owned(),
            commit: range.map(|it| it.to),
            tree,
            store: Arc::default(),
        })
    }

    /// The file at an absolute path, as a checkout would have it.
    pub(super) fn blob(&self, path: &Path) -> Result<Option<Blob>> {
        let is_filtered = git::filtered([&path.to_owned()].into_iter())?.contains(&true);
        Ok(self.blob_if_file(path, is_filtered))
    }

    fn blob_if_file(&self, path: &Path, is_filtered: bool) -> Option<Blob> {
        let entry =
            self.tree.get(path.strip_prefix(&self.top).ok()?).filter(|it| it.is_plain_file())?;
        let blob = Blob::new(self.store.clone(), &entry.id);
        Some(if is_filtered { blob.filtered(path, &self.top, self.commit.clone()) } else { blob })
    }

    /// The models at or below an absolute path.
    pub(super) fn models_at(
        self: &Arc<Self>,
        base: &Path,
        search: &VersionSearch,
    ) -> Result<Vec<Version>> {
        let (mut configs, mut versions) = (Configs::new(search.settings), Vec::new());
        let paths = self.tree.keys().map(|name| (name, self.top.join(name)));
        let paths = Vec::from_iter(paths.filter(|(name, path)| {
            path == base || path.starts_with(base) && file_names::may_hold_models(name)
        }));
        let filters = git::filtered(paths.iter().map(|(_, path)| path))?;
        for ((name, path), is_filtered) in paths.into_iter().zip(filters) {
            let mut input = Input::with_configs(path.clone(), &mut configs)?;
            input.path.given = format!("{}:{}", self.revision, name.display()).into();
            input.path.absolute.clone_from(&path);
            if path != base && (!input.config.is_model(&path) || input.config.excludes(&path)) {
                continue;
            }
            let Some(blob) = self.blob_if_file(&path, is_filtered) else { continue };
            input.origin = Origin::Git(blob);
            for input in zips::models_in(input, None, search.settings, search.notify)?.inputs {
                let name = input.path.given.to_string_lossy().into_owned();
                versions.push(Version { name, input, snapshot: Some(self.clone()) });
            }
        }
        Ok(versions)
    }
}
