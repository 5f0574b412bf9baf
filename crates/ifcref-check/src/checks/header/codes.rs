//! The codes of faults in the header, and of a schema that is not built in.

use crate::code::{Kind, codes};

codes! {
    Kind::Schema;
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
}
