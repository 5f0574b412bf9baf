//! Writing: new files, edits that leave the rest alone, and strict formatting.

mod file;
mod parameter;
mod respell;
mod rewrite;
mod writer;

use std::io;

pub use file::{archive_options, replace_file};
pub use parameter::{Parameter, spell_string};
pub use rewrite::Rewrite;
pub use writer::{Header, Writer};

/// Why a model could not be edited or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// No instance has this id.
    #[error("there is no instance #{0}")]
    NoInstance(u64),
    /// The instance has fewer attributes.
    #[error("#{id} has no attribute at position {position}")]
    #[allow(missing_docs)]
    NoAttribute { id: u64, position: usize },
    /// An instance would refer to one that was removed or never added.
    #[error("#{holder} refers to #{target}, which does not exist")]
    #[allow(missing_docs)]
    Dangling { holder: u64, target: u64 },
    /// ISO 10303-21 has no spelling for this, as for a real that is not finite.
    #[error("{0} cannot be written in a STEP file")]
    Unspellable(String),
    /// The file has syntax errors, so an edit could lose something.
    #[error("the file has syntax errors; mend them first")]
    Damaged,
    /// Another program changed the file after it was read.
    #[error("the file changed after it was read, and is left as it is now")]
    Changed,
    /// The operating system refused.
    #[error(transparent)]
    Io(#[from] io::Error),
}
