//! Remembers what was read from a value that many records share, so that a long one is read once.

use ifcref_cache::Cache;

use crate::{InstanceId, Span};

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
