//! Collects the findings that are selected, up to the limit.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ifcref_spf::limits;

use crate::{Finding, Selection};

/// One thread's findings. All the sinks of a file share one count.
pub(crate) struct Sink<'m, 'v> {
    pub(crate) selection: &'v Selection,
    count: &'v AtomicUsize,
    pub(crate) findings: Vec<Finding<'m>>,
}

impl<'m, 'v> Sink<'m, 'v> {
    pub(crate) fn new(selection: &'v Selection, count: &'v AtomicUsize) -> Self {
        Self { selection, count, findings: Vec::new() }
    }

    #[cold]
    pub(crate) fn push(&mut self, finding: Finding<'m>) {
        if let Some(finding) = self.selection.apply(finding)
            && self.count.fetch_add(1, Relaxed) < limits::FINDINGS
        {
            self.findings.push(finding);
        }
    }

    pub(crate) fn extend(&mut self, findings: impl IntoIterator<Item = Finding<'m>>) {
        for finding in findings {
            if self.has_overflowed() {
                break;
            }
            self.push(finding);
        }
    }

    #[inline]
    pub(crate) fn has_overflowed(&self) -> bool {
        self.count.load(Relaxed) > limits::FINDINGS
    }
}
