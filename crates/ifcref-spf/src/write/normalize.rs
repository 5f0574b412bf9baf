//! Normalizes tolerated tokens, in place or in a file laid out anew.

use std::borrow::Cow;

use super::{Edits, WriteError, parameter::strict_real};
use crate::{
    Deviation, Document, Span, encode_string,
    lexer::{Lexer, Token},
    strings,
    whitespace::{is_line_break, joined},
};

/// A token, or a whole edition 3 section.
struct Piece<'d> {
    token: Token,
    span: Span,
    text: &'d [u8],
    is_split: bool,
    deviations: Vec<Deviation>,
}

impl<'d> Piece<'d> {
    /// Whether its strict form is made from its decoded text.
    fn needs_decoding(&self) -> bool {
        self.token == Token::String
            && (!self.deviations.is_empty() || self.text.iter().any(|&byte| is_line_break(byte)))
    }

    fn strict(&self) -> Cow<'d, [u8]> {
        let word =
            || if self.is_split { joined(self.text).into() } else { Cow::Borrowed(self.text) };
        match self.token {
            _ if self.needs_decoding() => {
                encode_string(&strings::decode(&self.text[1..self.text.len() - 1]))
                    .into_bytes()
                    .into()
            }
            _ if self.deviations.is_empty() => word(),
            Token::LooseReal => strict_real(&String::from_utf8_lossy(&word())).into_bytes().into(),
            Token::Semicolon if self.deviations == [Deviation::LowerCase] => {
                let (keyword, rest) = self.text.split_at(
                    self.text.iter().take_while(|byte| byte.is_ascii_alphabetic()).count(),
                );
                [&keyword.to_ascii_uppercase(), rest].concat().into()
            }
            Token::Semicolon | Token::Unknown => Cow::Borrowed(&[]),
            _ => word().to_ascii_uppercase().into(),
        }
    }
}

/// Every token of a sound document, with spaces and comments.
fn pieces<'d>(document: &'d Document) -> impl Iterator<Item = Piece<'d>> {
    let mut lexer = Lexer::new(document.text(), document.source().first_byte());
    let mut sections = document.skipped_sections().map(|(_, span)| span).peekable();
    let (mut is_between_statements, allows_raw_unicode) = (true, document.allows_raw_unicode());
    std::iter::from_fn(move || {
        let mut token = lexer.next_with_trivia();
        let mut deviations = match token {
            Token::End => return None,
            Token::String if !lexer.quirks.is_strict() => lexer
                .quirks
                .deviations()
                .filter(|&deviation| !(allows_raw_unicode && deviation == Deviation::RawUnicode))
                .collect(),
            Token::LooseReal => vec![Deviation::LooseReal],
            Token::LooseKeyword | Token::LooseEnumeration | Token::LooseBinary => {
                vec![Deviation::LowerCase]
            }
            Token::Semicolon if is_between_statements => vec![Deviation::ExtraSemicolon],
            Token::Unknown if is_between_statements => vec![Deviation::Padding],
            _ => Vec::new(),
        };
        let mut is_split = lexer.is_split();
        if let Some(section) = sections.next_if(|section| section.start == lexer.start) {
            (token, lexer.end, is_split) = (Token::Semicolon, section.end, false);
            // Its keyword may be in lower case; the rest is not ours to judge.
            deviations.retain(|&deviation| deviation == Deviation::LowerCase);
        }
        if !matches!(token, Token::Space | Token::Comment | Token::Unknown) {
            is_between_statements = token == Token::Semicolon;
        }
        Some(Piece { token, span: lexer.span(), text: lexer.slice(), is_split, deviations })
    })
}

impl Edits {
    /// Normalizes each token that has one of the `deviations` and whose meaning is certain, and nothing else.
    pub fn fixing(document: &Document, deviations: &[Deviation]) -> Self {
        let mut edits = Self { as_utf8: deviations.contains(&Deviation::Utf16), ..Self::default() };
        if edits.as_utf8 || deviations.contains(&Deviation::ByteOrderMark) {
            edits.replace((0..document.source().first_byte()).into(), "");
        }
        for piece in pieces(document).take_while(|_| !deviations.is_empty() && document.is_sound())
        {
            if piece.deviations.iter().any(|deviation| deviations.contains(deviation))
                && document.ensure_certain(piece.span).is_ok()
            {
                edits.replace(piece.span, piece.strict());
            }
        }
        edits
    }
}

/// The text of a sound document, one statement a line, with its comments. Lines end in CRLF if its first does, and else in LF.
pub(super) fn formatted(
    document: &Document,
    edits: &Edits,
    left_out: &[Span],
) -> Result<Vec<u8>, WriteError> {
    let mut splices = edits.iter().peekable();
    let line_end = if document.line_end() == "\r\n" { "\r\n" } else { "\n" }.as_bytes();
    let mut out = Vec::with_capacity(document.text().len());
    // `is_whole`: the current line holds a finished statement or a comment of its own.
    let (mut is_whole, mut saw_line_break) = (false, false);
    for piece in pieces(document).filter(|piece| left_out.binary_search(&piece.span).is_err()) {
        if piece.needs_decoding() {
            document.ensure_certain(piece.span)?;
        }
        while splices.next_if(|(span, _)| span.start < piece.span.start).is_some() {}
        let text = splices
            .next_if(|(span, _)| *span == piece.span)
            .map_or_else(|| piece.strict(), |(_, text)| text.into());
        if piece.token == Token::Space || text.is_empty() {
            saw_line_break |= text.iter().any(|byte| matches!(byte, b'\r' | b'\n'));
            continue;
        }
        let is_comment = piece.token == Token::Comment;
        if is_whole {
            out.extend(if is_comment && !saw_line_break { b" " } else { line_end });
        }
        is_whole = piece.token == Token::Semicolon || is_comment && (is_whole || out.is_empty());
        saw_line_break = false;
        match is_comment || piece.token == Token::Semicolon {
            true => push_lines(&text, line_end, &mut out),
            false => out.extend_from_slice(&text),
        }
    }
    out.extend(line_end);
    Ok(out)
}

pub(super) fn push_lines(text: &[u8], line_end: &[u8], out: &mut Vec<u8>) {
    for (at, &byte) in text.iter().enumerate() {
        match byte {
            b'\r' if text.get(at + 1) == Some(&b'\n') => {}
            b'\r' | b'\n' => out.extend(line_end),
            _ => out.push(byte),
        }
    }
}
