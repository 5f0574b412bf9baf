//! Collects the findings that are selected, up to the limit.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ifcref_model::{Instance, Model};

use crate::{
    FileName, Finding, Selection, Severity, SpecificationResult, delivery::Outline, draft::Draft,
    finding::Interner, limits,
};

/// How many findings each block has so far, so that all blocks together keep about as many as the limit.
///
/// A block stops only for the findings before it, so what is kept in the end is the same on any number of threads.
pub(crate) struct BlockCounts {
    /// Place 0 is for what was found before the blocks.
    by_block: Vec<AtomicUsize>,
    total: AtomicUsize,
}

impl BlockCounts {
    pub(crate) fn new(model: &Model, found: usize) -> Self {
        let blocks = model.document().blocks().map(|_| 0);
        Self {
            by_block: [found].into_iter().chain(blocks).map(Into::into).collect(),
            total: found.into(),
        }
    }

    /// Notes the count of a block, and says whether the limit is passed within it or before.
    fn overflows(&self, block: usize, count: usize) -> bool {
        let new = count - self.by_block[block].swap(count, Relaxed);
        let so_far = || self.by_block[..=block].iter().map(|it| it.load(Relaxed)).sum::<usize>();
        self.total.fetch_add(new, Relaxed) + new > limits::FINDINGS && so_far() > limits::FINDINGS
    }
}

pub(crate) struct Sink<'s> {
    file: &'s FileName,
    selection: &'s Selection,
    interner: Interner,
    offered: usize,
    /// For the sink of one block, the count of all blocks and its own number.
    counts: Option<(&'s BlockCounts, usize)>,
    is_past_limit: bool,
    pub(crate) findings: Vec<Finding>,
    pub(crate) specifications: Vec<SpecificationResult>,
    pub(crate) outline: Option<Outline>,
}

impl<'s> Sink<'s> {
    pub(crate) fn new(file: &'s FileName, selection: &'s Selection) -> Self {
        Self {
            file,
            selection,
            interner: Interner::default(),
            offered: 0,
            counts: None,
            is_past_limit: false,
            findings: Vec::new(),
            specifications: Vec::new(),
            outline: None,
        }
    }

    pub(crate) fn of_block(self, counts: &'s BlockCounts, block: usize) -> Self {
        Self { counts: Some((counts, block)), is_past_limit: counts.overflows(block, 0), ..self }
    }

    /// Tells the other blocks how many findings this one has.
    pub(crate) fn update_counts(&mut self) {
        let count = self.findings.len();
        self.is_past_limit =
            self.counts.is_some_and(|(counts, block)| counts.overflows(block, count));
    }

    #[cold]
    pub(crate) fn push(&mut self, draft: Draft) {
        self.offered += 1;
        let is_on_reference = draft.instance.is_some_and(Instance::concerns_references);
        let (selection, code) = (self.selection, draft.undecided.unwrap_or(draft.code));
        if !self.has_overflowed()
            && selection.admits(code, is_on_reference)
            && !selection.ignores(draft.code)
        {
            let is_denied = selection.denies(draft.code, is_on_reference)
                || selection.denies(code, is_on_reference);
            let severity = if is_denied { Severity::Error } else { code.severity };
            self.findings.push(self.interner.finding(self.file, draft, severity));
            if self.findings.len().is_multiple_of(1024) {
                self.update_counts();
            }
        }
    }

    pub(crate) fn extend<'m>(&mut self, drafts: impl IntoIterator<Item = Draft<'m>>) {
        let mut drafts = drafts.into_iter();
        self.findings.reserve(drafts.size_hint().0.min(limits::FINDINGS + 1));
        while !self.has_overflowed()
            && let Some(draft) = drafts.next()
        {
            self.push(draft);
        }
    }

    /// How many findings were pushed, whether or not they were selected.
    pub(crate) fn offered(&self) -> usize {
        self.offered
    }

    #[inline]
    pub(crate) fn has_overflowed(&self) -> bool {
        self.is_past_limit || self.findings.len() > limits::FINDINGS
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_stops_only_for_findings_up_to_its_own() {
        let counts = BlockCounts { by_block: [1, 0, 0, 0].map(Into::into).into(), total: 1.into() };
        assert!(!counts.overflows(2, limits::FINDINGS - 1));
        assert!(!counts.overflows(1, 1));
        assert!(counts.overflows(2, limits::FINDINGS - 1) && counts.overflows(3, 0));
    }
}
