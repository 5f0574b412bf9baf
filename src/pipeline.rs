//! Works on several files at once, and reports on them in order.

use std::{
    num::NonZeroUsize,
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
    thread,
};

use anyhow::{Context, Result, ensure};
use ifcref_spf::limits;

pub(crate) fn start_threads(count: Option<NonZeroUsize>) -> Result<()> {
    ensure!(
        count.is_none_or(|count| count.get() <= limits::THREADS),
        "--threads takes at most {}",
        limits::THREADS
    );
    let builder = rayon::ThreadPoolBuilder::new().num_threads(count.map_or(0, NonZeroUsize::get));
    builder.build_global().context("cannot start threads; try `--threads 1`")
}

/// Runs `work` on one of the pool's threads. Handing each parallel step over to them and back costs a wake-up.
pub(crate) fn in_pool<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    rayon::scope(|_| work())
}

struct Queue {
    /// The first item that no worker has taken.
    next: usize,
    /// The item whose turn it is to report.
    turn: usize,
    bytes_in_flight: u64,
    is_stopped: bool,
}

struct Shared<S> {
    queue: Mutex<Queue>,
    changed: Condvar,
    state: Mutex<S>,
}

impl<S> Shared<S> {
    fn wait_until(&self, is_ready: impl Fn(&Queue) -> bool) -> MutexGuard<'_, Queue> {
        let queue = self.queue.lock().unwrap_or_else(PoisonError::into_inner);
        self.changed
            .wait_while(queue, |queue| !is_ready(queue))
            .unwrap_or_else(PoisonError::into_inner)
    }
}

/// One item's place in the order. The next item's turn comes when this is dropped.
pub(crate) struct Turn<'s, S> {
    shared: &'s Shared<S>,
    number: usize,
    bytes: u64,
}

impl<S> Turn<'_, S> {
    /// Waits until all earlier items are done.
    pub(crate) fn take(&self) -> MutexGuard<'_, S> {
        drop(self.shared.wait_until(|queue| queue.turn == self.number));
        self.shared.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<S> Drop for Turn<'_, S> {
    fn drop(&mut self) {
        let mut queue = self.shared.wait_until(|queue| queue.turn == self.number);
        queue.turn += 1;
        queue.bytes_in_flight -= self.bytes;
        self.shared.changed.notify_all();
    }
}

/// Runs `work` on each item, with no more than the limit of bytes in hand unless one item is larger.
/// After an error no further item is begun.
pub(crate) fn in_order<T: Sync, S: Send>(
    items: &[T],
    bytes: impl Fn(&T) -> u64 + Sync,
    state: S,
    work: impl Fn(&T, &Turn<S>) -> Result<()> + Sync,
) -> Result<()> {
    let queue = Queue { next: 0, turn: 0, bytes_in_flight: 0, is_stopped: false };
    let shared = Shared { queue: queue.into(), changed: Condvar::new(), state: state.into() };
    let worker = || {
        loop {
            let has_room = |queue: &Queue| {
                let wanted = items.get(queue.next).map_or(0, &bytes);
                queue.bytes_in_flight == 0
                    || queue.bytes_in_flight + wanted <= limits::BYTES_IN_FLIGHT
            };
            let mut queue = shared.wait_until(has_room);
            let Some(item) = items.get(queue.next).filter(|_| !queue.is_stopped) else {
                return Ok(());
            };
            let turn = Turn { shared: &shared, number: queue.next, bytes: bytes(item) };
            queue.next += 1;
            queue.bytes_in_flight += turn.bytes;
            drop(queue);
            work(item, &turn).inspect_err(|_| shared.wait_until(|_| true).is_stopped = true)?;
        }
    };
    if let [_] = items {
        return in_pool(worker);
    }
    thread::scope(|scope| {
        let count = rayon::current_num_threads().min(items.len());
        let others: Vec<_> = (1..count)
            .filter_map(|_| thread::Builder::new().spawn_scoped(scope, worker).ok())
            .collect();
        let own = worker();
        others
            .into_iter()
            .map(|other| other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .fold(own, Result::and)
    })
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

    use super::*;

    #[test]
    fn items_report_in_order_and_large_ones_never_overlap() {
        let sizes = [6, 6, 1, 30, 1, 1, 6, 6].repeat(50);
        let (held, mut reported) = (AtomicU64::new(0), Vec::new());
        let bytes = |tenths: &u64| limits::BYTES_IN_FLIGHT / 10 * tenths;
        in_order(&sizes, bytes, &mut reported, |&size, turn| {
            let others = held.fetch_add(size, SeqCst);
            assert!(others == 0 || others + size <= 10);
            thread::yield_now();
            turn.take().push(size);
            held.fetch_sub(size, SeqCst);
            Ok(())
        })
        .unwrap();
        assert_eq!(reported, sizes);
    }
}
