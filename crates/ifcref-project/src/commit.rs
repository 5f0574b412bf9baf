//! What is about to be committed.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
    sync::{Arc, OnceLock},
};

use anyhow::{Context, Result, ensure};
use ifcref_links::{
    Files,
    local_paths::{absolute, canonical, relative_name, relative_to},
};

use crate::{
    CodeFlags, Input, Notify,
    config::Configs,
    file_names,
    file_names::has_ending,
    git::{
        self, Blob, Filtered, Ignored, Store,
        changes::{self, Changes, Tree},
    },
    input::Origin,
};

/// What git's index holds, and how that differs from the last commit.
pub struct Commit {
    pub(crate) top: PathBuf,
    /// The files that links could point to before this commit, and those that they can after it.
    pub(crate) before: Arc<Files>,
    pub(crate) after: Arc<Files>,
    /// The old and new path of each renamed model. These paths, and those below, are absolute.
    pub(crate) renamed_models: Vec<(PathBuf, PathBuf)>,
    /// The blob of each file that is named like a model.
    candidates: BTreeMap<PathBuf, String>,
    /// The blob of each file that is named like an IDS.
    ids_candidates: BTreeMap<PathBuf, String>,
    changed: BTreeSet<PathBuf>,
    can_break_links: bool,
    store: Arc<Store>,
}

impl Commit {
    /// Reads the index of the current repository.
    pub fn from_index() -> Result<Self> {
        let top = git::path(&["--show-toplevel"]).context("this needs a git repository")?;
        let (top, changes, ignored) =
            (canonical(top)?, Changes::read()?, Arc::new(Ignored::default()));
        let renamed = if changes.deleted().any(file_names::is_step) {
            changes::renamed_models()?
        } else {
            Vec::new()
        };
        let candidates = changes
            .index
            .iter()
            .filter(|(name, entry)| entry.is_plain_file() && file_names::is_step(name));
        let (before, after) = rayon::join(
            || link_targets(&top, &changes.last_commit(), &ignored),
            || link_targets(&top, &changes.index, &ignored),
        );
        Ok(Self {
            before,
            after,
            renamed_models: renamed
                .into_iter()
                .map(|(old, new)| (top.join(old), top.join(new)))
                .collect(),
            candidates: candidates
                .map(|(name, entry)| (top.join(name), entry.id.clone()))
                .collect(),
            ids_candidates: changes
                .index
                .iter()
                .filter(|(name, entry)| entry.is_plain_file() && may_be_ids(name))
                .map(|(name, entry)| (top.join(name), entry.id.clone()))
                .collect(),
            changed: changes.replaced.keys().map(|name| top.join(name)).collect(),
            can_break_links: changes.can_break_links(),
            store: Arc::default(),
            top,
        })
    }

    /// The staged models at or below `paths`; with no paths, those that the commit changes.
    pub fn staged(&self, paths: &[PathBuf], notify: Notify) -> Result<Vec<Input>> {
        if paths.is_empty() {
            return self.inputs(|model| self.changed.contains(model), &BTreeSet::new(), notify);
        }
        let (mut wanted, mut named) = (BTreeSet::new(), BTreeSet::new());
        for path in paths {
            let full = absolute(path)?;
            let from_here = self.candidates.range(full.clone()..).map(|(model, _)| model);
            let mut below = from_here.take_while(|model| model.starts_with(&full)).peekable();
            ensure!(
                below.peek().is_some() || path.is_dir(),
                "{} is not a model in git's index",
                path.display()
            );
            wanted.extend(below);
            named.insert(full);
        }
        let inputs = self.inputs(|model| wanted.contains(model), &named, notify)?;
        for folder in paths.iter().filter(|path| path.is_dir()) {
            let full = absolute(folder)?;
            if !inputs.iter().any(|input| input.path.absolute.starts_with(&full)) {
                let passed_over = wanted
                    .iter()
                    .filter(|file| file.starts_with(&full) && !file_names::is_ifc(file));
                let advice =
                    file_names::advice_on_passed_over(passed_over.map(|file| file.as_path()));
                notify(&format!(
                    "git's index has no model to check in {}{advice}",
                    folder.display()
                ));
            }
        }
        Ok(inputs)
    }

    /// The models besides `checked` that an IDS file governs which the commit changes.
    pub fn governed_models(
        &self,
        checked: &[Input],
        flags: &CodeFlags,
        notify: Notify,
    ) -> Result<Vec<Input>> {
        let changed = Vec::from_iter(self.changed.iter().filter(|file| may_be_ids(file)));
        let checked: BTreeSet<&PathBuf> =
            checked.iter().map(|input| &input.path.absolute).collect();
        let mut models = self.inputs(
            |model| !changed.is_empty() && !checked.contains(model),
            &BTreeSet::new(),
            notify,
        )?;
        let has_changed = |path: &PathBuf| {
            absolute(path).is_ok_and(|path| changed.iter().any(|file| is_ids_at(file, &path)))
        };
        models.retain(|model| flags.ids_paths(model).iter().any(has_changed));
        Ok(models)
    }

    /// The staged IDS file at an absolute path, or those in a folder there.
    pub(crate) fn ids_at(&self, path: &Path) -> Vec<(PathBuf, Blob)> {
        let files = self.ids_candidates.iter().filter(|(file, _)| is_ids_at(file, path));
        files
            .map(|(file, id)| {
                (file.clone(), Blob { store: self.store.clone(), id: id.clone(), filtered: None })
            })
            .collect()
    }

    /// Whether an IDS file at or below a path that has none in the index was in the last commit.
    pub(crate) fn deletes(&self, path: &Path) -> bool {
        self.changed.iter().any(|file| may_be_ids(file) && is_ids_at(file, path))
    }

    /// If the commit takes files away: the models besides `checked` that could link to them.
    pub fn linking_models(&self, checked: &[Input], notify: Notify) -> Result<Vec<Input>> {
        let checked: BTreeSet<&PathBuf> =
            checked.iter().map(|input| &input.path.absolute).collect();
        // An archive's links stay inside it.
        let may_break = |model: &PathBuf| {
            self.can_break_links && !checked.contains(model) && !has_ending(model, &[".ifczip"])
        };
        let mut linking_models = self.inputs(may_break, &BTreeSet::new(), notify)?;
        linking_models.iter_mut().for_each(|input| input.is_links_only = true);
        Ok(linking_models)
    }

    /// A file that is `named` needs no `include`, and is read even if that downloads it.
    fn inputs(
        &self,
        is_wanted: impl Fn(&PathBuf) -> bool,
        named: &BTreeSet<PathBuf>,
        notify: Notify,
    ) -> Result<Vec<Input>> {
        let (mut configs, mut inputs, here) =
            (Configs::default(), Vec::new(), absolute(Path::new("."))?);
        let wanted: Vec<_> = self.candidates.iter().filter(|(model, _)| is_wanted(model)).collect();
        let (filtered, not_downloaded) =
            (git::filtered(wanted.iter().map(|(model, _)| *model))?, OnceLock::new());
        for ((model, id), is_filtered) in wanted.into_iter().zip(filtered) {
            let mut input = Input::with_configs(model.clone(), &mut configs)?;
            (input.path.given, input.path.absolute) = (relative_to(&here, model), model.clone());
            let is_named = named.contains(model);
            if input.config.excludes(model) || !is_named && !input.config.is_model(model) {
                continue;
            }
            if !is_named
                && !self.changed.contains(model)
                && not_downloaded.get_or_init(changes::not_downloaded).contains(id)
            {
                notify(&format!(
                    "{} is not checked, as this partial clone has not downloaded it",
                    input.path.shown()
                ));
                continue;
            }
            let name = relative_name(model, &self.top).filter(|_| is_filtered);
            input.origin = Origin::Index(Blob {
                store: self.store.clone(),
                id: id.clone(),
                filtered: name.map(|name| Filtered { absolute: model.clone(), name }),
            });
            inputs.push(input);
        }
        Ok(inputs)
    }
}

fn may_be_ids(file: &Path) -> bool {
    has_ending(file, &[".ids", ".xml"])
}

/// Whether naming `path` takes in `file`.
fn is_ids_at(file: &Path, path: &Path) -> bool {
    file == path || file.starts_with(path) && has_ending(file, &[".ids"])
}

fn link_targets(top: &Path, tree: &Tree, ignored: &Arc<Ignored>) -> Arc<Files> {
    let (ignored, root) = (ignored.clone(), top.to_owned());
    let symlinks = tree.iter().filter(|(_, entry)| entry.is_symlink());
    let symlinks: BTreeMap<_, _> =
        symlinks.map(|(name, entry)| (name.clone(), (entry.id.clone(), OnceLock::new()))).collect();
    let read_symlink = move |name: &Path| {
        let (id, content) = symlinks.get(name)?;
        content.get_or_init(|| git::symlink_target(id)).clone()
    };
    Files::index(top, tree.keys().map(|name| name.to_string_lossy()))
        .ignoring(move |name, may_be_folder| ignored.contains(&root.join(name), may_be_folder))
        .with_symlinks(read_symlink)
        .into()
}
