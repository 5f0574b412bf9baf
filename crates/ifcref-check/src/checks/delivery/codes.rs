//! The codes of what only shows between the models of a delivery.

use crate::code::{Kind, codes};

codes! {
    Kind::Delivery;
    GLOBAL_ID = delivery / "global-id", Warning:
        "Two models give one GlobalId to different elements. With the same entity, name and place, it is a shared element.";
    STOREY = delivery / "storey", Warning:
        "Storeys of one name differ in height between models, or storeys at one height differ in name.";
    POSITION = delivery / "position", Warning:
        "A model's map conversion, true north or site lies elsewhere than that of the other models.";
    UNITS = delivery / "units", Warning:
        "A model has another length unit than the other models.";
    DOCUMENT = delivery / "document", Warning:
        "Two models refer to different revisions of one document.";
    CLASSIFICATION = delivery / "classification", Warning:
        "Two models use different editions of one classification system.";
}
