//! IDS files, and how a model does by each of their specifications.

use std::sync::Arc;

use ifcref_ids::{Ids, Message, Specification};
use ifcref_words::printable;

/// An IDS file that was read.
#[derive(Debug)]
pub struct IdsFile {
    /// As the user would write it.
    pub path: String,
    /// Its content.
    pub ids: Ids,
    /// Its warnings, each beginning with its place.
    pub notices: Vec<String>,
}

/// Why an IDS file cannot be read.
#[derive(Debug, thiserror::Error)]
pub enum IdsError {
    /// It is no text, or too long.
    #[error("cannot read {path}: {cause}")]
    #[allow(missing_docs)]
    Unreadable { path: String, cause: String },
    /// The meaning of a place in its `text` is not certain.
    #[error("{}", placed(.path, .text, .message))]
    #[allow(missing_docs)]
    Unclear { path: String, text: String, message: Message },
}

impl IdsFile {
    /// Reads the bytes of the file that the user knows as `path`.
    pub fn read(path: &str, bytes: &[u8]) -> Result<Self, IdsError> {
        let shown = printable(path).into_owned();
        let text = match ifcref_ids::decode(bytes) {
            Ok(text) => text,
            Err(cause) => return Err(IdsError::Unreadable { path: shown, cause }),
        };
        match ifcref_ids::parse(&text) {
            Ok(ids) => {
                let notices = ids.notices.iter().map(|it| placed(&shown, &text, it)).collect();
                Ok(Self { path: path.to_owned(), ids, notices })
            }
            Err(message) => Err(IdsError::Unclear { path: shown, text, message }),
        }
    }
}

fn placed(path: &str, text: &str, Message { at, message, help }: &Message) -> String {
    let before = &text[..at.start];
    let column = before.chars().rev().take_while(|&it| it != '\n').count() + 1;
    format!("{path}:{}:{column}: {message}; {help}", before.matches('\n').count() + 1)
}

/// How one model does by one specification, whatever a baseline hides.
#[derive(Clone, Debug)]
pub struct SpecificationResult {
    /// The file that the specification is in.
    pub file: Arc<IdsFile>,
    /// Its place there.
    pub place: usize,
    /// How many instances it applies to.
    pub applicable: usize,
    /// How many of those fail it.
    pub failed: usize,
    /// Whether the model fails it by having nothing that it applies to. In a delivery, another model may have that.
    pub must_apply: bool,
}

impl SpecificationResult {
    /// The specification.
    pub fn specification(&self) -> &Specification {
        &self.file.ids.specifications[self.place]
    }

    /// Whether the model meets it.
    pub fn passes(&self) -> bool {
        self.failed == 0 && (self.applicable > 0 || !self.must_apply)
    }
}

/// Which specification a finding is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    /// The place of the specification among the model's.
    pub specification: usize,
    /// The place of the requirement in it, if one failed.
    pub requirement: Option<usize>,
}
