//! Finds the tables in a CSV file or a workbook, however a person or a spreadsheet has saved it.

mod delimited;
mod text;
mod xlsx;

pub use self::text::{Decoded, decode};
use crate::{Field, limits};

/// The columns that a caller wants, and how it knows them.
pub struct Schema<'s> {
    /// For each column, the names that its heading may have, with the best first. They are in lower case, and
    /// without spaces and punctuation.
    pub columns: &'s [&'s [&'s str]],
    /// How many of the first columns a row must name to be the header.
    pub needed: usize,
}

/// The rows below a header.
#[derive(Debug)]
pub struct Table {
    /// The name of its sheet in a workbook.
    pub sheet: Option<String>,
    /// Whether it has each of the schema's columns.
    pub has_column: Vec<bool>,
    /// Without those that have nothing in any of these columns.
    pub rows: Vec<Row>,
    /// The code page that its text was taken to be in, if the file does not say.
    pub guessed_encoding: Option<&'static str>,
}

/// One row of a [`Table`].
#[derive(Debug)]
pub struct Row {
    /// As a spreadsheet shows it.
    pub number: usize,
    /// Whether a line of text has cells past the header's last, so that its values may be in the wrong columns.
    pub is_too_long: bool,
    /// Those that are not blank, each with the place of its column in the schema.
    fields: Box<[(u8, Field)]>,
}

impl Row {
    /// The cell in one of the schema's columns, unless it is blank.
    pub fn get(&self, column: usize) -> Option<&Field> {
        self.fields.iter().find(|(own, _)| usize::from(*own) == column).map(|(_, field)| field)
    }
}

/// Gives each table that has the schema's header: one at most in text, and one for each such sheet of a workbook.
///
/// `encoding` names the code page of text that is not Unicode. The error says why the file cannot be read.
pub fn read(bytes: &[u8], encoding: Option<&str>, schema: &Schema) -> Result<Vec<Table>, String> {
    match bytes {
        _ if bytes.len() as u64 > limits::FILE_BYTES => {
            Err(format!("it is larger than {} MiB", limits::FILE_BYTES >> 20))
        }
        [b'P', b'K', 3 | 5, 4 | 6, ..] => xlsx::read(bytes, schema),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            Err("it is an .xls workbook, or one with a password; save it as a plain .xlsx"
                .to_owned())
        }
        _ => delimited::read(&decode(bytes, encoding)?, schema).map(Vec::from_iter),
    }
}

/// Takes the rows of one sheet, finds the header among them, and keeps the wanted columns of the rest.
struct Builder<'s> {
    schema: &'s Schema<'s>,
    /// For each column of the sheet, its place in the schema. It is empty until the header is found.
    places: Vec<Option<u8>>,
    title_rows: usize,
    text_bytes: usize,
    rows: Vec<Row>,
}

impl<'s> Builder<'s> {
    fn new(schema: &'s Schema<'s>) -> Self {
        Self { schema, places: Vec::new(), title_rows: 0, text_bytes: 0, rows: Vec::new() }
    }

    fn has_given_up(&self) -> bool {
        self.title_rows > limits::TITLE_ROWS
    }

    /// Whether a cell in this column needs to be made at all.
    fn wants(&self, column: usize) -> bool {
        self.places
            .get(column)
            .map_or(self.places.is_empty() && column < limits::COLUMNS, Option::is_some)
    }

    /// Empties `cells`, which are the row's [wanted](Self::wants) ones that are not blank, with their columns.
    fn push(
        &mut self,
        number: usize,
        cells: &mut Vec<(usize, Field)>,
        is_too_long: bool,
    ) -> Result<(), String> {
        self.text_bytes += cells.iter().map(|(_, field)| field.text().len()).sum::<usize>();
        if self.text_bytes > limits::TEXT_BYTES {
            return Err(format!(
                "its cells hold more than {} MiB of text",
                limits::TEXT_BYTES >> 20
            ));
        }
        if self.places.is_empty() && !cells.is_empty() {
            self.title_rows += 1;
            self.places = self.header(cells).map_err(|cause| format!("row {number} {cause}"))?;
        } else if !cells.is_empty() {
            let fields =
                cells.drain(..).filter_map(|(column, field)| Some((self.places[column]?, field)));
            self.rows.push(Row { number, is_too_long, fields: fields.collect() });
        }
        cells.clear();
        Ok(())
    }

    /// Empty if the row is no header.
    fn header(&self, cells: &[(usize, Field)]) -> Result<Vec<Option<u8>>, String> {
        let headings = Vec::from_iter(
            cells.iter().map(|(column, field)| (*column, ifcref_words::letters(field.text()))),
        );
        let named =
            |name: &str| Vec::from_iter(headings.iter().filter(|it| it.1 == name).map(|it| it.0));
        let best = |names: &&'s [&'s str]| {
            names.iter().map(|name| (*name, named(name))).find(|it| !it.1.is_empty())
        };
        let found = Vec::from_iter(self.schema.columns.iter().map(best));
        if found[..self.schema.needed].iter().any(Option::is_none) {
            return Ok(Vec::new());
        }
        let mut places = vec![None; cells.iter().map(|(column, _)| column + 1).max().unwrap_or(0)];
        for (found, place) in found.into_iter().zip(0..) {
            match found.as_ref().map(|(name, columns)| (name, &columns[..])) {
                Some((_, &[column])) => places[column] = places[column].or(Some(place)),
                Some((name, _)) => return Err(format!("has two columns named {name}")),
                None => {}
            }
        }
        Ok(places)
    }

    fn finish(
        self,
        sheet: Option<String>,
        guessed_encoding: Option<&'static str>,
    ) -> Option<Table> {
        let has_column =
            (0..self.schema.columns.len()).map(|place| self.places.contains(&Some(place as u8)));
        let table =
            Table { sheet, has_column: has_column.collect(), rows: self.rows, guessed_encoding };
        (!self.places.is_empty()).then_some(table)
    }
}
