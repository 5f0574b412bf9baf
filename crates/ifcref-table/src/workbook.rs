//! An XLSX workbook whose sheets have a frozen header, filters and fitting widths.

use std::{io, time::SystemTime};

use ifcref_words::{count, printable_lines};
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Worksheet, XlsxError};
use unicode_width::UnicodeWidthStr;

use crate::{CELL_LENGTH, Cell, cut_to_fit};

/// Excel's limit, without the header. Tests meet a smaller one.
const ROWS: usize = if cfg!(test) { 3 } else { 1_048_575 };
/// In characters. Longer text is still whole in its cell.
const WIDEST_COLUMN: usize = 80;
/// The room that a filter's button takes in the header.
const BUTTON: usize = 3;

/// One table of a [`Workbook`].
pub struct Sheet {
    sheet: Worksheet,
    widths: Vec<usize>,
    /// How many rows it was given, without the header.
    rows: usize,
    cut_cells: usize,
}

impl Sheet {
    /// A sheet that has only its header.
    pub fn new<'c>(name: &str, columns: impl IntoIterator<Item = &'c str>) -> io::Result<Self> {
        let (mut sheet, mut widths) = (Worksheet::new(), Vec::new());
        sheet.set_name(name).and_then(|it| it.set_freeze_panes(1, 0)).map_err(io::Error::other)?;
        let style = Format::new().set_bold().set_background_color(0xE3_ED_FC);
        for (title, column) in columns.into_iter().zip(0..) {
            sheet.write_string_with_format(0, column, title, &style).map_err(io::Error::other)?;
            widths.push(title.width() + BUTTON);
        }
        Ok(Self { sheet, widths, rows: 0, cut_cells: 0 })
    }

    /// Formats a column as text, so that a spreadsheet keeps `21.10` as it is typed there.
    pub fn keep_as_text(&mut self, column: u16) -> io::Result<()> {
        let as_text = Format::new().set_num_format("@");
        self.sheet.set_column_format(column, &as_text).map(drop).map_err(io::Error::other)
    }

    /// Adds a row, or only counts it if the sheet is full.
    pub fn push<'c>(&mut self, cells: impl IntoIterator<Item = Cell<'c>>) -> io::Result<()> {
        self.rows += 1;
        let (row, has_room) = (self.rows as u32, self.rows <= ROWS);
        for ((cell, width), column) in
            cells.into_iter().zip(&mut self.widths).zip(0..).take_while(|_| has_room)
        {
            let written = match cell {
                Cell::Text(text) if text.is_empty() => continue,
                Cell::Text(text) => {
                    let mut text = printable_lines(&text);
                    self.cut_cells += usize::from(cut_to_fit(&mut text));
                    if *width < WIDEST_COLUMN {
                        *width = text.width().clamp(*width, WIDEST_COLUMN);
                    }
                    self.sheet.write_string(row, column, text)
                }
                Cell::Number(number) => {
                    *width = number.to_string().len().max(*width);
                    self.sheet.write_number(row, column, number as f64)
                }
            };
            written.map_err(io::Error::other)?;
        }
        Ok(())
    }

    /// A sentence for each of Excel's limits that it went past.
    pub fn left_out(&self) -> Vec<String> {
        let (name, lost) = (self.sheet.name(), self.rows.saturating_sub(ROWS));
        let rows = (lost > 0).then(|| {
            format!("Excel takes {ROWS} rows, so the sheet {name} leaves out its last {lost}; CSV has all")
        });
        let cells = (self.cut_cells > 0).then(|| {
            let cells = count(self.cut_cells, "cell");
            format!("the sheet {name} has {cells} that end in … after {CELL_LENGTH} characters, near Excel's limit")
        });
        rows.into_iter().chain(cells).collect()
    }

    fn finish(mut self) -> Result<Worksheet, XlsxError> {
        for (&width, column) in self.widths.iter().zip(0..) {
            // Capitals and digits are wider than the character that widths are measured in.
            self.sheet.set_column_width(column, width as f64 * 1.1 + 1.)?;
        }
        self.sheet.autofilter(
            0,
            0,
            self.rows.min(ROWS) as u32,
            self.widths.len().saturating_sub(1) as u16,
        )?;
        Ok(self.sheet)
    }
}

/// Sheets, in order.
pub struct Workbook(pub Vec<Sheet>);

impl Workbook {
    /// The file, dated `now`.
    pub fn into_bytes(self, now: SystemTime) -> io::Result<Vec<u8>> {
        let seconds = now.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_secs();
        let save = || {
            let (mut book, date) =
                (rust_xlsxwriter::Workbook::new(), ExcelDateTime::from_timestamp(seconds as i64)?);
            book.set_properties(&DocProperties::new().set_creation_datetime(&date));
            for sheet in self.0 {
                book.push_worksheet(sheet.finish()?);
            }
            book.save_to_buffer()
        };
        save().map_err(io::Error::other)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_excel_cannot_take_is_named_and_the_rest_is_saved() {
        let mut sheet = Sheet::new("Work", ["a"]).unwrap();
        sheet.push(["x".into()]).unwrap();
        assert!(sheet.left_out().is_empty());
        (0..ROWS + 1).for_each(|_| sheet.push(["😀".repeat(20_000).into()]).unwrap());
        let [rows, cells] = &sheet.left_out()[..] else { panic!() };
        assert!(rows.contains("leaves out its last 2") && cells.contains("has 2 cells"));
        assert!(
            Workbook(vec![sheet]).into_bytes(SystemTime::UNIX_EPOCH).unwrap().starts_with(b"PK")
        );
    }
}
