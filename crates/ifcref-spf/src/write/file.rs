//! Replaces files whole or not at all.

use std::{
    fs::{self, File, OpenOptions},
    io::{self, BufWriter, Cursor, ErrorKind, Write},
    path::{Path, PathBuf},
};

use zip::{CompressionMethod, DateTime, System, ZipArchive, ZipWriter, write::SimpleFileOptions};

use super::{Rewrite, WriteError};

/// As many as Linux follows.
const MOST_SYMLINKS: usize = 40;

pub(super) fn save(rewrite: &Rewrite, path: &Path) -> Result<(), WriteError> {
    let source = rewrite.document.source();
    let is_origin = source.was_read_from(path);
    let is_archive = match is_origin {
        true => source.archive().is_some(),
        false => path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ifczip")),
    };
    let write = |file: &mut File| {
        if is_archive { write_archive(rewrite, path, file) } else { rewrite.write_to(file) }
    };
    replace(path, write, || {
        if is_origin && source.has_changed()? { Err(WriteError::Changed) } else { Ok(()) }
    })
}

/// Writes a temporary file beside `path`, syncs it, and renames it into place.
pub fn replace_file(
    path: &Path,
    write: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    replace(path, write, || Ok(()))
}

fn replace<E: From<io::Error>>(
    path: &Path,
    write: impl FnOnce(&mut File) -> Result<(), E>,
    last_check: impl FnOnce() -> Result<(), E>,
) -> Result<(), E> {
    // Opening shows whether the file is protected, which a rename would not.
    let existing = match OpenOptions::new().write(true).open(path) {
        Ok(mut device) if !device.metadata()?.is_file() => return write(&mut device),
        Ok(file) => Some(file.metadata()?),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error.into()),
    };
    let path = behind_symlinks(path)?;
    let folder = path.parent().unwrap_or(&path);
    let create = |name: &Path| OpenOptions::new().write(true).create_new(true).open(name);
    let mut temporary =
        tempfile::Builder::new().prefix(".ifcref-").suffix(".tmp").make_in(folder, create)?;
    if let Some(existing) = existing {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, and only members may choose a group.
            let give = |owner| fchown(temporary.as_file(), owner, Some(existing.gid()));
            give(Some(existing.uid())).or_else(|_| give(None)).ok();
        }
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    write(temporary.as_file_mut())?;
    temporary.as_file().sync_all()?;
    last_check()?;
    temporary.persist(&path).map_err(|failure| failure.error)?;
    // This makes the rename durable, where a folder can be synced at all.
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
    Ok(())
}

/// Unlike `canonicalize`, this also works where the last link points to nothing yet.
fn behind_symlinks(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_SYMLINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = path.parent().unwrap_or(&path).join(target);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Options that give a member of `size` bytes the same form on every run and platform.
pub fn archive_options(size: u64) -> SimpleFileOptions {
    SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .last_modified_time(DateTime::default())
        .system(System::Unix)
        .unix_permissions(0o644)
        .large_file(size >= 1 << 31)
}

fn write_archive(rewrite: &Rewrite, path: &Path, file: &mut File) -> Result<(), WriteError> {
    let options = archive_options(rewrite.pieces().map(|piece| piece.len() as u64).sum());
    let mut archive = ZipWriter::new(BufWriter::new(file));
    match rewrite.document.source().stored_archive() {
        None => {
            let name = format!("{}.ifc", path.file_stem().unwrap_or_default().to_string_lossy());
            archive.start_file(name, options).map_err(io::Error::from)?;
            rewrite.write_to(&mut archive)?;
        }
        Some((bytes, model)) => {
            let mut old = ZipArchive::new(Cursor::new(bytes)).map_err(io::Error::from)?;
            archive.set_raw_comment(old.comment().into()).map_err(io::Error::from)?;
            for number in 0..old.len() {
                let member = old.by_index_raw(number).map_err(io::Error::from)?;
                if number == model {
                    let options =
                        options.last_modified_time(member.last_modified().unwrap_or_default());
                    archive
                        .start_file(member.name().map_err(io::Error::from)?, options)
                        .map_err(io::Error::from)?;
                    rewrite.write_to(&mut archive)?;
                } else {
                    archive.raw_copy_file(member).map_err(io::Error::from)?;
                }
            }
        }
    }
    Ok(archive.finish().map_err(io::Error::from)?.flush()?)
}
