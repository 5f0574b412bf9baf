//! Changes the references of a model: one at a time, or as the rows of a sheet say.
//!
//! This crate is a part of `ifcref`, and only what that crate re-exports is a stable interface.

mod apply;
mod references;

pub use apply::{Applied, BadRow, Sheet, SheetRow, Tally, apply};
pub use references::{Column, Description, Editor};
