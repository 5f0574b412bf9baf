//! Reads text whose cells are parted by commas, semicolons, tabs or bars.
//!
//! The csv crate passes over empty lines, which a spreadsheet counts as rows, and takes an unclosed quote for a cell.

use std::borrow::Cow;

use super::{Builder, Decoded, Schema, Table};
use crate::{Field, Form};

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// The separator is the one with which a header is found.
pub(super) fn read(decoded: &Decoded, schema: &Schema) -> Result<Option<Table>, String> {
    // Excel reads this line, and does not show it as a row.
    let hint = decoded
        .text
        .split_inclusive('\n')
        .next()
        .filter(|it| it.starts_with("sep=") && it.trim_end().len() <= 5);
    let text = &decoded.text[hint.map_or(0, str::len)..];
    for separator in SEPARATORS {
        if let Some(table) = read_with(text, separator, decoded, schema)? {
            return Ok(Some(table));
        }
    }
    Ok(None)
}

fn read_with(
    mut text: &str,
    separator: u8,
    decoded: &Decoded,
    schema: &Schema,
) -> Result<Option<Table>, String> {
    let (mut builder, mut cells) = (Builder::new(schema), Vec::new());
    let (mut number, mut column, mut is_too_long) = (1, 0, false);
    while !(text.is_empty() && column == 0 || builder.has_given_up()) {
        let has_header = !builder.places.is_empty();
        let (content, rest) = match quoted_cell(text, separator) {
            Some(Ok(found)) => found,
            Some(Err(cause)) if has_header => return Err(format!("row {number} {cause}")),
            _ => plain_cell(text, separator),
        };
        is_too_long |= has_header && column >= builder.places.len() && !content.trim().is_empty();
        if builder.wants(column) {
            let form = if decoded.is_uncertain && !content.is_ascii() {
                Form::Uncertain
            } else {
                Form::Untyped
            };
            cells.extend(Field::new(&content, form).map(|field| (column, field)));
        }
        (text, column) = (rest.strip_prefix("\r\n").or(rest.get(1..)).unwrap_or(""), column + 1);
        if rest.as_bytes().first() != Some(&separator) {
            builder.push(number, &mut cells, is_too_long)?;
            (number, column, is_too_long) = (number + 1, 0, false);
        }
    }
    Ok(builder.finish(None, decoded.guessed_encoding))
}

/// The cell at the start of `text`, and the rest from the separator or line end after it.
fn plain_cell(text: &str, separator: u8) -> (Cow<'_, str>, &str) {
    let end = text.bytes().position(|byte| byte == separator || byte == b'\n' || byte == b'\r');
    let (content, rest) = text.split_at(end.unwrap_or(text.len()));
    (content.into(), rest)
}

/// `None` if the cell is not in quotes.
fn quoted_cell(text: &str, separator: u8) -> Option<Result<(Cow<'_, str>, &str), &'static str>> {
    let (inner, mut end) = (text.trim_start_matches([' ', '\u{FEFF}']).strip_prefix('"')?, 0);
    loop {
        match inner[end..].find('"') {
            None => return Some(Err("has a quote that is never closed")),
            Some(quote) if inner[end + quote + 1..].starts_with('"') => end += quote + 2,
            Some(quote) => break end += quote,
        }
    }
    let (content, (after, rest)) = (&inner[..end], plain_cell(&inner[end + 1..], separator));
    Some(match after.trim().is_empty() {
        true if content.contains('"') => Ok((content.replace("\"\"", "\"").into(), rest)),
        true => Ok((content.into(), rest)),
        false => {
            Err("has text after the quote that closes a cell; in a cell, a quote is written twice")
        }
    })
}
