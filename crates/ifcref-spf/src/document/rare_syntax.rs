//! What ISO 10303-21 allows, but many readers do not know.

use super::Document;
use crate::{Span, tape::Mark};

/// A legal but rare part of the syntax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RareSyntax {
    /// A second DATA section, or one with a name.
    DataSections,
    /// No DATA section.
    NoData,
    /// A section of edition 3, with its keyword.
    Section(&'static str),
    /// A line break inside a name or a number.
    WrappedToken,
    /// Unescaped text beyond ASCII, at one of edition 3's implementation levels.
    RawUnicode,
    /// A value that is given by a name.
    NamedValue,
}

impl Document<'_> {
    /// Each kind of rare syntax that it has, with a place where it does.
    pub fn rare_syntax(&self) -> impl Iterator<Item = (RareSyntax, Span)> {
        let sections =
            self.marks.iter().filter(|(mark, _)| *mark == Mark::Data).map(|&(_, span)| span);
        let is_named = |span: &Span| {
            self.text()
                .get(span.start + "DATA".len()..)
                .is_some_and(|rest| rest.trim_ascii_start().starts_with(b"("))
        };
        let data = sections.clone().nth(1).or_else(|| sections.clone().find(is_named));
        let wrapped = self.chunks.iter().find_map(|chunk| {
            let &offset = chunk.joined.keys().min()?;
            Some(chunk.in_file((offset..offset + 1).into()))
        });
        let named = self.has_named_values.then(Span::default);
        let lacks_data = sections.clone().next().is_none() && self.faults().is_empty();
        let found = [
            (RareSyntax::NoData, self.header_keyword().filter(|_| lacks_data)),
            (RareSyntax::DataSections, data),
            (RareSyntax::WrappedToken, wrapped),
            (RareSyntax::RawUnicode, self.legal_raw_unicode),
            (RareSyntax::NamedValue, named),
        ];
        let found = found.into_iter().filter_map(|(kind, span)| Some((kind, span?)));
        found.chain(
            self.skipped_sections().take(1).map(|(name, span)| (RareSyntax::Section(name), span)),
        )
    }
}
