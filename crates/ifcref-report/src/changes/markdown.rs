//! Changes as GitHub's Markdown, small enough for a comment on a pull request.

use std::io::{self, Write};

use ifcref_words::{count, cut, printable};

use super::{Compared, human::aspects, summary};
use crate::Out;

/// GitHub takes 65,536 characters. The rest is for the closing line, and for what a workflow adds.
const MOST_BYTES: usize = 60_000;
/// How many changes to one aspect of an object are listed.
const CLAUSES: usize = 4;
/// In characters.
const LONGEST_TEXT: usize = 300;

/// Only in a code span does GitHub make no link or mention of text. A bar ends a table's cell even there, so its
/// full-width form stands for it.
fn code(text: &str) -> String {
    let mut text = printable(text).replace('|', "｜");
    cut(&mut text, LONGEST_TEXT);
    let fence = "`".repeat(text.split(|it| it != '`').map(str::len).max().unwrap_or(0) + 1);
    if text.trim().is_empty() { String::new() } else { format!("{fence} {text} {fence}") }
}

pub(super) fn write(out: &mut Out, files: &[Compared]) -> io::Result<()> {
    let mut text = format!("## Model changes\n\n{}\n", summary(files));
    let changed = Vec::from_iter(files.iter().filter(|it| !it.is_unchanged()));
    let mut left_out = 0;
    for (file, remaining) in changed.iter().zip((1..=changed.len()).rev()) {
        // Each model gets its share of the room that is left.
        let end = text.len() + MOST_BYTES.saturating_sub(text.len()) / remaining;
        let said =
            file.result.as_ref().map_or_else(|error| vec![error.clone()], |it| it.notices.clone());
        let said = String::from_iter(said.iter().map(|it| format!("\n{}\n", code(it))));
        let heading = format!(
            "\n### {}\n\n{}{}\n{said}",
            code(&file.heading()),
            file.gist(),
            aspects(file.changes())
        );
        if text.len() + heading.len() > MOST_BYTES {
            left_out += file.changes().len();
            continue;
        }
        text += &heading;
        let (listed, mut header) = (
            if file.has_both() { file.changes() } else { &[] },
            "\n| storey | object | change |\n|---|---|---|\n",
        );
        for (place, change) in listed.iter().enumerate() {
            let clauses =
                Vec::from_iter(ifcref_change::clauses(change, CLAUSES).iter().map(|it| code(it)))
                    .join("<br>");
            let [storey, id] = [&change.storey, &change.global_id]
                .map(|it| code(it.as_deref().unwrap_or_default()));
            let row =
                format!("{header}| {storey} | {} {id} | {clauses} |\n", code(&change.to_string()));
            if text.len() + row.len() > end {
                left_out += listed.len() - place;
                break;
            }
            (text, header) = (text + &row, "");
        }
    }
    if left_out > 0 {
        text += &format!(
            "\n{} did not fit here; `ifcref diff` with `-o changes.html` has all.\n",
            count(left_out, "more change")
        );
    }
    out.write_all(text.as_bytes())
}
