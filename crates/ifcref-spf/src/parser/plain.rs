//! Reads the records that are written as exporters write them, which is nearly all.
//!
//! It knows no faults and no deviations. At anything unusual it gives up, and the full parser reads the record.

use fearless_simd::{Level, Simd, dispatch};
use logos::Logos;

use super::{
    Parser,
    heads::{Keywords, Layout},
    shortcuts,
    skim::skim,
    values::SAFE_REAL_LENGTH,
};
use crate::{
    Condition, Handle, Kind, ParseOptions, Tag, bytes,
    lexer::Token,
    limits, strings,
    tape::{Cell, Entry},
};

impl Parser<'_, '_> {
    /// Reads records that begin before `stop`, until one is not plain.
    pub(super) fn plain_records(&mut self, stop: usize) {
        dispatch!(Level::new(), simd => self.plain_records_with(simd, stop - self.chunk.start));
    }

    #[inline(always)]
    fn plain_records_with<S: Simd>(&mut self, simd: S, stop: usize) {
        let Self { chunk, lexer, recent, options, .. } = self;
        let (text, mut at) = (chunk.text, lexer.end - chunk.start);
        let mut reader = Plain { simd, cells: &mut chunk.cells, recent, options };
        let mut layout = Layout::NONE;
        while chunk.entries.len() < Handle::RECORDS_PER_CHUNK {
            let first_cell = reader.cells.len();
            let Some((entry, end)) = reader.record(text, at, stop, &mut layout) else {
                reader.cells.truncate(first_cell);
                break;
            };
            chunk.entries.push(entry);
            at = end;
        }
        lexer.end = chunk.start + at;
    }

    /// Reads the values of a record whose start was not plain, if they are, and returns their number.
    pub(super) fn plain_values(&mut self) -> Option<usize> {
        let Self { chunk, lexer, recent, options, .. } = self;
        let (first_cell, at) = (chunk.cells.len(), lexer.end - chunk.start);
        let read = dispatch!(Level::new(), simd => {
            Plain { simd, cells: &mut chunk.cells, recent, options }.members::<false>(chunk.text, at, 0)
        });
        // Where no semicolon follows, the full parser must see the values to name the cause.
        let Some((count, end)) = read.filter(|&(_, end)| chunk.text.get(end) == Some(&b';')) else {
            chunk.cells.truncate(first_cell);
            return None;
        };
        (lexer.start, lexer.end) = (chunk.start + end - 1, chunk.start + end);
        Some(count)
    }
}

/// Each method takes the chunk's text and a place in it, and returns the place after what it read.
struct Plain<'p, S> {
    simd: S,
    cells: &'p mut Vec<Cell>,
    recent: &'p mut Keywords<(Tag, bool)>,
    options: &'p ParseOptions<'p>,
}

impl<S: Simd> Plain<'_, S> {
    #[inline(always)]
    fn record(
        &mut self,
        text: &[u8],
        at: usize,
        stop: usize,
        layout: &mut Layout,
    ) -> Option<(Entry, usize)> {
        let id = layout.id(self.simd, bytes::block(text, at)?)?;
        let (start, keyword) = (at + usize::from(layout.start), at + usize::from(layout.keyword));
        if id == 0 || start >= stop {
            return None;
        }
        let ((tag, is_wanted), values) = self.keyword(text, keyword)?;

        let first_cell = self.cells.len();
        let (condition, arity, end) = if is_wanted {
            let (count, end) = self.members::<true>(text, values, 0)?;
            (Condition::Sound, count, (text.get(end) == Some(&b';')).then_some(end + 1)?)
        } else {
            // The search starts inside the keyword, so the processor need not wait for the keyword's length.
            (Condition::Skimmed, 0, skim(self.simd, text, keyword)?)
        };
        let entry = Entry {
            offset: start as u32,
            id,
            first_cell: first_cell as u32,
            cell_count: (self.cells.len() - first_cell) as u32,
            tag,
            arity: arity.try_into().ok()?,
            condition,
        };
        (end - start < limits::RECORD_BYTES).then_some((entry, end))
    }

    /// A keyword and its parenthesis: its tag, and whether its records are wanted.
    #[inline(always)]
    fn keyword(&mut self, text: &[u8], at: usize) -> Option<((Tag, bool), usize)> {
        let classify = |keyword: &[u8]| self.options.classify(keyword);
        let (class, length) = self.recent.get(self.simd, bytes::block(text, at)?, classify)?;
        Some((class, at + length))
    }

    /// One or more values and the parenthesis that closes them. Also returns their number.
    ///
    /// `OWN` is set for the record's own parameter list, whose nested lists are inlined, as most records hold one
    /// list.
    #[inline(always)]
    fn members<const OWN: bool>(
        &mut self,
        text: &[u8],
        mut at: usize,
        depth: usize,
    ) -> Option<(usize, usize)> {
        let mut count = 0;
        loop {
            at = match bytes::block(text, at)? {
                [b'(', next, ..] if OWN && *next != b')' => self.list(text, at, depth)?,
                _ => self.value(text, at, depth)?,
            };
            count += 1;
            match text.get(at)? {
                b',' => at += 1,
                b')' => return Some((count, at + 1)),
                _ => return None,
            }
        }
    }

    #[inline(always)]
    fn list(&mut self, text: &[u8], at: usize, depth: usize) -> Option<usize> {
        let head = self.cells.len();
        self.cells.push(Cell::list(at, 0, 0));
        let (count, end) = self.members::<false>(text, at + 1, depth + 1)?;
        self.cells[head] = Cell::list(at, count, self.cells.len() - head - 1);
        Some(end)
    }

    #[inline(always)]
    fn value(&mut self, text: &[u8], at: usize, depth: usize) -> Option<usize> {
        let Some((cell, length)) = shortcuts::short_value(self.simd, bytes::block(text, at)?, at)
        else {
            // This makes a function of its own, so that the loops that call it stay small.
            return self.simd.vectorize(
                #[inline(always)]
                || self.other_value(text, at, depth),
            );
        };
        self.cells.push(cell);
        Some(at + length)
    }

    #[inline(always)]
    fn other_value(&mut self, text: &[u8], at: usize, depth: usize) -> Option<usize> {
        let (cell, end) = match bytes::block(text, at)? {
            [b'\'', ..] => {
                let (end, quirks) = strings::scan(text, at + 1).filter(|(_, it)| it.is_strict())?;
                (Cell::new(Cell::code_of_string(quirks), at, end - at), end)
            }
            _ if depth >= limits::NESTING_DEPTH => return None,
            [b'(', b')', ..] => (Cell::list(at, 0, 0), at + 2),
            [b'(', ..] => return self.list(text, at, depth),
            // What C prints for "not a number" is no typed value.
            [b'N', b'A', b'N', b'(', ..] => return None,
            [b'A'..=b'Z', ..] => return self.typed(text, at, depth),
            _ => {
                let mut lexer = Token::lexer(&text[at..]);
                let (token, length) = (lexer.next()?.ok()?, lexer.span().end);
                let kind = match token {
                    Token::Space => return self.value(text, at + length, depth),
                    Token::Real if length <= SAFE_REAL_LENGTH => Kind::Real,
                    Token::Enumeration => Kind::Enumeration,
                    Token::Star => Kind::Derived,
                    _ => return None,
                };
                (Cell::new(kind as u8, at, length), at + length)
            }
        };
        self.cells.push(cell);
        Some(end)
    }

    #[inline(always)]
    fn typed(&mut self, text: &[u8], at: usize, depth: usize) -> Option<usize> {
        let ((Tag(tag), _), content) = self.keyword(text, at)?;
        self.cells.push(Cell::new(Kind::Typed as u8, at, tag.into()));
        let end = self.value(text, content, depth + 1)?;
        (text.get(end) == Some(&b')')).then_some(end + 1)
    }
}
