//! Remembers what was read from a value that many records share, so that a long one is read once.

use std::{
    hash::Hash,
    sync::{Mutex, MutexGuard, PoisonError},
};

use foldhash::HashMap;

use crate::{InstanceId, Span};

/// A map that threads share, and fill as they go.
pub struct Cache<K, V>(Mutex<HashMap<K, V>>);

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Hash + Eq, V: Clone> Cache<K, V> {
    fn entries(&self) -> MutexGuard<'_, HashMap<K, V>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The value that is stored for `key`.
    pub fn get(&self, key: &K) -> Option<V> {
        self.entries().get(key).cloned()
    }

    /// Runs `compute` only if `key` is new. Other threads wait meanwhile, and `compute` must not use this cache.
    #[cold]
    pub fn get_or_insert_with(&self, key: K, compute: impl FnOnce() -> V) -> V {
        self.entries().entry(key).or_insert_with(compute).clone()
    }

    /// Stores several values at once.
    pub fn extend(&self, entries: impl IntoIterator<Item = (K, V)>) {
        self.entries().extend(entries);
    }
}

/// A value with fewer bytes or cells is quick enough to read again.
pub(crate) const LONG: usize = 1024;

/// What was read from the long values of one chunk, by their offsets.
#[derive(Default)]
pub(crate) struct LongValues {
    pub(crate) sizes: Cache<usize, Option<usize>>,
    pub(crate) numbers: Cache<usize, Option<f64>>,
    pub(crate) ids: Cache<usize, Option<InstanceId>>,
    spans: Cache<usize, Span>,
}

impl LongValues {
    /// The span that `read` finds at `offset`, which is stored if it turns out to be long.
    pub(crate) fn span(&self, offset: usize, read: impl FnOnce() -> Span) -> Span {
        match self.spans.get(&offset).unwrap_or_else(read) {
            span if span.end > offset + LONG => self.spans.get_or_insert_with(offset, || span),
            span => span,
        }
    }
}
