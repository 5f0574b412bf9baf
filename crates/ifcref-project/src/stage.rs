//! What the run is doing, so that a lack of memory can be put down to its cause.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A kind of work that can take much memory.
#[derive(Clone, Copy)]
pub enum Stage {
    /// Reading IDS files.
    Ids,
    /// Reading a baseline, or holding findings against it.
    Baseline,
    /// Unpacking and decoding a model.
    Reading,
    /// Running the checks.
    Checking,
    /// Writing findings or references.
    Reporting,
}

/// How many threads are in each stage.
static BUSY: [AtomicUsize; Stage::ALL.len()] = [const { AtomicUsize::new(0) }; Stage::ALL.len()];

impl Stage {
    const ALL: [Self; 5] =
        [Self::Ids, Self::Baseline, Self::Reading, Self::Checking, Self::Reporting];

    /// Runs `work` as this stage.
    pub fn during<R>(self, work: impl FnOnce() -> R) -> R {
        BUSY[self as usize].fetch_add(1, Relaxed);
        let result = work();
        BUSY[self as usize].fetch_sub(1, Relaxed);
        result
    }

    /// Each stage that some thread is in. This takes no lock and no memory.
    pub fn current() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|&stage| BUSY[stage as usize].load(Relaxed) > 0)
    }

    /// What takes the memory, and what would take less.
    pub fn memory_use(self) -> &'static str {
        match self {
            Self::Ids => "reading IDS files, whose specifications and patterns are all kept",
            Self::Baseline => "working with the baseline, whose entries are all kept",
            Self::Reading => "reading a model, which needs two to three times its unpacked size",
            Self::Checking => {
                "checking a model that was read; checks and their findings take more, so select fewer"
            }
            Self::Reporting => "writing the output",
        }
    }
}
