//! The codes of what an IDS file requires.

use crate::code::{Kind, codes};

codes! {
    Kind::Requirement;
    IDS_ENTITY = ids / "entity", Error, with_ids:
        "An instance is not of the entity or predefined type that a specification requires.";
    IDS_ATTRIBUTE = ids / "attribute", Error, with_ids:
        "An attribute is missing, or has a value that a specification does not allow.";
    IDS_CLASSIFICATION = ids / "classification", Error, with_ids:
        "An instance is not classified as a specification requires.";
    IDS_PROPERTY = ids / "property", Error, with_ids:
        "A property or quantity is missing, or has a type or value that a specification does not allow.";
    IDS_MATERIAL = ids / "material", Error, with_ids:
        "An instance does not have the material that a specification requires.";
    IDS_PART_OF = ids / "part-of", Error, with_ids:
        "An instance is not in the whole, container or group that a specification requires.";
    IDS_NO_MATCH = ids / "no-match", Error, with_ids:
        "A required specification applies to nothing in the model.";
    IDS_PROHIBITED = ids / "prohibited", Error, with_ids:
        "A prohibited specification applies to this instance.";
}
