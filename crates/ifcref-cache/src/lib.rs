//! A map that threads share, so that what many ask for is worked out once.

use std::{
    hash::Hash,
    sync::{Mutex, MutexGuard, PoisonError},
};

use foldhash::HashMap;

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
