//! Views of a record's values.

use std::borrow::Cow;

use crate::{
    InstanceId, Kind, Span, Tag, encode_string,
    lexer::{Lexer, Token},
    long_values::LONG,
    strings,
    tape::{Cell, Chunk, extent},
};

/// Tokens that the lexer matched as ASCII.
#[inline]
pub(crate) fn ascii(token: &[u8]) -> &str {
    str::from_utf8(token).unwrap_or_default()
}

/// The values of a record or the members of a list.
#[derive(Clone)]
pub struct Values<'d> {
    chunk: &'d Chunk<'d>,
    pub(crate) cells: &'d [Cell],
}

impl<'d> Values<'d> {
    #[inline]
    pub(crate) fn new(chunk: &'d Chunk<'d>, cells: &'d [Cell]) -> Self {
        Self { chunk, cells }
    }

    /// Whether none is left.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// Takes the next value if it is of this kind, which is quicker than asking it afterwards.
    #[inline]
    pub fn next_if(&mut self, kind: Kind) -> Option<Value<'d>> {
        let cell = self.cells.first().filter(|cell| cell.is(kind))?;
        let extent = match kind {
            Kind::List => 1 + cell.payload(),
            Kind::Typed => extent(self.cells),
            _ => 1,
        };
        Some(Value { chunk: self.chunk, cells: self.cells.split_off(..extent)? })
    }

    /// Whether a value of this kind is among these, however deeply nested.
    #[inline]
    pub fn contains(&self, kind: Kind) -> bool {
        self.cells.iter().any(|cell| cell.is(kind))
    }

    /// Every id among these values, however deeply nested.
    #[inline]
    pub fn references(self) -> impl Iterator<Item = InstanceId> + 'd {
        let is_reference = |cell: &&Cell| cell.is(Kind::Reference);
        self.cells.iter().filter(is_reference).map(|&cell| referenced_id(self.chunk, cell))
    }
}

impl<'d> Iterator for Values<'d> {
    type Item = Value<'d>;

    #[inline]
    fn next(&mut self) -> Option<Value<'d>> {
        self.cells.first()?;
        Some(Value { chunk: self.chunk, cells: self.cells.split_off(..extent(self.cells))? })
    }
}

#[inline]
fn referenced_id(chunk: &Chunk, cell: Cell) -> InstanceId {
    match cell.payload() {
        Cell::MAX => chunk.id_at(cell.offset()),
        id => InstanceId(id as u64),
    }
}

/// One value, as the file has it. Each accessor gives `None` for a value of another [`Kind`].
#[derive(Clone, Copy)]
pub struct Value<'d> {
    chunk: &'d Chunk<'d>,
    /// Its own cell, then those of its members.
    cells: &'d [Cell],
}

impl<'d> Value<'d> {
    #[inline]
    pub(crate) fn new(chunk: &'d Chunk<'d>, cells: &'d [Cell]) -> Self {
        Self { chunk, cells }
    }

    #[inline]
    fn cell(self) -> Cell {
        self.cells[0]
    }

    /// What it is, going by its syntax.
    #[inline]
    pub fn kind(self) -> Kind {
        self.cell().kind()
    }

    #[inline]
    fn token(self, kind: Kind) -> Option<&'d [u8]> {
        let cell = self.cell();
        cell.is(kind)
            .then(|| self.chunk.token((cell.offset()..cell.offset() + cell.payload()).into()))
    }

    /// A token without its first and last byte.
    #[inline]
    fn delimited(self, kind: Kind) -> Option<&'d [u8]> {
        self.token(kind).map(|token| &token[1..token.len() - 1])
    }

    /// An integer.
    #[inline]
    pub fn integer(self) -> Option<i64> {
        const I64_DIGITS: usize = 19;
        let number = |digits: &[u8]| {
            // Any digits before these are zeros.
            digits[digits.len().saturating_sub(I64_DIGITS)..]
                .iter()
                .fold(0i64, |sum, digit| sum.wrapping_mul(10).wrapping_add((digit & 0xF).into()))
        };
        Some(match self.token(Kind::Integer)? {
            [b'-', digits @ ..] => number(digits).wrapping_neg(),
            [b'+', digits @ ..] | digits => number(digits),
        })
    }

    /// A real or an integer.
    #[inline]
    pub fn number(self) -> Option<f64> {
        let token = self.token(Kind::Real).or_else(|| self.token(Kind::Integer))?;
        let read = || fast_float2::parse(token).ok();
        match token.len() < LONG {
            true => read(),
            false => self.chunk.long_values.numbers.get_or_insert_with(self.cell().offset(), read),
        }
    }

    /// Whether it is a real that is written without a sign.
    #[inline]
    pub fn is_unsigned(self) -> bool {
        matches!(self.token(Kind::Real), Some([b'0'..=b'9', ..]))
    }

    /// A string, decoded. It borrows unless it has escapes.
    #[inline(always)]
    pub fn string(self) -> Option<Cow<'d, str>> {
        let content = self.raw_string()?;
        Some(match self.cell().code() {
            Cell::ESCAPED_STRING | Cell::CANONICAL_STRING => strings::decode(content),
            _ => ascii(content).into(),
        })
    }

    /// The start of a string, for a message: all of it, or else hundreds of characters at least.
    pub fn string_start(self) -> Option<Cow<'d, str>> {
        const RAW_BYTES: usize = 4096;
        let content = self.raw_string()?;
        let cut = (RAW_BYTES..content.len()).take(4).find(|&at| content[at] & 0xC0 != 0x80);
        Some(strings::decode(&content[..cut.unwrap_or(content.len().min(RAW_BYTES + 4))]))
    }

    /// Raw text that is the same for all strings with this text. It rarely needs decoding, so it suits comparisons.
    #[inline]
    pub fn canonical_string(self) -> Option<Cow<'d, [u8]>> {
        Some(match self.cell().code() {
            Cell::ESCAPED_STRING => encode_string(&self.string()?).into_bytes().into(),
            _ => self.token(Kind::String)?.into(),
        })
    }

    /// The bytes between a string's quotes. There are no fewer than it has characters.
    #[inline]
    pub fn raw_string(self) -> Option<&'d [u8]> {
        self.delimited(Kind::String)
    }

    /// An enumeration item without its dots, in the letter case of the file.
    #[inline]
    pub fn item(self) -> Option<&'d [u8]> {
        match self.cell().code() {
            Cell::TRUE => Some(b"T"),
            Cell::FALSE => Some(b"F"),
            _ => self.delimited(Kind::Enumeration),
        }
    }

    /// Whether it is `.T.` or `.F.` It may miss one in a record with faults.
    #[inline]
    pub fn is_plain_boolean(self) -> bool {
        matches!(self.cell().code(), Cell::TRUE | Cell::FALSE)
    }

    /// The digits of a binary. The first is the number of unused bits in the second.
    pub fn binary(self) -> Option<&'d str> {
        self.delimited(Kind::Binary).map(ascii)
    }

    /// The number of bits in a binary.
    pub fn bit_length(self) -> Option<usize> {
        let (unused, digits) = self.delimited(Kind::Binary)?.split_first()?;
        Some((digits.len() * 4).saturating_sub(usize::from(unused & 3)))
    }

    /// The id that a reference names.
    #[inline]
    pub fn reference(self) -> Option<InstanceId> {
        self.cell().is(Kind::Reference).then(|| referenced_id(self.chunk, self.cell()))
    }

    /// Every id in this value, however deeply nested.
    #[inline]
    pub fn references(self) -> impl Iterator<Item = InstanceId> + 'd {
        self.alone().references()
    }

    /// An iterator over just this value.
    #[inline]
    pub fn alone(self) -> Values<'d> {
        Values::new(self.chunk, self.cells)
    }

    /// The members of a list.
    #[inline]
    pub fn members(self) -> Option<Values<'d>> {
        self.cell().is(Kind::List).then(|| Values::new(self.chunk, &self.cells[1..]))
    }

    /// The number of members of a list. Only a list of lists or typed values must be counted.
    #[inline]
    pub fn size(self) -> Option<usize> {
        match self.cell().code() == Kind::List as u8 {
            true => Some(self.cells.len() - 1),
            false => self.counted_size(),
        }
    }

    #[inline(never)]
    fn counted_size(self) -> Option<usize> {
        let count = || self.members().map(Iterator::count);
        match self.cells.len() < LONG {
            true => count(),
            false => self.chunk.long_values.sizes.get_or_insert_with(self.cell().offset(), count),
        }
    }

    /// The tag and the content of a typed value.
    #[inline]
    pub fn typed(self) -> Option<(Tag, Value<'d>)> {
        let tag = Tag(self.cell().payload() as u16);
        self.cell().is(Kind::Typed).then(|| (tag, Self { cells: &self.cells[1..], ..self }))
    }

    /// The keyword of a typed value, as written.
    pub fn keyword(self) -> Option<&'d str> {
        self.typed()?;
        let mut lexer = Lexer::new(self.chunk.text, self.cell().offset());
        lexer.next();
        Some(ascii(self.chunk.token(lexer.span())))
    }

    /// The offset of its first byte.
    #[inline]
    pub fn start(self) -> usize {
        self.chunk.start + self.cell().offset()
    }

    /// All of its text.
    pub fn span(self) -> Span {
        let start = self.cell().offset();
        self.chunk.in_file(match self.kind() {
            Kind::Reference | Kind::List | Kind::Typed => {
                self.chunk.long_values.span(start, || (start..self.lexed_end()).into())
            }
            _ => (start..start + self.cell().payload()).into(),
        })
    }

    /// Where the value ends, found by lexing it again. This is for the kinds whose cell holds no length.
    fn lexed_end(self) -> usize {
        let mut lexer = Lexer::new(self.chunk.text, self.cell().offset());
        let mut depth = 0;
        loop {
            match lexer.next() {
                Token::Open => depth += 1,
                Token::Close if depth > 1 => depth -= 1,
                Token::Id if depth == 0 => return lexer.end,
                Token::Close | Token::End => return lexer.end,
                _ => {}
            }
        }
    }

    /// Its text as written, but for any line break that splits a number or an enumeration item.
    pub fn raw_text(self) -> &'d [u8] {
        let Span { start, end } = self.span();
        let span = Span::from(start - self.chunk.start..end - self.chunk.start);
        match self.kind() {
            Kind::Typed => &self.chunk.text[span.range()],
            _ => self.chunk.token(span),
        }
    }
}
