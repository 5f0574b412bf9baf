//! Typed IFC instances, their inverses, and what they refer to outside the model.
//!
//! This crate is a part of `ifcref`, and only what that crate re-exports is a stable interface.

mod complex;
pub mod decimal_comma;
mod editing;
mod instance;
mod inverses;
mod model;
mod owners;
mod references;
mod value;

pub use instance::Instance;
pub use model::{Model, ReadOptions};
pub use owners::Owners;
pub use references::{
    Attachment, ClassificationSystem, DocumentInformation, Library, Reference, ReferenceKind, Root,
};
pub use value::Value;
