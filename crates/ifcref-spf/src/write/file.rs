//! Replaces files whole or not at all.

use std::{
    fs::{self, File, OpenOptions},
    io::{self, ErrorKind},
    path::{Path, PathBuf},
};

use super::unfinished::Unfinished;
use crate::in_use;

/// Writes a temporary file beside `path`, syncs it, and renames it into place.
pub fn replace_file<T, E: From<io::Error>>(
    path: &Path,
    write: impl FnOnce(&mut File) -> Result<T, E>,
) -> Result<T, E> {
    replace(path, write, || Ok(()))
}

pub(super) fn replace<T, E: From<io::Error>>(
    path: &Path,
    write: impl FnOnce(&mut File) -> Result<T, E>,
    last_check: impl FnOnce() -> Result<(), E>,
) -> Result<T, E> {
    // Opening shows whether the file is protected, which a rename would not.
    let existing = match OpenOptions::new().write(true).open(path) {
        Ok(mut device) if !device.metadata()?.is_file() => return write(&mut device),
        Ok(file) => Some(file),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(in_use::on_open(error).into()),
    };
    let path = behind_symlinks(path)?;
    let folder = path.parent().unwrap_or(&path);
    let mut options = OpenOptions::new();
    options.write(true).create_new(true);
    // Nobody may open it before it has the old file's permissions.
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(
        &mut options,
        if existing.is_some() { 0o600 } else { 0o666 },
    );
    let mut listed = None;
    let create = |name: &Path| {
        let (file, unfinished) = Unfinished::create(name, || options.open(name))?;
        listed = Some(unfinished);
        Ok(file)
    };
    let mut temporary =
        tempfile::Builder::new().prefix(".ifcref-").suffix(".tmp").make_in(folder, create)?;
    if let Some(existing) = existing {
        copy_metadata(&existing, temporary.as_file())?;
    }
    let outcome = write(temporary.as_file_mut())?;
    temporary.as_file().sync_all()?;
    last_check()?;
    // Unlike `persist`, the standard library's rename takes paths of over 260 characters on Windows.
    let mut temporary = temporary.into_temp_path();
    fs::rename(&temporary, &path).map_err(in_use::on_rename)?;
    temporary.disable_cleanup(true);
    // This makes the rename durable, where a folder can be synced at all.
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
    Ok(outcome)
}

/// Unlike `canonicalize`, this also works where the last link points to nothing yet.
fn behind_symlinks(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..crate::limits::SYMLINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = path.parent().unwrap_or(&path).join(target);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Gives a new file the owner, permissions, access control list and extended attributes of the one that it replaces.
#[cfg(unix)]
fn copy_metadata(old: &File, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;

    const ACL: &str = "system.posix_acl_access";

    let metadata = old.metadata()?;
    // Only root may give a file away, and only members may choose a group.
    let give = |owner| fchown(new, owner, Some(metadata.gid()));
    give(Some(metadata.uid())).or_else(|_| give(None)).ok();
    // The folder's default list may have given it entries that the old file lacks.
    if new.get_xattr(ACL).is_ok_and(|inherited| inherited.is_some()) {
        new.remove_xattr(ACL)?;
    }
    for name in old.list_xattr().into_iter().flatten() {
        let copied =
            old.get_xattr(&name).and_then(|value| new.set_xattr(&name, &value.unwrap_or_default()));
        // The system sets these itself, and may let nobody else.
        let is_systems = ["security.", "trusted.", "com.apple."]
            .iter()
            .any(|space| name.as_encoded_bytes().starts_with(space.as_bytes()));
        if let Err(error) = copied
            && !is_systems
        {
            return Err(io::Error::new(
                error.kind(),
                format!("its attribute {} cannot be kept: {error}", name.display()),
            ));
        }
    }
    new.set_permissions(metadata.permissions())
}

#[cfg(not(unix))]
fn copy_metadata(old: &File, new: &File) -> io::Result<()> {
    new.set_permissions(old.metadata()?.permissions())
}
