//! Reads classification systems in the forms in which they are published, and says what they make of a code.
//!
//! This crate is a part of `ifcref`, and is not a stable interface.

mod dictionary;
mod read;

pub use dictionary::{Dictionary, Status, for_system};
pub use read::{ENDINGS, Entry, System, read};
