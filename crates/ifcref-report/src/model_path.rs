//! Where a model is, in the forms that reports need.

use std::{
    io,
    path::{Path, PathBuf},
};

use ifcref_check::words::printable;
use ifcref_links::local_paths::{absolute, repository_above};

/// Where a model is.
pub struct ModelPath {
    /// As the user would write it.
    pub given: PathBuf,
    /// Without `.` and `..`, for looking up what applies to it.
    pub absolute: PathBuf,
    /// The top of the repository that is being checked. For a model in a submodule, that may be the outer one.
    pub repository: Option<PathBuf>,
}

impl ModelPath {
    /// The file need not exist.
    pub fn new(given: PathBuf) -> io::Result<Self> {
        let mut path = Self { absolute: absolute(&given)?, given, repository: None };
        let (here, folder) = (absolute(Path::new(".")).ok(), path.folder());
        let current =
            here.as_deref().and_then(repository_above).filter(|top| folder.starts_with(top));
        path.repository = current.or_else(|| repository_above(folder)).map(Path::to_owned);
        Ok(path)
    }

    /// The absolute path of its folder.
    pub fn folder(&self) -> &Path {
        self.absolute.parent().unwrap_or(&self.absolute)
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
