//! Typed IFC instances, their inverses, and what they refer to outside the model.
//!
//! This crate is a part of `ifcref`, and only what that crate re-exports is a stable interface.

mod complex;
pub mod decimal_comma;
mod editing;
mod instance;
mod inverses;
pub mod limits;
mod model;
mod owners;
mod references;
mod simple_record;
mod value;
pub mod views;
pub mod words;

pub use instance::Instance;
pub use model::{Model, ReadOptions};
pub use owners::Owners;
pub use references::{
    Attachment, ClassificationSystem, DocumentInformation, Library, Reference, ReferenceKind, Root,
    concerns_references, reference_entities, relocate, root_of,
};
pub use simple_record::SimpleRecord;
pub use value::Value;

/// The methods that the other crates of ifcref need. As `ifcref` does not export these traits, they may change.
pub mod prelude {
    pub use ifcref_schema::ReleaseExt;
    pub use ifcref_spf::SourceExt;

    pub use crate::{
        editing::EditingExt,
        instance::ext::InstanceExt,
        model::ModelExt,
        references::ext::{ReferenceExt, ReferencesExt},
        value::ValueExt,
    };
}
