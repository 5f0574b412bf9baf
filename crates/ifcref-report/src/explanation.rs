//! What codes mean, as `ifcref explain` prints it.

use std::io::{self, Write};

use ifcref_check::{Background, Explanation};

use crate::Out;

/// In a list, a longer code pushes its text to the right.
const WIDEST_CODE: usize = 48;

/// Writes the meanings of one code in full, or a line for each of several codes.
pub fn write_explanations(out: &mut Out, explanations: &[Explanation]) -> io::Result<()> {
    if explanations.iter().all(|other| other.code == explanations[0].code) {
        return explanations.iter().try_for_each(|explanation| write_in_full(out, explanation));
    }
    let widths = explanations.iter().map(|explanation| explanation.code.to_string().len());
    let width = widths.max().unwrap_or(0).min(WIDEST_CODE);
    explanations.iter().try_for_each(|Explanation { code, text, .. }| {
        writeln!(out, "{:width$}  {text}", code.to_string())
    })
}

fn write_in_full(out: &mut Out, explanation: &Explanation) -> io::Result<()> {
    let Explanation { code, severity, releases, text, background } = explanation;
    let applies = match Vec::from_iter(releases.iter().map(|release| release.name())).join(", ") {
        _ if code.is_bsi() => "off without --bsi".to_owned(),
        _ if code.is_ids() => "off without an IDS file".to_owned(),
        _ if code.is_opt_in() => "off unless selected".to_owned(),
        none if none.is_empty() => "on by default".to_owned(),
        releases => format!("a rule of {releases}"),
    };
    let more = background.map(|Background { version, releases, reason }| {
        let releases = Vec::from_iter(releases.iter().map(|release| release.name())).join(", ");
        let source = version
            .map_or("a check of buildingSMART's Validation Service".to_owned(), |version| {
                format!("version {version} of buildingSMART's rule")
            });
        format!("\n\nWhy it matters: {reason}\n\nThis is {source}, for {releases}.")
    });
    let text = textwrap::fill(
        &(text.clone() + &more.unwrap_or_default()),
        out.medium.width.unwrap_or(usize::MAX),
    );
    writeln!(out, "{code} ({}; {applies})\n\n{text}\n", severity.as_str())
}
