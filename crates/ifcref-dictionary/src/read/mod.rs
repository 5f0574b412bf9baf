//! Reads one file of a dictionary, whose form is known by its content.

mod archicad;
mod bsdd;
mod library;
mod table;

use ifcref_table::{decode, limits};
use ifcref_words::trimmed;

/// The endings of the files that a folder stands for.
pub const ENDINGS: [&str; 8] =
    [".xlsx", ".csv", ".tsv", ".txt", ".json", ".xml", ".ifc", ".ifczip"];

/// What one file says of one classification system.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct System {
    /// A table has none.
    pub name: Option<String>,
    /// In the file's order.
    pub entries: Vec<Entry>,
}

/// One code.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Entry {
    /// As models must write it.
    pub code: String,
    /// It may be empty.
    pub title: String,
    /// Whether the system has given the code up.
    pub is_withdrawn: bool,
    /// What the file says has replaced it.
    pub successor: Option<String>,
    /// Whether a workbook holds the code as a number.
    pub is_number: bool,
}

impl Entry {
    /// `None` without a code.
    fn new(code: &str, title: &str) -> Option<Self> {
        let (code, title) = (trimmed(code).to_owned(), trimmed(title).to_owned());
        (!code.is_empty()).then(|| Self { code, title, ..Self::default() })
    }
}

/// Gives the systems of a file, of which there is at least one. The error says why there is none.
///
/// `encoding` names the code page of text that is not Unicode.
pub fn read(bytes: &[u8], encoding: Option<&str>) -> Result<Vec<System>, String> {
    if bytes.len() as u64 > limits::FILE_BYTES {
        return Err(format!("it is larger than {} MiB", limits::FILE_BYTES >> 20));
    }
    // Whatever the encoding, the first character that counts is one of ASCII.
    let first = bytes.iter().find(|byte| byte.is_ascii_graphic());
    let (systems, looked_for) = match first {
        Some(b'{') => (bsdd::read(&decode(bytes, encoding)?.text)?, bsdd::LOOKED_FOR),
        Some(b'<') => (archicad::read(&decode(bytes, encoding)?.text)?, archicad::LOOKED_FOR),
        _ if let Some(systems) = library::read(bytes, encoding) => (systems?, library::LOOKED_FOR),
        _ => (table::read(bytes, encoding)?, table::LOOKED_FOR),
    };
    let systems = Vec::from_iter(systems.into_iter().filter(|system| !system.entries.is_empty()));
    if systems.is_empty() { Err(format!("it has no codes; {looked_for}")) } else { Ok(systems) }
}
