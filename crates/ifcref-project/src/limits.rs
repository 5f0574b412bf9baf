//! The limits on a run over many models. `docs/limits.md` explains them to users.

/// How much text is read at once when several files are checked. A larger file is checked alone.
pub(crate) const BYTES_IN_FLIGHT: u64 = 512 << 20;

/// The number of threads that may be asked for.
pub(crate) const THREADS: usize = 1024;
