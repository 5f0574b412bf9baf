//! The files that a sparse checkout has in its index but not on disk.

use std::{
    collections::BTreeMap,
    fs,
    ops::Bound,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};

#[derive(Default)]
pub(crate) struct Sparse {
    top: PathBuf,
    /// The blob of each, by its absolute path.
    left_out: BTreeMap<PathBuf, String>,
}

impl Sparse {
    /// For any other kind of checkout it is empty, and git is not run.
    pub(crate) fn of(top: &Path) -> Self {
        // In a submodule or a further work tree, `.git` is a file that names the real folder.
        let pointer = fs::read_to_string(top.join(".git")).unwrap_or_default();
        let folder = top.join(pointer.trim_end().strip_prefix("gitdir: ").unwrap_or(".git"));
        if !folder.join("info/sparse-checkout").is_file() {
            return Self::default();
        }
        let index = super::output_in(top, &["ls-files", "-z", "-t", "--stage"]).unwrap_or_default();
        let left_out =
            super::fields(&index).filter_map(super::index_entry).filter_map(|(words, name)| {
                match words[..] {
                    ["S", _mode, id, _stage] => Some((top.join(name), id.to_owned())),
                    _ => None,
                }
            });
        Self { top: top.to_owned(), left_out: left_out.collect() }
    }

    /// Whether the checkout leaves out this file, or a file in this folder.
    pub(crate) fn leaves_out(&self, path: &Path) -> bool {
        self.left_out_at(path).next().is_some()
    }

    /// The files at or below a path that the checkout leaves out.
    pub(crate) fn left_out_at(&self, path: &Path) -> impl Iterator<Item = &PathBuf> {
        let from_here = self.left_out.range::<Path, _>((Bound::Included(path), Bound::Unbounded));
        from_here.map(|(file, _)| file).take_while(move |file| file.starts_with(path))
    }

    pub(crate) fn has_file(&self, path: &Path) -> bool {
        path.is_file() || self.left_out.contains_key(path)
    }

    /// Reads a small text file.
    pub(crate) fn read_text(&self, path: &Path) -> Result<String> {
        let bytes = self.read(path).with_context(|| format!("cannot read {}", path.display()))?;
        decoded(&bytes, path)
    }

    /// The content of a file on disk or, if it is left out, in the index.
    pub(crate) fn read(&self, path: &Path) -> Result<Vec<u8>> {
        match self.left_out.get(path).filter(|_| !path.exists()) {
            // No filter is run, as a stranger's repository may name any program for one.
            Some(id) => super::output_in(&self.top, &["cat-file", "blob", id]),
            None => Ok(fs::read(path)?),
        }
    }
}

/// Text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark.
pub(crate) fn decoded(bytes: &[u8], path: &Path) -> Result<String> {
    let (text, _, is_garbled) = encoding_rs::UTF_8.decode(bytes);
    anyhow::ensure!(!is_garbled, "{} is not UTF-8 text; save it as UTF-8", path.display());
    Ok(text.into_owned())
}
