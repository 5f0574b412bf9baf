//! Replacements for spans of a text.

use std::collections::BTreeMap;

use crate::Span;

/// Replacements for spans that do not overlap. Only a [`Rewrite`](super::Rewrite) can apply them.
#[derive(Clone, Debug, Default)]
pub struct Edits {
    pub(super) splices: BTreeMap<Span, Vec<u8>>,
    /// Whether to write UTF-8 even if the file is stored in another encoding.
    pub(super) as_utf8: bool,
}

impl Edits {
    /// Replaces a span, overriding any earlier replacement of the same span.
    pub fn replace(&mut self, span: Span, text: impl Into<Vec<u8>>) {
        self.splices.insert(span, text.into());
    }

    /// Adds edits that override these where both replace the same span.
    pub fn append(&mut self, mut later: Self) {
        self.splices.append(&mut later.splices);
        self.as_utf8 |= later.as_utf8;
    }

    /// The replaced spans in file order, with their new text.
    pub(super) fn iter(&self) -> impl Iterator<Item = (Span, &[u8])> {
        self.splices.iter().map(|(span, text)| (*span, text.as_slice()))
    }
}

/// Widens a span to its whole lines, where nothing else stands on them.
pub(super) fn with_its_line(text: &[u8], span: Span) -> Span {
    let is_blank = |byte: &&u8| matches!(byte, b' ' | b'\t');
    let start = span.start - text[..span.start].iter().rev().take_while(is_blank).count();
    let end = span.end + text[span.end..].iter().take_while(is_blank).count();
    match (&text[..start], &text[end..]) {
        ([.., b'\n' | b'\r'], [b'\r', b'\n', ..]) => (start..end + 2).into(),
        ([.., b'\n' | b'\r'], [b'\n' | b'\r', ..]) => (start..end + 1).into(),
        _ => span,
    }
}
