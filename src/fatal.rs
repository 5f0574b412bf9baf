//! Failures after which no code can run as usual still end in a clear error.
#![allow(unsafe_code)]

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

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

/// Takes no lock and no memory. If several threads fail at once, only the first speaks.
#[cold]
pub(crate) fn exit(message: &str) -> ! {
    static IS_REPORTED: AtomicBool = AtomicBool::new(false);
    // SAFETY: these calls are async-signal-safe, and the pointer and length are those of one string.
    unsafe {
        while IS_REPORTED.swap(true, Relaxed) {
            libc::pause();
        }
        libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
        libc::_exit(crate::status::Status::Failed as libc::c_int)
    }
}
