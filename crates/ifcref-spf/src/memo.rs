//! What was read from very long values. Many records may share one, which is then read once.

use std::{
    collections::BTreeMap,
    sync::{Mutex, MutexGuard, PoisonError},
};

use crate::{InstanceId, Span};

/// A value with fewer bytes or cells is quick enough to read again.
pub(crate) const LONG: usize = 1024;

#[derive(Default)]
pub(crate) struct Memos {
    pub(crate) sizes: Memo<Option<usize>>,
    pub(crate) numbers: Memo<Option<f64>>,
    pub(crate) ids: Memo<Option<InstanceId>>,
    pub(crate) spans: Memo<Span>,
}

/// Answers by the offset of their value.
#[derive(Default)]
pub(crate) struct Memo<T>(Mutex<BTreeMap<usize, T>>);

impl<T: Copy> Memo<T> {
    fn known(&self) -> MutexGuard<'_, BTreeMap<usize, T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[cold]
    pub(crate) fn once(&self, offset: usize, read: impl FnOnce() -> T) -> T {
        *self.known().entry(offset).or_insert_with(read)
    }
}

impl Memo<Span> {
    /// For where only reading shows whether a value is long.
    pub(crate) fn once_if_long(&self, offset: usize, read: impl FnOnce() -> Span) -> Span {
        let known = self.known().get(&offset).copied();
        match known.unwrap_or_else(read) {
            span if span.end > offset + LONG => self.once(offset, || span),
            span => span,
        }
    }
}
