//! The view of one record.

use memchr::memchr;

use crate::{
    Condition, InstanceId, Span, Tag, Value, Values,
    lexer::{Lexer, Token},
    parser::next_statement,
    tape::{Chunk, Entry, extent},
    value::ascii,
};

/// A header entity or an instance, as the file has it.
#[derive(Clone, Copy)]
pub struct Record<'d> {
    pub(crate) chunk: &'d Chunk<'d>,
    pub(crate) entry: &'d Entry,
}

impl<'d> Record<'d> {
    /// Its id; zero for a header entity.
    #[inline]
    pub fn id(self) -> InstanceId {
        self.chunk.id_of(self.entry)
    }

    /// The tag of its keyword.
    #[inline]
    pub fn tag(self) -> Tag {
        self.entry.tag
    }

    /// How much of it could be read.
    #[inline]
    pub fn condition(self) -> Condition {
        self.entry.condition
    }

    /// The number of its values, up to 255.
    #[inline]
    pub fn arity(self) -> usize {
        self.entry.arity.into()
    }

    /// The number of its values and of all their members.
    #[inline]
    pub fn total_values(self) -> usize {
        self.entry.cell_count as usize
    }

    /// Its values, in order.
    #[inline]
    pub fn values(self) -> Values<'d> {
        Values::new(
            self.chunk,
            &self.chunk.cells[self.entry.first_cell as usize..][..self.entry.cell_count as usize],
        )
    }

    /// The value at `position`.
    #[inline(always)]
    pub fn value(self, position: usize) -> Option<Value<'d>> {
        let mut cells = self.values().cells;
        if cells.len() == self.arity() {
            return Some(Value::new(self.chunk, cells.get(position..position + 1)?));
        }
        for _ in 0..position {
            cells.first()?;
            cells = &cells[extent(cells)..];
        }
        Values::new(self.chunk, cells).next()
    }

    /// Like [`values`](Self::values), but a complex instance gives the values of each of its parts in turn.
    pub fn parameters(self) -> impl Iterator<Item = Value<'d>> + Clone {
        let is_complex = self.condition() == Condition::Complex;
        self.values().flat_map(move |value| {
            let of_part = value.typed().filter(|_| is_complex).and_then(|(_, list)| list.members());
            of_part.unwrap_or_else(|| value.alone())
        })
    }

    /// The value that begins at `offset`, however deeply it is nested.
    pub fn value_at(self, offset: usize) -> Option<Value<'d>> {
        let (cells, offset) = (self.values().cells, offset.checked_sub(self.chunk.start)?);
        let place = cells.binary_search_by_key(&offset, |cell| cell.offset()).ok()?;
        Values::new(self.chunk, &cells[place..]).next()
    }

    /// The offset of its first byte.
    #[inline]
    pub fn start(self) -> usize {
        self.chunk.start + self.entry.offset as usize
    }

    fn lexer(self) -> Lexer<'d> {
        Lexer::new(self.chunk.text, self.entry.offset as usize)
    }

    /// Where its id and keyword are.
    pub fn head(self) -> Span {
        (self.start()..self.chunk.start + self.keyword_span().end).into()
    }

    /// Its keyword as written; empty for a complex instance.
    pub fn keyword(self) -> &'d str {
        ascii(self.raw_keyword())
    }

    /// The bytes of its [keyword](Self::keyword), which are quick to get however many they are.
    pub fn raw_keyword(self) -> &'d [u8] {
        self.chunk.token(self.keyword_span())
    }

    /// The keyword's span, counted from the start of the chunk. Without a keyword, it is the empty span after the id.
    fn keyword_span(self) -> Span {
        self.chunk.long_values.span(self.entry.offset as usize, || {
            self.keyword_token().unwrap_or_else(|| {
                let mut id = self.lexer();
                id.next();
                (id.end..id.end).into()
            })
        })
    }

    fn keyword_token(self) -> Option<Span> {
        // The search is bounded, in case an unclosed comment follows the id.
        let mut lexer = self.lexer();
        let first_value = self.values().cells.first().map(|cell| cell.offset());
        lexer.text = &lexer.text[..first_value.unwrap_or(lexer.start + 1024).min(lexer.text.len())];
        let mut tokens = std::iter::repeat_with(|| lexer.next()).take(3);
        let token = tokens.find(|token| !matches!(token, Token::Id | Token::Equals));
        matches!(token, Some(Token::Keyword | Token::LooseKeyword)).then_some(lexer.span())
    }

    /// All of its text, with the semicolon. This takes time in proportion to its length.
    pub fn span(self) -> Span {
        let mut lexer = self.lexer();
        if self.condition() == Condition::Elsewhere {
            // Its address stands between `<` and `>`, and may hold anything that looks like a token.
            let address_end = memchr(b'>', &lexer.text[lexer.start..]);
            lexer.end += address_end.unwrap_or(0);
        } else if !matches!(
            self.condition(),
            Condition::Sound | Condition::Complex | Condition::Skimmed
        ) {
            let last = self.values().cells.last().map_or(lexer.start, |cell| cell.offset());
            let text = &self.chunk.text[..next_statement(self.chunk.text, last + 1)];
            return self.chunk.in_file((lexer.start..text.trim_ascii_end().len()).into());
        }
        while !matches!(lexer.next(), Token::Semicolon | Token::End) {}
        (self.start()..self.chunk.start + lexer.end).into()
    }
}
