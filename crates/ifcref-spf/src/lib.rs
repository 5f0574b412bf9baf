//! Reads and writes STEP Physical Files (ISO 10303-21) of any schema.
//!
//! A [`Source`] holds the bytes. A [`Document`] indexes them in parallel, without copying any text.
//! This crate is a part of `ifcref`, and only what that crate re-exports is a stable interface.

mod bytes;
mod chunks;
mod document;
mod faults;
mod in_use;
mod index;
mod lexer;
pub mod limits;
mod long_values;
mod options;
mod parser;
mod record;
mod sections;
mod signature;
#[allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "`Source::open`")]
mod source;
mod span;
mod strings;
mod tape;
mod value;
mod whitespace;
#[allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "`save`")]
mod write;

pub use document::{Document, Locator, Position, RareSyntax};
pub use faults::{Deviation, Fault, FaultKind, Tally};
pub use index::side_table;
pub use lexer::count_tokens;
pub use options::ParseOptions;
pub use record::Record;
pub use source::{Archive, Encoding, LFS_POINTER, Members, Source};
pub use span::{InstanceId, Span};
pub use strings::encode_string;
pub use tape::{Condition, Handle, Kind, Tag};
pub use value::{Value, Values};
pub use write::{
    Edits, Header, Parameter, Rewrite, Signature, Transplant, WriteError, Writer, abandon_writes,
    archive_options, replace_file,
};
