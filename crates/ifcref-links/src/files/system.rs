//! What the caller supplies where files are looked up as they are needed.

use std::{
    io,
    path::{Path, PathBuf},
};

/// A tree of folders. Its paths are absolute, and made of names that it has listed.
pub trait FileSystem: Send + Sync {
    /// The names in a folder, in any order.
    fn list(&self, folder: &Path) -> io::Result<Vec<(String, EntryType)>>;

    /// Whether a symlink leads to a folder. [`NotFound`](io::ErrorKind::NotFound) says that it leads nowhere.
    fn leads_to_folder(&self, symlink: &Path) -> io::Result<bool>;

    /// The same place by a path without symlinks.
    fn canonical(&self, path: &Path) -> io::Result<PathBuf>;

    /// Whether it is a regular file, and no folder, device or pipe.
    fn is_file(&self, path: &Path) -> bool;
}

/// What a name in a folder stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum EntryType {
    /// A folder itself.
    Folder,
    /// Anything that is neither a folder nor a symlink.
    File,
    /// A symlink, wherever it leads.
    Symlink,
}
