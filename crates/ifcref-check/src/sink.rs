//! Collects the findings that are selected, up to the limit.

use ifcref_spf::limits;

use crate::{Finding, Selection};

pub(crate) struct Sink<'m, 'v> {
    selection: &'v Selection,
    offered: usize,
    pub(crate) findings: Vec<Finding<'m>>,
}

impl<'m, 'v> Sink<'m, 'v> {
    pub(crate) fn new(selection: &'v Selection) -> Self {
        Self { selection, offered: 0, findings: Vec::new() }
    }

    #[cold]
    pub(crate) fn push(&mut self, finding: Finding<'m>) {
        self.offered += 1;
        if !self.has_overflowed() {
            self.findings.extend(self.selection.apply(finding));
        }
    }

    pub(crate) fn extend(&mut self, findings: impl IntoIterator<Item = Finding<'m>>) {
        let mut findings = findings.into_iter();
        while !self.has_overflowed()
            && let Some(finding) = findings.next()
        {
            self.push(finding);
        }
    }

    /// How many findings were pushed, whether or not they were selected.
    pub(crate) fn offered(&self) -> usize {
        self.offered
    }

    #[inline]
    pub(crate) fn has_overflowed(&self) -> bool {
        self.findings.len() > limits::FINDINGS
    }
}
