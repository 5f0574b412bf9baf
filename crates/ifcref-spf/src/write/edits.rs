//! Replacements for spans of a text.

use std::collections::BTreeSet;

use super::WriteError;
use crate::{Document, Span, tape::Mark};

/// Replacements for spans, in any order. Only a [`Rewrite`](super::Rewrite) can apply them, and it refuses any that overlap.
#[derive(Clone, Debug, Default)]
pub struct Edits {
    pub(super) splices: BTreeSet<(Span, Vec<u8>)>,
    /// Whether to write UTF-8 even if the file is stored in another encoding.
    pub(super) as_utf8: bool,
}

impl Edits {
    /// Replaces a span, or inserts at an empty one. The same edit twice is one edit.
    pub fn replace(&mut self, span: Span, text: impl Into<Vec<u8>>) {
        self.splices.insert((span, text.into()));
    }

    /// Takes out a record or a comment, and its lines if nothing else stands on them.
    pub fn remove(&mut self, document: &Document, span: Span) {
        self.replace(with_its_line(document.text(), span), "");
    }

    /// Puts whole lines of records before the end of the last DATA section.
    pub fn append_records(
        &mut self,
        document: &Document,
        lines: Vec<u8>,
    ) -> Result<(), WriteError> {
        let (marks, line_end) = (&document.marks, document.line_end());
        let (at, text) = match marks.iter().rposition(|(mark, _)| *mark == Mark::Data) {
            Some(data) => (marks[data + 1].1.start, lines),
            None => {
                let (_, end) =
                    marks.iter().find(|(mark, _)| *mark == Mark::End).ok_or(WriteError::Damaged)?;
                let [open, close] = ["DATA;", "ENDSEC;"].map(|it| [it, line_end].concat());
                (end.start, [open.as_bytes(), &lines, close.as_bytes()].concat())
            }
        };
        self.replace((at..at).into(), text);
        Ok(())
    }

    /// Adds edits that give way: one is left out if one of these replaces all of its text already.
    pub fn add_unless_covered(&mut self, mut lesser: Self) {
        lesser.splices.retain(|&(span, _)| !self.covers(span));
        self.splices.append(&mut lesser.splices);
        self.as_utf8 |= lesser.as_utf8;
    }

    fn covers(&self, span: Span) -> bool {
        let begun = self.splices.range(..(Span { end: usize::MAX, ..span }, Vec::new()));
        begun.rev().take(1).any(|&(own, _)| own.contains(span) && overlap(own, span))
    }

    pub(super) fn ensure_disjoint(&self, document: &Document) -> Result<(), WriteError> {
        let spans = || self.iter().map(|(span, _)| span);
        match spans().zip(spans().skip(1)).find(|&(one, next)| overlap(one, next)) {
            Some((_, next)) => {
                Err(WriteError::Overlap { line: document.locator().line(next.start) })
            }
            None => Ok(()),
        }
    }

    /// The replaced spans in file order, with their new text.
    pub(super) fn iter(&self) -> impl Iterator<Item = (Span, &[u8])> {
        self.splices.iter().map(|(span, text)| (*span, text.as_slice()))
    }
}

/// Spans that merely touch do not overlap. Two insertions at one place do, as they have no order.
fn overlap(one: Span, other: Span) -> bool {
    one == other || one.start < other.end && other.start < one.end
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
