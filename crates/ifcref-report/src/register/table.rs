//! The register as a table that fits the terminal.

use std::io::{self, Write};

use ifcref_model::ReferenceKind;
use ifcref_words::{count, joined, printable};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{Layout, Printer, Register, Row};
use crate::{Out, named::Named};

const HEADINGS: [&str; 9] =
    ["ID", "KIND", "STATUS", "KEY", "NAME", "LOCATION", "ATTACHED TO", "VIA TYPE", "DETAILS"];
/// The first columns are never shortened.
const FIXED: usize = 3;
/// In a narrow terminal these columns are dropped, in this order, before others get too thin.
const EXPENDABLE: [usize; 4] = [8, 7, 3, 6];
const THINNEST: usize = 12;
/// No column is wider, even in a pipe.
const WIDEST: usize = 120;
const GAP: &str = "  ";

type Cells = [String; HEADINGS.len()];

pub(crate) struct Table {
    layout: Layout,
    names_files: bool,
}

impl Table {
    pub(crate) fn new(layout: Layout, names_files: bool) -> Self {
        Self { layout, names_files }
    }
}

impl Printer for Table {
    fn model(&mut self, out: &mut Out, register: &Register) -> io::Result<()> {
        let mut rows = Vec::new();
        let add = |batch: &mut Vec<Cells>, row: &Row| {
            batch.push(cells(row));
            Ok(())
        };
        register.in_batches(add, |batch| {
            rows.extend(batch);
            Ok(())
        })?;
        if self.names_files || rows.is_empty() {
            writeln!(
                out,
                "{}: {}",
                register.path.shown(),
                count(rows.len(), if self.layout.by_object { "attachment" } else { "reference" })
            )?;
        }
        if rows.is_empty() {
            return Ok(());
        }
        let widths = widths(&rows, out.medium.width, self.layout);
        for cells in [&HEADINGS.map(str::to_owned)].into_iter().chain(&rows) {
            let shown = cells
                .iter()
                .zip(widths)
                .filter(|(_, width)| *width > 0)
                .map(|(cell, width)| fitted(cell, width));
            writeln!(out, "{}", shown.collect::<Vec<_>>().join(GAP).trim_end())?;
        }
        if self.names_files { writeln!(out) } else { Ok(()) }
    }

    fn objects_without(
        &mut self,
        out: &mut Out,
        register: &Register,
        kind: ReferenceKind,
    ) -> io::Result<()> {
        let objects = Named::all(register.objects_without(kind));
        let (path, number) = (register.path.shown(), count(objects.len(), "object"));
        writeln!(out, "{path}: {number} without a {} reference", kind.as_str())?;
        let width = objects.iter().map(|it| it.entity.len()).max().unwrap_or_default();
        for Named { entity, global_id, name, .. } in objects {
            let [global_id, name] = [global_id, name].map(Option::unwrap_or_default);
            writeln!(
                out,
                "{}",
                printable(format!("{global_id:22}{GAP}{entity:width$}{GAP}{name}").trim_end())
            )?;
        }
        Ok(())
    }
}

fn cells(row: &Row) -> Cells {
    let brief = |named: &Named| {
        named
            .name
            .as_deref()
            .filter(|name| !name.is_empty())
            .map_or_else(|| named.to_string(), str::to_owned)
    };
    let holders = [&row.objects, &row.resources, &row.used_by];
    let holder_count =
        if row.attachment.is_some() { 1 } else { holders.iter().map(|list| list.len()).sum() };
    let attached = holders.into_iter().flatten().next().map(|first| match holder_count {
        1 => brief(first),
        _ => format!("{} +{}", brief(first), holder_count - 1),
    });
    let cells = [
        Some(format!("#{}", row.id)),
        Some(row.kind.to_owned()),
        Some(joined(
            row.known_link().and_then(|link| link.status).into_iter().chain(row.code_status),
            "/",
        )),
        row.identification.as_deref().map(str::to_owned),
        row.name
            .as_deref()
            .or(row
                .source
                .as_ref()
                .filter(|_| row.kind == "document")
                .and_then(|source| source.name.as_deref()))
            .map(str::to_owned),
        row.known_location().map(str::to_owned),
        attached,
        row.attachment.as_ref().and_then(|attachment| attachment.via_type.as_ref()).map(brief),
        Some(details(row)),
    ];
    cells.map(|cell| printable(&cell.unwrap_or_default()).into_owned())
}

fn details(row: &Row) -> String {
    let mut parts = Vec::new();
    let mut add = |label: &str, text: Option<&str>| {
        parts.extend(text.filter(|text| !text.is_empty()).map(|text| format!("{label}{text}")))
    };
    if let Some(document) = &row.document {
        add("rev. ", document.revision.as_deref());
        add("", document.status.as_deref());
        add("by ", document.owner.as_deref());
        add("", document.format.as_deref());
        add("from ", document.valid_from.as_deref());
        add("until ", document.valid_until.as_deref());
        document.related.iter().take(3).for_each(|related| add("see ", related.name.as_deref()));
    }
    if let Some(library) = &row.library {
        add("", row.source.as_ref().and_then(|source| source.name.as_deref()));
        add("version ", library.version.as_deref());
        add("", library.language.as_deref());
    }
    if let Some(classification) = &row.classification {
        add("", classification.branch.system.as_deref());
        add("", classification.branch.edition.as_deref());
        add("", Some(&classification.path()));
    }
    parts.join(", ")
}

/// The width of each column, or zero for one that is left out. The widest columns shrink first.
fn widths(rows: &[Cells], available: Option<usize>, layout: Layout) -> [usize; HEADINGS.len()] {
    let mut widths =
        std::array::from_fn(|column| match rows.iter().map(|cells| cells[column].width()).max() {
            None | Some(0) => 0,
            Some(widest) => widest.clamp(HEADINGS[column].len(), WIDEST),
        });
    let Some(available) = available else { return widths };
    let total = |widths: &[usize], cap: usize| {
        let capped = widths
            .iter()
            .enumerate()
            .filter(|(_, width)| **width > 0)
            .map(|(column, &width)| if column < FIXED { width } else { width.min(cap) });
        capped.map(|width| width + GAP.len()).sum::<usize>() - GAP.len()
    };
    for column in EXPENDABLE
        .into_iter()
        .filter(|&column| !(layout.by_object && HEADINGS[column] == "ATTACHED TO"))
    {
        if total(&widths, THINNEST) > available {
            widths[column] = 0;
        }
    }
    let cap = (1..=WIDEST).rev().find(|&cap| total(&widths, cap) <= available).unwrap_or(1);
    widths[FIXED..].iter_mut().for_each(|width| *width = cap.min(*width));
    widths
}

fn fitted(cell: &str, width: usize) -> String {
    let mut shown = cell.to_owned();
    if cell.width() > width {
        let mut used = 0;
        let fits = |character: &char| {
            used += character.width().unwrap_or(0);
            used < width
        };
        shown = cell.chars().take_while(fits).chain(['…']).collect();
    }
    let padding = width.saturating_sub(shown.width());
    shown + &" ".repeat(padding)
}
