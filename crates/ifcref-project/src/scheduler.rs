//! Works on several items at once, and reports on them in order.

use std::{
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
    thread,
};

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

/// Runs `work` on each item, on all cores. Each gets the `state` in its turn.
///
/// The items under way cost at most `budget` together, and one that costs more is worked on alone.
/// After an error no further item is begun, and the earliest item's error is returned. The threads are not rayon's:
/// one of those might steal a later item in the middle of an earlier one, and then wait for itself.
pub(crate) fn in_order<'i, I: Sync, S: Send, E: Send>(
    items: &'i [I],
    cost: fn(&I) -> u64,
    budget: u64,
    state: S,
    work: impl Fn(&'i I, &Turn<S>) -> Result<(), E> + Sync,
) -> Result<(), E> {
    let queue = Queue { next: 0, turn: 0, spent: 0, is_stopped: false, is_abandoned: false };
    let shared = Shared { queue: queue.into(), changed: Condvar::new(), state: state.into() };
    let outcome = Mutex::new(Ok(()));
    let has_room = |queue: &Queue| {
        queue.spent == 0 || queue.spent + items.get(queue.next).map_or(0, cost) <= budget
    };
    let worker = || loop {
        let mut queue = shared.wait_until(has_room);
        let Some(item) = items.get(queue.next).filter(|_| !queue.is_stopped && !queue.is_abandoned)
        else {
            return;
        };
        let turn = Turn { shared: &shared, number: queue.next };
        queue.next += 1;
        queue.spent += cost(item);
        drop(queue);

        let result = work(item, &turn);
        let mut queue = shared.wait_until(|queue| queue.turn == turn.number);
        if result.is_err() && !queue.is_stopped {
            (queue.is_stopped, *lock(&outcome)) = (true, result);
        }
        queue.spent -= cost(item);
        queue.turn += 1;
        shared.changed.notify_all();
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
            Ok::<_, ()>(())
        };
        in_order(&sizes, |size| *size, 10, &mut reported, work).unwrap();
        assert_eq!(reported, sizes);
    }

    #[test]
    fn the_earliest_error_stops_the_run() {
        let (numbers, mut reported) = (Vec::from_iter(0..1000), Vec::new());
        let work = |&number: &i32, turn: &Turn<&mut Vec<i32>>| {
            turn.wait().push(number);
            if number >= 500 { Err(number) } else { Ok(()) }
        };
        let outcome = in_order(&numbers, |_| 1, 4, &mut reported, work);
        assert_eq!(outcome, Err(500));
        assert!(reported.len() <= 504 && numbers.starts_with(&reported));
    }

    #[test]
    #[should_panic]
    fn a_panic_leaves_no_thread_waiting() {
        let work = |&number: &i32, turn: &Turn<()>| {
            assert_ne!(number, 3);
            drop(turn.wait());
            Ok::<_, ()>(())
        };
        in_order(&Vec::from_iter(0..1000), |_| 1, 4, (), work).ok();
    }
}
