//! Finds text that ifcref reads and the service's parser does not, where no other finding says so.
//!
//! That parser first blanks all from each `/*` to the next `*/`, in strings too, and then matches a grammar.

use ifcref_spf::{Deviation, Document, Span};
use memchr::{memchr_iter, memchr3, memmem};

/// Something that the service's parser stops at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Obstacle {
    ControlCharacter,
    PrintDirective,
    LowerCaseEscape,
    WrappedEscape,
    ShiftedQuote,
    CommentInString,
    WrappedComment,
    SpaceBeforeSemicolon,
}

impl Obstacle {
    /// What it is, and what to do about it.
    pub(super) fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::ControlCharacter => (
                "a control character other than a tab, a form feed or a line break",
                r"delete it or, in a string, escape it as in `\X\01`",
            ),
            Self::PrintDirective => (
                r"the print directives `\N\` and `\F\`",
                r"delete them; in a string, a line break is `\X\0A` and a backslash `\\`",
            ),
            Self::LowerCaseEscape => ("an escape with lower-case digits", "write them in capitals"),
            Self::WrappedEscape => (
                "a line break inside an escape or a doubled apostrophe",
                "export without wrapping lines",
            ),
            Self::ShiftedQuote => (r"`\S\'` at the end of a string", r"write it as `\X2\00A7\X0\`"),
            Self::CommentInString => (
                "`/*` in a string, which it takes for a comment that lasts until the next `*/`",
                r"write the star as `\X\2A`",
            ),
            Self::WrappedComment => (
                "a line break inside the `/*` or `*/` of a comment",
                "export without wrapping lines",
            ),
            Self::SpaceBeforeSemicolon => {
                ("a space before the semicolon of the first or the last line", "delete the space")
            }
        }
    }
}

/// The first obstacle of each kind.
pub(super) fn obstacles(document: &Document) -> Vec<(Obstacle, Span)> {
    let text = document.text();
    let has = |wanted| document.deviations().any(|(deviation, _)| deviation == wanted);
    let mut scan = Scan { text, found: Vec::new(), counted: 0, is_in_string: false };
    scan.run(has(Deviation::RawControl));
    for (at, keyword) in [
        (memmem::find(text, b"ISO-10303-21"), "ISO-10303-21"),
        (memmem::rfind(text, b"END-ISO-10303-21"), "END-ISO-10303-21"),
    ] {
        let Some(end) = at.map(|at| at + keyword.len()) else { continue };
        if text[end..].trim_ascii_start().starts_with(b";") && text[end] != b';' {
            scan.note(Obstacle::SpaceBeforeSemicolon, end, 1);
        }
    }
    // Beside lone backslashes, `\N\` is a part of a path. After a fault, it is not known where strings are.
    let (has_paths, is_damaged) = (has(Deviation::LoneBackslash), !document.faults().is_empty());
    scan.found.retain(|(obstacle, _)| match obstacle {
        Obstacle::LowerCaseEscape => has(Deviation::LooseEscape),
        Obstacle::PrintDirective | Obstacle::WrappedEscape if has_paths => false,
        _ => !is_damaged,
    });
    scan.found
}

struct Scan<'t> {
    text: &'t [u8],
    found: Vec<(Obstacle, Span)>,
    /// How far quotes have been counted. Most files never need that beyond their header.
    counted: usize,
    /// Whether that place is in a string.
    is_in_string: bool,
}

impl Scan<'_> {
    fn run(&mut self, has_controls: bool) {
        const VERTICAL_TAB: u8 = 0x0B;
        let text = self.text;
        let next_stop = |from: usize| {
            let stop = match has_controls {
                true => {
                    text[from..].iter().position(|&it| matches!(it, b'\\' | b'/') || is_refused(it))
                }
                false => memchr3(b'\\', b'/', VERTICAL_TAB, &text[from..]),
            };
            stop.map_or(text.len(), |length| from + length)
        };
        // Searching forward is many times quicker, and most files have only a comment or two.
        let last_comment_end = memmem::find_iter(text, b"*/").last();
        let mut wrapped_quotes = memmem::find_iter(text, b"\n'").peekable();
        let mut from = 0;
        while from < text.len() {
            let at = next_stop(from);
            while let Some(line_end) = wrapped_quotes.next_if(|&line_end| line_end < at) {
                let before = text.get(from..line_end).unwrap_or_default();
                if before.trim_ascii_end().ends_with(b"'") && !self.is_in_string_at(line_end) {
                    self.note(Obstacle::WrappedEscape, line_end + 1, 1);
                }
            }
            from = at + 1;
            match text[at..] {
                [b'\\', ..] => from = at + self.escape(at),
                [b'/', b'*', ..] if last_comment_end >= Some(at + 2) => from = self.comment(at),
                // A comment that seems to have no end has a line break in it.
                [b'/', b'*' | b'\r' | b'\n', ..]
                    if text[from..].trim_ascii_start().starts_with(b"*")
                        && !self.is_in_string_at(at) =>
                {
                    self.note(Obstacle::WrappedComment, at, 1);
                }
                // Padding after the last line has a finding of its own.
                [byte, ..]
                    if byte == VERTICAL_TAB || is_refused(byte) && self.is_in_string_at(at) =>
                {
                    self.note(Obstacle::ControlCharacter, at, 1);
                }
                _ => {}
            }
        }
    }

    fn note(&mut self, obstacle: Obstacle, at: usize, length: usize) {
        if self.found.iter().all(|&(known, _)| known != obstacle) {
            self.found.push((obstacle, (at..at + length).into()));
        }
    }

    /// `at` must not be less than in the call before.
    fn is_in_string_at(&mut self, at: usize) -> bool {
        self.is_in_string ^= memchr_iter(b'\'', &self.text[self.counted..at]).count() % 2 == 1;
        self.counted = at;
        self.is_in_string
    }

    /// Returns the length to go on by.
    fn escape(&mut self, at: usize) -> usize {
        match (escape(&self.text[at..]), &self.text[at..]) {
            (_, [_, b'S', b'\\', b'\'', after @ ..]) => {
                let closes = matches!(after, [b'\'', b',' | b')', ..]);
                if closes {
                    self.note(Obstacle::ShiftedQuote, at, 4);
                }
                // A quote that is not doubled neither opens nor closes a string here.
                self.is_in_string ^= closes || !after.starts_with(b"'");
                4
            }
            (Escape::WellFormed(length), _) => length,
            (_, [_, b'N' | b'F', b'\\' | b'\r' | b'\n', ..]) => {
                self.note(Obstacle::PrintDirective, at, 3);
                3
            }
            (Escape::BreaksOffAfter(length), written) => {
                match (&written[..length], &written[length..]) {
                    ([_], [b'\r' | b'\n', after @ ..])
                        if after.trim_ascii_start().starts_with(b"\\") =>
                    {
                        // The halves of `\\` are tokens of their own.
                        return written.len() - after.trim_ascii_start().len() + 1;
                    }
                    (_, [b'\r' | b'\n', ..]) => self.note(Obstacle::WrappedEscape, at, length),
                    ([_, b'X', _, ..], [b'a'..=b'f', ..]) => {
                        let (start, most) =
                            if written[2] == b'\\' { (3, 2) } else { (4.min(length), usize::MAX) };
                        let digits = written[start..]
                            .iter()
                            .take(most)
                            .take_while(|it| it.is_ascii_hexdigit());
                        self.note(Obstacle::LowerCaseEscape, at + start, digits.count());
                    }
                    _ => {}
                }
                length
            }
        }
    }

    /// Returns the offset after what the service blanks.
    fn comment(&mut self, at: usize) -> usize {
        let rest = &self.text[at + 2..];
        let inside = &rest[..memmem::find(rest, b"*/").unwrap_or_default()];
        let end = at + inside.len() + 4;
        if self.is_in_string_at(at) {
            // The rest still parses if what is blanked ends in a string too.
            let meets_a_comment =
                memmem::find_iter(inside, b"/*").any(|place| !self.is_in_string_at(at + 2 + place));
            if meets_a_comment || !self.is_in_string_at(end) {
                self.note(Obstacle::CommentInString, at, 2);
                self.is_in_string = false;
            }
        }
        self.counted = end;
        end
    }
}

/// The service passes over tabs, form feeds and line breaks, in strings too.
fn is_refused(byte: u8) -> bool {
    byte.is_ascii_control() && !byte.is_ascii_whitespace()
}

/// How far an escape keeps to the service's grammar.
pub(super) enum Escape {
    /// With its length.
    WellFormed(usize),
    /// After so many bytes, and at least its backslash.
    BreaksOffAfter(usize),
}

/// Reads the escape whose backslash begins `text`.
pub(super) fn escape(text: &[u8]) -> Escape {
    let is_digit = |byte: &u8| matches!(byte, b'0'..=b'9' | b'A'..=b'F');
    // In a form, `9` is a digit, `A` a capital and `.` any printable character.
    let matching = |from: usize, form: &[u8]| {
        let fits = |(byte, wanted): &(&u8, &u8)| match wanted {
            b'9' => is_digit(byte),
            b'A' => byte.is_ascii_uppercase(),
            b'.' => matches!(byte, b' '..=b'~'),
            _ => byte == wanted,
        };
        match text[from..].iter().zip(form).take_while(fits).count() {
            length if length == form.len() => Escape::WellFormed(from + length),
            length => Escape::BreaksOffAfter(from + length),
        }
    };
    match text {
        [_, b'S', ..] => matching(2, br"\."),
        [_, b'P', ..] => matching(2, br"A\"),
        [_, b'X', width @ (b'2' | b'4'), b'\\', rest @ ..] => {
            let digits = rest.iter().take_while(|byte| is_digit(byte)).count();
            match digits % if *width == b'2' { 4 } else { 8 } {
                0 => matching(4 + digits, br"\X0\"),
                _ => Escape::BreaksOffAfter(4 + digits),
            }
        }
        [_, b'X', b'2' | b'4', ..] => Escape::BreaksOffAfter(3),
        [_, b'X', ..] => matching(2, br"\99"),
        _ => matching(1, br"\"),
    }
}
