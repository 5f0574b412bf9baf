//! Reads a workbook through calamine, a cell at a time, as a sheet can claim billions of empty ones.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, Xlsx, XlsxError};
use zip::ZipArchive;

use super::{Builder, Schema, Table};
use crate::{Field, Form, limits};

/// How many times its size Deflate can unpack to.
const GREATEST_EXPANSION: u64 = 1032;

pub(super) fn read(bytes: &[u8], schema: &Schema) -> Result<Vec<Table>, String> {
    ensure_bounded(bytes)?;
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let sheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names = Vec::from_iter(sheets.map(|sheet| sheet.name.clone()));
    if names.len() > limits::SHEETS {
        return Err(format!("it has more than {} sheets", limits::SHEETS));
    }
    let (mut tables, mut text_bytes) = (Vec::new(), 0);
    for name in names {
        let mut builder = Builder { text_bytes, ..Builder::new(schema) };
        let mut reader = book.worksheet_cells_reader(&name).map_err(unreadable)?;
        let (mut number, mut cells) = (0, Vec::new());
        while let Some(cell) =
            reader.next_cell_with_formula().map_err(unreadable)?.filter(|_| !builder.has_given_up())
        {
            let (row, column) = (cell.pos.0 as usize + 1, cell.pos.1 as usize);
            if row != number {
                builder.push(std::mem::replace(&mut number, row), &mut cells, false)?;
            }
            if builder.wants(column) && cells.len() < limits::COLUMNS {
                cells.extend(
                    field(&cell.value, cell.formula.as_deref()).map(|field| (column, field)),
                );
            }
        }
        builder.push(number, &mut cells, false)?;
        text_bytes = builder.text_bytes;
        tables.extend(builder.finish(Some(name), None));
    }
    Ok(tables)
}

fn unreadable(error: XlsxError) -> String {
    format!(
        "it cannot be read as an .xlsx workbook ({}); save it as one",
        ifcref_words::excerpt(error.to_string().as_bytes())
    )
}

/// The sizes that an archive states may be false, so its members are unpacked to be measured.
fn ensure_bounded(bytes: &[u8]) -> Result<(), String> {
    let mut left = limits::FILE_BYTES;
    let may_be_larger = bytes.len() as u64 * GREATEST_EXPANSION > left;
    let Some(Ok(mut archive)) = may_be_larger.then(|| ZipArchive::new(Cursor::new(bytes))) else {
        return Ok(());
    };
    for number in 0..archive.len() {
        let Ok(member) = archive.by_index(number) else { continue };
        let size = io::copy(&mut member.take(left + 1), &mut io::sink())
            .map_err(|error| unreadable(error.into()))?;
        left = left
            .checked_sub(size)
            .ok_or(format!("it unpacks to more than {} MiB", limits::FILE_BYTES >> 20))?;
    }
    Ok(())
}

fn field(value: &DataRef, formula: Option<&str>) -> Option<Field> {
    match value {
        DataRef::String(text) => Field::new(text, Form::Text),
        DataRef::SharedString(text) => Field::new(text, Form::Text),
        DataRef::Int(number) => Field::new(&number.to_string(), Form::Number),
        DataRef::Float(number) => Field::new(&number.to_string(), Form::Number),
        DataRef::Bool(truth) => Field::new(if *truth { "TRUE" } else { "FALSE" }, Form::Untyped),
        DataRef::DateTime(date) if date.is_datetime() && (1. ..3e6).contains(&date.as_f64()) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            Field::new(&format!("{year:04}-{month:02}-{day:02}"), Form::Date)
        }
        DataRef::DateTimeIso(date) => Field::new(date.split('T').next()?, Form::Date),
        DataRef::DateTime(_) | DataRef::DurationIso(_) => Field::new("a time", Form::Error),
        DataRef::Error(error) => Field::new(&error.to_string(), Form::Error),
        // A program that is no spreadsheet saves a formula without its result.
        DataRef::Empty => Field::new(&format!("={}", formula?), Form::Error),
    }
}
