//! Words the departures from ISO 10303-21 whose meaning is certain. Each kind gets one warning for a file.

use ifcref_model::Model;
use ifcref_spf::{Deviation, Tally};

use super::codes;
use crate::{Code, Fix, draft::Draft, words};

pub(super) fn findings<'m>(model: &'m Model<'m>) -> impl Iterator<Item = Draft<'m>> {
    model.document().deviations().map(|(deviation, Tally { count, first, .. })| {
        let (code, message, help) = describe(deviation, count);
        let fix = model.document().can_fix(deviation).then_some(Fix::Normalize(deviation));
        let finding = Draft { fix, ..Draft::new(code, first, message, help) };
        if count > 1 { finding.labelled("the first") } else { finding }
    })
}

fn describe(deviation: Deviation, count: usize) -> (Code, String, &'static str) {
    let counted = |noun, problem| format!("{problem} ({})", words::count(count, noun));
    match deviation {
        Deviation::ByteOrderMark => (
            codes::BYTE_ORDER_MARK,
            "the file begins with a byte-order mark (BOM)".to_owned(),
            "save it as UTF-8 without BOM",
        ),
        Deviation::Utf16 => {
            (codes::UTF16, "the file is saved as UTF-16".to_owned(), "save it as UTF-8 without BOM")
        }
        Deviation::RawUnicode => (
            codes::RAW_UNICODE,
            counted("string", "characters beyond ASCII are not escaped"),
            r"write them as `\X2\…\X0\`, or other programs may garble them",
        ),
        Deviation::RawWindows1252 => (
            codes::RAW_CODE_PAGE,
            counted("string", "bytes that are not UTF-8 are read as Windows-1252"),
            "export it with its text escaped, or name its code page with `--encoding` or in ifcref.toml so that it can be fixed",
        ),
        Deviation::RawControl => (
            codes::RAW_CONTROL,
            counted("string", "tabs or other control characters are not escaped"),
            r"write a tab as `\X\09`",
        ),
        Deviation::LoneBackslash => (
            codes::LONE_BACKSLASH,
            counted("string", "backslashes are not doubled"),
            r"write each as `\\`",
        ),
        Deviation::LooseEscape => (
            codes::LOOSE_ESCAPE,
            counted("string", "escapes are in lower case, empty, or hold a surrogate pair"),
            r"use capital digits, and `\X4\` for characters beyond U+FFFF",
        ),
        Deviation::LowerCase => (
            codes::LOWER_CASE,
            counted("name", "names are not in upper case"),
            "write them in capitals",
        ),
        Deviation::LooseReal => (
            codes::LOOSE_REAL,
            counted("number", "reals lack the decimal point, the leading digit or the capital E"),
            "write them as in `1.E-05` and `0.5`",
        ),
        Deviation::ExtraSemicolon => {
            (codes::EXTRA_SEMICOLON, counted("place", "a semicolon ends nothing"), "delete it")
        }
        Deviation::Padding => (
            codes::PADDING,
            "NUL or Ctrl-Z bytes follow the closing line".to_owned(),
            "delete them",
        ),
    }
}
