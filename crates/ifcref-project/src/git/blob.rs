//! Reads a model out of git's object store, or out of Git LFS's.

use std::{path::PathBuf, process::Stdio, sync::Arc};

use anyhow::{Context, Result, ensure};
use ifcref_spf::Source;

use super::Store;

/// How a file begins that stands for an object of Git LFS.
pub(crate) const LFS_POINTER: &[u8] = b"version https://git-lfs";

#[derive(Clone)]
pub(crate) struct Blob {
    pub(crate) store: Arc<Store>,
    pub(crate) id: String,
    /// Set where a filter other than LFS stands between the work tree and the blob.
    pub(crate) filtered: Option<Filtered>,
}

#[derive(Clone)]
pub(crate) struct Filtered {
    pub(crate) absolute: PathBuf,
    /// From the top of the repository.
    pub(crate) name: String,
    /// The commit that has it, if it is not the index.
    pub(crate) commit: Option<String>,
}

impl Blob {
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
    ensure!(
        git.wait()?.success() || source.is_err(),
        "git cannot read the staged {name} through its filter"
    );
    Ok(source?)
}
