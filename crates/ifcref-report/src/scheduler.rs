//! Works on several items at once, and reports on them in order.

use std::{
    collections::BTreeMap,
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
    thread,
};

/// Bounds the memory of the items that are begun but not yet reported.
pub struct Budget<I> {
    /// The most that those may cost together. An item that costs more is worked on alone.
    pub capacity: u64,
    /// What one item costs.
    pub cost: fn(&I) -> u64,
}

struct Queue {
    /// The first item that no thread has begun.
    next: usize,
    /// The item whose turn it is to report.
    turn: usize,
    spent: u64,
    /// Set after an error: no further item is begun.
    is_stopped: bool,
    /// Set after a panic, whose item will never pass the turn on.
    is_abandoned: bool,
}

struct Shared<S> {
    queue: Mutex<Queue>,
    changed: Condvar,
    state: Mutex<S>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<S> Shared<S> {
    fn wait_until(&self, is_ready: impl Fn(&Queue) -> bool) -> MutexGuard<'_, Queue> {
        self.changed
            .wait_while(lock(&self.queue), |queue| !is_ready(queue) && !queue.is_abandoned)
            .unwrap_or_else(PoisonError::into_inner)
    }
}

/// One item's place in the order.
pub struct Turn<'s, S> {
    shared: &'s Shared<S>,
    number: usize,
}

impl<S> Turn<'_, S> {
    /// Waits until all earlier items are reported. This suits a result that borrows, and so cannot be returned.
    pub fn wait(&self) -> MutexGuard<'_, S> {
        drop(self.shared.wait_until(|queue| queue.turn == self.number));
        lock(&self.shared.state)
    }
}

impl<S> Drop for Turn<'_, S> {
    fn drop(&mut self) {
        if thread::panicking() {
            lock(&self.shared.queue).is_abandoned = true;
            self.shared.changed.notify_all();
        }
    }
}

/// Runs `work` on each item, on all cores, and hands each result to `report` in the order of the items.
///
/// It stops at the first error of `report`. The threads are not rayon's: one of those might steal a later item
/// in the middle of an earlier one, and then wait for itself.
pub fn in_order<I: Sync, S: Send, R: Send, E: Send>(
    items: &[I],
    budget: Budget<I>,
    state: S,
    work: impl Fn(&I, &Turn<S>) -> R + Sync,
    report: impl Fn(&mut S, R) -> Result<(), E> + Sync,
) -> Result<(), E> {
    let queue = Queue { next: 0, turn: 0, spent: 0, is_stopped: false, is_abandoned: false };
    let shared = Shared { queue: queue.into(), changed: Condvar::new(), state: state.into() };
    let (finished, outcome) = (Mutex::new(BTreeMap::new()), Mutex::new(Ok(())));
    let has_room = |queue: &Queue| {
        queue.spent == 0
            || queue.spent + items.get(queue.next).map_or(0, budget.cost) <= budget.capacity
    };
    let worker = || loop {
        let mut queue = shared.wait_until(has_room);
        let Some(item) = items.get(queue.next).filter(|_| !queue.is_stopped && !queue.is_abandoned)
        else {
            return;
        };
        let turn = Turn { shared: &shared, number: queue.next };
        queue.next += 1;
        queue.spent += (budget.cost)(item);
        drop(queue);

        let result = work(item, &turn);
        lock(&finished).insert(turn.number, result);
        // Whoever finishes the item that is due also reports the later ones that are waiting.
        let take_due = || {
            let due = lock(&shared.queue);
            Some((lock(&finished).remove(&due.turn)?, due.is_stopped))
        };
        while let Some((result, is_stopped)) = take_due() {
            let reported =
                if is_stopped { Ok(()) } else { report(&mut lock(&shared.state), result) };
            let mut queue = lock(&shared.queue);
            if reported.is_err() {
                (queue.is_stopped, *lock(&outcome)) = (true, reported);
            }
            queue.spent -= (budget.cost)(&items[queue.turn]);
            queue.turn += 1;
            shared.changed.notify_all();
        }
    };
    thread::scope(|scope| {
        for _ in 1..rayon::current_num_threads().min(items.len()) {
            // If no thread can be started, this one does all the work.
            thread::Builder::new().spawn_scoped(scope, worker).ok();
        }
        worker();
    });
    outcome.into_inner().unwrap_or_else(PoisonError::into_inner)
}

/// [`in_order`] for results of about one size, of which only a few are kept waiting.
pub(crate) fn map_in_order<I: Sync, R: Send, E: Send>(
    items: &[I],
    work: impl Fn(&I) -> R + Sync,
    report: impl FnMut(R) -> Result<(), E> + Send,
) -> Result<(), E> {
    const ITEMS_PER_THREAD: u64 = 3;
    let budget =
        Budget { capacity: ITEMS_PER_THREAD * rayon::current_num_threads() as u64, cost: |_| 1 };
    in_order(items, budget, report, |item, _| work(item), |report, result| report(result))
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

    use super::*;

    #[test]
    fn items_report_in_order_and_large_ones_never_overlap() {
        let sizes = [6, 6, 1, 30, 1, 1, 6, 6].repeat(50);
        let (held, mut reported) = (AtomicU64::new(0), Vec::new());
        let work = |&size: &u64, turn: &Turn<&mut Vec<u64>>| {
            let others = held.fetch_add(size, SeqCst);
            assert!(others == 0 || others + size <= 10);
            thread::yield_now();
            turn.wait().push(size);
            held.fetch_sub(size, SeqCst);
        };
        let budget = Budget { capacity: 10, cost: |size| *size };
        in_order(&sizes, budget, &mut reported, work, |_, ()| Ok::<_, ()>(())).unwrap();
        assert_eq!(reported, sizes);
    }

    #[test]
    fn results_are_reported_in_order_up_to_the_first_error() {
        let (numbers, mut reported) = (Vec::from_iter(0..1000), Vec::new());
        let outcome = map_in_order(
            &numbers,
            |number| number * 2,
            |double| {
                reported.push(double);
                if double >= 1000 { Err(double) } else { Ok(()) }
            },
        );
        assert_eq!((outcome, reported), (Err(1000), Vec::from_iter((0..=1000).step_by(2))));
    }

    #[test]
    #[should_panic]
    fn a_panic_leaves_no_thread_waiting() {
        let numbers = Vec::from_iter(0..1000);
        map_in_order(&numbers, |&number| assert_ne!(number, 3), |()| Ok::<_, ()>(())).ok();
    }
}
