//! Compares and merges versions of a model, and changes the references of one: one at a time, or as the rows of a sheet say.
//!
//! This crate is a part of `ifcref`, and only what that crate re-exports is a stable interface.

mod apply;
mod diff;
mod merge;
mod references;

pub use apply::{Applied, BadRow, Sheet, SheetRow, Tally, apply};
pub use diff::{
    Aspect, Change, ChangeKind, Detail, Diff, DiffError, FileTest, Topic, clauses, diff,
    ensure_comparable,
};
pub use merge::{Conflict, MergeError, Merged, Preferences, Side, Version, merge, write_error};
pub use references::{Column, Description, Editor};
