//! Where a model is, in the forms that reports need.

use std::path::{Path, PathBuf};

use ifcref_words::printable;

/// Where a model is.
pub struct ModelPath {
    /// As the user would write it.
    pub given: PathBuf,
    /// Without `.` and `..`, for looking up what applies to it.
    pub absolute: PathBuf,
    /// The top of the repository that is being checked. For a model in a submodule, that may be the outer one.
    pub repository: Option<PathBuf>,
    /// The absolute path of the ZIP file that the other paths lead into, as if it were a folder.
    pub archive: Option<PathBuf>,
}

impl ModelPath {
    /// The absolute path of the file that holds it.
    pub fn file(&self) -> &Path {
        self.archive.as_ref().unwrap_or(&self.absolute)
    }

    /// The absolute path of that file's folder.
    pub fn folder(&self) -> &Path {
        self.file().parent().unwrap_or(self.file())
    }

    /// Its path from the top of the ZIP file that it is in.
    pub fn in_archive(&self) -> Option<&Path> {
        self.absolute.strip_prefix(self.archive.as_ref()?).ok()
    }

    /// The path as it was given, safe to print.
    pub fn shown(&self) -> String {
        shown(&self.given)
    }

    /// Code hosts match findings to files by their path from the top of the repository.
    pub(crate) fn in_repository(&self) -> Option<&Path> {
        self.absolute.strip_prefix(self.repository.as_ref()?).ok()
    }
}

/// A path, safe to print.
pub fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy()).into_owned()
}
