//! Reads an Information Delivery Specification (IDS 1.0), and says which instances meet each of its specifications.
//!
//! IDS is a standard of buildingSMART International.
//! This crate is a part of `ifcref`, and only what that crate re-exports is a stable interface.

mod audit;
mod constraint;
mod facets;
pub mod limits;
mod literal;
mod matcher;
mod memo;
mod message;
mod no_match;
mod pattern;
mod read;
mod shortlist;
mod specification;
mod subject;
mod temporal;
mod value_index;

pub use facets::{Attribute, Classification, Entity, Facet, Failure, Material, PartOf, Property};
pub use matcher::{InstanceResult, Matcher};
pub use message::Message;
pub use no_match::{NoMatch, entity_counts};
pub use read::{decode, parse};
pub use specification::{Cardinality, Ids, Requirement, Specification};
