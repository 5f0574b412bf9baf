//! The flat arrays that a file is decoded into.

use std::{collections::BTreeMap, num::NonZeroU32};

use crate::{
    Fault, InstanceId, Span, bytes, faults::Tallies, lexer::Lexer, long_values::LongValues,
    strings::Quirks,
};

/// A search for an id starts at a landmark, which is every record at this distance.
pub(crate) const LANDMARK_STRIDE: usize = 32;

/// The caller's number for a keyword. Zero stands for a keyword that it does not know.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tag(pub u16);

/// What a value is, going by how it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[repr(u8)]
pub enum Kind {
    /// `$`
    Unset,
    /// `*`
    Derived,
    /// `12`
    Integer,
    /// `1.2`
    Real,
    /// `'text'`
    String,
    /// `.ITEM.`
    Enumeration,
    /// `"0FF"`
    Binary,
    /// `#12`
    Reference,
    /// `(1,2)`
    List,
    /// `NAME(1)`
    Typed,
    /// Damaged text, which validation reports, or the name of a value that is defined elsewhere.
    Unreadable,
}

/// One value in eight bytes. The members of a list or a typed value follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell(u64);

impl Cell {
    /// The largest offset or payload. As the payload of a reference, it says that the id is too wide to fit.
    pub(crate) const MAX: usize = (1 << 30) - 1;

    const KINDS: [Kind; 16] = {
        use Kind::*;
        [
            Unset,
            Derived,
            Integer,
            Real,
            String,
            Enumeration,
            Binary,
            Reference,
            List,
            Typed,
            Unreadable,
            String,
            List,
            Enumeration,
            Enumeration,
            String,
        ]
    };
    /// A string that needs decoding.
    pub(crate) const ESCAPED_STRING: u8 = 11;
    /// A list whose members take several cells each.
    const NESTED_LIST: u8 = 12;
    /// `.T.` and `.F.`, which are common enough to be worth reading without the text.
    pub(crate) const TRUE: u8 = 13;
    pub(crate) const FALSE: u8 = 14;
    /// A string that needs decoding, and is escaped as the writer would escape it.
    pub(crate) const CANONICAL_STRING: u8 = 15;

    /// The payload is a reference's id, a typed value's tag, the number of cells within a list, or else a length.
    #[inline]
    pub(crate) fn new(code: u8, offset: usize, payload: usize) -> Self {
        Self(u64::from(code) | (offset as u64 & Self::MAX as u64) << 4 | (payload as u64) << 34)
    }

    /// The head of a list whose `members` take `cells` cells in all.
    #[inline]
    pub(crate) fn list(offset: usize, members: usize, cells: usize) -> Self {
        Self::new(
            if members == cells { Kind::List as u8 } else { Self::NESTED_LIST },
            offset,
            cells,
        )
    }

    #[inline]
    pub(crate) fn code(self) -> u8 {
        (self.0 & 0xF) as u8
    }

    #[inline]
    pub(crate) fn kind(self) -> Kind {
        Self::KINDS[usize::from(self.code())]
    }

    /// Where `kind` is a constant with one code, this is one comparison.
    #[inline]
    pub(crate) fn is(self, kind: Kind) -> bool {
        self.code() == kind as u8
            || matches!(kind, Kind::String | Kind::Enumeration | Kind::List) && self.kind() == kind
    }

    /// The code of a string's cell, which says whether it needs decoding.
    #[inline]
    pub(crate) fn code_of_string(quirks: Quirks) -> u8 {
        match quirks {
            Quirks::NONE => Kind::String as u8,
            Quirks::CANONICAL => Self::CANONICAL_STRING,
            _ => Self::ESCAPED_STRING,
        }
    }

    #[inline]
    fn has_members(self) -> bool {
        (1 << Kind::List as u8 | 1 << Kind::Typed as u8 | 1 << Self::NESTED_LIST) >> self.code() & 1
            == 1
    }

    /// Counted from the start of the chunk.
    #[inline]
    pub(crate) fn offset(self) -> usize {
        (self.0 >> 4) as usize & Self::MAX
    }

    #[inline]
    pub(crate) fn payload(self) -> usize {
        (self.0 >> 34) as usize
    }
}

/// How many cells the first value in `cells` takes.
#[inline]
pub(crate) fn extent(cells: &[Cell]) -> usize {
    if !cells[0].has_members() {
        return 1;
    }
    let wrappers = cells.iter().take_while(|cell| cell.code() == Kind::Typed as u8).count();
    wrappers + 1 + if cells[wrappers].has_members() { cells[wrappers].payload() } else { 0 }
}

/// How much of a record could be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// All of it.
    Sound,
    /// It has a fault, but was read to its end.
    Recovered,
    /// It has a fault, and the values from there on are lost.
    Cut,
    /// It is a complex instance: each value is one entity's name and attributes.
    Complex,
    /// An earlier record has the same id.
    Shadowed,
    /// Its values were passed over.
    Skimmed,
    /// It stands in a REFERENCE section, for an instance in another file.
    Elsewhere,
}

/// One record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    /// Counted from the start of the chunk.
    pub(crate) offset: u32,
    /// `u32::MAX` where the id is too wide, and must be read from the text.
    pub(crate) id: u32,
    pub(crate) first_cell: u32,
    pub(crate) cell_count: u32,
    pub(crate) tag: Tag,
    /// The number of values, up to 255.
    pub(crate) arity: u8,
    pub(crate) condition: Condition,
}

/// A line that is not a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Start,
    Header,
    Data,
    EndSection,
    End,
    /// An edition 3 section that was read past.
    Skipped(&'static str),
    ConflictStart,
    ConflictMiddle,
    ConflictEnd,
}

/// The decoded form of a run of statements.
#[derive(Default)]
pub(crate) struct Chunk<'s> {
    /// The text from `start` to the end of the file.
    pub(crate) text: &'s [u8],
    pub(crate) start: usize,
    /// Where the first statement after this chunk begins.
    pub(crate) end: usize,
    pub(crate) entries: Vec<Entry>,
    pub(crate) cells: Vec<Cell>,
    /// `None` without entries.
    pub(crate) ids: Option<IdRange>,
    /// Each tag that its entries have, so that a pass can leave out a chunk that has nothing for it.
    pub(crate) tags: Vec<Tag>,
    /// `None` if it was read in full.
    pub(crate) skimmed: Option<Skimmed>,
    /// The places of the complex instances among the entries.
    pub(crate) complex: Vec<usize>,
    /// The places of the instances that [`ParseOptions::sought`](crate::ParseOptions::sought) asks for.
    pub(crate) sought: Vec<usize>,
    /// Each name or number that a line break splits, without the break, by its offset in the chunk.
    pub(crate) joined: BTreeMap<usize, Box<[u8]>>,
    pub(crate) marks: Vec<(Mark, Span)>,
    pub(crate) faults: Vec<Fault>,
    pub(crate) deviations: Tallies,
    /// The number of line breaks up to the end of each [`LINE_STRIDE`](Self::LINE_STRIDE) bytes.
    pub(crate) line_breaks: Vec<usize>,
    /// The totals of all earlier chunks.
    pub(crate) line_breaks_before: usize,
    pub(crate) records_before: usize,
    pub(crate) long_values: Box<LongValues>,
}

impl Chunk<'_> {
    pub(crate) const LINE_STRIDE: usize = 8 << 10;

    #[inline]
    pub(crate) fn id_of(&self, entry: &Entry) -> InstanceId {
        match entry.id {
            u32::MAX => self.id_at(entry.offset as usize),
            id => InstanceId(id.into()),
        }
    }

    /// Reads an id that is too wide for its entry or cell.
    #[cold]
    pub(crate) fn id_at(&self, offset: usize) -> InstanceId {
        let read = || {
            let mut lexer = Lexer::new(self.text, offset);
            lexer.next();
            InstanceId::from_token(&lexer.word())
        };
        // Only leading zeros can make an id long.
        let is_padded = self.text[offset + 1..].starts_with(&[b'0'; 32]);
        let id =
            if is_padded { self.long_values.ids.get_or_insert_with(offset, read) } else { read() };
        id.expect("the parser keeps no id beyond 64 bits")
    }

    /// The token at `span`, which is counted from the start of the chunk. A name or number comes without line breaks.
    #[inline]
    pub(crate) fn token(&self, span: Span) -> &[u8] {
        if !self.joined.is_empty()
            && let Some(word) = self.joined_at(span.start)
        {
            return word;
        }
        &self.text[span.range()]
    }

    #[cold]
    fn joined_at(&self, offset: usize) -> Option<&[u8]> {
        self.joined.get(&offset).map(|word| &**word)
    }

    /// Turns a span that is counted from the start of the chunk into one in the file.
    pub(crate) fn in_file(&self, span: Span) -> Span {
        (self.start + span.start..self.start + span.end).into()
    }

    pub(crate) fn count_lines(&mut self, line_break: u8) {
        let strides = self.text[..self.end - self.start].chunks(Self::LINE_STRIDE);
        let totals = strides.scan(0, |total, stride| {
            *total += bytes::count(stride, 0..stride.len(), line_break);
            Some(*total)
        });
        self.line_breaks = totals.collect();
    }

    /// An offset shortly before `offset`, and the number of line breaks in the file before it.
    pub(crate) fn line_mark(&self, offset: usize) -> (usize, usize) {
        let strides = (offset - self.start) / Self::LINE_STRIDE;
        (
            self.start + strides * Self::LINE_STRIDE,
            self.line_breaks_before + self.line_breaks[..strides].last().unwrap_or(&0),
        )
    }
}

/// A summary of a skimmed chunk, so that later passes need not read all its entries.
pub(crate) struct Skimmed {
    /// The places of the entries that were decoded after all.
    pub(crate) decoded: Vec<u16>,
    /// The id of one entry in each [`LANDMARK_STRIDE`].
    pub(crate) landmarks: Vec<InstanceId>,
}

impl Skimmed {
    pub(crate) fn of(chunk: &Chunk) -> Self {
        let mut decoded = Vec::new();
        for (place, entry) in chunk.entries.iter().enumerate() {
            if entry.condition != Condition::Skimmed {
                decoded.push(place as u16);
            }
        }
        let landmarks =
            chunk.entries.iter().step_by(LANDMARK_STRIDE).map(|entry| chunk.id_of(entry));
        Self { decoded, landmarks: landmarks.collect() }
    }
}

/// Names a record within its document. Handles sort in file order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Handle(NonZeroU32);

impl Handle {
    /// A chunk ends when it has this many records.
    pub(crate) const RECORDS_PER_CHUNK: usize = 1 << 16;

    /// Chunk zero is the header, whose records have no handles.
    #[inline]
    pub(crate) fn new(chunk: usize, entry: usize) -> Self {
        let bits = u32::try_from(chunk * Self::RECORDS_PER_CHUNK + entry).ok();
        bits.and_then(Self::from_bits).expect("the chunk size keeps handles within 32 bits")
    }

    /// Given the handle of a chunk's first record, that of the one at `place`.
    #[inline]
    pub(crate) fn later(self, place: usize) -> Self {
        Self(self.0 | place as u32)
    }

    /// The reverse of [`bits`](Self::bits).
    #[inline]
    pub fn from_bits(bits: u32) -> Option<Self> {
        NonZeroU32::new(bits).map(Self)
    }

    /// The handle as a number, which is never zero.
    #[inline]
    pub fn bits(self) -> u32 {
        self.0.get()
    }

    /// The number of the [block](crate::Document::block) that holds the record.
    #[inline]
    pub fn block(self) -> usize {
        self.bits() as usize / Self::RECORDS_PER_CHUNK
    }

    /// The record's place in its block.
    #[inline]
    pub fn place(self) -> usize {
        self.bits() as usize % Self::RECORDS_PER_CHUNK
    }
}

/// The ids of one chunk.
#[derive(Clone, Copy)]
pub(crate) struct IdRange {
    pub(crate) lowest: u64,
    pub(crate) highest: u64,
    /// Whether each is above the one before.
    pub(crate) is_rising: bool,
}

impl IdRange {
    pub(crate) fn of(chunk: &Chunk) -> Option<Self> {
        let (first, last) = (chunk.entries.first()?.id, chunk.entries.last()?.id);
        if last < u32::MAX && chunk.entries.is_sorted_by(|one, next| one.id < next.id) {
            return Some(Self { lowest: first.into(), highest: last.into(), is_rising: true });
        }
        let ids = chunk.entries.iter().map(|entry| chunk.id_of(entry).0);
        ids.map(|id| Self { lowest: id, highest: id, is_rising: true }).reduce(Self::followed_by)
    }

    #[inline]
    pub(crate) fn followed_by(self, later: Self) -> Self {
        Self {
            lowest: self.lowest.min(later.lowest),
            highest: self.highest.max(later.highest),
            is_rising: self.is_rising & later.is_rising & (self.highest < later.lowest),
        }
    }
}
