//! The paths of models and folders on this computer.

use std::{
    io,
    path::{Component, Path, PathBuf, Prefix},
};

use ifcref_report::ModelPath;

/// Where the model at `given` is. The file need not exist.
pub fn model_path(given: PathBuf) -> io::Result<ModelPath> {
    let mut path =
        ModelPath { absolute: absolute(&given)?, given, repository: None, archive: None };
    let (here, folder) = (absolute(Path::new(".")).ok(), path.folder());
    let current = here.as_deref().and_then(repository_above).filter(|top| folder.starts_with(top));
    path.repository = current.or_else(|| repository_above(folder)).map(Path::to_owned);
    Ok(path)
}

/// Resolves the folders of a path, but not its last name: a symlinked model belongs where the link is.
pub fn absolute(path: &Path) -> io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    let resolved = match (path.parent(), path.components().next_back()) {
        (Some(folder), Some(Component::Normal(name))) => {
            canonical(folder).map(|folder| folder.join(name))
        }
        _ => canonical(&path),
    };
    Ok(resolved.unwrap_or(path))
}

/// Resolves symlinks. On Windows the path keeps the form that users, models and git write: `Z:\a`, or else
/// `\\server\share\a`.
pub fn canonical(path: impl AsRef<Path>) -> io::Result<PathBuf> {
    let resolved = without_symlinks(path.as_ref())?;
    // The current folder goes first, so that all paths of a run name a share alike.
    let sources = [Path::new("."), path.as_ref()].into_iter();
    let drives = sources.filter_map(|source| {
        let source = std::path::absolute(source).ok()?;
        let drive = source
            .ancestors()
            .last()
            .filter(|drive| matches!(prefix(drive), Some(Prefix::Disk(_))))?;
        Some((drive.to_owned(), drive.canonicalize().ok()?))
    });
    Ok(as_written(&resolved, drives).unwrap_or(resolved))
}

fn without_symlinks(path: &Path) -> io::Result<PathBuf> {
    let error = match path.canonicalize() {
        Err(error) if cfg!(windows) => error,
        resolved => return resolved,
    };
    // Some virtual drives cannot give a file's final name, nor can Wine for a long path. A name that is no link stays.
    let path = std::path::absolute(path)?;
    if path.symlink_metadata()?.is_symlink() {
        return Err(error);
    }
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => Ok(without_symlinks(folder)?.join(name)),
        _ => Ok(path),
    }
}

pub(crate) fn prefix(path: &Path) -> Option<Prefix<'_>> {
    if let Component::Prefix(prefix) = path.components().next()? {
        Some(prefix.kind())
    } else {
        None
    }
}

/// A path that begins with `\\?\`, without that. `drives` are roots such as `Z:\`, each with what it resolves to.
fn as_written(
    resolved: &Path,
    mut drives: impl Iterator<Item = (PathBuf, PathBuf)>,
) -> Option<PathBuf> {
    let below =
        |top: PathBuf, rest: &Path| PathBuf::from_iter(top.components().chain(rest.components()));
    let rest = resolved.strip_prefix(resolved.ancestors().last()?).ok()?;
    let written = match prefix(resolved)? {
        Prefix::VerbatimDisk(letter) => below(format!(r"{}:\", char::from(letter)).into(), rest),
        Prefix::VerbatimUNC(server, share) => drives
            .find_map(|(drive, target)| Some(below(drive, resolved.strip_prefix(target).ok()?)))
            .unwrap_or_else(|| {
                below(format!(r"\\{}\{}\", server.display(), share.display()).into(), rest)
            }),
        _ => return None,
    };
    // In that form, Windows would take a name that ends in a dot or a space for another.
    (std::path::absolute(&written).ok()? == written).then_some(written)
}

/// The top of the work tree that a folder is in, found without running git.
pub fn repository_above(folder: &Path) -> Option<&Path> {
    folder.ancestors().find(|above| above.join(".git").exists())
}

#[cfg(all(test, windows))]
mod tests {
    use super::*;

    #[test]
    fn a_network_drive_keeps_its_letter() {
        let long = r"\folder".repeat(50);
        for (resolved, expected) in [
            (r"\\?\UNC\nas\jobs\2026\park\a.ifc", r"P:\park\a.ifc"),
            (r"\\?\UNC\nas\jobs\2026", r"P:\"),
            (r"\\?\UNC\nas\jobs\2025\a.ifc", r"\\nas\jobs\2025\a.ifc"),
            (&format!(r"\\?\C:{long}"), &format!("C:{long}")),
        ] {
            let drives = [(r"P:\".into(), r"\\?\UNC\nas\jobs\2026".into())];
            assert_eq!(
                as_written(Path::new(resolved), drives.into_iter()).unwrap().as_os_str(),
                expected
            );
        }
        assert_eq!(as_written(Path::new(r"\\?\C:\a."), [].into_iter()), None);
    }
}
