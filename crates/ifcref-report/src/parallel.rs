//! Makes the parts of a report on all cores, and writes them in order.

use std::{
    collections::BTreeMap,
    io,
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use rayon::prelude::*;

/// How many items each thread has in a wave, which bounds the results that can wait for a slow one.
const ITEMS_PER_THREAD: usize = 16;

/// Hands the result of `make` for each item to `write`, in the order of the items, up to the first error of either.
///
/// Items are begun in order, and a result is written as soon as it is due, while it is still in the cache.
pub(crate) fn map_in_order<I: Sync, R: Send>(
    items: &[I],
    make: impl Fn(&I) -> io::Result<R> + Sync,
    mut write: impl FnMut(R) -> io::Result<()> + Send,
) -> io::Result<()> {
    // Handing a lone item to the pool would only add a wait, which many small models would sum up.
    if let [item] = items {
        return write(make(item)?);
    }
    items.chunks(ITEMS_PER_THREAD * rayon::current_num_threads()).try_for_each(|wave| {
        let (next, queue) = (AtomicUsize::new(0), Mutex::new((0, BTreeMap::new(), &mut write)));
        wave.par_iter().with_max_len(1).try_for_each(|_| {
            let place = next.fetch_add(1, Relaxed);
            let made = make(&wave[place]);
            let (due, waiting, write) = &mut *queue.lock().unwrap_or_else(PoisonError::into_inner);
            waiting.insert(place, made);
            // After an error, its place stays due for ever, so nothing more is written.
            while let Some(made) = waiting.remove(due) {
                write(made?)?;
                *due += 1;
            }
            Ok(())
        })
    })
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    use super::*;

    #[test]
    fn results_are_written_in_order_up_to_the_first_error_and_few_wait() {
        let most = ITEMS_PER_THREAD * rayon::current_num_threads();
        for count in [0, 1, 2, 500, 501, 1000] {
            let (made, mut written) = (AtomicUsize::new(0), Vec::new());
            let make = |&number: &usize| {
                made.fetch_add(1, SeqCst);
                if number < 500 { Ok(number) } else { Err(io::Error::other(number.to_string())) }
            };
            let outcome = map_in_order(&Vec::from_iter(0..count), make, |number| {
                assert!(made.load(SeqCst) - written.len() <= most);
                written.push(number);
                Ok(())
            });
            assert_eq!(outcome.err().map(|it| it.to_string()), (count > 500).then(|| "500".into()));
            assert_eq!(written, Vec::from_iter(0..count.min(500)));
        }
    }
}
