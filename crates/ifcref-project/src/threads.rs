//! The threads of a run.

use std::num::NonZeroUsize;

use anyhow::{Context, Result, ensure};
pub use rayon::join;

use crate::{
    Input, limits,
    scheduler::{Turn, in_order},
};

/// Starts so many threads, or one for each core.
pub fn start(count: Option<NonZeroUsize>) -> Result<()> {
    ensure!(
        count.is_none_or(|count| count.get() <= limits::THREADS),
        "--threads takes at most {}",
        limits::THREADS
    );
    let builder = rayon::ThreadPoolBuilder::new().num_threads(count.map_or(0, NonZeroUsize::get));
    builder.build_global().context("cannot start threads; try `--threads 1`")
}

/// Runs `work` on one of the pool's threads. Handing each parallel step over to them and back costs a wake-up.
pub fn in_pool<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    rayon::scope(|_| work())
}

/// Runs `work` on several models at once. Each gets the `output` in its turn. After an error no further model is begun.
pub fn each_in_order<'i, I: AsRef<Input> + Sync, S: Send>(
    inputs: &'i [I],
    output: S,
    work: impl Fn(&'i I, &Turn<S>) -> Result<()> + Send + Sync,
) -> Result<()> {
    let run = || in_order(inputs, |it| it.as_ref().bytes, limits::BYTES_IN_FLIGHT, output, work);
    if inputs.len() == 1 { in_pool(run) } else { run() }
}
