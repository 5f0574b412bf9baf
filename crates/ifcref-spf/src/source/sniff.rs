//! Says what a file is, when it is no STEP file.

use memchr::memmem;

use crate::{lexer::starts_with_word, parser::next_statement};

/// How much of a file's start is looked at.
pub(super) const WINDOW: usize = 64 << 10;

/// How a file begins that stands for an object of Git LFS.
pub const LFS_POINTER: &[u8] = b"version https://git-lfs";

const SIGNATURES: [(&[u8], &str); 17] = [
    (LFS_POINTER, "a Git LFS pointer, not the model itself: run `git lfs pull`"),
    (b"/annex/objects/", "a git-annex pointer, not the model itself: run `git annex get`"),
    (b"%PDF", "a PDF document"),
    (b"\x1F\x8B", "compressed twice: unpack it first"),
    (b"\x28\xB5\x2F\xFD", "compressed with zstd: unpack it first"),
    (b"\xFD7zXZ", "compressed with xz: unpack it first"),
    (b"7z\xBC\xAF", "a 7-Zip archive: unpack it first"),
    (b"Rar!", "a RAR archive: unpack it first"),
    (b"PK\x03\x04", "a ZIP archive inside another: unpack the outer one first"),
    (b"\xD0\xCF\x11\xE0", "a Revit or Microsoft Office file: export the model as IFC"),
    (b"AC10", "a DWG drawing: export the model as IFC"),
    (b"SQLite format", "an SQLite database"),
    (b"glTF", "a glTF model"),
    (b"\x89PNG", "a PNG image"),
    (b"\xFF\xD8\xFF", "a JPEG image"),
    (b"\xFF\xFE\0\0", "UTF-32 text: save it as UTF-8"),
    (b"\0\0\xFE\xFF", "UTF-32 text: save it as UTF-8"),
];

pub(super) fn refusal(text: &[u8]) -> Option<String> {
    let text = text.strip_prefix(super::BYTE_ORDER_MARK).unwrap_or(text).trim_ascii_start();
    let start = &text[..text.len().min(WINDOW)];
    let begins = |word| starts_with_word(start, word);
    let what = match start {
        [] => return Some("the file is empty".to_owned()),
        _ if begins("ISO-10303-21") || begins("<<<<<<<") || begins("/*") => return None,
        _ if let Some((_, what)) =
            SIGNATURES.iter().find(|(signature, _)| start.starts_with(signature)) =>
        {
            what
        }
        _ if begins("<!doctype html") || begins("<html") => {
            "an HTML page, perhaps from a download that failed"
        }
        [b'<', ..] => "XML (such as ifcXML), which ifcref does not read: export the model as .ifc",
        [b'{' | b'[', ..] => {
            "JSON (such as ifcJSON or IFCX), which ifcref does not read: export the model as .ifc"
        }
        _ if begins("(*") || begins("SCHEMA ") => "an EXPRESS schema, not a model",
        _ if start.iter().all(|&byte| byte == 0) => {
            "filled with NUL bytes, as an interrupted save or copy leaves it"
        }
        _ if has_statements(start) => return None,
        _ if start.contains(&0) => "binary data",
        _ => "text that does not begin with `ISO-10303-21;`",
    };
    Some(format!("this is no STEP file: it is {what}"))
}

/// Whether the text has the statements of a STEP file, although it lacks the first line.
fn has_statements(start: &[u8]) -> bool {
    let statement = &start[next_statement(start, 0)..];
    memmem::find(start, b"ISO-10303-21;").is_some()
        || !statement.is_empty() && !statement.starts_with(b"/*")
}
