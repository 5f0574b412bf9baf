//! Carries text from one file into another, as it was written.

use super::WriteError;
use crate::{
    Document, InstanceId, Span, encode_string,
    lexer::{Lexer, Token},
    strings,
};

/// The way from a document into a `host`, whose line ends and code page may be others.
pub struct Transplant<'d> {
    donor: &'d Document<'d>,
    line_end: &'static str,
    /// Whether unescaped text beyond ASCII means the same in both.
    shares_code_page: bool,
}

impl<'d> Transplant<'d> {
    /// Both documents must be sound.
    pub fn new(donor: &'d Document<'d>, host: &Document) -> Self {
        let [one, other] = [donor.source(), host.source()].map(|it| it.stored_encoding());
        let shares_code_page = one == other
            && (donor.has_guessed_encoding() == host.has_guessed_encoding()
                || host.text().is_ascii());
        Self { donor, line_end: host.line_end(), shares_code_page }
    }

    /// Appends the tokens at `span`, with each id outside strings and comments as `renumber` says.
    pub fn copy(
        &self,
        span: Span,
        renumber: impl Fn(u64) -> u64,
        out: &mut Vec<u8>,
    ) -> Result<(), WriteError> {
        let mut lexer = Lexer::new(&self.donor.text()[..span.end], span.start);
        loop {
            match (lexer.next_with_trivia(), lexer.slice()) {
                (Token::End, _) => return Ok(()),
                (Token::Id, _)
                    if let Some(InstanceId(id)) = InstanceId::from_token(&lexer.word())
                        && renumber(id) != id =>
                {
                    out.extend(format!("#{}", renumber(id)).bytes());
                }
                (Token::String, [_, content @ .., _])
                    if !self.shares_code_page && !content.is_ascii() =>
                {
                    self.donor.ensure_certain(lexer.span())?;
                    out.extend(encode_string(&strings::decode(content)).bytes());
                }
                (_, text) => super::normalize::push_lines(text, self.line_end.as_bytes(), out),
            }
        }
    }
}

impl Document<'_> {
    /// The comments between its instances, each with the offset of what follows it.
    pub fn comments(&self) -> Vec<(Span, usize)> {
        let text = self.text();
        let Some(first) = self.records().next().map(|it| it.start()) else { return Vec::new() };
        let data = self.marks.iter().map(|(_, span)| span.end).rfind(|&end| end <= first);
        let start = data.unwrap_or(first);
        if memchr::memmem::find(&text[start..], b"/*").is_none() {
            return Vec::new();
        }
        let (mut lexer, mut found, mut waiting) = (Lexer::new(text, start), Vec::new(), Vec::new());
        let mut is_between = true;
        loop {
            match lexer.next_with_trivia() {
                Token::End => return found,
                Token::Space => {}
                Token::Comment => waiting.extend(is_between.then(|| lexer.span())),
                token => {
                    found.extend(waiting.drain(..).map(|comment| (comment, lexer.start)));
                    is_between = token == Token::Semicolon;
                }
            }
        }
    }
}
