//! What is said about a place in an IDS file.

use std::ops::Range;

use ifcref_words as words;

use crate::limits;

/// An error or a warning. Its texts hold no control characters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// Where it is in the text.
    pub at: Range<usize>,
    /// What is wrong.
    pub message: String,
    /// What would fix it.
    pub help: String,
}

impl Message {
    pub(crate) fn new(at: Range<usize>, message: impl AsRef<str>, help: impl AsRef<str>) -> Self {
        Self {
            at,
            message: words::printable(message.as_ref()).into(),
            help: words::printable(help.as_ref()).into(),
        }
    }
}

/// The warnings about one file. Each is given once, at its first place.
#[derive(Default)]
pub(crate) struct Notices(pub(crate) Vec<Message>);

impl Notices {
    pub(crate) fn add(
        &mut self,
        at: Range<usize>,
        message: impl AsRef<str>,
        help: impl AsRef<str>,
    ) {
        let mut notice = Message::new(at, message, help);
        if self.is_full() || self.0.iter().any(|known| known.message == notice.message) {
            return;
        }
        if self.0.len() == limits::NOTICES {
            notice =
                Message::new(notice.at, "there are more warnings", "fix those before to see them");
        }
        self.0.push(notice);
    }

    pub(crate) fn is_full(&self) -> bool {
        self.0.len() > limits::NOTICES
    }
}

/// `did you mean "X"?` for the nearest candidate, or else `otherwise`.
pub(crate) fn suggestion<T: AsRef<str>>(
    word: &str,
    candidates: impl IntoIterator<Item = T>,
    otherwise: &str,
) -> String {
    words::nearest(word.trim(), candidates).map_or(otherwise.to_owned(), |nearest| {
        format!("did you mean {}?", words::quoted(nearest.as_ref()))
    })
}
