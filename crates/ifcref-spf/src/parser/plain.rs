//! Reads runs of records that begin as exporters write them, with the place and the entry held in registers.

use super::{Parser, shortcuts};
use crate::{Condition, Handle, limits, tape::Entry};

impl Parser<'_, '_> {
    /// Reads records that begin before `stop`, until one is not of the form `#id=KEYWORD(`. It then leaves through `?`.
    pub(super) fn plain_records(&mut self, stop: usize) -> Option<()> {
        let (text, base) = (self.lexer.text, self.chunk.start);
        while self.chunk.entries.len() < Handle::RECORDS_PER_CHUNK {
            let mut start = self.lexer.end;
            start += usize::from(*text.get(start)? == b'\r');
            start += usize::from(*text.get(start)? == b'\n');
            let (id, length) =
                shortcuts::id(text.get(start..)?).filter(|&(id, _)| id != 0 && start < stop)?;
            let rest = text[start + length..].strip_prefix(b"=")?;
            let rest = rest.strip_prefix(b" ").unwrap_or(rest);
            let length = shortcuts::keyword(rest)?;
            let reading = &self.reading;
            let (tag, is_wanted) =
                self.recent.get(rest, length, || reading.classify(&rest[..length]));
            self.lexer.end = text.len() - rest.len() + length + 1;

            let first_cell = self.chunk.cells.len() as u32;
            let entry = |cell_count, arity, condition| Entry {
                offset: (start - base) as u32,
                id,
                first_cell,
                cell_count,
                tag,
                arity,
                condition,
            };
            if !is_wanted && self.skim() {
                self.chunk.entries.push(entry(0, 0, Condition::Skimmed));
                continue;
            }
            let count = self.members(0);
            let arity = count.as_ref().map_or(0, |&count| count.min(u8::MAX.into()) as u8);
            let is_short = self.lexer.end - start < limits::RECORD_BYTES;
            if count.is_ok() && is_short && self.blemish.is_none() && self.lexer.eat(b';') {
                let cell_count = self.chunk.cells.len() as u32 - first_cell;
                self.chunk.entries.push(entry(cell_count, arity, Condition::Sound));
            } else {
                let outcome = count.and_then(|_| self.end_of_record());
                self.finish(entry(0, arity, Condition::Sound), outcome);
            }
        }
        None
    }
}
