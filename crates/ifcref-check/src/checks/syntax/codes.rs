//! The codes of faults in the text itself.

use crate::code::{Kind, codes};

codes! {
    Kind::Syntax;
    NOT_STEP = syntax / "not-step", Error, always_on:
        "The input is no STEP file, or is an archive from which no model can be read. The message says what it is.";
    TRUNCATED = syntax / "truncated", Error:
        "The file ends before its closing line, as after an interrupted export or copy. References to the lost part are not reported.";
    MERGE_CONFLICT = syntax / "merge-conflict", Error:
        "The file holds git's conflict markers. Both sides are read, and the first wins where they share an id.";
    UNCLOSED_STRING = syntax / "unclosed-string", Error:
        "A string lacks a quote, or holds an apostrophe that is not doubled.";
    UNCLOSED_COMMENT = syntax / "unclosed-comment", Error:
        "A comment is opened and never closed.";
    BAD_ESCAPE = syntax / "bad-escape", Error:
        "An escape in a string is not closed, has the wrong number of digits, or names no character.";
    BAD_NUMBER = syntax / "bad-number", Error:
        "A number is infinite, \"not a number\", or beyond 64 bits. The exporter usually divided by zero.";
    DECIMAL_COMMA = syntax / "decimal-comma", Error:
        "A number is written with a decimal comma, so it reads as two values.";
    BAD_VALUE = syntax / "bad-value", Error:
        "An attribute holds text that is no value, or nothing at all.";
    BAD_RECORD = syntax / "bad-record", Error:
        "A record lacks a comma, a parenthesis or its name, or breaks off. Its values are read up to that place.";
    MISSING_SEMICOLON = syntax / "missing-semicolon", Error:
        "A record or a section keyword does not end in a semicolon.";
    BAD_ID = syntax / "bad-id", Error:
        "An id is zero, or needs more than 64 bits.";
    DUPLICATE_ID = syntax / "duplicate-id", Error:
        "Two records have the same id. The first is used and the second is not checked.";
    STRAY_TEXT = syntax / "stray-text", Error:
        "Text that is neither a record nor a comment stands between records, or after the closing line.";
    SECTION = syntax / "section", Error:
        "A keyword that opens or closes the file or a section is missing or out of place.";
    BYTE_ORDER_MARK = syntax / "byte-order-mark", Warning:
        "The file begins with a UTF-8 byte-order mark, which strict readers refuse.";
    UTF16 = syntax / "utf16", Warning:
        "The file is saved as UTF-16, which most IFC readers cannot open.";
    RAW_UNICODE = syntax / "raw-unicode", Warning:
        "Strings hold characters beyond ASCII without escapes, so other readers may garble them. Edition 3 of ISO 10303-21 allows them.";
    RAW_CODE_PAGE = syntax / "raw-code-page", Warning:
        "Strings hold bytes that are not UTF-8. They are read as Windows-1252 unless `--encoding` or the configuration names the code page, and such a guess is never written back.";
    RAW_CONTROL = syntax / "raw-control", Warning:
        "Strings hold tabs or other control characters without escapes.";
    LONE_BACKSLASH = syntax / "lone-backslash", Warning:
        "Strings hold backslashes that are not doubled, as in a Windows path. Each is read as a backslash.";
    LOOSE_ESCAPE = syntax / "loose-escape", Warning:
        "An escape has lower-case digits, is empty, or writes one character as a surrogate pair.";
    LOWER_CASE = syntax / "lower-case", Warning:
        "Entity names, keywords or enumeration items are not in upper case.";
    LOOSE_REAL = syntax / "loose-real", Warning:
        "Reals lack the decimal point, the leading digit or the capital E: `1E-05`, `.5`, `1.e3`.";
    INTEGER_FOR_REAL = syntax / "integer-for-real", Warning:
        "Whole numbers stand where the schema asks for reals, which are written with a point.";
    EXTRA_SEMICOLON = syntax / "extra-semicolon", Warning:
        "A semicolon ends nothing.";
    PADDING = syntax / "padding", Warning:
        "NUL or Ctrl-Z bytes follow the closing line.";
}
