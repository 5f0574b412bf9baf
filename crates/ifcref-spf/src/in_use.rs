//! On Windows, a program that has a file open can keep all others from reading or replacing it.

use std::io;

const ACCESS_DENIED: i32 = 5;
const SHARING_VIOLATION: i32 = 32;
const LOCK_VIOLATION: i32 = 33;

/// Puts an error from opening or reading a file into plain words, if another program is its cause.
pub(crate) fn on_open(error: io::Error) -> io::Error {
    reworded(error, &[SHARING_VIOLATION, LOCK_VIOLATION])
}

/// The same for renaming over a file that could be opened for writing, so that its permissions are not the cause.
pub(crate) fn on_rename(error: io::Error) -> io::Error {
    reworded(error, &[SHARING_VIOLATION, ACCESS_DENIED])
}

fn reworded(error: io::Error, codes: &[i32]) -> io::Error {
    if cfg!(windows) && error.raw_os_error().is_some_and(|code| codes.contains(&code)) {
        let message = "another program has it open; close it there, and run again";
        return io::Error::new(io::ErrorKind::ResourceBusy, message);
    }
    error
}
