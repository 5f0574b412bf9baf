//! The edits that fix findings.

use ifcref_model::{Model, ReferenceId};
use ifcref_spf::{Deviation, Edits, Rewrite, Span, WriteError};

use crate::{Finding, Report};

/// An edit that fixes a finding and loses nothing.
#[derive(Clone, Debug)]
pub enum Fix {
    /// Writes all that has this deviation as the standard does.
    Normalize(Deviation),
    /// Gives references new locations.
    Relocate(Vec<(ReferenceId, String)>),
    /// Puts new text in stretches of the file.
    Replace(Vec<(Span, String)>),
}

impl Report {
    /// How many findings have a fix.
    pub fn fixable(&self) -> usize {
        self.findings.iter().filter(|finding| finding.is_fixable()).count()
    }

    /// The text of the model that was checked, with each fix for that file.
    ///
    /// It fails if the file has syntax errors, or is signed and was read without `drop_signature`.
    pub fn fix<'m>(&self, model: &'m Model<'m>) -> Result<Rewrite<'m>, WriteError> {
        if self.fix_refusal.is_some() {
            model.ensure_editable()?;
        }
        model.rewrite(self.edits(model)?)
    }

    /// The edits of [`fix`](Self::fix).
    pub fn edits(&self, model: &Model) -> Result<Edits, WriteError> {
        let (mut deviations, mut relocations, mut replacements) =
            (Vec::new(), Vec::new(), Vec::new());
        let fixes = self.findings.iter().filter_map(Finding::fix);
        for (_, fix) in fixes.filter(|&(file, _)| *file == *self.file) {
            match fix {
                Fix::Normalize(deviation) => deviations.push(*deviation),
                Fix::Relocate(changes) => relocations.extend(
                    changes
                        .iter()
                        .filter_map(|(id, new)| Some((model.reference(*id)?, new.clone()))),
                ),
                Fix::Replace(spans) => replacements.extend(spans),
            }
        }
        let mut edits = ifcref_model::relocate(model, relocations)?;
        replacements.iter().for_each(|(span, text)| edits.replace(*span, text.as_str()));
        // A value that is written anew is strict already.
        edits.add_unless_covered(Edits::fixing(model.document(), &deviations));
        Ok(edits)
    }
}
