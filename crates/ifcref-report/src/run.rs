//! What a report must know of a run before its first model.

use std::{
    io::{Cursor, Read, Seek, Write},
    path::{MAIN_SEPARATOR, Path, PathBuf},
    time::SystemTime,
};

use crate::ModelPath;

/// Where a report can keep what it cannot write yet.
pub trait Spool: Read + Write + Seek + Send {}

impl<T: Read + Write + Seek + Send> Spool for T {}

/// What a report must know of a run before its first model.
pub struct Run {
    /// The date of the check.
    pub now: SystemTime,
    /// Otherwise, a report for people shows only the first findings of each code.
    pub shows_all: bool,
    /// Whether a run without findings is told in one line, as a hook's is.
    pub is_brief: bool,
    /// Whether models may get [late](crate::Checked::is_late) findings.
    pub is_delivery: bool,
    /// By default, that is memory.
    pub spool: Box<dyn Spool>,
    /// The folder that all models lie in which were named by an absolute path.
    folder: Option<PathBuf>,
}

impl Run {
    /// A run over these models that shows all, and is no delivery.
    pub fn new<'p>(now: SystemTime, models: impl IntoIterator<Item = &'p ModelPath>) -> Self {
        let folders =
            models.into_iter().filter(|it| it.given.has_root()).filter_map(|it| it.given.parent());
        let folder = folders.reduce(|common, next| {
            common.ancestors().find(|above| next.starts_with(above)).unwrap_or(Path::new(""))
        });
        let (folder, spool) = (folder.map(Path::to_owned), Box::new(Cursor::new(Vec::new())));
        Self { now, shows_all: true, is_brief: false, is_delivery: false, spool, folder }
    }

    /// `2026-01-31T12:00:00Z`
    pub(crate) fn date(&self) -> String {
        humantime::format_rfc3339_seconds(self.now).to_string()
    }

    /// A path for a report that is sent to others, which must not show how the sender's disk is laid out.
    pub(crate) fn relative<'p>(&self, path: &'p Path) -> &'p Path {
        let below = self.folder.as_ref().and_then(|folder| path.strip_prefix(folder).ok());
        match below.unwrap_or(path) {
            rest if rest.has_root() => rest.file_name().map_or(Path::new(""), Path::new),
            rest => rest,
        }
    }

    /// Text that may mention the run's models and these other files, with their paths made [relative](Self::relative).
    pub(crate) fn without_folders(&self, text: &str, others: &[&str]) -> String {
        let others = others.iter().map(Path::new).filter(|path| path.has_root());
        let text = others.fold(text.to_owned(), |text, path| {
            text.replace(&*path.to_string_lossy(), &self.relative(path).to_string_lossy())
        });
        match self.folder.as_ref().filter(|folder| folder.parent().is_some()) {
            Some(folder) => text.replace(&format!("{}{MAIN_SEPARATOR}", folder.display()), ""),
            None => text,
        }
    }
}
