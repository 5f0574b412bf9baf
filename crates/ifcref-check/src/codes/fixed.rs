//! The codes that are ifcref's own, with what each means.

use super::Code;
use crate::Severity;

macro_rules! codes {
    ($($name:ident = $family:ident / $label:literal, $severity:ident: $text:literal;)*) => {
        $(pub(crate) const $name: Code = Code { family: stringify!($family), label: $label };)*
        pub(super) const FIXED: &[(Code, Severity, &str)] = &[$(($name, Severity::$severity, $text)),*];
    };
}

codes! {
    NOT_STEP = syntax / "not-step", Error:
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
        "An escape has lower-case digits, is empty, or spells one character as a surrogate pair.";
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

    HEADER_MISSING = header / "missing-entity", Error:
        "The header lacks FILE_DESCRIPTION, FILE_NAME or FILE_SCHEMA.";
    HEADER_UNEXPECTED = header / "unexpected-entity", Error:
        "A header entity is unknown, repeated or out of order.";
    HEADER_FIELD = header / "bad-field", Error:
        "A header entity has too few or too many fields, one of the wrong kind, or a string of over 256 characters. None may be `$`.";

    OTHER_EDITION = schema / "other-edition", Warning:
        "The file names an earlier edition of IFC4X3, and is checked as IFC4X3_ADD2.";
    UNCHECKED = schema / "unchecked", Warning:
        "The file's schema is not built in, so only a part of the checks ran. The message says which.";
    UNKNOWN_ENTITY = schema / "unknown-entity", Error:
        "The file's release has no entity of this name.";
    ABSTRACT_ENTITY = schema / "abstract-entity", Error:
        "The entity is abstract: only its subtypes can have instances.";
    COMPLEX_INSTANCE = schema / "complex-instance", Error:
        "A complex instance combines entities that IFC does not let one instance have, or leaves out a supertype.";
    ATTRIBUTE_COUNT = schema / "attribute-count", Error:
        "A record has too few or too many attributes, often because it was written for another release.";
    MISSING_VALUE = schema / "missing-value", Error:
        "A required attribute or a member of a list is `$`.";
    DERIVED = schema / "derived", Error:
        "An attribute that the schema computes is not `*`, or an ordinary one is.";
    WRONG_TYPE = schema / "wrong-type", Error:
        "A value, or the instance that it refers to, is not of a type that the attribute takes.";
    ENUMERATION = schema / "enumeration", Error:
        "A value is not one of its enumeration's items.";
    WIDTH = schema / "width", Error:
        "A string or binary is longer than its type allows. Labels and identifiers hold 255 characters.";
    AGGREGATE_SIZE = schema / "aggregate-size", Error:
        "A list or set has too few or too many members.";
    DUPLICATE_MEMBER = schema / "duplicate-member", Error:
        "A set, or a list that must not repeat, holds the same member twice.";
    MISSING_INSTANCE = schema / "missing-instance", Error:
        "A value refers to an id that no record has.";
    INVERSE_COUNT = schema / "inverse-count", Error:
        "Too few or too many instances refer to this one, as when an element is in two storeys.";
    GLOBAL_ID = schema / "global-id", Error:
        "A GlobalId is not 22 characters of IFC's base 64 that begin with 0 to 3.";

    REF_BLANK = ref / "blank", Warning:
        "A reference keeps IfcExternalReference.WR1 only through empty strings, so it identifies nothing.";
    REF_CYCLE = ref / "cycle", Warning:
        "Classification references are each other's parents, or documents point to each other in a circle.";
    REF_NO_SOURCE = ref / "no-source", Warning:
        "A classification reference belongs to no classification system, so its code cannot be looked up.";
    REF_BSDD_MISMATCH = ref / "bsdd-mismatch", Warning:
        "A bSDD address names another class than the reference's Identification, or another version than its system's Edition.";
    REF_VALIDITY = ref / "validity", Warning:
        "A document's ValidUntil is before its ValidFrom.";
    REF_UNUSED = ref / "unused", Warning:
        "Nothing uses a reference. Off unless selected by name, since a classification library is all unused references.";
    REF_DUPLICATE = ref / "duplicate", Warning:
        "Two references point to the same target. Off unless selected by name, since Bonsai repeats a Location on purpose.";

    LINK_MISSING_FILE = link / "missing-file", Warning:
        "A link names a file that does not exist.";
    LINK_MISSING_ASSET = link / "missing-asset", Warning:
        "A Bonsai drawing names a style sheet, or a file of markers, symbols, patterns or shading styles, that does not exist. Hooks do not deny it by default.";
    LINK_WRONG_CASE = link / "wrong-case", Warning:
        "A link differs from its file's name in letter case, so it works on some systems only.";
    LINK_BACKSLASH = link / "backslash", Warning:
        "A link separates folders with backslashes, so it works on Windows only.";
    LINK_ABSOLUTE_PATH = link / "absolute-path", Warning:
        "A link is an absolute, drive or network path, so it works on one computer or network only.";
    LINK_MALFORMED_URL = link / "malformed-url", Warning:
        "A web address cannot be opened as it is written.";
    LINK_DEAD = link / "dead", Warning:
        "With `--online`: the server says that the page is gone (404 or 410).";
    LINK_UNVERIFIED = link / "unverified", Warning:
        "With `--online`: the server refused, failed or did not answer, so the page may or may not exist.";

    LIMIT_RECORD = limit / "record", Error:
        "A record is nested too deeply or is too long to be read.";
    LIMIT_RULE = limit / "rule", Error:
        "A rule could not be decided, because geometry is defined by itself or a limit was reached.";
    LIMIT_FINDINGS = limit / "findings", Error:
        "The file has more findings than are kept, so the list is not complete.";
}
