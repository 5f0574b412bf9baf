//! A mapped file that another program shortens raises SIGBUS in whoever reads it.

/// Windows does not let a mapped file be shortened.
#[cfg(not(unix))]
pub(crate) fn report_instead_of_crashing() {}

#[cfg(unix)]
#[allow(unsafe_code)]
pub(crate) fn report_instead_of_crashing() {
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    extern "C" fn report(_signal: libc::c_int) {
        static IS_REPORTED: AtomicBool = AtomicBool::new(false);
        const MESSAGE: &str = "ifcref: error: a model shrank or its drive went away while it was being read; \
            if a program is saving it, run again when that is done\n";
        // SAFETY: these calls are async-signal-safe, and the pointer and length are those of a constant.
        unsafe {
            while IS_REPORTED.swap(true, Relaxed) {
                libc::pause();
            }
            libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
            libc::_exit(crate::Status::Failed as libc::c_int);
        }
    }
    // SAFETY: the handler has the signature that `signal` expects, and never returns to the faulting read.
    unsafe {
        libc::signal(libc::SIGBUS, report as extern "C" fn(libc::c_int) as libc::sighandler_t)
    };
}
