//! The values within a record.

use super::{Break, Parser, shortcuts};
use crate::{
    FaultKind, Habit, InstanceId, Kind, lexer::Token, limits, strings::Quirks, tape::Cell,
};

/// Shorter numbers cannot overflow, unless their exponent has three digits.
pub(super) const SAFE_INTEGER_LENGTH: usize = 18;
const SAFE_REAL_LENGTH: usize = 200;

impl Parser<'_, '_> {
    /// Reads values up to and including the parenthesis that closes them, and returns their number.
    pub(super) fn members(&mut self, depth: usize) -> Result<usize, Break> {
        let (text, base) = (self.lexer.text, self.chunk.start);
        // The place is kept here, and handed to the lexer only when that is needed.
        let (mut at, mut count) = (self.lexer.end, 0);
        loop {
            let (first_cell, rest) = (self.chunk.cells.len(), &text[at..]);
            if let Some((cell, length)) = shortcuts::plain_value(rest, at - base) {
                self.chunk.cells.push(cell);
                at += length;
            } else if let Some(length) =
                shortcuts::plain_list(rest, at - base, &mut self.chunk.cells)
                    .filter(|_| depth < limits::NESTING_DEPTH)
            {
                at += length;
            } else {
                self.chunk.cells.truncate(first_cell);
                self.lexer.end = at;
                let token = self.lexer.next_value();
                if token == Token::Close && count == 0 {
                    return Ok(0);
                }
                self.value(token, depth).inspect_err(|_| self.chunk.cells.truncate(first_cell))?;
                at = self.lexer.end;
            }
            count += 1;
            if text.get(at) == Some(&b',') {
                at += 1;
                continue;
            }
            self.lexer.end = at;
            if self.lexer.eat(b')') || self.late_separator(first_cell)? == Token::Close {
                return Ok(count);
            }
            at = self.lexer.end;
        }
    }

    #[inline(always)]
    fn value(&mut self, token: Token, depth: usize) -> Result<(), Break> {
        let length = self.lexer.end - self.lexer.start;
        match token {
            Token::Id => self.reference(),
            Token::Real if length <= SAFE_REAL_LENGTH => self.push_token(Kind::Real),
            Token::Integer if length <= SAFE_INTEGER_LENGTH => self.push_token(Kind::Integer),
            Token::String => self.string(),
            Token::Enumeration => self.push_token(Kind::Enumeration),
            Token::Dollar => self.push_token(Kind::Unset),
            Token::Star => self.push_token(Kind::Derived),
            Token::Open => return self.list(depth),
            Token::Keyword | Token::LooseKeyword => return self.typed(token, depth),
            _ => return self.rare_value(token),
        }
        Ok(())
    }

    #[cold]
    fn rare_value(&mut self, token: Token) -> Result<(), Break> {
        let spelling = str::from_utf8(self.lexer.slice()).unwrap_or_default();
        let is_finite = || spelling.parse().is_ok_and(f64::is_finite);
        let (kind, habit) = match token {
            Token::Binary => (Kind::Binary, None),
            Token::LooseBinary => (Kind::Binary, Some(Habit::LowerCase)),
            Token::LooseEnumeration => (Kind::Enumeration, Some(Habit::LowerCase)),
            Token::Integer if spelling.parse::<i64>().is_ok() => (Kind::Integer, None),
            Token::Real | Token::ExtremeReal if is_finite() => (Kind::Real, None),
            Token::LooseReal if is_finite() => (Kind::Real, Some(Habit::LooseReal)),
            Token::Integer | Token::Real | Token::ExtremeReal | Token::LooseReal => {
                self.unreadable(FaultKind::NumberTooLarge);
                return Ok(());
            }
            Token::ValueName => {
                self.unreadable(FaultKind::UndefinedValueName);
                return Ok(());
            }
            _ => return self.garbled(self.lexer.start, token),
        };
        habit.inspect(|&habit| self.note(habit));
        self.push_token(kind);
        Ok(())
    }

    #[inline(always)]
    fn push_token(&mut self, kind: Kind) {
        self.push(kind as u8, self.lexer.end - self.lexer.start);
    }

    /// Stands in for the current token.
    #[cold]
    pub(super) fn unreadable(&mut self, cause: FaultKind) {
        self.blemish(cause, self.lexer.span());
        self.push_token(Kind::Unreadable);
    }

    #[inline]
    fn reference(&mut self) {
        match InstanceId::from_token(self.lexer.slice()) {
            Some(InstanceId(id)) => {
                self.push(Kind::Reference as u8, id.min(Cell::MAX as u64) as usize)
            }
            None => self.unreadable(FaultKind::BadId),
        }
    }

    #[inline(always)]
    fn string(&mut self) {
        self.last_string = self.lexer.span();
        let quirks = self.lexer.quirks;
        if quirks == Quirks::NONE {
            return self.push_token(Kind::String);
        }
        let code =
            if quirks == Quirks::CANONICAL { Cell::CANONICAL_STRING } else { Cell::ESCAPED_STRING };
        self.push(code, self.lexer.end - self.lexer.start);
        if quirks.is_strict() {
            return;
        }
        quirks.habits().for_each(|habit| self.note(habit));
        if quirks.has_bad_escape() {
            self.blemish(FaultKind::BadEscape, self.lexer.span());
        }
    }

    /// Reads a list whose opening parenthesis is the current token.
    #[inline(always)]
    pub(super) fn list(&mut self, depth: usize) -> Result<(), Break> {
        let head = self.chunk.cells.len();
        self.push(Kind::List as u8, 0);
        let count = self.nested_members(depth)?;
        let inside = self.chunk.cells.len() - head - 1;
        let code = if inside == count { Kind::List as u8 } else { Cell::NESTED_LIST };
        self.chunk.cells[head] = Cell::new(code, self.chunk.cells[head].offset(), inside);
        Ok(())
    }

    #[inline(always)]
    fn nested_members(&mut self, depth: usize) -> Result<usize, Break> {
        match depth < limits::NESTING_DEPTH {
            true => self.members(depth + 1),
            false => Err(Break(FaultKind::TooDeep, self.lexer.span())),
        }
    }

    fn typed(&mut self, keyword: Token, depth: usize) -> Result<(), Break> {
        let (head, start) = (self.chunk.cells.len(), self.lexer.start);
        let is_typed =
            self.lexer.text.get(self.lexer.end) == Some(&b'(') || self.lexer.peek() == Token::Open;
        if !is_typed || self.lexer.slice().eq_ignore_ascii_case(b"nan") {
            return self.garbled(start, keyword);
        }
        let tag = self.tag(keyword);
        self.push(Kind::Typed as u8, tag.0.into());
        self.expect_open()?;
        if self.nested_members(depth)? != 1 {
            let cause = match self.chunk.cells[head + 1..] {
                [whole, fraction]
                    if whole.kind() == Kind::Integer
                        && matches!(fraction.kind(), Kind::Integer | Kind::Real) =>
                {
                    FaultKind::DecimalComma
                }
                _ => FaultKind::TypedValueCount,
            };
            self.chunk.cells.truncate(head);
            self.lexer.start = start;
            self.unreadable(cause);
        }
        Ok(())
    }
}
