//! Finds files in git's index or in a commit as a checkout would have them: through symlinks and in submodules.

use std::{
    collections::BTreeMap,
    ops::Bound,
    path::{Component, Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result, ensure};
use ifcref_links::relative_name;
use ifcref_report::shown;

use super::changes::{Entry, Tree, parse_tree};

/// Where the content of a file is.
pub(crate) enum Place {
    /// In the repository's own store. The path is the absolute one behind any symlinks.
    Own { path: PathBuf, id: String },
    /// In a submodule, under this name in this commit.
    Submodule { store: Arc<Submodule>, name: String },
    /// Git does not have it, so it can only be on disk at this path.
    Untracked(PathBuf),
}

/// A submodule at the commit that the repository around it records.
pub(crate) struct Submodule {
    top: PathBuf,
    git_folder: PathBuf,
    commit: String,
}

impl Submodule {
    fn git(&self, arguments: &[&str]) -> Result<Vec<u8>> {
        // Named outright, or git would find the outer repository from a submodule that is not checked out.
        let (git_folder, is_there) = (self.git_folder.to_string_lossy(), self.top.is_dir());
        let start = ["--git-dir", &git_folder, "--work-tree", "."];
        let folder = if is_there { &self.top } else { &self.git_folder };
        super::output_in(folder, &[&start[..], arguments].concat())
    }

    pub(crate) fn read(&self, name: &str) -> Result<Vec<u8>> {
        self.git(&["cat-file", "--filters", &format!("{}:{name}", self.commit)])
    }
}

/// Looks paths up in one tree.
pub(crate) struct Lookup<'l> {
    top: &'l Path,
    tree: &'l Tree,
    /// Those that a path has led into, by their tops.
    submodules: BTreeMap<PathBuf, (Arc<Submodule>, Tree)>,
    /// Every symlink and submodule that was passed, and every path that was reached.
    pub(crate) trail: Vec<PathBuf>,
}

impl<'l> Lookup<'l> {
    pub(crate) fn new(top: &'l Path, tree: &'l Tree) -> Self {
        Self { top, tree, submodules: BTreeMap::new(), trail: Vec::new() }
    }

    /// The file at an absolute path, or those of a folder there that are `wanted`, each with its path from that folder.
    pub(crate) fn files_at(
        &mut self,
        path: &Path,
        is_wanted: fn(&Path) -> bool,
    ) -> Result<Vec<(PathBuf, Place)>> {
        let target = self.resolve(path)?;
        let (mut files, mut folders) = (Vec::new(), vec![target.clone()]);
        while let Some(folder) = folders.pop() {
            for (file, is_submodule) in self.below(&folder) {
                let name = file.strip_prefix(&target)?.to_owned();
                if is_submodule {
                    folders.push(self.resolve(&file)?);
                } else if is_wanted(&name) {
                    let file = self.resolve(&file)?;
                    files.push((name, self.place(file)));
                }
            }
        }
        if files.is_empty() {
            files.push((PathBuf::new(), self.place(target)));
        }
        files.sort_by(|one, other| one.0.cmp(&other.0));
        Ok(files)
    }

    /// The innermost tree that a path is in, with the path from its top.
    fn tree_of<'p>(&self, path: &'p Path) -> Option<(Option<&Arc<Submodule>>, &Tree, &'p Path)> {
        match path.ancestors().find_map(|top| self.submodules.get(top)) {
            Some((store, tree)) => Some((Some(store), tree, path.strip_prefix(&store.top).ok()?)),
            None => Some((None, self.tree, path.strip_prefix(self.top).ok()?)),
        }
    }

    fn entry(&self, path: &Path) -> Option<(Option<Arc<Submodule>>, Entry)> {
        let (store, tree, name) = self.tree_of(path)?;
        Some((store.cloned(), tree.get(name)?.clone()))
    }

    /// Each path below a folder, and whether it is a submodule.
    fn below(&self, folder: &Path) -> Vec<(PathBuf, bool)> {
        let Some((_, tree, start)) = self.tree_of(folder) else { return Vec::new() };
        let entries = tree.range::<Path, _>((Bound::Excluded(start), Bound::Unbounded));
        entries
            .map_while(|(name, it)| {
                Some((folder.join(name.strip_prefix(start).ok()?), it.is_submodule()))
            })
            .collect()
    }

    fn place(&self, path: PathBuf) -> Place {
        match self.entry(&path).filter(|(_, entry)| entry.is_plain_file()) {
            Some((None, entry)) => Place::Own { path, id: entry.id },
            Some((Some(store), _)) => Place::Submodule {
                name: relative_name(&path, &store.top).unwrap_or_default(),
                store,
            },
            None => Place::Untracked(path),
        }
    }

    /// The path without symlinks. Each submodule on the way is listed.
    fn resolve(&mut self, path: &Path) -> Result<PathBuf> {
        let mut path = path.to_owned();
        'symlinks: for _ in 0..ifcref_spf::limits::SYMLINKS {
            let (mut reached, mut rest) = (PathBuf::new(), path.components());
            while let Some(part) = rest.next() {
                match part {
                    Component::ParentDir => _ = reached.pop(),
                    _ => reached.push(part),
                }
                let Some((store, entry)) = self.entry(&reached) else { continue };
                self.trail.push(reached.clone());
                if entry.is_submodule() {
                    self.enter(&reached, store.as_deref(), entry.id)?;
                } else if entry.is_symlink() {
                    let arguments = ["cat-file", "blob", &entry.id];
                    let target = match store {
                        Some(store) => store.git(&arguments)?,
                        None => super::output(&arguments)?,
                    };
                    path = reached.with_file_name(super::to_path(&target)).join(rest);
                    continue 'symlinks;
                }
            }
            self.trail.push(reached.clone());
            return Ok(reached);
        }
        anyhow::bail!("{} leads through too many symlinks", shown(&path))
    }

    fn enter(&mut self, top: &Path, outer: Option<&Submodule>, commit: String) -> Result<()> {
        let mut git_folder = top.join(".git");
        if !git_folder.exists() && outer.is_none() {
            git_folder = super::path(&["--git-path", "modules"])?.join(top.strip_prefix(self.top)?);
        }
        let advice = || {
            format!(
                "the submodule {} lacks the commit {commit}; run `git submodule update --init`",
                shown(top.strip_prefix(self.top).unwrap_or(top))
            )
        };
        ensure!(git_folder.exists(), advice());
        let store = Submodule { top: top.to_owned(), git_folder, commit: commit.clone() };
        let listing = store
            .git(&["ls-tree", "-r", "-z", "--full-tree", &commit])
            .ok()
            .with_context(advice)?;
        self.submodules.insert(top.to_owned(), (store.into(), parse_tree(&listing)));
        Ok(())
    }
}
