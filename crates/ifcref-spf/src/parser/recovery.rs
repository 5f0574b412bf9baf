//! Names the cause of damage, and finds where reading can go on.

use super::{Break, Parser, keywords};
use crate::{
    Fault, FaultKind, Kind, Span,
    lexer::{Token, starts_with_word},
    tape::extent,
    whitespace::{is_line_break, is_space, skip_spaces},
};

impl Parser<'_, '_> {
    /// Finds the comma or parenthesis after the value at `first_cell`.
    pub(super) fn separator(&mut self, first_cell: usize) -> Result<Token, Break> {
        let value_end = self.lexer.end;
        match self.lexer.next() {
            separator @ (Token::Comma | Token::Close) => Ok(separator),
            token => self.no_separator(token, first_cell, value_end),
        }
    }

    #[cold]
    fn no_separator(
        &mut self,
        token: Token,
        first_cell: usize,
        value_end: usize,
    ) -> Result<Token, Break> {
        let (text, found) = (self.lexer.text, self.lexer.span());
        let value = self.chunk.cells[first_cell];
        let start = self.chunk.start + value.offset();
        let gap = &text[value_end..found.start];
        let is_word =
            !matches!(value.kind(), Kind::String | Kind::List | Kind::Typed | Kind::Unset);
        let begins_value = matches!(token, Token::Id | Token::Dollar | Token::String | Token::Open);
        let damage = match token {
            Token::Semicolon => return Err(Break(FaultKind::UnclosedList, found)),
            Token::UnclosedComment => return Err(Break(FaultKind::UnclosedComment, found)),
            Token::Equals if value.kind() == Kind::Reference => {
                Break(FaultKind::UnfinishedRecord, (start..start).into())
            }
            _ if begins_statement(text, found.start) => Break(FaultKind::UnfinishedRecord, found),
            _ if value.kind() == Kind::String && (gap.is_empty() || !begins_value) => {
                Break(FaultKind::StrayApostrophe, (start..value_end).into())
            }
            _ if is_word && !begins_value && gap.is_empty() => {
                self.chunk.cells.truncate(first_cell);
                self.garbled(start, token)?;
                return Ok(self.lexer.next());
            }

            _ => return Err(Break(FaultKind::MissingComma, found)),
        };
        self.chunk.cells.truncate(first_cell);
        Err(damage)
    }

    /// Passes over text that is no value, if it ends where a value would.
    #[cold]
    pub(super) fn garbled(&mut self, start: usize, token: Token) -> Result<(), Break> {
        let rest = &self.lexer.text[start..];
        let mut length = rest.iter().take_while(|byte| !b",();'=\r\n".contains(byte)).count();
        let is_nan = is_not_a_number(rest[..length].trim_ascii_end());
        // Microsoft's C library prints `-nan(ind)`.
        if let Some(suffix) = ["(ind)", "(snan)"]
            .iter()
            .find(|suffix| is_nan && starts_with_word(&rest[length..], suffix))
        {
            length += suffix.len();
        }
        let span = Span::from(start..start + length);
        let cause = match (token, skip_spaces(&rest[length..])) {
            (Token::UnclosedString, _) => FaultKind::UnclosedString,
            (Token::UnclosedComment, _) => FaultKind::UnclosedComment,
            (_, [b',' | b')', ..]) => {
                (self.lexer.start, self.lexer.end) = (span.start, span.end);
                self.unreadable(match length {
                    0 => FaultKind::EmptyValue,
                    _ if is_nan => FaultKind::NotANumber,
                    _ => FaultKind::BadValue,
                });
                return Ok(());
            }
            _ if next_statement(self.lexer.text, start) <= span.end + 2 => {
                FaultKind::UnfinishedRecord
            }
            (_, [b';', ..]) => FaultKind::UnclosedList,
            (_, [b'\'', ..]) => FaultKind::StrayApostrophe,

            _ => FaultKind::BadValue,
        };
        Err(Break(cause, (start..span.end.max(start + 1).min(self.lexer.text.len())).into()))
    }

    /// Finds the semicolon after a record.
    pub(super) fn end_of_record(&mut self) -> Result<(), Break> {
        let close = self.lexer.span();
        if self.lexer.next() == Token::Semicolon {
            return Ok(());
        }
        if !begins_statement(self.lexer.text, self.lexer.start) {
            return Err(Break(FaultKind::TextAfterRecord, self.lexer.span()));
        }
        self.lexer.end = close.end;
        self.note_fault(FaultKind::MissingSemicolon, close);
        Ok(())
    }

    /// Moves to the statement after a broken record, and returns the fault to report.
    #[cold]
    pub(super) fn recover(
        &mut self,
        Break(kind, span): Break,
        start: usize,
        first_cell: usize,
    ) -> (FaultKind, Span) {
        let text = self.lexer.text;
        let string = self.last_string;
        // A string that swallowed the next record lacks its closing quote, whatever broke after it.
        let swallowed =
            (string.start > start).then(|| next_statement(&text[..string.end], string.start + 1));
        let (kind, span, resume) = match swallowed.filter(|&next| next < string.end) {
            Some(next) => {
                self.drop_values_from(string.start, first_cell);
                (FaultKind::UnclosedString, string, next)
            }
            None if span.start > start && begins_statement(text, span.start) => {
                (kind, span, span.start)
            }
            None => (kind, span, next_statement(text, span.start + 1)),
        };
        self.lexer.end = resume;
        let last_text = start + text[start..resume].trim_ascii_end().len();
        match kind {
            _ if resume == text.len() && kind != FaultKind::TooDeep => {
                (FaultKind::Truncated, (last_text - 1..last_text).into())
            }
            FaultKind::UnfinishedRecord => (kind, (last_text - 1..last_text).into()),
            _ => (kind, (span.start.min(last_text - 1)..span.end.min(last_text)).into()),
        }
    }

    /// Drops each value of the current record that reaches `offset`.
    fn drop_values_from(&mut self, offset: usize, first_cell: usize) {
        let cells = &mut self.chunk.cells;
        let mut kept = first_cell;
        while kept < cells.len() {
            let next = kept + extent(&cells[kept..]);
            if self.chunk.start + cells[next - 1].offset() >= offset {
                break;
            }
            kept = next;
        }
        cells.truncate(kept);
    }

    #[cold]
    pub(super) fn stray_text(&mut self, start: usize) {
        let line =
            self.lexer.text[start..].iter().take(80).take_while(|byte| !b"\r\n".contains(byte));
        self.skip_damage(FaultKind::StrayText, (start..start + line.count()).into());
    }

    /// Reports damage outside any record, and moves to the next statement.
    #[cold]
    pub(super) fn skip_damage(&mut self, kind: FaultKind, span: Span) {
        self.first_fault = None;
        self.lexer.end = next_statement(self.lexer.text, span.start + 1);
        let kind =
            if self.lexer.end == self.lexer.text.len() { FaultKind::Truncated } else { kind };
        let span = (span.start..span.end.min(self.lexer.end)).into();
        self.chunk.faults.push(Fault { kind, span, in_record: false });
    }
}

/// Knows what C, C++, .NET, Java and Python print for a real that is not finite.
fn is_not_a_number(word: &[u8]) -> bool {
    let word = String::from_utf8_lossy(word).to_ascii_lowercase();
    let word = word.trim_start_matches(['+', '-']).trim_end_matches(['.', '0']);
    matches!(word, "nan" | "nanq" | "qnan" | "snan" | "inf" | "infinity" | "∞")
        || word.starts_with("1.#")
}

/// The first place from `from` on that looks like the start of a statement, or else the end of the text.
///
/// Quotes are not heeded, as they cannot be trusted after damage.
pub(crate) fn next_statement(text: &[u8], from: usize) -> usize {
    let mut may_begin = false;
    for at in from.saturating_sub(1)..text.len() {
        if may_begin
            && !is_space(text[at])
            && (begins_statement(text, at) || text[at..].starts_with(b"/*"))
        {
            return at;
        }
        may_begin = matches!(text[at], b';' | b'\n' | b'\r') || may_begin && is_space(text[at]);
    }
    text.len()
}

fn begins_statement(text: &[u8], at: usize) -> bool {
    let Some(id) = text[at..].strip_prefix(b"#") else {
        return keywords::begins_line_of_its_own(text, at);
    };
    let (digits, rest) = id.split_at(
        id.iter().take_while(|&&byte| byte.is_ascii_digit() || is_line_break(byte)).count(),
    );
    digits.iter().any(u8::is_ascii_digit) && skip_spaces(rest).starts_with(b"=")
}
