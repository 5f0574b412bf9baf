//! Finds and reads the IDS files that govern each model.

use std::{
    collections::BTreeSet,
    fs::File,
    io::Read,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result, anyhow, ensure};
use foldhash::{HashMap, HashSet};
use ifcref_check::{IdsError, IdsFile};
use ifcref_ids::{Message, limits};
use ifcref_links::relative_to;
use ifcref_report::{render_error, shown};

use crate::{
    CodeFlags, Commit, ConfigError, Input, Notify,
    file_names::has_ending,
    git::{Sparse, lookup::Place},
    paths::{absolute, canonical, repository_above},
};

/// Gives each input its IDS files. Each file is read once, from the index if there is a `commit`, and warned of once.
pub fn load_ids(
    inputs: &mut [Input],
    flags: &CodeFlags,
    commit: Option<&Commit>,
    notify: Notify,
) -> Result<()> {
    let mut loader =
        Loader { commit, notify, by_path: HashMap::default(), by_file: HashMap::default() };
    // A wrong path is an error even where there is no model to check.
    flags.ids.iter().try_for_each(|path| loader.files_at(path, path).map(drop))?;
    for input in inputs.iter_mut().filter(|input| !input.is_links_only || input.is_context) {
        let mut seen = HashSet::default();
        for path in flags.ids_paths(input) {
            let given = if flags.ids.is_empty() { from_here(&path) } else { path.clone() };
            input.ids.extend(
                loader
                    .files_at(&path, &given)?
                    .into_iter()
                    .filter(|file| seen.insert(Arc::as_ptr(file))),
            );
        }
    }
    ensure!(
        !flags.selects_ids()
            || inputs.is_empty()
            || inputs.iter().any(|input| !input.ids.is_empty() || input.is_links_only),
        "no IDS file governs these models; name one with --ids, or with `ids` in ifcref.toml"
    );
    Ok(())
}

struct Loader<'l> {
    commit: Option<&'l Commit>,
    notify: Notify<'l>,
    /// What each file or folder stands for.
    by_path: HashMap<PathBuf, Vec<Arc<IdsFile>>>,
    /// By absolute path.
    by_file: HashMap<PathBuf, Arc<IdsFile>>,
}

impl Loader<'_> {
    /// The files that `named` stands for. Reports call it `path`.
    fn files_at(&mut self, named: &Path, path: &Path) -> Result<Vec<Arc<IdsFile>>> {
        if let Some(known) = self.by_path.get(named) {
            return Ok(known.clone());
        }
        let files = match self.commit {
            Some(commit) => self.in_commit(commit, named, path)?,
            None => self.in_work_tree(path, path)?,
        };
        self.by_path.insert(named.to_owned(), files.clone());
        Ok(files)
    }

    fn in_commit(
        &mut self,
        commit: &Commit,
        named: &Path,
        path: &Path,
    ) -> Result<Vec<Arc<IdsFile>>> {
        let places =
            commit.ids_at(named).with_context(|| format!("cannot read {}", shown(path)))?;
        let mut files = Vec::new();
        for (name, place) in places {
            let given = joined(path, &name);
            match place {
                Place::Own { path, id } => {
                    files.push(self.file(&given, || commit.read(&path, &id))?)
                }
                Place::Submodule { store, name } => {
                    files.push(self.file(&given, || store.read(&name))?)
                }
                Place::Untracked(target) => {
                    if target.starts_with(&commit.top) && target.exists() {
                        ensure!(
                            !commit.changes_ids_at(&target),
                            "the commit deletes {}, which the models are held to",
                            shown(&given)
                        );
                        let notice =
                            format!("{} is used, but is not in git's index", shown(&given));
                        (self.notify)(&notice);
                    }
                    files.extend(self.in_work_tree(&target, &given)?);
                }
            }
        }
        Ok(files)
    }

    /// The file at `place`, or the IDS files at any depth in a folder there, in the order of their names.
    ///
    /// What a sparse checkout leaves out is read from the index.
    fn in_work_tree(&mut self, place: &Path, path: &Path) -> Result<Vec<Arc<IdsFile>>> {
        let whole = behind_symlinks(place)?;
        let sparse = repository_above(&whole).map(Sparse::of).unwrap_or_default();
        let left_out = sparse.left_out_at(&whole).filter_map(|it| it.strip_prefix(&whole).ok());
        let mut names: BTreeSet<PathBuf> =
            left_out.filter(|name| is_ids_in_folder(name)).map(Path::to_owned).collect();
        if whole.is_dir() {
            names.extend(on_disk(&whole).with_context(|| format!("cannot read {}", shown(path)))?);
            ensure!(!names.is_empty(), "{} holds no .ids file", shown(path));
        } else if names.is_empty() {
            names.insert(PathBuf::new());
        }
        let read = |name: &Path| match behind_symlinks(&joined(&whole, name))? {
            file if !file.exists() && sparse.has_file(&file) => sparse.read(&file),
            _ => read(&joined(place, name)),
        };
        names.iter().map(|name| self.file(&joined(path, name), || read(name))).collect()
    }

    fn file(
        &mut self,
        path: &Path,
        read: impl FnOnce() -> Result<Vec<u8>>,
    ) -> Result<Arc<IdsFile>> {
        let (whole, name) = (absolute(path)?, shown(path));
        if let Some(known) = self.by_file.get(&whole) {
            return Ok(known.clone());
        }
        let bytes = read().with_context(|| format!("cannot read {name}"))?;
        let file = IdsFile::read(&path.to_string_lossy(), &bytes).map_err(|error| match error {
            IdsError::Unclear { path, text, message: Message { at, message, help } } => {
                anyhow!(ConfigError(render_error(&path, &text, at, &message, &help)))
            }
            other => other.into(),
        })?;
        file.notices.iter().for_each(|notice| (self.notify)(notice));
        Ok(self.by_file.entry(whole).or_insert(file.into()).clone())
    }
}

/// Whether a folder stands for the file that has this path from it. Hidden files are passed over.
pub(crate) fn is_ids_in_folder(name: &Path) -> bool {
    has_ending(name, &[".ids"])
        && !name.iter().any(|part| part.as_encoded_bytes().starts_with(b"."))
}

/// Unlike `join`, this adds no closing slash for an empty name.
fn joined(path: &Path, name: &Path) -> PathBuf {
    path.components().chain(name.components()).collect()
}

/// Also follows a symlink to what is not on disk.
fn behind_symlinks(path: &Path) -> Result<PathBuf> {
    const MOST_SYMLINKS: usize = 40;
    let mut path = absolute(path)?;
    for _ in 0..MOST_SYMLINKS {
        let link = path.ancestors().find_map(|part| Some((part, part.read_link().ok()?)));
        let Some((link, target)) = link else { break };
        path = joined(&link.with_file_name(target), path.strip_prefix(link)?);
        // The folders of the target may be left out too, and then only those above them resolve.
        let known = path.ancestors().find_map(|part| Some((part, canonical(part).ok()?)));
        if let Some((part, resolved)) = known {
            path = joined(&resolved, path.strip_prefix(part)?);
        }
    }
    Ok(path)
}

/// The paths of the IDS files in a folder, from there. A broken symlink is one that cannot be read.
fn on_disk(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut names = Vec::new();
    for entry in ignore::WalkBuilder::new(folder).standard_filters(false).hidden(true).build() {
        let file = entry?.into_path();
        let name = file.strip_prefix(folder)?;
        if is_ids_in_folder(name) && (file.is_file() || !file.exists()) {
            names.push(name.to_owned());
        }
    }
    Ok(names)
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A configured path, as the user would write it from here.
fn from_here(path: &Path) -> PathBuf {
    match (absolute(Path::new(".")), absolute(path)) {
        (Ok(here), Ok(path)) if here == path => PathBuf::from("."),
        (Ok(here), Ok(path)) => relative_to(&here, &path),
        _ => path.to_owned(),
    }
}
