//! Tokens, as spans of the text.

use std::{borrow::Cow, sync::OnceLock};

use logos::Logos;
use memchr::memchr_iter;

use crate::{
    Span,
    strings::{self, Quirks},
    whitespace,
    whitespace::skip_spaces,
};

/// `Loose` tokens are those that the standard forbids, but whose meaning is certain.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
pub(crate) enum Token {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("=")]
    Equals,
    #[token("$")]
    Dollar,
    #[token("*")]
    Star,
    #[regex("#[0-9]+")]
    Id,
    /// A value that the REFERENCE section defines.
    #[regex("@[0-9]+")]
    ValueName,
    /// The name of one of the schema's constants, which edition 3 allows.
    #[regex("[#@][A-Z_][0-9A-Z_]*")]
    Constant,
    #[regex("[+-]?[0-9]+")]
    Integer,
    #[regex(r"[+-]?[0-9]+\.[0-9]*(E[+-]?[0-9]{1,2})?")]
    Real,
    /// Its exponent may put it out of range.
    #[regex(r"[+-]?[0-9]+\.[0-9]*E[+-]?[0-9]{3,}")]
    ExtremeReal,
    #[regex(r"[+-]?([0-9]+[eE][+-]?[0-9]+|[0-9]+\.[0-9]*e[+-]?[0-9]+|\.[0-9]+([eE][+-]?[0-9]+)?)")]
    LooseReal,
    #[regex("!?[A-Z_][A-Z0-9_]*", priority = 3)]
    Keyword,
    #[regex("!?[A-Za-z_][A-Za-z0-9_]*", priority = 2)]
    LooseKeyword,
    #[regex(r"\.[A-Z_][A-Z0-9_]*\.", priority = 7)]
    Enumeration,
    #[regex(r"\.[A-Za-z_][A-Za-z0-9_]*\.", priority = 6)]
    LooseEnumeration,
    #[regex(r#""(0|[0-3][0-9A-F]+)""#, priority = 9)]
    Binary,
    #[regex(r#""[0-3][0-9A-Fa-f]+""#, priority = 8)]
    LooseBinary,
    /// The pattern finds only the start of a string or comment; vectorised search finds the end.
    #[token("'")]
    String,
    #[regex(r"/[\r\n]*\*")]
    Comment,
    /// The print directives `\N\` and `\F\` count as space.
    #[regex(r"[ \t\r\n\x0B\x0C]+")]
    #[regex(r"\\[\r\n]*[NF][\r\n]*\\")]
    Space,
    UnclosedString,
    UnclosedComment,
    Unknown,
    End,
}

impl Token {
    /// Whether it may be only the start of a name or number that a line break splits.
    fn may_go_on(self) -> bool {
        use Token::*;
        !matches!(self, Open | Close | Comma | Semicolon | Equals | Dollar | Star | Space | End)
    }
}

/// After a line of stars, a line that begins `/*` is a part of a banner, unless that star is a value.
fn is_in_banner(after_slash: &[u8]) -> bool {
    after_slash
        .strip_prefix(b"*")
        .is_some_and(|rest| !matches!(skip_spaces(rest), [b',' | b')' | b'/', ..]))
}

/// The place of each slash that closes a comment, from `from` on.
fn closing_slashes(text: &[u8], from: usize, to: usize) -> impl Iterator<Item = usize> {
    memchr_iter(b'/', &text[from..to]).map(move |at| from + at).filter(move |&slash| {
        match text[from..slash] {
            [.., b'*'] => true,
            _ => {
                whitespace::without_last_breaks(&text[from..slash]).ends_with(b"*")
                    && !is_in_banner(&text[slash + 1..])
            }
        }
    })
}

/// Finds where comments end, in linear time even if a file opens one on every line.
#[derive(Default)]
pub(crate) struct CommentEnds(OnceLock<Vec<usize>>);

impl CommentEnds {
    const NEARBY: usize = 1024;

    fn next(&self, text: &[u8], from: usize) -> Option<usize> {
        closing_slashes(text, from, text.len().min(from + Self::NEARBY)).next().or_else(|| {
            let all = self.0.get_or_init(|| closing_slashes(text, 0, text.len()).collect());
            all.get(all.partition_point(|&at| at < from + Self::NEARBY)).copied()
        })
    }
}

#[derive(Clone)]
pub(crate) struct Lexer<'s> {
    pub(crate) text: &'s [u8],
    /// Where the current token starts.
    pub(crate) start: usize,
    /// Where it ends, and the next one is looked for.
    pub(crate) end: usize,
    /// What the latest string holds besides plain text.
    pub(crate) quirks: Quirks,
    /// Where the latest token begins that a line break splits.
    split_at: Option<usize>,
    /// The latest word that turned out not to be a split token. Looking at it only once keeps lexing linear.
    unsplit: Span,
    comment_ends: Option<&'s CommentEnds>,
}

impl<'s> Lexer<'s> {
    pub(crate) fn new(text: &'s [u8], at: usize) -> Self {
        Self {
            text,
            start: at,
            end: at,
            quirks: Quirks::NONE,
            split_at: None,
            unsplit: Span::default(),
            comment_ends: None,
        }
    }

    /// For text that may have many unclosed comments.
    pub(crate) fn sharing(self, comment_ends: &'s CommentEnds) -> Self {
        Self { comment_ends: Some(comment_ends), ..self }
    }

    #[inline]
    pub(crate) fn span(&self) -> Span {
        (self.start..self.end).into()
    }

    #[inline]
    pub(crate) fn slice(&self) -> &'s [u8] {
        &self.text[self.start..self.end]
    }

    /// Whether a line break splits the current name or number.
    #[inline]
    pub(crate) fn is_split(&self) -> bool {
        self.split_at == Some(self.start)
    }

    /// The current name or number, without any line breaks in it.
    #[inline]
    pub(crate) fn word(&self) -> Cow<'s, [u8]> {
        if self.is_split() { whitespace::joined(self.slice()).into() } else { self.slice().into() }
    }

    /// The next token that is not a space or a comment.
    #[inline]
    pub(crate) fn next(&mut self) -> Token {
        loop {
            match self.next_with_trivia() {
                Token::Space | Token::Comment => {}
                token => return token,
            }
        }
    }

    pub(crate) fn peek(&self) -> Token {
        self.clone().next()
    }

    /// Consumes `byte` if it is the very next one, which is much cheaper than lexing it.
    #[inline]
    pub(crate) fn eat(&mut self, byte: u8) -> bool {
        let found = self.text.get(self.end) == Some(&byte);
        if found {
            self.start = self.end;
            self.end += 1;
        }
        found
    }

    #[inline]
    pub(crate) fn next_with_trivia(&mut self) -> Token {
        self.start = self.end;
        let mut lexer = Token::lexer(&self.text[self.start..]);
        let token = lexer.next().map_or(Token::End, |token| token.unwrap_or(Token::Unknown));
        self.end += lexer.span().end;
        match token {
            Token::String => self.finish_string(),
            Token::Comment => self.finish_comment(),
            _ if token.may_go_on()
                && self.text.get(self.end).is_some_and(|&next| whitespace::may_continue(next)) =>
            {
                self.across_line_breaks().unwrap_or(token)
            }
            _ => token,
        }
    }

    /// Extends the current token over line breaks, if what stands around them is just one token.
    #[cold]
    fn across_line_breaks(&mut self) -> Option<Token> {
        if self.unsplit.range().contains(&self.start) {
            return None;
        }
        self.unsplit = (self.start..whitespace::end_of_word(self.text, self.start)).into();
        let written = &self.text[self.unsplit.range()];
        let word = whitespace::joined(written);
        let mut lexer = Token::lexer(&word);
        let token = lexer
            .next()?
            .ok()
            .filter(|_| lexer.span().end == word.len() && word.len() < written.len())?;
        (self.end, self.split_at) = (std::mem::take(&mut self.unsplit).end, Some(self.start));
        Some(token)
    }

    fn finish_string(&mut self) -> Token {
        let Some((end, quirks)) = strings::scan(self.text, self.end) else {
            return Token::UnclosedString;
        };
        (self.end, self.quirks) = (end, quirks);
        Token::String
    }

    #[cold]
    fn finish_comment(&mut self) -> Token {
        let close = match self.comment_ends {
            Some(ends) => ends.next(self.text, self.end),
            None => closing_slashes(self.text, self.end, self.text.len()).next(),
        };
        let Some(close) = close else { return Token::UnclosedComment };
        self.end = close + 1;
        Token::Comment
    }
}

/// Lexes on one thread and does nothing else, as a floor for benchmarks.
pub fn count_tokens(text: &[u8]) -> usize {
    let mut lexer = Lexer::new(text, 0);
    std::iter::repeat_with(|| lexer.next()).take_while(|&token| token != Token::End).count()
}

/// Whether `text` begins with `prefix`, in any letter case.
pub(crate) fn starts_with_word(text: &[u8], prefix: &str) -> bool {
    text.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
}
