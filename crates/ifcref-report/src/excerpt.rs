//! Short, printable windows on the lines that a finding points at.

use std::ops::Range;

use ifcref_check::Finding;
use ifcref_model::Model;
use ifcref_spf::{Position, Span};
use ifcref_words::printable;
use memchr::{memchr2, memrchr};

/// How far back the start of a line is looked for. Real files have lines of many megabytes.
const COLUMN_SEARCH: usize = 1 << 16;

/// A part of one line.
pub(crate) struct Excerpt {
    /// Counted from 1.
    pub(crate) line: usize,
    /// Printable, with `…` where it is cut.
    pub(crate) text: String,
    pub(crate) marks: Vec<Mark>,
}

pub(crate) struct Mark {
    /// Within the excerpt's text.
    pub(crate) range: Range<usize>,
    pub(crate) column: usize,
    pub(crate) label: Option<String>,
}

impl Excerpt {
    /// The first mark of the first excerpt is the finding's own place. Each is about `width` characters at most.
    pub(crate) fn of_finding(
        model: &Model,
        finding: &Finding,

        position: Position,
        width: usize,
    ) -> Vec<Self> {
        let document = model.document();
        let own = finding.place();
        let places = [own].into_iter().chain(finding.related().filter(|it| it.file == own.file));
        let places = places.map(|it| (it.span, it.label)).collect();
        let line = |offset| {
            if offset == finding.span().start {
                position.line
            } else {
                document.locator().line(offset)
            }
        };
        let mut excerpts =
            Self::around(document.text(), document.source().line_break(), places, line, width);
        excerpts.iter_mut().take(1).for_each(|own| own.marks[0].column = position.column);
        excerpts
    }

    pub(crate) fn around(
        text: &[u8],
        line_break: u8,
        mut places: Vec<(Span, Option<&str>)>,
        line: impl Fn(usize) -> usize,
        width: usize,
    ) -> Vec<Self> {
        let mut excerpts = Vec::new();
        while let Some(&(first, _)) = places.first().filter(|_| !text.is_empty()) {
            let search_from = first.start.saturating_sub(COLUMN_SEARCH);
            let line_start = memrchr(line_break, &text[search_from..first.start])
                .map_or(search_from, |at| search_from + at + 1);
            let (window, is_cut_at_end) = window(text, line_start, first, width);
            let cut = if window.start > line_start { "…" } else { "" };
            let shown = |range: Range<usize>| {
                printable(&String::from_utf8_lossy(&text[range]).replace(['\t', '\u{FEFF}'], " "))
                    .into_owned()
            };
            let offset = |at: usize| {
                cut.len()
                    + shown(
                        window.start..character_start(text, at.min(window.end)).max(window.start),
                    )
                    .len()
            };

            let inside =
                places.extract_if(.., |(span, _)| *span == first || window.contains(&span.start));
            let marks = inside.map(|(span, label)| Mark {
                range: offset(span.start)..offset(span.end),
                column: String::from_utf8_lossy(&text[line_start..span.start]).chars().count() + 1,
                label: label.map(str::to_owned),
            });
            let marks = marks.collect();
            let text =
                format!("{cut}{}{}", shown(window.clone()), if is_cut_at_end { "…" } else { "" });
            excerpts.push(Self { line: line(first.start), text, marks });
        }
        excerpts
    }
}

/// As much of the line as fits, from its start if the span then shows.
fn window(text: &[u8], line_start: usize, span: Span, width: usize) -> (Range<usize>, bool) {
    let ahead = &text[span.start..text.len().min(span.start + width + 1)];
    let line_end = span.start + memchr2(b'\n', b'\r', ahead).unwrap_or(ahead.len());
    let must_show = span.end.min(span.start + width / 2).min(line_end);
    let start = match must_show - line_start <= width {
        true => line_start,
        false => {
            character_start(text, (span.start - width / 3).min(line_end - width)).max(line_start)
        }
    };
    let end =
        if start + width < line_end { character_start(text, start + width) } else { line_end };
    (start..end, end < line_end)
}

/// Steps back out of the middle of a UTF-8 sequence.
fn character_start(text: &[u8], at: usize) -> usize {
    let is_continuation = |at: &usize| text.get(*at).is_some_and(|byte| byte & 0xC0 == 0x80);
    (at.saturating_sub(3)..=at)
        .rev()
        .find(|at| !is_continuation(at))
        .filter(|&lead| lead == at || text[lead] >= 0xC0)
        .unwrap_or(at)
}
