//! A parallel map whose results are taken in order, with only a few of them waiting.

use std::{
    collections::BTreeMap,
    io,
    sync::{Condvar, Mutex, PoisonError},
};

use rayon::prelude::*;

/// How far each thread may get ahead of the slowest.
const LEAD: usize = 3;

struct Progress<R, T> {
    begun: usize,
    taken: usize,
    waiting: BTreeMap<usize, R>,
    take: T,
    outcome: io::Result<()>,
}

/// Stops at the first error of `take`.
pub(crate) fn map<I: Sync, R: Send>(
    items: &[I],
    make: impl Fn(&I) -> R + Sync,
    take: impl FnMut(R) -> io::Result<()> + Send,
) -> io::Result<()> {
    let shared = Mutex::new(Progress {
        begun: 0,
        taken: 0,
        waiting: BTreeMap::new(),
        take,
        outcome: Ok(()),
    });
    let (lock, advanced) =
        (|| shared.lock().unwrap_or_else(PoisonError::into_inner), Condvar::new());
    let threads = rayon::current_num_threads().min(items.len());
    (0..threads).into_par_iter().with_max_len(1).for_each(|_| {
        loop {
            let is_too_far = |progress: &mut Progress<_, _>| {
                progress.outcome.is_ok() && progress.begun >= progress.taken + LEAD * threads
            };
            let mut progress =
                advanced.wait_while(lock(), is_too_far).unwrap_or_else(PoisonError::into_inner);
            let number = progress.begun;
            let Some(item) = items.get(number).filter(|_| progress.outcome.is_ok()) else { return };
            progress.begun += 1;
            drop(progress);

            let made = make(item);
            let progress = &mut *lock();
            let was_too_far = is_too_far(progress);
            progress.waiting.insert(number, made);
            while progress.outcome.is_ok()
                && let Some(next) = progress.waiting.remove(&progress.taken)
            {
                progress.outcome = (progress.take)(next);
                progress.taken += 1;
            }
            if was_too_far {
                advanced.notify_all();
            }
        }
    });
    shared.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
}
