//! The values within a record.

use super::{Break, Parser};
use crate::{Deviation, Fault, FaultKind, InstanceId, Kind, lexer::Token, limits, tape::Cell};

/// Shorter numbers cannot overflow, unless their exponent has three digits.
pub(super) const SAFE_INTEGER_LENGTH: usize = 18;
pub(super) const SAFE_REAL_LENGTH: usize = 200;

impl Parser<'_, '_> {
    /// Reads values up to and including the parenthesis that closes them, and returns their number.
    pub(super) fn members(&mut self, depth: usize) -> Result<usize, Break> {
        let mut count = 0;
        loop {
            let (first_cell, token) = (self.chunk.cells.len(), self.lexer.next());
            if token == Token::Close && count == 0 {
                return Ok(0);
            }
            self.value(token, depth).inspect_err(|_| self.chunk.cells.truncate(first_cell))?;
            count += 1;
            if self.separator(first_cell)? == Token::Close {
                return Ok(count);
            }
        }
    }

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
        let word = self.lexer.word();
        let text = str::from_utf8(&word).unwrap_or_default();
        let is_finite = || text.parse().is_ok_and(f64::is_finite);
        let (kind, deviation) = match token {
            Token::Binary => (Kind::Binary, None),
            Token::LooseBinary => (Kind::Binary, Some(Deviation::LowerCase)),
            Token::LooseEnumeration => (Kind::Enumeration, Some(Deviation::LowerCase)),
            Token::Integer if text.parse::<i64>().is_ok() => (Kind::Integer, None),
            Token::Real | Token::ExtremeReal if is_finite() => (Kind::Real, None),
            Token::LooseReal if is_finite() => (Kind::Real, Some(Deviation::LooseReal)),
            Token::Integer | Token::Real | Token::ExtremeReal | Token::LooseReal => {
                self.unreadable(FaultKind::NumberTooLarge);
                return Ok(());
            }
            Token::ValueName | Token::Constant => {
                self.name(if token == Token::Constant {
                    FaultKind::Constant
                } else {
                    FaultKind::UndefinedValueName
                });
                return Ok(());
            }
            _ => return self.garbled(self.lexer.start, token),
        };
        deviation.inspect(|&deviation| self.note(deviation));
        self.push_token(kind);
        Ok(())
    }

    /// A name that stands for a value. Only the whole file shows whether it is allowed, so the record stays sound.
    fn name(&mut self, cause: FaultKind) {
        if self.in_header {
            return self.unreadable(FaultKind::BadValue);
        }
        // A record gets one fault for each of the two kinds of name, however many it has.
        let mut own =
            self.chunk.faults.iter().rev().take_while(|fault| fault.span.start > self.record_start);
        if own.all(|fault| fault.kind != cause) {
            self.chunk.faults.push(Fault { kind: cause, span: self.lexer.span(), in_record: true });
        }
        self.push_token(Kind::Unreadable);
    }

    fn push_token(&mut self, kind: Kind) {
        self.keep_if_split();
        self.push(kind as u8, self.lexer.end - self.lexer.start);
    }

    /// Adds an unreadable value in place of the current token.
    #[cold]
    pub(super) fn unreadable(&mut self, cause: FaultKind) {
        self.note_fault(cause, self.lexer.span());
        self.push_token(Kind::Unreadable);
    }

    fn reference(&mut self) {
        match InstanceId::from_token(&self.lexer.word()) {
            Some(InstanceId(id)) => {
                self.push(Kind::Reference as u8, id.min(Cell::MAX as u64) as usize)
            }
            None => self.unreadable(FaultKind::BadId),
        }
    }

    fn string(&mut self) {
        self.last_string = self.lexer.span();
        let quirks = self.lexer.quirks;
        self.push(Cell::code_of_string(quirks), self.lexer.end - self.lexer.start);
        let (span, is_ascii) = (self.lexer.span(), self.lexer.slice().is_ascii());
        for deviation in quirks.deviations() {
            self.chunk.deviations.note_string(deviation, span, is_ascii, quirks.is_ambiguous());
        }
        if quirks.has_bad_escape() {
            self.note_fault(FaultKind::BadEscape, self.lexer.span());
        }
    }

    /// Reads a list whose opening parenthesis is the current token.
    pub(super) fn list(&mut self, depth: usize) -> Result<(), Break> {
        let head = self.chunk.cells.len();
        self.push(Kind::List as u8, 0);
        let count = self.nested_members(depth)?;
        let inside = self.chunk.cells.len() - head - 1;
        self.chunk.cells[head] = Cell::list(self.chunk.cells[head].offset(), count, inside);
        Ok(())
    }

    fn nested_members(&mut self, depth: usize) -> Result<usize, Break> {
        match depth < limits::NESTING_DEPTH {
            true => self.members(depth + 1),
            false => Err(Break(FaultKind::TooDeep, self.lexer.span())),
        }
    }

    fn typed(&mut self, keyword: Token, depth: usize) -> Result<(), Break> {
        let (head, start) = (self.chunk.cells.len(), self.lexer.start);
        let is_typed = self.lexer.peek() == Token::Open;
        if !is_typed || self.lexer.word().eq_ignore_ascii_case(b"nan") {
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
            self.note_fault(cause, self.lexer.span());
            self.push(Kind::Unreadable as u8, self.lexer.end - start);
        }
        Ok(())
    }
}
