//! Checks an IFC model against its schema and the standard's rules.
//!
//! This crate is a part of `ifcref`, and only what that crate re-exports is a stable interface.

mod codes;
mod finding;
mod fix;
mod header;
mod links;
mod lints;
mod rules;
mod selection;
mod sink;
mod structure;
mod syntax;
mod validate;
pub mod words;

pub use codes::{Code, Explanation, catalogue};
pub use finding::{Finding, Severity};
pub use fix::fixes;
pub use links::{Judge, holder_of};
pub use selection::{Selection, Selector, UnknownSelector};
pub use validate::{Report, reference_damage, validate, validate_with};
