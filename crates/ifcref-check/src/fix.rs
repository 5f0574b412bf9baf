//! Turns fixable findings into one set of edits.

use ifcref_spf::{Edits, WriteError};

use crate::{Report, finding::Fix};

/// The edits that fix every fixable finding of a report.
pub fn fixes(report: &Report) -> Result<Edits, WriteError> {
    let (mut habits, mut relocations, mut replacements) =
        (Vec::new(), Vec::new(), Edits::default());
    for fix in report.unlocated().iter().filter_map(|finding| finding.fix.as_deref()) {
        match fix {
            Fix::Respell(habit) => habits.push(*habit),
            Fix::Relocate(changes) => relocations.extend(changes.iter().cloned()),
            Fix::Replace(spans) => {
                spans.iter().for_each(|(span, text)| replacements.replace(*span, text.as_str()))
            }
        }
    }
    let mut edits = Edits::fixing(report.model().document(), &habits);
    edits.append(report.model().relocate(relocations)?);
    edits.append(replacements);
    Ok(edits)
}
