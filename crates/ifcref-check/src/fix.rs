//! Turns fixable findings into one rewrite.

use ifcref_spf::{Rewrite, WriteError};

use crate::{Report, finding::Fix};

/// The edits that mend every fixable finding of a report.
pub fn fixes<'m>(report: &Report<'m>) -> Result<Rewrite<'m>, WriteError> {
    let (mut habits, mut replacements) = (Vec::new(), Vec::new());
    for fix in report.unlocated().iter().filter_map(|finding| finding.fix.as_deref()) {
        match fix {
            Fix::Respell(habit) => habits.push(*habit),
            Fix::Replace(spans) => replacements.extend(spans),
        }
    }
    let mut rewrite = Rewrite::mending(report.model().document(), &habits)?;
    for (span, text) in replacements {
        rewrite.replace(*span, text.as_str());
    }
    Ok(rewrite)
}
