//! Turns fixable findings into one set of edits.

use std::{fmt, io, path::Path};

use ifcref_model::prelude::*;
use ifcref_spf::{Edits, Rewrite, WriteError};

use crate::{Finding, Report, ReportExt, draft::Fix};

/// A model's text with fixes applied, ready to be written. Bytes that no fix touches stay as they were.
pub struct FixedModel<'m> {
    rewrite: Rewrite<'m>,
    count: usize,
}

impl<'m> Report<'m> {
    /// Applies the fix of each finding that [has one](Finding::is_fixable). No fix loses anything.
    ///
    /// It fails if the file has syntax errors, or if it would change a signed file that was read without
    /// [`drop_signature`](ifcref_model::ReadOptions::drop_signature).
    pub fn fix(&self) -> Result<FixedModel<'m>, WriteError> {
        if self.fix_refusal().is_some() {
            self.model().ensure_editable()?;
        }
        let count = self.as_slice().iter().filter(|finding| finding.is_fixable()).count();
        Ok(FixedModel { rewrite: self.model().rewrite(fixes(self)?)?, count })
    }
}

impl FixedModel<'_> {
    /// How many findings are fixed.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Writes the model's text, in the encoding that it was read in.
    pub fn write_to(&self, out: impl io::Write) -> Result<(), WriteError> {
        self.rewrite.write_to(out)
    }

    /// Saves the model whole or not at all, as [`Writer::save`](ifcref_spf::Writer::save) does.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), WriteError> {
        self.rewrite.save(path.as_ref())
    }
}

impl fmt::Debug for FixedModel<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("FixedModel").field("count", &self.count).finish_non_exhaustive()
    }
}

/// The edits that fix every fixable finding of a report.
pub fn fixes(report: &Report) -> Result<Edits, WriteError> {
    let (mut deviations, mut relocations, mut replacements) =
        (Vec::new(), Vec::new(), Edits::default());
    for fix in report.as_slice().iter().filter_map(Finding::fix) {
        match fix {
            Fix::Normalize(deviation) => deviations.push(*deviation),
            Fix::Relocate(changes) => relocations.extend(changes.iter().cloned()),
            Fix::Replace(spans) => {
                spans.iter().for_each(|(span, text)| replacements.replace(*span, text.as_str()))
            }
        }
    }
    let mut edits = Edits::fixing(report.model().document(), &deviations);
    edits.append(ifcref_model::relocate(report.model(), relocations)?);
    edits.append(replacements);
    Ok(edits)
}
