//! The codes of references that are legal but useless.

use crate::code::{Kind, codes};

codes! {
    Kind::Reference;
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
    REF_CONFLICT = ref / "conflict", Warning:
        "One model gives a document two revisions.";
    REF_EXPIRED = ref / "expired", Warning, opt_in:
        "A document's validity has ended. Off unless selected by name, since it depends on the day.";
    REF_UNUSED = ref / "unused", Warning, opt_in:
        "Nothing uses a reference. Off unless selected by name, since a classification library is all unused references.";
    REF_DUPLICATE = ref / "duplicate", Warning, opt_in:
        "Two references point to the same target. Off unless selected by name, since Bonsai repeats a Location on purpose.";
}
