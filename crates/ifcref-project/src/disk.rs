//! This computer's folders, as the place where links are looked up.

use std::{
    fs, io,
    path::{Path, PathBuf, Prefix},
};

use ifcref_links::{EntryType, FileSystem, Files};

use crate::paths;

/// The files on this computer, with `root` as a model's repository or folder. It fails if that cannot be resolved.
pub fn files(root: impl AsRef<Path>) -> io::Result<Files> {
    Files::disk(Disk, std::path::absolute(root)?)
}

struct Disk;

impl FileSystem for Disk {
    fn list(&self, folder: &Path) -> io::Result<Vec<(String, EntryType)>> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            // No location can name a file whose name is not Unicode.
            let Ok(name) = entry.file_name().into_string() else { continue };
            let entry_type = match entry.file_type()? {
                file_type if file_type.is_symlink() => EntryType::Symlink,
                file_type if file_type.is_dir() => EntryType::Folder,
                _ => EntryType::File,
            };
            entries.push((name, entry_type));
        }
        Ok(entries)
    }

    fn leads_to_folder(&self, symlink: &Path) -> io::Result<bool> {
        // Following a symlink to a file server would make Windows log on to it.
        let mut path = symlink.to_owned();
        for _ in 0..ifcref_spf::limits::SYMLINKS {
            let metadata = fs::symlink_metadata(&path)?;
            if !metadata.is_symlink() {
                return Ok(metadata.is_dir());
            }
            let target = fs::read_link(&path)?;
            let is_on_drive = matches!(paths::prefix(&target), Some(Prefix::VerbatimDisk(_)));
            if !is_on_drive
                && matches!(target.as_os_str().as_encoded_bytes(), [b'/' | b'\\', b'/' | b'\\', ..])
            {
                return Err(io::ErrorKind::HostUnreachable.into());
            }
            path.pop();
            path.push(target);
        }
        Err(io::ErrorKind::NotFound.into())
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        paths::canonical(path)
    }

    fn is_file(&self, path: &Path) -> bool {
        path.is_file()
    }
}
