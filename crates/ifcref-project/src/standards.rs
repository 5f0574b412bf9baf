//! Finds the files that models are held to, IDS files and dictionaries, in the work tree, in git's index or in a bundle.

use std::{
    collections::BTreeSet,
    fs::File,
    io::Read,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result, ensure};
use ifcref_links::relative_to;
use ifcref_report::shown;

use crate::{
    Bundle, Commit, Notify,
    file_names::has_ending,
    git::{Sparse, lookup::Place},
    paths::{absolute, canonical, repository_above},
};

/// Where the files are looked for.
#[derive(Clone, Copy)]
pub enum Shelf<'s> {
    /// On disk.
    WorkTree,
    /// In what is about to be committed.
    Commit(&'s Commit),
    /// Among files that were handed over.
    Bundle(&'s Arc<Bundle>),
}

impl Shelf<'_> {
    /// A configured path, as the user would write it from here.
    pub(crate) fn given(self, path: &Path) -> PathBuf {
        if let Self::Bundle(_) = self {
            return Bundle::given(path).to_owned();
        }
        match (absolute(Path::new(".")), absolute(path)) {
            (Ok(here), Ok(path)) if here == path => PathBuf::from("."),
            (Ok(here), Ok(path)) => relative_to(&here, &path),
            _ => path.to_owned(),
        }
    }
}

/// What a path may stand for.
#[derive(Clone, Copy)]
pub(crate) struct FileKind {
    /// Whether a folder stands for the file that has this path from it.
    pub(crate) is_in_folder: fn(&Path) -> bool,
    /// What a folder without any lacks.
    pub(crate) noun: &'static str,
    pub(crate) most_bytes: u64,
}

pub(crate) const IDS: FileKind = FileKind {
    is_in_folder: |name| has_ending(name, &[".ids"]) && !is_hidden(name),
    noun: ".ids file",
    most_bytes: ifcref_ids::limits::FILE_BYTES,
};

pub(crate) const DICTIONARY: FileKind = FileKind {
    is_in_folder: |name| has_ending(name, &ifcref_dictionary::ENDINGS) && !is_hidden(name),
    noun: "dictionary: no table, IFC library, JSON or XML file",
    most_bytes: ifcref_table::limits::FILE_BYTES,
};

/// Excel keeps a file that begins with `~$` beside each open workbook.
fn is_hidden(name: &Path) -> bool {
    let mut parts = name.iter().map(|part| part.as_encoded_bytes());
    parts.any(|part| part.starts_with(b".") || part.starts_with(b"~$"))
}

/// A file that has been found, and is read only when it is needed.
pub(crate) struct Found {
    /// What reports call it.
    pub(crate) path: PathBuf,
    read: Box<dyn Fn() -> Result<Vec<u8>> + Send + Sync>,
}

impl Found {
    pub(crate) fn read(&self) -> Result<Vec<u8>> {
        (self.read)().with_context(|| format!("cannot read {}", shown(&self.path)))
    }
}

impl FileKind {
    /// The files that `named` stands for. Reports call it `path`.
    pub(crate) fn find(
        self,
        named: &Path,
        path: &Path,
        shelf: Shelf,
        notify: Notify,
    ) -> Result<Vec<Found>> {
        let commit = match shelf {
            Shelf::WorkTree => return self.in_work_tree(path, path),
            Shelf::Bundle(bundle) => return self.in_bundle(bundle, named),
            Shelf::Commit(commit) => commit,
        };
        let places =
            commit.files_at(named, self).with_context(|| format!("cannot read {}", shown(path)))?;
        let mut files = Vec::new();
        for (name, place) in places {
            let given = joined(path, &name);
            match place {
                Place::Own { path, id } => {
                    files.push(Found { path: given, read: Box::new(commit.reader(path, &id)) })
                }
                Place::Submodule { store, name } => {
                    files.push(Found { path: given, read: Box::new(move || store.read(&name)) })
                }
                Place::Untracked(target) => {
                    if target.starts_with(&commit.top) && target.exists() {
                        ensure!(
                            !commit.changes_files_at(&target, self),
                            "the commit deletes {}, which the models are held to",
                            shown(&given)
                        );
                        notify(&format!("{} is used, but is not in git's index", shown(&given)));
                    }
                    files.extend(self.in_work_tree(&target, &given)?);
                }
            }
        }
        Ok(files)
    }

    fn in_bundle(self, bundle: &Arc<Bundle>, named: &Path) -> Result<Vec<Found>> {
        let found = |path: &Path| {
            let (bundle, own) = (bundle.clone(), path.to_owned());
            Found {
                path: path.to_owned(),
                read: Box::new(move || bundle.read(&own, self.most_bytes + 1)),
            }
        };
        let files = Vec::from_iter(bundle.files_at(named, self).map(found));
        ensure!(
            !files.is_empty(),
            "ifcref.toml names {}, which is not among the files; add it, or remove ifcref.toml",
            shown(Bundle::given(named))
        );
        Ok(files)
    }

    /// The file at `place`, or those at any depth in a folder there, in the order of their names.
    ///
    /// What a sparse checkout leaves out is read from the index.
    fn in_work_tree(self, place: &Path, path: &Path) -> Result<Vec<Found>> {
        let (whole, cannot_read) =
            (behind_symlinks(place)?, || format!("cannot read {}", shown(path)));
        let sparse = Arc::new(repository_above(&whole).map(Sparse::of).unwrap_or_default());
        let left_out = sparse.left_out_at(&whole).filter_map(|it| it.strip_prefix(&whole).ok());
        let mut names: BTreeSet<PathBuf> =
            left_out.filter(|name| (self.is_in_folder)(name)).map(Path::to_owned).collect();
        if whole.is_dir() {
            names.extend(on_disk(&whole, self).with_context(cannot_read)?);
            ensure!(!names.is_empty(), "{} holds no {}", shown(path), self.noun);
        } else if names.is_empty() {
            if !sparse.has_file(&whole) {
                place.metadata().with_context(cannot_read)?;
            }
            names.insert(PathBuf::new());
        }
        let found = |name: &PathBuf| {
            let (whole, place, sparse) =
                (joined(&whole, name), joined(place, name), sparse.clone());
            let read = move || match behind_symlinks(&whole)? {
                file if !file.exists() && sparse.has_file(&file) => sparse.read(&file),
                _ => read_at_most(&place, self.most_bytes),
            };
            Found { path: joined(path, name), read: Box::new(read) }
        };
        Ok(names.iter().map(found).collect())
    }
}

/// Unlike `join`, this adds no closing slash for an empty name.
fn joined(path: &Path, name: &Path) -> PathBuf {
    path.components().chain(name.components()).collect()
}

/// Also follows a symlink to what is not on disk.
fn behind_symlinks(path: &Path) -> Result<PathBuf> {
    let mut path = absolute(path)?;
    for _ in 0..ifcref_spf::limits::SYMLINKS {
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

/// The paths of the files of one kind in a folder, from there. A broken symlink is one that cannot be read.
fn on_disk(folder: &Path, kind: FileKind) -> Result<Vec<PathBuf>> {
    let mut names = Vec::new();
    for entry in ignore::WalkBuilder::new(folder).standard_filters(false).hidden(true).build() {
        let file = entry?.into_path();
        let name = file.strip_prefix(folder)?;
        if (kind.is_in_folder)(name) && (file.is_file() || !file.exists()) {
            names.push(name.to_owned());
        }
    }
    Ok(names)
}

/// Reads one byte more than the `limit`, so that whoever takes the bytes can tell that there were too many.
pub fn read_at_most(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limit + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
