//! What is about to be committed.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
    sync::{Arc, OnceLock},
};

use anyhow::{Context, Result, ensure};
use ifcref_links::{Files, relative_to};

use crate::{
    CodeFlags, Input, Models, Notify, ReadSettings,
    config::Configs,
    file_names,
    file_names::has_ending,
    git::{
        self, Blob, Ignored, Store,
        changes::{self, Changes, Range, Tree},
        lookup::{Lookup, Place},
    },
    input::Origin,
    paths::absolute,
    standards::{DICTIONARY, FileKind, IDS},
    zips,
};

/// What git's index holds, and how that differs from the last commit; or the same for the two ends of a push.
pub struct Commit {
    pub(crate) top: PathBuf,
    /// The files that links could point to before this commit, and those that they can after it.
    pub(crate) before: Arc<Files>,
    pub(crate) after: Arc<Files>,
    /// The old and new path of each renamed model. These paths, and those below, are absolute.
    pub(crate) renamed_models: Vec<(PathBuf, PathBuf)>,
    /// The blob of each file that is named like a model.
    candidates: BTreeMap<PathBuf, String>,
    changed: BTreeSet<PathBuf>,
    changes: Changes,
    /// The commit that stands for the index, in a push.
    pushed: Option<String>,
    settings: ReadSettings,
    store: Arc<Store>,
}

impl Commit {
    /// Reads the index of the current repository.
    pub fn from_index(settings: ReadSettings) -> Result<Self> {
        Self::new(top()?, Changes::read()?, None, settings)
    }

    /// Takes the commits that `to` has and `from` lacks for one.
    pub fn from_range(from: &str, to: &str, settings: ReadSettings) -> Result<Self> {
        let (top, range) = (top()?, Range::new(from, to)?);
        Self::new(top, Changes::of_range(&range)?, Some(range), settings)
    }

    fn new(
        top: PathBuf,
        changes: Changes,
        range: Option<Range>,
        settings: ReadSettings,
    ) -> Result<Self> {
        let ignored = Arc::new(Ignored::default());
        let renamed = if changes.deleted().any(file_names::may_hold_models) {
            changes::renamed_models(range.as_ref())?
        } else {
            Vec::new()
        };
        let candidates = changes
            .index
            .iter()
            .filter(|(name, entry)| entry.is_plain_file() && file_names::may_hold_models(name));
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
            changed: changes.replaced.keys().map(|name| top.join(name)).collect(),
            changes,
            pushed: range.map(|range| range.to),
            settings,
            store: Arc::default(),
            top,
        })
    }

    /// In a push: the models among `paths` as they are pushed, which are taken out of the list.
    ///
    /// The pre-commit framework names only files that the work tree has, so the other changed models are added.
    pub fn pushed(
        &self,
        paths: &mut Vec<PathBuf>,
        models_only: bool,
        notify: Notify,
    ) -> Result<Models> {
        if self.pushed.is_none() {
            return Ok(Models::default());
        }
        let mut wanted = BTreeSet::new();
        paths.retain(|path| {
            let model = absolute(path).ok().filter(|path| self.candidates.contains_key(path));
            model.map(|model| wanted.insert(model)).is_none()
        });
        let named = if models_only { &BTreeSet::new() } else { &wanted };
        let is_wanted = |model: &PathBuf| {
            wanted.contains(model) || self.changed.contains(model) && !model.exists()
        };
        self.models(is_wanted, named, notify)
    }

    /// The staged models at or below `paths`; with no paths, those that the commit changes.
    pub fn staged(&self, paths: &[PathBuf], notify: Notify) -> Result<Models> {
        if paths.is_empty() {
            return self.models(|model| self.changed.contains(model), &BTreeSet::new(), notify);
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
        let models = self.models(|model| wanted.contains(model), &named, notify)?;
        for folder in paths.iter().filter(|path| path.is_dir()) {
            let full = absolute(folder)?;
            if !models.inputs.iter().any(|input| input.path.absolute.starts_with(&full)) {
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
        Ok(models)
    }

    /// The models besides `checked` that an IDS file or a dictionary governs which the commit changes.
    pub fn governed_models(
        &self,
        checked: &[Input],
        flags: &CodeFlags,
        notify: Notify,
    ) -> Result<Vec<Input>> {
        let Changes { index, replaced } = &self.changes;
        let changes_ids = replaced.iter().any(|(name, old)| {
            has_ending(name, &[".ids", ".xml"])
                || old.iter().chain(index.get(name)).any(|entry| !entry.is_plain_file())
        });
        if !changes_ids
            && !replaced.keys().any(|name| has_ending(name, &ifcref_dictionary::ENDINGS))
        {
            return Ok(Vec::new());
        }
        let checked: BTreeSet<&Path> = checked.iter().map(|input| input.path.file()).collect();
        let (mut configs, mut known) = (Configs::new(self.settings), BTreeMap::new());
        let mut is_governed = |model: &Input| {
            let ids = flags.ids_paths(model).into_iter().map(|it| (it, IDS));
            let dictionaries = model
                .dictionary_paths(&flags.dictionaries)
                .into_iter()
                .map(|it| (it.path, DICTIONARY));
            ids.chain(dictionaries).any(|(path, kind)| {
                let key = (path, kind.noun);
                *known.entry(key).or_insert_with_key(|(path, _)| self.changes_files_at(path, kind))
            })
        };
        // Models and dictionaries have endings in common, so most commits come this far, and must open no model.
        let mut governed = BTreeSet::new();
        for model in self.candidates.keys().filter(|&model| !checked.contains(&**model)) {
            let mut input = match Input::with_configs(model.clone(), &mut configs) {
                // A mistake in another folder's configuration must not stop a commit of models.
                Err(_) if !changes_ids => continue,
                input => input?,
            };
            input.path.absolute.clone_from(model);
            // The members of a ZIP file may each have IDS files of their own.
            let may_be_governed =
                has_ending(model, &[".zip"]) && changes_ids || is_governed(&input);
            governed.extend(may_be_governed.then_some(model));
        }
        let mut models =
            self.models(|model| governed.contains(model), &BTreeSet::new(), notify)?.inputs;
        models.retain(is_governed);
        Ok(models)
    }

    /// The file at a path, or those of a kind in a folder there, each with its path from that folder.
    pub(crate) fn files_at(&self, path: &Path, kind: FileKind) -> Result<Vec<(PathBuf, Place)>> {
        self.lookup().files_at(&self.unresolved(path)?, kind.is_in_folder)
    }

    /// Whether the commit changes such a file at or below a path, or a symlink or submodule on the way to one.
    pub(crate) fn changes_files_at(&self, path: &Path, kind: FileKind) -> bool {
        let mut lookup = self.lookup();
        // Whatever is wrong with the path comes to light when a model is held to it.
        self.unresolved(path).and_then(|path| lookup.files_at(&path, kind.is_in_folder)).ok();
        lookup.trail.iter().any(|step| {
            let from_here = self.changed.range(step.clone()..);
            from_here.map_while(|file| Some((file, file.strip_prefix(step).ok()?))).any(
                |(file, name)| {
                    file == step || (kind.is_in_folder)(name) || self.was_submodule(file)
                },
            )
        })
    }

    fn was_submodule(&self, path: &Path) -> bool {
        let old = path.strip_prefix(&self.top).ok().and_then(|it| self.changes.replaced.get(it));
        old.is_some_and(|old| old.as_ref().is_some_and(changes::Entry::is_submodule))
    }

    fn lookup(&self) -> Lookup<'_> {
        Lookup::new(&self.top, &self.changes.index)
    }

    /// An absolute path in which the work tree's symlinks are not followed, as the commit may have others.
    fn unresolved(&self, path: &Path) -> Result<PathBuf> {
        let whole = absolute(Path::new("."))?.join(path);
        Ok(if whole.starts_with(&self.top) { whole } else { absolute(path)? })
    }

    /// Reads one of the repository's own files, as a checkout would have it.
    pub(crate) fn reader(&self, path: PathBuf, id: &str) -> impl Fn() -> Result<Vec<u8>> + use<> {
        let [plain, filtered] = [false, true].map(|is_filtered| self.blob(&path, id, is_filtered));
        move || {
            let is_filtered = git::filtered([&path].into_iter())?.contains(&true);
            Ok(if is_filtered { &filtered } else { &plain }.read()?.stored().to_vec())
        }
    }

    fn blob(&self, path: &Path, id: &str, is_filtered: bool) -> Blob {
        let blob = Blob::new(self.store.clone(), id);
        if is_filtered { blob.filtered(path, &self.top, self.pushed.clone()) } else { blob }
    }

    /// If the commit takes files away: the models besides `checked` that could link to them.
    pub fn linking_models(&self, checked: &[Input], notify: Notify) -> Result<Vec<Input>> {
        let checked: BTreeSet<&Path> = checked.iter().map(|input| input.path.file()).collect();
        let can_break_links = self.changes.can_break_links();
        // An archive's links stay inside it.
        let may_break = |model: &PathBuf| {
            can_break_links
                && !checked.contains(&**model)
                && !has_ending(model, &[".ifczip", ".zip"])
        };
        let mut linking_models = self.models(may_break, &BTreeSet::new(), notify)?.inputs;
        linking_models.iter_mut().for_each(|input| input.is_links_only = true);
        Ok(linking_models)
    }

    /// Adds the rest of each delivery that the commit changes a model of, or takes one from.
    pub fn add_context(
        &self,
        inputs: &mut Vec<Input>,
        flags: &CodeFlags,
        notify: Notify,
    ) -> Result<()> {
        let mut configs = Configs::new(self.settings);
        let mut changed = BTreeSet::from_iter(inputs.iter().filter_map(|it| flags.delivery_of(it)));
        for name in self.changes.deleted().filter(|name| file_names::may_hold_models(name)) {
            let gone = Input::with_configs(self.top.join(name), &mut configs).ok();
            let is_model = |it: &Input| {
                it.config.is_model(&it.path.absolute) && !it.config.excludes(&it.path.absolute)
            };
            changed.extend(gone.filter(is_model).and_then(|it| flags.delivery_of(&it)));
        }
        if changed.is_empty() {
            return Ok(());
        }
        let judged = inputs.iter().filter(|it| !it.is_links_only).map(|it| it.path.file());
        let judged = BTreeSet::from_iter(judged);
        let mut others =
            self.models(|model| !judged.contains(&**model), &BTreeSet::new(), notify)?.inputs;
        others.retain(|it| flags.delivery_of(it).is_some_and(|name| changed.contains(&name)));
        // Their links are still looked at, so they replace those that are there for that alone.
        let paths = BTreeSet::from_iter(others.iter().map(|it| &it.path.absolute));
        inputs.retain(|it| !paths.contains(&it.path.absolute));
        others.iter_mut().for_each(|it| (it.is_links_only, it.is_context) = (true, true));
        inputs.extend(others);
        Ok(())
    }

    /// A file that is `named` needs no `include`, and is read even if that downloads it.
    fn models(
        &self,
        is_wanted: impl Fn(&PathBuf) -> bool,
        named: &BTreeSet<PathBuf>,
        notify: Notify,
    ) -> Result<Models> {
        let (mut configs, mut models, here) =
            (Configs::new(self.settings), Models::default(), absolute(Path::new("."))?);
        let wanted: Vec<_> = self.candidates.iter().filter(|(model, _)| is_wanted(model)).collect();
        let (filtered, not_downloaded) =
            (git::filtered(wanted.iter().map(|(model, _)| *model))?, OnceLock::new());
        for ((model, id), is_filtered) in wanted.into_iter().zip(filtered) {
            let mut input = Input::with_configs(model.clone(), &mut configs)?;
            (input.path.given, input.path.absolute) = (relative_to(&here, model), model.clone());
            let is_named = named.contains(model);
            if !is_named && !input.config.is_model(model) {
                continue;
            }
            if input.config.excludes(model) {
                models.excluded.insert(model.clone());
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
            input.origin = Origin::Git(self.blob(model, id, is_filtered));
            models.append(zips::models_in(input, None, self.settings, notify)?);
        }
        Ok(models)
    }
}

pub(crate) fn top() -> Result<PathBuf> {
    git::top().context("this needs a git repository")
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
