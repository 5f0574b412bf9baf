//! The codes of classification references that their system's dictionary does not bear out.

use crate::code::{Kind, codes};

codes! {
    Kind::Reference;
    UNKNOWN_CODE = dictionary / "unknown-code", Warning:
        "The dictionary of a classification system lacks a code that the model uses.";
    WITHDRAWN_CODE = dictionary / "withdrawn-code", Warning:
        "A classification system has given up a code that the model uses.";
    WRONG_TITLE = dictionary / "wrong-title", Warning:
        "A classification reference's name is not the title that the dictionary gives its code.";
    SPELLING = dictionary / "spelling", Warning:
        "A classification code is the dictionary's but for letter case and separators, so a search for it fails.";
}
