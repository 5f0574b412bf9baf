//! The codes of instances that do not have the shape that their entity declares.

use crate::code::{Kind, codes};

codes! {
    Kind::Schema;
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
}
