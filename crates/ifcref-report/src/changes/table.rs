//! Changes for a spreadsheet: a row for each detail, or for an object that was added or removed.

use std::{
    io::{self, Write},
    time::SystemTime,
};

use ifcref_change::{Change, Detail};
use ifcref_table::{Cell, Sheet, Workbook, csv};

use super::Compared;
use crate::Out;

const COLUMNS: [&str; 12] = [
    "model",
    "change",
    "entity",
    "global_id",
    "old_global_id",
    "name",
    "aspect",
    "detail",
    "old",
    "new",
    "storey",
    "reaches",
];

fn row<'c>(
    model: &'c str,
    change: &'c Change,
    detail: Option<&'c Detail>,
) -> [Cell<'c>; COLUMNS.len()] {
    [
        model.into(),
        change.kind.as_str().into(),
        change.entity.as_str().into(),
        change.global_id.as_deref().into(),
        change.old_global_id.as_deref().into(),
        change.name.as_deref().into(),
        detail.map(|it| it.aspect.as_str()).into(),
        detail.map(|it| it.name.as_str()).into(),
        detail.and_then(|it| it.old.as_deref()).into(),
        detail.and_then(|it| it.new.as_deref()).into(),
        change.storey.as_deref().into(),
        Some(change.reaches).filter(|&it| it > 0).into(),
    ]
}

fn rows(file: &Compared) -> impl Iterator<Item = [Cell<'_>; COLUMNS.len()]> {
    // Without a row, a model that could not be compared would look like one without changes.
    let failure = file.result.as_ref().err().map(|error| {
        COLUMNS.map(|column| match column {
            "model" => file.name().into(),
            "change" => "not compared".into(),
            "detail" => error.as_str().into(),
            _ => "".into(),
        })
    });
    let of_changes = file.changes().iter().flat_map(|change| {
        let details =
            change.details.iter().map(Some).chain(change.details.is_empty().then_some(None));
        details.map(|detail| row(file.name(), change, detail))
    });
    failure.into_iter().chain(of_changes)
}

pub(super) fn write_csv(out: &mut Out, files: &[Compared]) -> io::Result<()> {
    let mut text = csv::header(COLUMNS);
    files.iter().flat_map(rows).for_each(|row| csv::append_row(&mut text, row));
    out.write_all(text.as_bytes())
}

/// Says what did not fit.
pub(super) fn write_workbook(
    out: &mut Out,
    files: &[Compared],
    now: SystemTime,
) -> io::Result<Vec<String>> {
    let mut sheet = Sheet::new("Changes", COLUMNS)?;
    files.iter().flat_map(rows).try_for_each(|row| sheet.push(row))?;
    let left_out = sheet.left_out();
    out.write_all(&Workbook(vec![sheet]).into_bytes(now)?).map(|()| left_out)
}
