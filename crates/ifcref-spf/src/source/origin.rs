//! Tells whether a file is still what was read.

use std::{
    fs::{self, File, Metadata},
    io::{self, Read},
    path::{Path, PathBuf},
};

pub(super) struct Origin {
    path: PathBuf,
    metadata: Metadata,
}

impl Origin {
    pub(super) fn new(path: &Path, metadata: Metadata) -> io::Result<Self> {
        Ok(Self { path: std::path::absolute(path)?, metadata })
    }

    pub(super) fn is_at(&self, path: &Path) -> bool {
        let is_same_file =
            || path.is_file() && same_file::is_same_file(&self.path, path).unwrap_or(false);
        self.metadata.is_file()
            && (std::path::absolute(path).is_ok_and(|path| path == self.path) || is_same_file())
    }

    pub(super) fn is_outdated(&self) -> bool {
        let stamp = |metadata: &Metadata| (metadata.len(), metadata.modified().ok());
        self.metadata.is_file()
            && !fs::metadata(&self.path).is_ok_and(|now| stamp(&now) == stamp(&self.metadata))
    }

    /// Time stamps are too coarse to show every change, so the content is compared too.
    pub(super) fn has_changed(&self, content: &[u8]) -> io::Result<bool> {
        if self.is_outdated() || self.metadata.len() != content.len() as u64 {
            return Ok(true);
        }
        let (mut file, mut buffer) = (File::open(&self.path)?, vec![0; 1 << 16]);
        for expected in content.chunks(buffer.len()) {
            file.read_exact(&mut buffer[..expected.len()])?;
            if buffer[..expected.len()] != *expected {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
