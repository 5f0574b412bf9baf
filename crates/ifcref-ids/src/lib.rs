//! Reads an Information Delivery Specification (IDS 1.0), and says which instances meet each of its specifications.
//!
//! IDS is a standard of buildingSMART International.
//! This crate is a part of `ifcref`, and only what that crate re-exports is a stable interface.

mod audit;
mod checker;
mod constraint;
mod facets;
pub mod limits;
mod pattern;
mod read;
mod remark;
mod shortlist;
mod specification;
mod subject;

pub use checker::{Checker, Judgement};
pub use facets::{Attribute, Classification, Entity, Facet, Failure, Material, PartOf, Property};
pub use read::{decode, parse};
pub use remark::Remark;
pub use specification::{Cardinality, Ids, Requirement, Specification};
