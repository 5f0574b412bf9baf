//! Failures after which no code can run as usual still end in a clear error.
#![allow(unsafe_code)]

use std::{
    path::Path,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

/// A mapped file that another program shortens raises SIGBUS in whoever reads it. Windows lets no program do that.
pub(crate) fn report_shrinking_files() {
    extern "C" fn report(_signal: libc::c_int) {
        exit(
            "ifcref: error: a model shrank or its drive went away while it was being read; \
            if a program is saving it, run again when that is done\n",
        );
    }
    // SAFETY: the handler has the signature that `signal` expects, and never returns to the faulting read.
    unsafe {
        libc::signal(libc::SIGBUS, report as extern "C" fn(libc::c_int) as libc::sighandler_t)
    };
}

/// Whether the process was started with this signal ignored.
pub(crate) fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and without a new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// The standard library's way takes memory for a long path.
fn remove(path: &Path) {
    let (mut name, path) = ([0; libc::PATH_MAX as usize], path.as_os_str().as_encoded_bytes());
    if path.len() < name.len() {
        name[..path.len()].copy_from_slice(path);
        // SAFETY: the name ends in a zero byte.
        unsafe { libc::unlink(name.as_ptr().cast()) };
    }
}

/// Removes the temporary files too. It takes no memory, and no lock can hold it up for long. If several threads fail at once, only the first speaks.
#[cold]
pub(crate) fn exit(message: &str) -> ! {
    static IS_REPORTED: AtomicBool = AtomicBool::new(false);
    // SAFETY: these calls are async-signal-safe, and the pointer and length are those of one string.
    unsafe {
        while IS_REPORTED.swap(true, Relaxed) {
            libc::pause();
        }
        libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
        ifcref_spf::abandon_writes(remove);
        libc::_exit(crate::exit::Exit::Failed as libc::c_int)
    }
}
