//! Typed IFC instances, their inverses, and what they refer to outside the model.
//!
//! This crate is a part of `ifcref`, and only what that crate re-exports is a stable interface.

mod complex;
pub mod decimal_comma;
mod digest;
mod editing;
mod global_ids;
mod instance;
mod inverses;
pub mod limits;
mod model;
mod normalized;
mod owners;
mod references;
mod simple_record;
mod value;
pub mod views;

pub use digest::Digest;
pub use ifcref_spf::Handle;
pub use instance::Instance;
pub use model::{Model, ReadOptions};
pub use normalized::{Nested, Normalized};
pub use owners::Owners;
pub use references::{
    Attachment, ClassificationSystem, DocumentInformation, Library, Reference, ReferenceId,
    ReferenceKind, Root, concerns_references, reference_entities, relocate, root_of,
};
pub use simple_record::SimpleRecord;
pub use value::Value;
