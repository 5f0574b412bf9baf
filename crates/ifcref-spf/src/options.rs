//! What a caller can ask of the parser.

use memchr::memmem::Finder;

use crate::Tag;

/// How to read a file.
#[derive(Clone, Copy)]
pub struct ParseOptions<'r> {
    /// Gives an upper-case keyword its tag.
    pub tag: fn(&[u8]) -> Tag,
    /// If set, records with other tags are only [skimmed](crate::Condition::Skimmed).
    pub wanted: Option<&'r (dyn Fn(Tag) -> bool + Sync)>,
    /// The records to [list](crate::Document::sought): those that have one of these tags and hold its word.
    pub sought: &'r [(Tag, Finder<'r>)],
    /// How many bytes a thread decodes at a time. The result does not depend on it.
    pub chunk_size: usize,
}

impl Default for ParseOptions<'_> {
    fn default() -> Self {
        Self { tag: |_| Tag::default(), wanted: None, sought: &[], chunk_size: 256 << 10 }
    }
}

impl ParseOptions<'_> {
    pub(crate) fn wants(&self, tag: Tag) -> bool {
        self.wanted.is_none_or(|wanted| wanted(tag))
    }

    pub(crate) fn classify(&self, keyword: &[u8]) -> (Tag, bool) {
        let tag = (self.tag)(keyword);
        (tag, self.wants(tag))
    }
}
