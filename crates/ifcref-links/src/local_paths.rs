//! The paths of models and folders on this computer.

use std::{
    io,
    path::{Component, Path, PathBuf},
};

/// Resolves the folders of a path, but not its last name: a symlinked model belongs where the link is.
pub fn absolute(path: &Path) -> io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    let resolved = match (path.parent(), path.components().next_back()) {
        (Some(folder), Some(Component::Normal(name))) => {
            dunce::canonicalize(folder).map(|folder| folder.join(name))
        }
        _ => dunce::canonicalize(&path),
    };
    Ok(resolved.unwrap_or(path))
}

/// A path below `folder`, with `/` between its names on every platform.
pub fn relative_name(path: &Path, folder: &Path) -> Option<String> {
    let names: Vec<_> =
        path.strip_prefix(folder).ok()?.iter().map(|name| name.to_string_lossy()).collect();
    Some(names.join("/"))
}

/// The relative path that leads from `folder` to `path`, if there is one.
pub fn relative_to(folder: &Path, path: &Path) -> PathBuf {
    let mut climbs = folder.ancestors().enumerate();
    let found = climbs.find_map(|(steps, above)| {
        Some(PathBuf::from_iter(vec![".."; steps]).join(path.strip_prefix(above).ok()?))
    });
    found.unwrap_or_else(|| path.to_owned())
}

/// The top of the work tree that a folder is in, found without running git.
pub fn repository_above(folder: &Path) -> Option<&Path> {
    folder.ancestors().find(|above| above.join(".git").exists())
}
