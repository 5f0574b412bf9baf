//! The register for a spreadsheet, as CSV or as a workbook.

use std::{
    borrow::Cow,
    io::{self, Write},
    time::SystemTime,
};

use ifcref_model::ReferenceKind;
use ifcref_table::{Cell, Sheet, Workbook, csv};

use super::{Layout, Printer, Register, Row};
use crate::{Out, named::Named};

type Column = (&'static str, for<'r> fn(&'r Row) -> Option<Cow<'r, str>>);

fn text<'r>(text: &'r Option<Cow<str>>) -> Option<Cow<'r, str>> {
    text.as_deref().map(Cow::Borrowed)
}

fn list(instances: &[Named]) -> Option<Cow<'static, str>> {
    Some(instances.iter().map(Named::to_string).collect::<Vec<_>>().join(" | ").into())
}

const COMMON: &[Column] = &[
    ("file", |row| Some(row.file.into())),
    ("line", |row| Some(row.line.to_string().into())),
    ("id", |row| Some(row.id.to_string().into())),
    ("entity", |row| Some(row.entity.into())),
    ("kind", |row| Some(row.kind.into())),
    ("location", |row| row.known_location().map(Cow::Borrowed)),
    ("identification", |row| text(&row.identification)),
    ("name", |row| text(&row.name)),
    ("description", |row| text(&row.description)),
    ("source", |row| Some(row.source.as_ref()?.to_string().into())),
    ("objects", |row| list(&row.objects)),
    ("resources", |row| list(&row.resources)),
    ("used_by", |row| list(&row.used_by)),
    ("revision", |row| text(&row.document.as_ref()?.revision)),
    ("owner", |row| Some(row.document.as_ref()?.owner.as_deref()?.into())),
    ("format", |row| text(&row.document.as_ref()?.format)),
    ("valid_from", |row| text(&row.document.as_ref()?.valid_from)),
    ("valid_until", |row| text(&row.document.as_ref()?.valid_until)),
    ("document_status", |row| text(&row.document.as_ref()?.status)),
    ("related_documents", |row| list(&row.document.as_ref()?.related)),
    ("version", |row| text(&row.library.as_ref()?.version)),
    ("language", |row| text(&row.library.as_ref()?.language)),
    ("system", |row| text(&row.classification.as_ref()?.branch.system)),
    ("edition", |row| text(&row.classification.as_ref()?.branch.edition)),
    ("path", |row| Some(row.classification.as_ref()?.path().into())),
];

const BY_OBJECT: &[Column] = &[
    ("object_id", |row| Some(row.attachment.as_ref()?.object.id.to_string().into())),
    ("object_entity", |row| Some(row.attachment.as_ref()?.object.entity.into())),
    ("object_global_id", |row| text(&row.attachment.as_ref()?.object.global_id)),
    ("object_name", |row| text(&row.attachment.as_ref()?.object.name)),
    ("via_type", |row| Some(row.attachment.as_ref()?.via_type.as_ref()?.to_string().into())),
];

const STATUS: &[Column] = &[
    ("status", |row| Some(row.known_link()?.status?.into())),
    ("problems", |row| Some(row.known_link()?.problems.join(" | ").into())),
];

const CODE_STATUS: &[Column] = &[("code_status", |row| Some(row.code_status?.into()))];

const ACTION: &[Column] = &[("action", |_| None)];

/// In a sheet that is to be filled in, these columns come first. The order of `--by-object`'s CSV is promised.
const LEADING: [&str; 11] = [
    "object_global_id",
    "object_entity",
    "object_name",
    "kind",
    "system",
    "identification",
    "name",
    "location",
    "revision",
    "code_status",
    "action",
];

const NUMBERS: [&str; 3] = ["line", "id", "object_id"];

pub(crate) struct Spreadsheet {
    columns: Vec<&'static Column>,
    /// The sheet and its date. `None` for CSV, and once it is saved.
    workbook: Option<(Sheet, SystemTime)>,
}

fn columns(layout: Layout, is_to_fill_in: bool) -> Vec<&'static Column> {
    let groups = [
        (COMMON, true),
        (BY_OBJECT, layout.by_object),
        (STATUS, layout.has_status),
        (CODE_STATUS, layout.has_code_status),
        (ACTION, is_to_fill_in),
    ];
    let mut all = Vec::from_iter(groups.into_iter().filter(|it| it.1).flat_map(|it| it.0));
    if is_to_fill_in {
        all.sort_by_key(|(name, _)| {
            LEADING.iter().position(|it| it == name).unwrap_or(LEADING.len())
        });
    }
    all
}

impl Spreadsheet {
    pub(crate) fn csv(layout: Layout) -> Self {
        Self { columns: columns(layout, layout.is_blank), workbook: None }
    }

    pub(crate) fn workbook(layout: Layout, now: SystemTime) -> io::Result<Self> {
        let columns = columns(layout, layout.by_object);
        let mut sheet = Sheet::new("References", columns.iter().map(|it| it.0))?;
        for (_, place) in columns.iter().zip(0..).filter(|(it, _)| !NUMBERS.contains(&it.0)) {
            sheet.keep_as_text(place)?;
        }
        Ok(Self { columns, workbook: Some((sheet, now)) })
    }
}

/// A spreadsheet keeps 15 digits of a number, so a longer id stays text.
fn cell(column: &str, text: Option<Cow<str>>) -> Cell<'static> {
    let number = text.as_ref().filter(|it| NUMBERS.contains(&column) && it.len() <= 15);
    number
        .and_then(|it| it.parse().ok())
        .map_or_else(|| text.map(Cow::into_owned).into(), Cell::Number)
}

impl Printer for Spreadsheet {
    fn begin(&mut self, out: &mut Out) -> io::Result<()> {
        match self.workbook {
            Some(_) => out.ensure_no_terminal("a workbook", "register.xlsx"),
            None => out.write_all(csv::header(self.columns.iter().map(|it| it.0)).as_bytes()),
        }
    }

    fn model(&mut self, out: &mut Out, register: &Register) -> io::Result<()> {
        let columns = &self.columns;
        let Some((sheet, _)) = &mut self.workbook else {
            let add = |batch: &mut String, row: &Row| {
                csv::append_row(batch, columns.iter().map(|(_, text)| text(row).into()));
                Ok(())
            };
            return register.in_batches(add, |batch| out.write_all(batch.as_bytes()));
        };
        let add = |batch: &mut Vec<Vec<Cell>>, row: &Row| {
            batch.push(columns.iter().map(|(name, text)| cell(name, text(row))).collect());
            Ok(())
        };
        register.in_batches(add, |batch| batch.into_iter().try_for_each(|row| sheet.push(row)))
    }

    fn objects_without(
        &mut self,
        out: &mut Out,
        register: &Register,
        kind: ReferenceKind,
    ) -> io::Result<()> {
        for object in register.objects_without(kind) {
            let text = |column| match column {
                "file" => Some(register.path.given.to_string_lossy()),
                "kind" => Some(kind.as_str().into()),
                "object_id" => Some(object.id().to_string().into()),
                "object_entity" => Some(object.entity_name().into()),
                "object_global_id" => object.global_id(),
                "object_name" => object.name(),
                _ => None,
            };
            let row = self.columns.iter().map(|&&(name, _)| cell(name, text(name)));
            match &mut self.workbook {
                Some((sheet, _)) => sheet.push(row)?,
                None => {
                    let mut line = String::new();
                    csv::append_row(&mut line, row);
                    out.write_all(line.as_bytes())?;
                }
            }
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut Out) -> io::Result<Vec<String>> {
        let Some((sheet, now)) = self.workbook.take() else { return Ok(Vec::new()) };
        let left_out = sheet.left_out();
        out.write_all(&Workbook(vec![sheet]).into_bytes(now)?).map(|()| left_out)
    }
}
