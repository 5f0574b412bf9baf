//! Reads a model out of git's object store, or out of Git LFS's.

use std::{path::PathBuf, process::Stdio};

use anyhow::{Context, Result, ensure};
use ifcref_spf::{Source, SourceExt};

#[derive(Clone)]
pub(crate) struct Blob {
    pub(crate) id: String,
    /// Set where a filter other than LFS stands between the work tree and the blob.
    pub(crate) filtered: Option<Filtered>,
}

#[derive(Clone)]
pub(crate) struct Filtered {
    pub(crate) absolute: PathBuf,
    /// From the top of the repository.
    pub(crate) name: String,
}

impl Blob {
    /// An LFS pointer whose object was never fetched stays a pointer: nothing is downloaded.
    pub(crate) fn read(&self) -> Result<Source> {
        let mut command = match &self.filtered {
            // This needs no smudge filter, which may be missing or slow, or may download.
            Some(Filtered { absolute, .. })
                if absolute.is_file() && !super::has_unstaged_changes(absolute) =>
            {
                return Ok(Source::open(absolute)?);
            }
            Some(Filtered { name, .. }) => {
                super::command(&["cat-file", "--filters", &format!(":0:{name}")])
            }
            None => super::command(&["cat-file", "blob", &self.id]),
        };
        let mut git = command.stdout(Stdio::piped()).spawn().context("cannot run git")?;
        let source = git.stdout.take().map(Source::from_reader).context("git gave no output")?;
        ensure!(
            git.wait()?.success() || source.is_err(),
            "git cannot read the staged object {}",
            self.id
        );
        let source = source?;
        match lfs_object(source.stored())? {
            Some(path) if path.is_file() => Ok(Source::open(path)?),
            _ => Ok(source),
        }
    }
}

fn lfs_object(pointer: &[u8]) -> Result<Option<PathBuf>> {
    let text =
        pointer.strip_prefix(b"version https://git-lfs").and_then(|text| str::from_utf8(text).ok());
    let id = text.and_then(|text| text.lines().find_map(|line| line.strip_prefix("oid sha256:")));
    let Some(id) =
        id.filter(|id| id.len() == 64 && id.bytes().all(|digit| digit.is_ascii_hexdigit()))
    else {
        return Ok(None);
    };
    let storage = super::output(&["config", "--default", "lfs", "--get", "lfs.storage"])?;
    let storage =
        super::path(&["--git-common-dir"])?.join(super::to_path(storage.trim_ascii_end()));
    Ok(Some(storage.join("objects").join(&id[..2]).join(&id[2..4]).join(id)))
}
