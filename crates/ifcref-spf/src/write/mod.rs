//! Writing: new files, edits that leave the rest alone, and strict formatting.

mod container;
mod edits;
mod file;
mod global_id;
mod list;
mod normalize;
mod parameter;
mod rewrite;
mod transplant;
mod unfinished;
mod writer;
mod zip_splice;

use std::io;

pub use container::archive_options;
pub use edits::Edits;
pub use file::replace_file;
pub use parameter::Parameter;
pub use rewrite::{Rewrite, Signature};
pub use transplant::Transplant;
pub use unfinished::abandon_writes;
pub use writer::{Header, Writer};
pub(crate) use zip_splice::replace_member;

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
    /// The attribute is neither a list nor unset.
    #[error("#{id} has no list at position {position}")]
    #[allow(missing_docs)]
    NoList { id: u64, position: usize },
    /// Two edits would change the same text in different ways.
    #[error("two edits overlap on line {line}")]
    #[allow(missing_docs)]
    Overlap { line: usize },
    /// An instance would refer to one that was removed or never added.
    #[error("#{holder} refers to #{target}, which does not exist")]
    #[allow(missing_docs)]
    Dangling { holder: u64, target: u64 },
    /// ISO 10303-21 cannot express this, such as a real that is not finite.
    #[error("{0} cannot be written in a STEP file")]
    Unspellable(String),
    /// The file has syntax errors, so an edit could lose something.
    #[error("it has syntax errors, so rewriting it could lose data")]
    Damaged,
    /// The file has a digital signature, which any edit would make void.
    #[error("it is signed, and any change makes the signature void")]
    Signed,
    /// The edit would write back text that was read in a guessed code page.
    #[error("the text on line {line} is in a code page that the file does not name")]
    #[allow(missing_docs)]
    UnknownEncoding { line: usize },
    /// The edit would write back a string that has both lone backslashes and escapes such as `\S\`.
    #[error(r"a string on line {line} mixes lone backslashes with escapes such as \S\, so it can be read in two ways")]
    #[allow(missing_docs)]
    AmbiguousString { line: usize },
    /// Another program changed the file after it was read.
    #[error("the file changed after it was read, and is left as it is now")]
    Changed,
    /// The operating system refused.
    #[error(transparent)]
    Io(#[from] io::Error),
}
