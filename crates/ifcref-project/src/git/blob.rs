//! Reads a model out of git's object store, or out of Git LFS's.

use std::{
    path::{Path, PathBuf},
    process::Stdio,
    sync::Arc,
};

use anyhow::{Context, Result, ensure};
use ifcref_links::relative_name;
use ifcref_spf::{LFS_POINTER, Source};

use super::Store;

#[derive(Clone)]
pub(crate) struct Blob {
    store: Arc<Store>,
    id: String,
    /// Set where a filter other than LFS stands between the work tree and the blob.
    filtered: Option<Filtered>,
}

#[derive(Clone)]
struct Filtered {
    absolute: PathBuf,
    /// From the top of the repository.
    name: String,
    /// The commit that has it, if it is not the index.
    commit: Option<String>,
}

impl Blob {
    pub(crate) fn new(store: Arc<Store>, id: &str) -> Self {
        Self { store, id: id.to_owned(), filtered: None }
    }

    /// The same blob, read through the filter that its `path` below the repository's `top` has.
    pub(crate) fn filtered(self, path: &Path, top: &Path, commit: Option<String>) -> Self {
        let name = relative_name(path, top);
        Self {
            filtered: name.map(|name| Filtered { absolute: path.to_owned(), name, commit }),
            ..self
        }
    }

    /// An LFS pointer whose object was never fetched stays a pointer: nothing is downloaded.
    pub(crate) fn read(&self) -> Result<Source> {
        let source = match &self.filtered {
            // This needs no smudge filter, which may be missing or slow, or may download.
            Some(Filtered { absolute, name, commit: None })
                if absolute.is_file() && !self.store.is_modified(name) =>
            {
                return Ok(Source::open(absolute)?);
            }
            Some(Filtered { name, commit, .. }) => smudged(commit.as_deref(), name)?,
            None => self.store.read(&self.id)?,
        };
        match self.lfs_object(source.stored()) {
            Some(path) if path.is_file() => Ok(Source::open(path)?),
            _ => Ok(source),
        }
    }

    fn lfs_object(&self, pointer: &[u8]) -> Option<PathBuf> {
        let text = str::from_utf8(pointer.strip_prefix(LFS_POINTER)?).ok()?;
        let id = text.lines().find_map(|line| line.strip_prefix("oid sha256:"));
        let id =
            id.filter(|id| id.len() == 64 && id.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
        Some(self.store.lfs_folder()?.join(&id[..2]).join(&id[2..4]).join(id))
    }
}

fn smudged(commit: Option<&str>, name: &str) -> Result<Source> {
    let object = format!("{}:{name}", commit.unwrap_or(":0"));
    let mut command = super::command(&["cat-file", "--filters", &object]);
    let mut git = command.stdout(Stdio::piped()).spawn().context("cannot run git")?;
    let source = git.stdout.take().map(Source::from_reader).context("git gave no output")?;
    ensure!(git.wait()?.success() || source.is_err(), "git cannot read {name} through its filter");
    Ok(source?)
}
