//! Reads and writes STEP Physical Files (ISO 10303-21) of any schema.
//!
//! A [`Source`] holds the bytes. A [`Document`] indexes them in parallel, without copying any text.
//! This crate is a part of `ifcref`, and only what that crate re-exports is a stable interface.

mod bytes;
mod chunks;
mod document;
mod faults;
mod index;
mod lexer;
pub mod limits;
mod lines;
mod memo;
mod parser;
mod record;
mod sections;
mod signature;
mod source;
mod span;
mod strings;
mod tape;
mod value;
mod wrapping;
mod write;

pub use document::{Document, Reading};
pub use faults::{Fault, FaultKind, Habit, Tally};
pub use index::side_table;
pub use lexer::count_tokens;
pub use lines::{Locator, Position};
pub use record::Record;
pub use source::{Archive, Encoding, Source};
pub use span::{InstanceId, Span};
pub use tape::{Condition, Handle, Kind, Tag};
pub use value::{Value, Values};
pub use write::{
    Edits, Header, Parameter, Rewrite, Signature, WriteError, Writer, archive_options,
    replace_file, spell_string,
};
