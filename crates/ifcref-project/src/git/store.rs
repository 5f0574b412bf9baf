//! Reads many objects from git's store, without starting git for each.

use std::{
    collections::BTreeSet,
    io::{BufRead, BufReader, Read, Write},
    path::{Path, PathBuf},
    process::{Child, ChildStdout, Stdio},
    sync::{Mutex, MutexGuard, OnceLock, PoisonError},
};

use anyhow::{Context, Result};
use ifcref_spf::Source;

/// The objects of the current repository.
#[derive(Default)]
pub(crate) struct Store {
    /// A thread takes one for each object, so there are no more than there are threads.
    idle: Mutex<Vec<CatFile>>,
    lfs_folder: OnceLock<Option<PathBuf>>,
    modified: OnceLock<BTreeSet<PathBuf>>,
}

impl Store {
    pub(super) fn read(&self, id: &str) -> Result<Source> {
        let idle = self.idle().pop();
        let mut git = idle.map_or_else(CatFile::start, Ok)?;
        let (source, is_reusable) = git.read(id)?;
        self.idle().extend(is_reusable.then_some(git));
        Ok(source)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<CatFile>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Where Git LFS keeps its objects.
    pub(super) fn lfs_folder(&self) -> Option<&Path> {
        let find = || -> Result<_> {
            let storage = super::output(&["config", "--default", "lfs", "--get", "lfs.storage"])?;
            let storage = super::to_path(storage.trim_ascii_end());
            Ok(super::path(&["--git-common-dir"])?.join(storage).join("objects"))
        };
        self.lfs_folder.get_or_init(|| find().ok()).as_deref()
    }

    /// Whether the work tree's file differs from the index. `name` is from the top of the repository.
    pub(super) fn is_modified(&self, name: &str) -> bool {
        let list = || {
            let names = super::list(&["ls-files", "-z", "--modified", "--full-name", "--", ":/"]);
            names.unwrap_or_default().iter().map(|name| super::to_path(name)).collect()
        };
        self.modified.get_or_init(list).contains(Path::new(name))
    }
}

/// A running `git cat-file --batch`.
struct CatFile {
    git: Child,
    answers: BufReader<ChildStdout>,
}

impl CatFile {
    fn start() -> Result<Self> {
        let mut command = super::command(&["cat-file", "--batch"]);
        let mut git = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .context("cannot run git")?;
        let answers = BufReader::new(git.stdout.take().context("git gave no output")?);
        Ok(Self { git, answers })
    }

    /// Also says whether all of the answer was taken, so that another can follow.
    fn read(&mut self, id: &str) -> Result<(Source, bool)> {
        let unreadable = || format!("git cannot read the object {id}");
        let (questions, mut header) =
            (self.git.stdin.as_mut().with_context(unreadable)?, String::new());
        questions.write_all(format!("{id}\n").as_bytes()).with_context(unreadable)?;
        self.answers.read_line(&mut header).with_context(unreadable)?;
        let size = header.trim_end().split_once(" blob ").and_then(|(_, size)| size.parse().ok());
        let mut content = self.answers.by_ref().take(size.with_context(unreadable)?);
        let source = Source::from_reader(&mut content)?;
        // The reader stops early at what is plainly no model. Otherwise, a short answer means that git has failed.
        if content.limit() > 0 {
            content.read_exact(&mut [0]).with_context(unreadable)?;
            return Ok((source, false));
        }
        let mut line_end = [0];
        self.answers.read_exact(&mut line_end).with_context(unreadable)?;
        Ok((source, true))
    }
}

impl Drop for CatFile {
    fn drop(&mut self) {
        // It only reads, and may be stuck on an answer that nobody takes.
        self.git.kill().ok();
        self.git.wait().ok();
    }
}
