//! Goes through the decoded instances of one block.
//!
//! Every pass over a model runs this loop. It is a type of its own, because a chain of adapters cannot be
//! marked for inlining.

use std::slice;

use crate::{
    Condition, Handle, Record, Tag,
    tape::{Chunk, Entry},
};

pub(super) struct Decoded<'d, F> {
    chunk: &'d Chunk<'d>,
    first: Handle,
    wanted: F,
    /// The entries that are left, in a block that was decoded whole.
    all: slice::Iter<'d, Entry>,
    /// The places that are left in a block that was skimmed.
    listed: slice::Iter<'d, u16>,
}

impl<'d, F: Fn(Tag) -> bool> Decoded<'d, F> {
    #[inline]
    pub(super) fn new(chunk: &'d Chunk<'d>, number: usize, wanted: F) -> Self {
        let (all, listed) = match &chunk.skimmed {
            _ if !chunk.tags.iter().any(|&tag| wanted(tag)) => ([].iter(), [].iter()),
            Some(skimmed) => ([].iter(), skimmed.decoded.iter()),
            None => (chunk.entries.iter(), [].iter()),
        };
        Self { chunk, first: Handle::new(number, 0), wanted, all, listed }
    }
}

impl<'d, F: Fn(Tag) -> bool> Iterator for Decoded<'d, F> {
    type Item = (Handle, Record<'d>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (chunk, wanted) = (self.chunk, &self.wanted);
        let is_wanted = |entry: &Entry| wanted(entry.tag) && entry.condition != Condition::Shadowed;
        let (place, entry) = match self.all.find(|entry| is_wanted(entry)) {
            Some(entry) => (chunk.entries.len() - self.all.len() - 1, entry),
            None => {
                let places = self.listed.by_ref().map(|&place| usize::from(place));
                places
                    .map(|place| (place, &chunk.entries[place]))
                    .find(|(_, entry)| is_wanted(entry))?
            }
        };
        Some((self.first.later(place), Record { chunk, entry }))
    }
}
