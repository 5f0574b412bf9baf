//! Reads the records that are written as exporters write them, which is nearly all.
//!
//! It knows no faults and no habits. At anything unusual it gives up, and the full parser reads the record.

use logos::Logos;

use super::{
    Parser,
    shortcuts::{self, RecentKeywords},
    skim::skim,
    values::SAFE_REAL_LENGTH,
};
use crate::{
    Condition, Handle, Kind, Reading, Tag, bytes,
    lexer::Token,
    limits, strings,
    tape::{Cell, Entry},
};

impl Parser<'_, '_> {
    /// Reads records that begin before `stop`, until one is not plain.
    pub(super) fn plain_records(&mut self, stop: usize) {
        let (text, base) = (self.chunk.text, self.chunk.start);
        let (mut at, stop) = (self.lexer.end - base, stop - base);
        let mut reader = Plain {
            cells: &mut self.chunk.cells,
            recent: &mut self.recent,
            reading: &self.reading,
        };
        while self.chunk.entries.len() < Handle::RECORDS_PER_CHUNK {
            let first_cell = reader.cells.len();
            let Some((entry, end)) = reader.record(text, at, stop) else {
                reader.cells.truncate(first_cell);
                break;
            };
            self.chunk.entries.push(entry);
            at = end;
        }
        self.lexer.end = base + at;
    }

    /// Reads the values of a record whose start was not plain, if they are, and returns their number.
    pub(super) fn plain_values(&mut self) -> Option<usize> {
        let (text, base, first_cell) = (self.chunk.text, self.chunk.start, self.chunk.cells.len());
        let mut reader = Plain {
            cells: &mut self.chunk.cells,
            recent: &mut self.recent,
            reading: &self.reading,
        };
        let Some((count, end)) = reader.members::<false>(text, self.lexer.end - base, 0) else {
            self.chunk.cells.truncate(first_cell);
            return None;
        };
        (self.lexer.start, self.lexer.end) = (base + end - 1, base + end);
        Some(count)
    }
}

/// Each method takes the chunk's text and a place in it, and returns the place after what it read.
struct Plain<'p> {
    cells: &'p mut Vec<Cell>,
    recent: &'p mut RecentKeywords<(Tag, bool)>,
    reading: &'p Reading<'p>,
}

impl Plain<'_> {
    #[inline(always)]
    fn record(&mut self, text: &[u8], at: usize, stop: usize) -> Option<(Entry, usize)> {
        let start = match bytes::block(text, at)? {
            [b'\n', ..] => at + 1,
            [b'\r', b'\n', ..] => at + 2,
            _ => at,
        };
        let head = bytes::block(text, start)?;
        let (id, length) = shortcuts::id(head).filter(|&(id, _)| id != 0 && start < stop)?;
        let keyword = match head[length..] {
            [b'=', b' ', ..] => start + length + 2,
            [b'=', ..] => start + length + 1,
            _ => return None,
        };
        let ((tag, is_wanted), values) = self.keyword(text, keyword)?;

        let first_cell = self.cells.len();
        let (condition, arity, end) = if is_wanted {
            let (count, end) = self.members::<true>(text, values, 0)?;
            (Condition::Sound, count, (text.get(end) == Some(&b';')).then_some(end + 1)?)
        } else {
            (Condition::Skimmed, 0, skim(text, values)?)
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
        let classify = |keyword: &[u8]| self.reading.classify(keyword);
        let (class, length) = self.recent.get(bytes::block(text, at)?, classify)?;
        Some((class, at + length + 1))
    }

    /// One or more values and the parenthesis that closes them. Also returns their number.
    ///
    /// A record's `OWN` lists are inlined, as most records are one list.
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
        let Some((cell, length)) = shortcuts::short_value(bytes::block(text, at)?, at) else {
            return self.other_value(text, at, depth);
        };
        self.cells.push(cell);
        Some(at + length)
    }

    #[inline(never)]
    fn other_value(&mut self, text: &[u8], at: usize, depth: usize) -> Option<usize> {
        let (cell, end) = match bytes::block(text, at)? {
            [b'\'', ..] => {
                let (end, quirks) = strings::scan(text, at + 1).filter(|(_, it)| it.is_strict())?;
                (Cell::new(quirks.cell_code(), at, end - at), end)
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
