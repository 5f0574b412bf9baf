//! Collects the findings that are selected, up to the limit.

use ifcref_model::{Instance, Model, prelude::*};

use crate::{
    Finding, Selection, Severity, SpecificationResult, draft::Draft, finding::Packer, limits,
};

pub(crate) struct Sink<'m, 's> {
    model: &'m Model<'m>,
    selection: &'s Selection,
    packer: Packer<'m>,
    offered: usize,
    pub(crate) findings: Vec<Finding<'m>>,
    pub(crate) specifications: Vec<SpecificationResult>,
}

impl<'m, 's> Sink<'m, 's> {
    pub(crate) fn new(model: &'m Model<'m>, selection: &'s Selection) -> Self {
        Self {
            model,
            selection,
            packer: Packer::default(),
            offered: 0,
            findings: Vec::new(),
            specifications: Vec::new(),
        }
    }

    #[cold]
    pub(crate) fn push(&mut self, draft: Draft<'m>) {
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
            self.findings.push(self.packer.pack(self.model, draft, severity));
        }
    }

    pub(crate) fn extend(&mut self, drafts: impl IntoIterator<Item = Draft<'m>>) {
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
        self.findings.len() > limits::FINDINGS
    }
}
