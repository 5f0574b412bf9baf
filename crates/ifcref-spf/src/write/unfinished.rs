//! The temporary files that are being written, so that a process which has to end can remove them.

use std::{
    fs::File,
    io, mem,
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError},
    thread,
    time::Duration,
};

static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn paths() -> MutexGuard<'static, Vec<PathBuf>> {
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps a file in the list while it lives.
pub(super) struct Unfinished(PathBuf);

impl Unfinished {
    /// The lock is held meanwhile, so that no file is there without being listed.
    pub(super) fn create(
        path: &Path,
        create: impl FnOnce() -> io::Result<File>,
    ) -> io::Result<(File, Self)> {
        let (mut paths, file) = (paths(), create()?);
        paths.push(path.to_owned());
        Ok((file, Self(path.to_owned())))
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        paths().retain(|path| *path != self.0);
    }
}

/// For a process that is about to end: hands each temporary file to `remove`, and lets no other be begun.
///
/// It takes no memory. It waits only so long for the list, which the calling thread itself may hold.
pub fn abandon_writes(mut remove: impl FnMut(&Path)) {
    for _ in 0..200 {
        if let Ok(paths) = PATHS.try_lock() {
            paths.iter().for_each(|path| remove(path));
            return mem::forget(paths);
        }
        thread::sleep(Duration::from_millis(10));
    }
}
