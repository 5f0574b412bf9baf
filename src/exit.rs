//! The exit status.

/// How a run ended. The worst outcome of any file is the run's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    #[default]
    Clean = 0,
    /// There are errors in the input.
    Faulty = 1,
    /// The usage is wrong, or a path cannot be read or written.
    Failed = 2,
}
