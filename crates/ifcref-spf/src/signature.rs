//! Finds a file's digital signatures. They are not verified.

use crate::{
    Document, Span,
    lexer::{Lexer, Token},
    tape::Mark,
    whitespace::after_word,
};

impl Document<'_> {
    /// Each SIGNATURE section, and each comment of that form, which buildingSMART appends to keep to edition 2.
    pub fn signatures(&self) -> Vec<Span> {
        let mut sections = self.skipped_sections().peekable();
        let last_section_end = self.marks.iter().rev().find(|(mark, _)| *mark == Mark::EndSection);
        let Some(&(_, from)) = last_section_end else { return Vec::new() };
        let mut signatures = Vec::new();
        let mut lexer = Lexer::new(self.text(), from.start);
        loop {
            let token = lexer.next_with_trivia();
            if let Some((name, section)) =
                sections.next_if(|(_, section)| section.start <= lexer.start)
            {
                signatures.extend((name == "SIGNATURE").then_some(section));
                lexer.end = section.end.max(lexer.start);
                continue;
            }
            match token {
                Token::End | Token::UnclosedComment | Token::UnclosedString => return signatures,
                Token::Comment
                    if after_word(lexer.slice()[2..].trim_ascii_start(), "SIGNATURE;")
                        .is_some() =>
                {
                    signatures.push(lexer.span());
                }
                _ => {}
            }
        }
    }
}
