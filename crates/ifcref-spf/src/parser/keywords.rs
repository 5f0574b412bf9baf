//! Statements other than instances: section keywords, header entities and conflict markers.

use memchr::{memchr, memchr_iter, memchr2};

use super::Parser;
use crate::{
    Condition, Deviation, Fault, FaultKind, Handle, InstanceId, Span,
    lexer::{Token, starts_with_word},
    tape::{Entry, Mark},
    whitespace::{after_word, is_space, skip_spaces},
};

const KEYWORDS: [(&str, Mark); 8] = [
    ("ISO-10303-21", Mark::Start),
    ("HEADER", Mark::Header),
    ("DATA", Mark::Data),
    ("ENDSEC", Mark::EndSection),
    ("END-ISO-10303-21", Mark::End),
    ("ANCHOR", Mark::Skipped("ANCHOR")),
    ("REFERENCE", Mark::Skipped("REFERENCE")),
    ("SIGNATURE", Mark::Skipped("SIGNATURE")),
];

const CONFLICT_MARKERS: [(&str, Mark); 4] = [
    ("<<<<<<<", Mark::ConflictStart),
    ("|||||||", Mark::ConflictMiddle),
    ("=======", Mark::ConflictMiddle),
    (">>>>>>>", Mark::ConflictEnd),
];

/// The section keyword that stands at `at`, and where it ends.
fn keyword_at(text: &[u8], at: usize) -> Option<(usize, Mark)> {
    KEYWORDS.into_iter().find_map(|(word, mark)| {
        let rest = after_word(&text[at..], word)?;
        let goes_on =
            rest.first().is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
        (!goes_on).then_some((text.len() - rest.len(), mark))
    })
}

fn conflict_marker_at(text: &[u8], at: usize) -> Option<Mark> {
    let begins_line = matches!(text[..at], [] | [.., b'\n' | b'\r']);
    let marker = CONFLICT_MARKERS
        .into_iter()
        .find(|(marker, _)| begins_line && starts_with_word(&text[at..], marker));
    marker.map(|(_, mark)| mark)
}

/// Whether a section keyword, a header entity or a conflict marker stands at `at`.
pub(super) fn begins_line_of_its_own(text: &[u8], at: usize) -> bool {
    // In a wrapped file a line may begin with the end of a name, such as `REFERENCE(`.
    let is_section = |(end, mark)| match skip_spaces(&text[end..]) {
        [b'(', ..] => mark == Mark::Data,
        rest => rest.starts_with(b";"),
    };
    let is_header_entity = |word: &&str| {
        after_word(&text[at..], word)
            .is_some_and(|rest| matches!(skip_spaces(rest), [b';' | b'(', ..]))
    };
    keyword_at(text, at).is_some_and(is_section)
        || ["FILE_DESCRIPTION", "FILE_NAME", "FILE_SCHEMA"].iter().any(is_header_entity)
        || conflict_marker_at(text, at).is_some()
}

impl Parser<'_, '_> {
    pub(super) fn leaves_header(&self, token: Token) -> bool {
        let keyword = keyword_at(self.lexer.text, self.lexer.start);
        token == Token::Id || matches!(keyword, Some((_, Mark::Data | Mark::Skipped(_))))
    }

    #[cold]
    pub(super) fn other_statement(&mut self, token: Token) {
        let (text, start) = (self.lexer.text, self.lexer.start);
        if let Some(mark) = conflict_marker_at(text, start) {
            self.lexer.end =
                memchr2(b'\n', b'\r', &text[start..]).map_or(text.len(), |length| start + length);
            return self.chunk.marks.push((mark, self.lexer.span()));
        }
        if let Some((end, mark)) = keyword_at(text, start) {
            return self.section_keyword(end, mark);
        }
        match token {
            Token::Semicolon => self.note(Deviation::ExtraSemicolon),
            Token::UnclosedComment => {
                self.skip_damage(FaultKind::UnclosedComment, self.lexer.span())
            }
            Token::Keyword | Token::LooseKeyword
                if self.in_header && self.lexer.peek() == Token::Open =>
            {
                let mut entry = self.entry(0);
                let outcome = self.simple_record(token, &mut entry);
                self.finish(entry, outcome);
            }
            _ => self.stray_text(start),
        }
    }

    fn section_keyword(&mut self, end: usize, mark: Mark) {
        self.lexer.end = end;
        let keyword = self.lexer.span();
        if self.lexer.slice().iter().any(u8::is_ascii_lowercase) {
            self.note(Deviation::LowerCase);
        }
        if let Mark::Skipped(name) = mark {
            if name == "SIGNATURE" {
                self.signature(keyword)
            } else {
                self.linking_section(keyword)
            }
            return self.chunk.marks.push((mark, (keyword.start..self.lexer.end).into()));
        }
        self.chunk.marks.push((mark, keyword));
        if mark == Mark::Data && self.lexer.peek() == Token::Open {
            self.lexer.next();
            let (first_cell, faults) = (self.chunk.cells.len(), self.chunk.faults.len());
            self.record_start = keyword.start;
            let is_sound = self.members(0).is_ok()
                && self.first_fault.is_none()
                && self.chunk.faults.len() == faults;
            self.chunk.faults.truncate(faults);
            self.chunk.cells.truncate(first_cell);
            if !is_sound {
                return self.skip_damage(FaultKind::BadValue, keyword);
            }
        }
        if self.lexer.peek() != Token::Semicolon {
            return self.skip_damage(FaultKind::MissingSemicolon, keyword);
        }
        self.lexer.next();
        if mark == Mark::End {
            self.epilogue();
        }
    }

    /// Reads past an ANCHOR or REFERENCE section, keeping the ids that it defines.
    fn linking_section(&mut self, keyword: Span) {
        let text = self.lexer.text;
        loop {
            match self.lexer.next() {
                Token::Id if self.lexer.peek() == Token::Equals => self.instance_elsewhere(),
                Token::Unknown if text[self.lexer.start] == b'<' => {
                    let rest = &text[self.lexer.start..];
                    self.lexer.end = self.lexer.start + memchr(b'>', rest).unwrap_or(rest.len());
                }
                Token::Keyword | Token::LooseKeyword => match keyword_at(text, self.lexer.start) {
                    Some((_, Mark::EndSection)) if self.lexer.next() == Token::Semicolon => return,
                    Some((_, Mark::Data)) => {
                        let (kind, span) =
                            (FaultKind::MissingKeyword("ENDSEC;"), self.lexer.span());
                        self.lexer.end = span.start;
                        return self.chunk.faults.push(Fault { kind, span, in_record: false });
                    }
                    _ => {}
                },
                Token::End | Token::UnclosedString | Token::UnclosedComment => {
                    return self.runs_to_the_end(keyword);
                }
                _ => {}
            }
        }
    }

    fn instance_elsewhere(&mut self) {
        let has_room = self.chunk.entries.len() < Handle::RECORDS_PER_CHUNK - 1;
        if has_room && InstanceId::from_token(&self.lexer.word()).is_some() {
            self.chunk
                .entries
                .push(Entry { condition: Condition::Elsewhere, ..self.entry(u32::MAX) });
        }
    }

    fn signature(&mut self, keyword: Span) {
        let content = &self.lexer.text[keyword.end..];
        match memchr_iter(b'E', content).find_map(|at| after_word(&content[at..], "ENDSEC;")) {
            Some(rest) => self.lexer.end = self.lexer.text.len() - rest.len(),
            None => self.runs_to_the_end(keyword),
        }
    }

    fn runs_to_the_end(&mut self, span: Span) {
        self.lexer.end = self.lexer.text.len();
        self.chunk.faults.push(Fault { kind: FaultKind::Truncated, span, in_record: false });
    }

    /// Reads what follows the closing line.
    fn epilogue(&mut self) {
        let text = self.lexer.text;
        loop {
            let token = self.lexer.next();
            let rest = &text[self.lexer.start..];
            match (token, keyword_at(text, self.lexer.start)) {
                (Token::End, _) => return,
                (Token::Semicolon, _) => self.note(Deviation::ExtraSemicolon),
                (_, Some((end, mark @ Mark::Skipped("SIGNATURE")))) => {
                    self.section_keyword(end, mark)
                }
                _ if rest.iter().all(|&byte| is_space(byte) || matches!(byte, 0 | 0x1A)) => {
                    self.note(Deviation::Padding);
                    self.lexer.end = text.len();
                }
                _ => {
                    let span = self.lexer.span();
                    self.chunk
                        .marks
                        .extend(conflict_marker_at(text, span.start).map(|it| (it, span)));
                    self.chunk.faults.push(Fault {
                        kind: FaultKind::TextAfterEnd,
                        span,
                        in_record: false,
                    });
                    self.lexer.end = text.len();
                }
            }
        }
    }
}
