//! Turns offsets into lines and columns.

use memchr::memrchr;

use crate::{Document, Span, bytes, tape::Chunk};

/// Where a span lies in the file as it is stored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
    /// The line of the first byte, from 1.
    pub line: usize,
    /// Its column in characters, from 1.
    pub column: usize,
}

/// Turns spans into [`Position`]s. It continues from the previous one, so it is quickest in file order.
pub struct Locator<'d> {
    document: &'d Document<'d>,
    /// An offset, and the line breaks before it.
    counted: (usize, usize),
    /// The offset in the text that `last` describes.
    offset: usize,
    last: Position,
}

impl<'d> Locator<'d> {
    pub(crate) fn new(document: &'d Document<'d>) -> Self {
        Self {
            document,
            counted: (0, 0),
            offset: 0,
            last: Position { line: 1, column: 1, ..Position::default() },
        }
    }

    /// The line of `offset`, from 1.
    pub fn line(&mut self, offset: usize) -> usize {
        if !(self.counted.0..self.counted.0 + Chunk::LINE_STRIDE / 2).contains(&offset) {
            self.counted = self.document.chunks[self.document.chunk_at(offset)].line_mark(offset);
        }
        let (text, line_break) = (self.document.text(), self.document.source().line_break());
        self.counted =
            (offset, self.counted.1 + bytes::count(text, self.counted.0..offset, line_break));
        self.counted.1 + 1
    }

    /// The position of a span of the text.
    pub fn position(&mut self, span: Span) -> Position {
        let (source, text) = (self.document.source(), self.document.text());
        if span.start < self.offset {
            *self = Self::new(self.document);
        }
        let line = self.line(span.start);
        let (from, column) = match memrchr(source.line_break(), &text[self.offset..span.start]) {
            Some(line_break) => (self.offset + line_break + 1, 1),
            None => (self.offset.max(source.first_byte()).min(span.start), self.last.column),
        };
        let start = self.last.start + source.stored_length((self.offset..span.start).into());
        let column = column + characters(&text[from..span.start]);
        self.offset = span.start;
        self.last = Position { start, end: start + source.stored_length(span), line, column };
        self.last
    }
}

/// A byte that is not UTF-8 counts as one character.
fn characters(text: &[u8]) -> usize {
    if text.is_ascii() {
        return text.len();
    }
    text.utf8_chunks().map(|chunk| chunk.valid().chars().count() + chunk.invalid().len()).sum()
}
