//! One path as seen from another, by their names alone.

use std::path::{Path, PathBuf};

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
