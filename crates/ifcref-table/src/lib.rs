//! Reads tables in CSV and XLSX as people save them, and writes both. Whatever text a cell is given, a spreadsheet shows it as text.
//!
//! This crate is a part of `ifcref`, and is not a stable interface.

pub mod csv;
mod field;
pub mod limits;
mod read;
mod workbook;

use std::borrow::Cow;

pub use field::{Field, Form, number};
pub use read::{Decoded, Row, Schema, Table, decode, read};
pub use workbook::{Sheet, Workbook};

/// The most UTF-16 units in a cell. Excel takes 32,767, and spills a longer cell of a CSV file into the next row.
const CELL_LENGTH: usize = 32_000;

/// The content of one cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cell<'c> {
    /// Empty text leaves the cell blank.
    Text(Cow<'c, str>),
    /// A count or a line.
    Number(usize),
}

impl<'c> From<&'c str> for Cell<'c> {
    fn from(text: &'c str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Cell<'_> {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl<'c> From<Cow<'c, str>> for Cell<'c> {
    fn from(text: Cow<'c, str>) -> Self {
        Self::Text(text)
    }
}

impl From<usize> for Cell<'_> {
    fn from(number: usize) -> Self {
        Self::Number(number)
    }
}

impl<T: Into<Self>> From<Option<T>> for Cell<'_> {
    fn from(content: Option<T>) -> Self {
        content.map_or(Self::Text("".into()), Into::into)
    }
}

/// Ends text that is too long for a cell with an ellipsis, and returns whether it was.
fn cut_to_fit(text: &mut String) -> bool {
    let mut units = 0;
    let is_past_end = |&(_, character): &(usize, char)| {
        units += character.len_utf16();
        units > CELL_LENGTH
    };
    let cut = (text.len() > CELL_LENGTH).then(|| text.char_indices().find(is_past_end)).flatten();
    cut.inspect(|&(cut, _)| text.replace_range(cut.., "…")).is_some()
}
