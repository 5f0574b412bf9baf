//! CSV that Excel opens as it should: UTF-8 with a byte-order mark, commas, and the line ends of RFC 4180.

use ifcref_words::printable;

use crate::{Cell, cut_to_fit};

/// What a file begins with. Without the byte-order mark, Excel reads it in the system's code page.
pub fn header<'c>(columns: impl IntoIterator<Item = &'c str>) -> String {
    let mut text = String::from('\u{FEFF}');
    append_row(&mut text, columns.into_iter().map(Cell::from));
    text
}

/// Appends one row, with its line end.
pub fn append_row<'c>(text: &mut String, cells: impl IntoIterator<Item = Cell<'c>>) {
    for (place, cell) in cells.into_iter().enumerate() {
        text.extend((place > 0).then_some(','));
        match cell {
            Cell::Number(number) => *text += &number.to_string(),
            Cell::Text(content) => match inert(&content) {
                inert if inert.contains([',', '"', '\n']) => {
                    text.extend(["\"", &inert.replace('"', "\"\""), "\""]);
                }
                inert => *text += &inert,
            },
        }
    }
    *text += "\r\n";
}

/// Puts an apostrophe before whatever a spreadsheet could take for a formula.
///
/// Where the list separator is `;`, Excel begins a cell after each semicolon and line break, quoted or not.
fn inert(text: &str) -> String {
    let mut cell = String::new();
    for part in text.replace("\r\n", "\n").split_inclusive([';', '\n']) {
        let content = printable(part.trim_end_matches('\n'));
        if begins_formula(&content) {
            cell.push('\'');
        }
        cell += &content;
        cell.extend(part.ends_with('\n').then_some('\n'));
    }
    cut_to_fit(&mut cell);
    cell
}

fn begins_formula(text: &str) -> bool {
    let start = text.trim_start_matches(|first: char| first.is_whitespace() || first == '"');
    start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// Takes away the apostrophes that [`inert`] put in.
pub(crate) fn without_guards(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    let parts = text.split_inclusive([';', '\n']);
    parts
        .map(|part| part.strip_prefix('\'').filter(|rest| begins_formula(rest)).unwrap_or(part))
        .collect()
}
