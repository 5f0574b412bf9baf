//! Finds the file behind a link for bundling.

use std::{
    fmt, io,
    path::{Path, PathBuf},
};

use crate::{
    Holder, Links,
    files::{Lookup, route},
    resolve::Destination,
};

/// A regular file inside the root.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct LocalFile {
    /// Where to read it, with symlinks resolved. In an archive this is the member's name.
    pub path: PathBuf,
    /// Its path from the root as the link reaches it, with `/` between the names.
    pub name: String,
    /// The link's fragment or query with its mark, as in `#page=3`, or nothing.
    pub fragment: String,
}

/// Why a link yields no file. It displays as a reason, in lower case.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// The location is a web address, another URI or text, so there is nothing to bundle.
    NotLocal,
    /// It is on a file server.
    Remote,
    /// The file does not exist.
    Missing,
    /// Several files match, none in the same letter case.
    Ambiguous,
    /// It is a folder, a device or the like.
    NotAFile,
    /// It leaves the root by `..`.
    ClimbsOut,
    /// It is an absolute path outside the root.
    AbsoluteOutside,
    /// It leaves the root through a symlink.
    SymlinkOutside,
    /// It is in a `.git` folder, where credentials may be.
    GitData,
    /// A folder or symlink on the way cannot be read.
    Unreadable,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotLocal => "it is not a link to a file",
            Self::Remote => "it is on a file server",
            Self::Missing => "the file does not exist",
            Self::Ambiguous => "several files have that name in other upper and lower case",
            Self::NotAFile => "it is a folder or a device, not a file",
            Self::ClimbsOut => "it leads out of the root folder by \"..\"",
            Self::AbsoluteOutside => "it is an absolute path outside the root folder",
            Self::SymlinkOutside => "a symbolic link leads out of the root folder",
            Self::GitData => "it is part of git's own data",
            Self::Unreadable => "a folder on the way to it cannot be read",
        })
    }
}

impl std::error::Error for Refusal {}

impl Links {
    /// The file that a location links to, if it lies inside the root of the [`Files`](crate::Files).
    /// Backslashes, wrong case and absolute paths into the root are forgiven.
    ///
    /// # Errors
    /// The reason why there is no such file.
    pub fn local_file(&self, location: &str, holder: Holder) -> Result<LocalFile, Refusal> {
        let local = match self.locate(location.trim(), holder).1 {
            Destination::Web | Destination::Nowhere => return Err(Refusal::NotLocal),
            Destination::Remote => return Err(Refusal::Remote),
            Destination::Elsewhere(_) => return Err(Refusal::AbsoluteOutside),
            Destination::Local(local) => local,
        };
        let root = &self.files.root;
        let found = match local.lookup {
            Lookup::Found(found) | Lookup::WrongCase { found, is_unique: true } => found,
            _ if !local.expected.is_some_and(|path| path.starts_with(root)) => {
                return Err(Refusal::ClimbsOut);
            }
            Lookup::WrongCase { .. } => return Err(Refusal::Ambiguous),
            Lookup::Missing => return Err(Refusal::Missing),
            Lookup::Unknown => return Err(Refusal::Unreadable),
        };
        confine(&found.path, root, Refusal::ClimbsOut)?;
        let name = route(root, &found.path).join("/");
        let (path, is_file) = if let Some(system) = &self.files.system {
            let real = system.canonical(&found.path).map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => Refusal::Missing,
                _ => Refusal::Unreadable,
            })?;
            confine(&real, root, Refusal::SymlinkOutside)?;
            let is_file = system.is_file(&real);
            (real, is_file)
        } else {
            (found.path, !found.is_folder)
        };
        if is_file {
            Ok(LocalFile { path, name, fragment: local.parsed.suffix.to_owned() })
        } else {
            Err(Refusal::NotAFile)
        }
    }
}

fn confine(path: &Path, root: &Path, outside: Refusal) -> Result<(), Refusal> {
    let inside = path.strip_prefix(root).map_err(|_| outside)?;
    if inside.iter().any(|name| name.eq_ignore_ascii_case(".git")) {
        Err(Refusal::GitData)
    } else {
        Ok(())
    }
}
