//! Decodes a run of statements into a chunk.
//!
//! What the parser makes of a statement depends only on where the statement begins.
//! That is what lets chunks be decoded apart and joined afterwards.

mod heads;
mod keywords;
mod plain;
mod recovery;
mod shortcuts;
mod skim;
mod values;

use fearless_simd::{Level, dispatch};
pub(crate) use recovery::next_statement;
use skim::skim;

use crate::{
    Condition, Deviation, Fault, FaultKind, Handle, InstanceId, Kind, ParseOptions, Span, Tag,
    Values,
    lexer::{CommentEnds, Lexer, Token},
    limits,
    tape::{Cell, Chunk, Entry, Skimmed},
};

/// A chunk stops growing here, so that offsets within it stay small.
const CHUNK_BYTES: usize = Cell::MAX - limits::RECORD_BYTES;

/// What all the parsers of one file share.
pub(crate) struct Context<'s, 'r> {
    pub(crate) text: &'s [u8],
    pub(crate) options: ParseOptions<'r>,
    pub(crate) comment_ends: CommentEnds,
}

/// A fault after which the rest of a record cannot be trusted.
struct Break(FaultKind, Span);

pub(crate) struct Parser<'c, 's> {
    lexer: Lexer<'c>,
    options: ParseOptions<'c>,
    chunk: Chunk<'s>,
    in_header: bool,
    /// The first fault in the current record that reading could go on from.
    first_fault: Option<(FaultKind, Span)>,
    last_string: Span,
    /// Where the current instance begins.
    record_start: usize,
    /// The keywords seen last, each with its tag and whether its records are wanted.
    recent: heads::Keywords<(Tag, bool)>,
}

impl<'c, 's> Parser<'c, 's> {
    /// Adds to `chunk`, reading from `at`.
    pub(crate) fn new(context: &'c Context<'s, 'c>, chunk: Chunk<'s>, at: usize) -> Self {
        Self {
            lexer: Lexer::new(context.text, at).sharing(&context.comment_ends),
            options: context.options,
            chunk,
            in_header: false,
            first_fault: None,
            last_string: Span::default(),
            record_start: 0,
            recent: heads::Keywords::new(),
        }
    }

    /// Reads up to the end of the header section, or to where that should have been.
    pub(crate) fn header(mut self) -> Chunk<'s> {
        self.in_header = true;
        self.options.wanted = None;
        self.statements(CHUNK_BYTES)
    }

    /// Reads every statement that begins before `stop`.
    pub(crate) fn statements(mut self, stop: usize) -> Chunk<'s> {
        let stop = stop.min(self.chunk.start + CHUNK_BYTES);
        loop {
            if !self.in_header {
                self.plain_records(stop);
            }
            let token = self.lexer.next();
            let is_full =
                self.lexer.start >= stop || self.chunk.entries.len() == Handle::RECORDS_PER_CHUNK;
            if is_full || token == Token::End || self.in_header && self.leaves_header(token) {
                self.chunk.end = self.lexer.start;
                return self.chunk;
            }
            match token {
                Token::Id => self.instance(),
                _ => self.other_statement(token),
            }
        }
    }

    /// Decodes records that were skimmed.
    pub(crate) fn revisit(mut self, places: impl Iterator<Item = usize>) -> Chunk<'s> {
        self.options.wanted = None;
        for place in places {
            let count = self.chunk.entries.len();
            self.lexer.end = self.chunk.start + self.chunk.entries[place].offset as usize;
            self.lexer.next();
            self.instance();
            if self.chunk.entries.len() > count {
                self.chunk.entries.swap_remove(place);
            }
        }
        self.chunk.skimmed = Some(Skimmed::of(&self.chunk));
        self.chunk
    }

    /// Reads a record whose id is the current token.
    fn instance(&mut self) {
        let id = InstanceId::from_token(&self.lexer.word());
        let mut entry = self.entry(id.and_then(|id| id.0.try_into().ok()).unwrap_or(u32::MAX));
        let id_span = self.lexer.span();
        self.record_start = id_span.start;
        if !self.lexer.eat(b'=') && !self.pass_equals_sign() {
            return self.stray_text(id_span.start);
        }
        match id {
            None => return self.skip_damage(FaultKind::BadId, id_span),
            Some(InstanceId(0)) => self.note_fault(FaultKind::BadId, id_span),
            Some(_) => {}
        }
        let outcome = match self.lexer.next() {
            token @ (Token::Keyword | Token::LooseKeyword) => self.simple_record(token, &mut entry),
            Token::Open => self.complex_record(&mut entry),
            _ => Err(Break(FaultKind::BadRecordStart, self.lexer.span())),
        };
        self.finish(entry, outcome);
    }

    /// Whether a record follows its id, although no `=` does at once.
    #[cold]
    fn pass_equals_sign(&mut self) -> bool {
        let mut ahead = self.lexer.clone();
        match (ahead.next(), ahead.peek()) {
            (Token::Equals, _) => self.lexer = ahead,
            (Token::Keyword | Token::LooseKeyword, Token::Open) => {
                self.note_fault(FaultKind::BadRecordStart, self.lexer.span())
            }
            _ => return false,
        }
        true
    }

    /// Begins the entry for a record that starts at the current token.
    fn entry(&self, id: u32) -> Entry {
        Entry {
            offset: (self.lexer.start - self.chunk.start) as u32,
            id,
            first_cell: self.chunk.cells.len() as u32,
            cell_count: 0,
            tag: Tag::default(),
            arity: 0,
            condition: Condition::Sound,
        }
    }

    fn simple_record(&mut self, keyword: Token, entry: &mut Entry) -> Result<(), Break> {
        entry.tag = self.tag(keyword);
        self.expect_open()?;
        if !self.options.wants(entry.tag)
            && let Some(end) =
                dispatch!(Level::new(), simd => skim(simd, self.lexer.text, self.lexer.end))
        {
            self.lexer.end = end;
            entry.condition = Condition::Skimmed;
            return Ok(());
        }
        let count = self.plain_values().map_or_else(|| self.members(0), Ok)?;
        entry.arity = count.try_into().unwrap_or(u8::MAX);
        self.end_of_record()
    }

    #[cold]
    fn complex_record(&mut self, entry: &mut Entry) -> Result<(), Break> {
        entry.condition = Condition::Complex;
        self.chunk.complex.push(self.chunk.entries.len());
        loop {
            match self.lexer.next() {
                token @ (Token::Keyword | Token::LooseKeyword) => {
                    let tag = self.tag(token);
                    self.push(Kind::Typed as u8, tag.0.into());
                    self.expect_open()?;
                    self.list(0)?;
                    entry.arity = entry.arity.saturating_add(1);
                }
                Token::Close if entry.arity > 0 => return self.end_of_record(),
                Token::Semicolon => return Err(Break(FaultKind::UnclosedList, self.lexer.span())),
                _ => return Err(Break(FaultKind::BadRecordStart, self.lexer.span())),
            }
        }
    }

    fn expect_open(&mut self) -> Result<(), Break> {
        let keyword = self.lexer.span();
        match self.lexer.next() == Token::Open {
            true => Ok(()),
            false => Err(Break(FaultKind::BadRecordStart, keyword)),
        }
    }

    /// The tag of the current token.
    fn tag(&mut self, keyword: Token) -> Tag {
        self.keep_if_split();
        if keyword == Token::Keyword {
            return (self.options.tag)(&self.lexer.word());
        }
        self.note(Deviation::LowerCase);
        (self.options.tag)(&self.lexer.word().to_ascii_uppercase())
    }

    /// Keeps the current token in one piece, so that views of it need not know of line breaks.
    fn keep_if_split(&mut self) {
        if self.lexer.is_split() {
            self.chunk.joined.insert(self.lexer.start - self.chunk.start, self.lexer.word().into());
        }
    }

    fn finish(&mut self, mut entry: Entry, outcome: Result<(), Break>) {
        let too_long =
            self.lexer.end - self.chunk.start - entry.offset as usize > limits::RECORD_BYTES;
        if outcome.is_err() || self.first_fault.is_some() || too_long {
            self.finish_damaged(&mut entry, outcome, too_long);
        }
        entry.cell_count = self.chunk.cells.len() as u32 - entry.first_cell;
        self.chunk.entries.push(entry);
    }

    #[cold]
    fn finish_damaged(&mut self, entry: &mut Entry, outcome: Result<(), Break>, too_long: bool) {
        let (start, first_cell) =
            (self.chunk.start + entry.offset as usize, entry.first_cell as usize);
        let is_complex = entry.condition == Condition::Complex;
        let first_fault = self.first_fault.take();
        entry.condition =
            if outcome.is_ok() && !is_complex { Condition::Recovered } else { Condition::Cut };
        let (kind, span) = match (outcome, first_fault) {
            (Err(damage), _) => self.recover(damage, start, first_cell),
            (Ok(()), Some(first_fault)) if !too_long => first_fault,
            (Ok(()), _) => (FaultKind::TooLong, (start..start + 1).into()),
        };
        if is_complex || too_long {
            entry.condition = Condition::Cut;
            self.chunk.cells.truncate(first_cell);
        }
        entry.arity =
            Values::new(&self.chunk, &self.chunk.cells[first_cell..]).take(255).count() as u8;
        // The damage is the record's one fault, whatever names it holds.
        while self
            .chunk
            .faults
            .pop_if(|name| name.span.start > start && name.kind.is_name())
            .is_some()
        {}
        self.chunk.faults.push(Fault { kind, span, in_record: !self.in_header });
    }

    #[cold]
    fn note_fault(&mut self, kind: FaultKind, span: Span) {
        self.first_fault.get_or_insert((kind, span));
    }

    fn note(&mut self, deviation: Deviation) {
        self.chunk.deviations.note(deviation, self.lexer.span());
    }

    /// Adds a cell that begins at the current token.
    fn push(&mut self, code: u8, payload: usize) {
        self.chunk.cells.push(Cell::new(code, self.lexer.start - self.chunk.start, payload));
    }
}
