//! Draws a message with its source lines, through miette.

use std::{
    fmt::{self, Display},
    ops::Range,
};

use miette::{
    Diagnostic, GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError,
    MietteSpanContents, Severity, SourceCode, SourceSpan, SpanContents,
};

use crate::excerpt::Excerpt;

/// To miette, its source is the excerpts end to end with a byte between, and never the whole file.
pub(crate) struct Snippet<'s> {
    pub(crate) path: &'s str,
    pub(crate) code: Option<&'s str>,
    pub(crate) is_error: bool,
    pub(crate) message: &'s str,
    pub(crate) help: &'s str,
    pub(crate) excerpts: Vec<Excerpt>,
}

/// Draws an error at a place in a small text file, such as a configuration.
pub fn render_error(path: &str, text: &str, at: Range<usize>, message: &str, help: &str) -> String {
    const WIDTH: usize = 100;
    let line = text[..at.start].matches('\n').count() + 1;
    let excerpts =
        Excerpt::around(text.as_bytes(), b'\n', vec![(at.into(), None)], |_| line, WIDTH);
    Snippet { path, code: None, is_error: true, message, help, excerpts }.render(false, WIDTH)
}

impl Snippet<'_> {
    pub(crate) fn render(&self, has_colour: bool, width: usize) -> String {
        let theme =
            if has_colour { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
        let handler = GraphicalReportHandler::new_themed(theme)
            .with_width(width)
            .with_links(false)
            .with_break_words(false);
        let handler = handler
            .with_word_splitter(textwrap::WordSplitter::NoHyphenation)
            .with_word_separator(textwrap::WordSeparator::AsciiSpace);
        let mut drawn = String::new();
        handler.render_report(&mut drawn, self).expect("every label lies in an excerpt");
        drawn.replacen("\n\n", "\n", 1).trim_start_matches('\n').to_owned()
    }

    /// Each excerpt, and where it begins in the source that miette sees.
    fn placed(&self) -> impl Iterator<Item = (usize, &Excerpt)> {
        self.excerpts.iter().scan(0, |next, excerpt| {
            Some((std::mem::replace(next, *next + excerpt.text.len() + 1), excerpt))
        })
    }
}

impl SourceCode for Snippet<'_> {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let holds = |&(start, excerpt): &(usize, &Excerpt)| {
            start <= span.offset() && span.offset() + span.len() <= start + excerpt.text.len()
        };
        let (start, excerpt) = self.placed().find(holds).ok_or(MietteError::OutOfBounds)?;
        let column = excerpt
            .marks
            .iter()
            .find(|mark| start + mark.range.start == span.offset())
            .map_or(1, |mark| mark.column);
        let (text, whole) = (excerpt.text.as_bytes(), (start, excerpt.text.len()).into());
        Ok(Box::new(MietteSpanContents::new_named(
            self.path.to_owned(),
            text,
            whole,
            excerpt.line - 1,
            column - 1,
            1,
        )))
    }
}

impl Diagnostic for Snippet<'_> {
    fn code<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        self.code.map(|code| Box::new(code) as _)
    }

    fn severity(&self) -> Option<Severity> {
        Some(if self.is_error { Severity::Error } else { Severity::Warning })
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.help))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let marks = self.placed().flat_map(|(start, excerpt)| {
            excerpt.marks.iter().enumerate().map(move |mark| (start, mark))
        });
        Some(Box::new(marks.map(|(start, (rank, mark))| {
            let label = if rank == 0 {
                LabeledSpan::new_primary_with_span
            } else {
                LabeledSpan::new_with_span
            };
            label(mark.label.clone(), start + mark.range.start..start + mark.range.end)
        })))
    }
}

impl Display for Snippet<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // With no line to show, nothing else names the file.
        if self.excerpts.is_empty() {
            write!(f, "{}: {}", self.path, self.message)
        } else {
            f.write_str(self.message)
        }
    }
}

impl fmt::Debug for Snippet<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for Snippet<'_> {}
