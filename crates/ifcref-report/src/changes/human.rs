//! Changes for a terminal: a summary, and then by storey and entity.

use std::{
    collections::BTreeMap,
    io::{self, Write},
};

use ifcref_change::{Change, ChangeKind};
use ifcref_words::{cut, printable};

use super::{Compared, summary};
use crate::Out;

/// Without `--all`: how many objects of one entity are shown in a storey, how many in a model, and how many changes to one aspect of each.
const OF_AN_ENTITY: usize = 5;
const OF_A_MODEL: usize = 100;
const CLAUSES: usize = 3;
/// In characters.
const LONGEST_CLAUSE: usize = 240;

pub(super) fn write(out: &mut Out, files: &[Compared], shows_all: bool) -> io::Result<()> {
    if files.len() != 1 {
        writeln!(out, "{}", summary(files))?;
    }
    let mut is_cut = false;
    for file in files.iter().filter(|it| files.len() == 1 || !it.is_unchanged()) {
        let gap = if files.len() == 1 { "" } else { "\n" };
        writeln!(
            out,
            "{gap}{}: {}{}",
            out.styled("1", &file.heading()),
            file.gist(),
            aspects(file.changes())
        )?;
        if file.has_both() || shows_all {
            is_cut |= write_changes(out, file.changes(), shows_all)?;
        }
    }
    if is_cut { writeln!(out, "\n--all shows every change.") } else { Ok(()) }
}

/// ` (property 12, shape 3)`
pub(super) fn aspects(changes: &[Change]) -> String {
    let mut counts = BTreeMap::<_, usize>::new();
    for change in changes {
        let runs = change.details.chunk_by(|one, next| one.aspect == next.aspect);
        runs.for_each(|run| *counts.entry(run[0].aspect).or_default() += 1);
    }
    let parts = Vec::from_iter(
        counts.iter().map(|(aspect, number)| format!("{} {number}", aspect.as_str())),
    );
    if parts.is_empty() { String::new() } else { format!(" ({})", parts.join(", ")) }
}

/// Returns whether anything is left out.
fn write_changes(out: &mut Out, changes: &[Change], shows_all: bool) -> io::Result<bool> {
    let limit = |most: usize| if shows_all { usize::MAX } else { most };
    let (mut room, mut is_cut) = (limit(OF_A_MODEL), false);
    for storey in changes.chunk_by(|one, next| one.storey == next.storey) {
        let name = printable(storey[0].storey.as_deref().unwrap_or("In no storey"));
        writeln!(out, "\n{}", out.styled("1", &name))?;
        for group in storey.chunk_by(|one, next| one.entity == next.entity) {
            let (shown, rest) = group.split_at(group.len().min(limit(OF_AN_ENTITY)).min(room));
            room -= shown.len();
            for change in shown {
                is_cut |= write_change(out, change, limit(CLAUSES), limit(LONGEST_CLAUSE))?;
            }
            if let [first, ..] = rest {
                let more = if shown.is_empty() { "" } else { " more" };
                writeln!(out, "  … {}{more} {}", rest.len(), printable(&first.entity))?;
                is_cut = true;
            }
        }
    }
    Ok(is_cut)
}

fn write_change(out: &mut Out, change: &Change, most: usize, longest: usize) -> io::Result<bool> {
    let sign = match change.kind {
        ChangeKind::Added => out.styled("32", "+"),
        ChangeKind::Removed => out.styled("31", "-"),
        _ => out.styled("33", "~"),
    };
    let mut runs = change.details.chunk_by(|one, next| one.aspect == next.aspect);
    let (mut clauses, mut is_cut) =
        (ifcref_change::clauses(change, most), runs.any(|run| run.len() > most));
    for clause in &mut clauses {
        is_cut |= cut(clause, longest);
    }
    let id = change.global_id.as_ref().map(|it| out.styled("2", &format!(" ({})", printable(it))));
    let id = id.unwrap_or_default();
    match &clauses[..] {
        [only] => writeln!(out, "  {sign} {change}{id}: {only}")?,
        all => writeln!(out, "  {sign} {change}{id}:\n      {}", all.join("\n      "))?,
    }
    Ok(is_cut)
}
