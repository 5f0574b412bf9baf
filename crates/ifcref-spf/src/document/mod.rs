//! A whole file, decoded and indexed.

mod decoded;
mod lines;
mod rare_syntax;
mod settle;

use std::{mem, ops::Range};

use rayon::prelude::*;

use self::decoded::Decoded;
pub use self::{
    lines::{Locator, Position},
    rare_syntax::RareSyntax,
};
use crate::{
    Condition, Deviation, Fault, FaultKind, Handle, InstanceId, ParseOptions, Record, Source, Span,
    Tag, Tally, Value, chunks,
    faults::Tallies,
    index::Index,
    parser::{Context, Parser},
    tape::{Chunk, Mark},
};

/// The records of a file, and what is wrong with its syntax.
pub struct Document<'s> {
    source: &'s Source,
    tag: fn(&[u8]) -> Tag,
    pub(crate) chunks: Vec<Chunk<'s>>,
    pub(crate) marks: Vec<(Mark, Span)>,
    index: Index,
    faults: Vec<Fault>,
    deviations: Tallies,
    conflicts: Vec<Span>,
    /// The records whose id a later record has too, sorted.
    repeated: Vec<Handle>,
    /// Whether it names a value that is defined elsewhere, as edition 3 allows.
    has_named_values: bool,
    /// The first string with unescaped text beyond ASCII, where edition 3 allows that.
    legal_raw_unicode: Option<Span>,
}

impl<'s> Document<'s> {
    /// Reads as much as can be read. A source that is no STEP file gives an empty document.
    pub fn read(source: &'s Source, options: ParseOptions) -> Self {
        let text = source.text();
        let context = Context { text, options, comment_ends: Default::default() };
        let mut chunks = chunks::decode(&context, source.first_byte(), source.line_break());
        let (index, repeats) = Index::new(&chunks, text.len());

        let mut deviations = Tallies::default();
        source
            .deviation()
            .inspect(|&deviation| deviations.note(deviation, (0..source.first_byte()).into()));
        let (mut marks, mut faults) = (Vec::new(), Vec::new());
        for chunk in &mut chunks {
            marks.append(&mut chunk.marks);
            faults.append(&mut chunk.faults);
            chunk.deviations.seen().for_each(|(deviation, tally)| deviations.add(deviation, tally));
        }
        let mut document = Self {
            source,
            tag: options.tag,
            chunks,
            marks,
            index,
            faults,
            deviations,
            conflicts: Vec::new(),
            repeated: Vec::new(),
            has_named_values: false,
            legal_raw_unicode: None,
        };
        if source.refusal().is_none() {
            document.allow_edition_3();
            document.settle_faults(repeats);
        }
        document
    }

    pub(crate) fn chunk_at(&self, offset: usize) -> usize {
        self.chunks.partition_point(|chunk| chunk.start <= offset) - 1
    }

    /// Decodes those of the given records that were skimmed.
    pub fn decode(&mut self, mut handles: Vec<Handle>) {
        handles.retain(|&handle| self.record(handle).condition() == Condition::Skimmed);
        handles.sort_unstable();
        handles.dedup();
        let options = ParseOptions { tag: self.tag, ..ParseOptions::default() };
        let context =
            Context { text: self.source.text(), options, comment_ends: Default::default() };
        self.chunks.par_iter_mut().enumerate().for_each(|(number, chunk)| {
            let from = handles.partition_point(|handle| handle.block() < number);
            let own = handles[from..].iter().take_while(|handle| handle.block() == number);
            if own.clone().next().is_some() {
                *chunk = Parser::new(&context, mem::take(chunk), 0)
                    .revisit(own.map(|handle| handle.place()));
            }
        });
        self.faults.extend(self.chunks.iter_mut().flat_map(|chunk| mem::take(&mut chunk.faults)));
        self.allow_edition_3();
        self.faults.sort_by_key(|fault| fault.span.start);
    }

    /// The instances that are written as complex ones.
    pub fn complex_instances(&self) -> Vec<Handle> {
        let of_block = |number: usize| {
            self.chunks[number].complex.iter().map(move |&place| Handle::new(number, place))
        };
        self.blocks().flat_map(of_block).collect()
    }

    /// The instances that [`ParseOptions::sought`] asks for, and perhaps others with their tags.
    pub fn sought(&self) -> impl Iterator<Item = Handle> {
        self.blocks().flat_map(|number| {
            self.chunks[number].sought.iter().map(move |&place| Handle::new(number, place))
        })
    }

    /// Rewrites a complex instance as a simple one with `tag`, taking the values of its parts in the given order.
    pub fn flatten(&mut self, handle: Handle, tag: Tag, order: &[usize]) {
        let parts: Vec<_> =
            self.record(handle).values().filter_map(|part| part.typed()?.1.members()).collect();
        let arity = parts.iter().cloned().flatten().take(255).count() as u8;
        let cells: Vec<_> = order.iter().flat_map(|&part| parts[part].cells).copied().collect();
        let chunk = &mut self.chunks[handle.block()];
        let entry = &mut chunk.entries[handle.place()];
        chunk.cells[entry.first_cell as usize..][..cells.len()].copy_from_slice(&cells);
        (entry.tag, entry.arity, entry.cell_count, entry.condition) =
            (tag, arity, cells.len() as u32, Condition::Sound);
        if !chunk.tags.contains(&tag) {
            chunk.tags.push(tag);
        }
    }

    /// Where the text came from.
    pub fn source(&self) -> &'s Source {
        self.source
    }

    /// The text that spans refer to.
    #[inline]
    pub fn text(&self) -> &'s [u8] {
        self.source.text()
    }

    /// The entities of the header section.
    pub fn header(&self) -> impl Iterator<Item = Record<'_>> {
        self.chunks[0].entries.iter().map(|entry| Record { chunk: &self.chunks[0], entry })
    }

    /// A value of the first header entity with this keyword.
    pub fn header_value(&self, entity: &str, position: usize) -> Option<Value<'_>> {
        self.header().find(|record| record.keyword().eq_ignore_ascii_case(entity))?.value(position)
    }

    /// Where the `HEADER` keyword is.
    pub fn header_keyword(&self) -> Option<Span> {
        self.marks.iter().find(|(mark, _)| *mark == Mark::Header).map(|&(_, span)| span)
    }

    /// The number of instances that the file itself defines.
    pub fn instance_count(&self) -> usize {
        let records = self.records().take_while(|_| self.has_reference_section());
        self.ordinal_count()
            - records.filter(|record| record.condition() == Condition::Elsewhere).count()
    }

    fn has_reference_section(&self) -> bool {
        self.skipped_sections().any(|(name, _)| name == "REFERENCE")
    }

    /// One more than the largest [`ordinal`](Self::ordinal).
    pub fn ordinal_count(&self) -> usize {
        self.chunks[1..].last().map_or(0, |last| last.records_before + last.entries.len())
    }

    /// The numbers of the blocks, which are runs of instances of a size that suits one thread.
    pub fn blocks(&self) -> Range<usize> {
        1..self.chunks.len()
    }

    /// The instances of one block, in file order.
    #[inline]
    pub fn block(&self, number: usize) -> impl ExactSizeIterator<Item = (Handle, Record<'_>)> {
        let chunk = &self.chunks[number];
        chunk
            .entries
            .iter()
            .enumerate()
            .map(move |(place, entry)| (Handle::new(number, place), Record { chunk, entry }))
    }

    /// The instances of one block that have a wanted tag, without those that were skimmed or whose id was taken.
    #[inline]
    pub fn decoded_in(
        &self,
        number: usize,
        wanted: impl Fn(Tag) -> bool,
    ) -> impl Iterator<Item = (Handle, Record<'_>)> {
        Decoded::new(&self.chunks[number], number, wanted)
    }

    /// Every instance, in file order.
    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        self.blocks().flat_map(|number| self.block(number)).map(|(_, record)| record)
    }

    /// The record that a handle of this document names.
    #[inline]
    pub fn record(&self, handle: Handle) -> Record<'_> {
        let chunk = &self.chunks[handle.block()];
        Record { chunk, entry: &chunk.entries[handle.place()] }
    }

    /// How many instances come before this one. It suits side tables.
    #[inline]
    pub fn ordinal(&self, handle: Handle) -> usize {
        self.chunks[handle.block()].records_before + handle.place()
    }

    /// The first instance with this id.
    #[inline]
    pub fn find(&self, id: InstanceId) -> Option<Handle> {
        self.index.get(&self.chunks, id)
    }

    /// Whether a later record has the same id, so that a reference may mean either.
    pub fn is_id_repeated(&self, handle: Handle) -> bool {
        self.repeated.binary_search(&handle).is_ok()
    }

    /// The last instance that begins at or before `offset` in the same block.
    pub fn instance_at(&self, offset: usize) -> Option<Handle> {
        let number = Some(self.chunk_at(offset)).filter(|&number| number > 0)?;
        let chunk = &self.chunks[number];
        let begun =
            chunk.entries.partition_point(|entry| chunk.start + entry.offset as usize <= offset);
        Some(Handle::new(number, begun.checked_sub(1)?))
    }

    /// Every syntax fault, in file order.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// Whether it is a STEP file without syntax faults, so that it can be edited without loss.
    pub fn is_sound(&self) -> bool {
        self.source.refusal().is_none() && self.faults.is_empty()
    }

    /// How the first line ends.
    pub fn line_end(&self) -> &'static str {
        let first_line =
            memchr::memchr(self.source.line_break(), self.text()).map(|end| &self.text()[..=end]);
        match first_line {
            Some([.., b'\r', b'\n']) => "\r\n",
            Some([.., b'\r']) => "\r",
            _ => "\n",
        }
    }

    /// Each tolerated departure from the standard that occurs.
    pub fn deviations(&self) -> impl Iterator<Item = (Deviation, Tally)> {
        self.deviations.seen()
    }

    /// Whether some of its raw text is not UTF-8, so that the code page of all such text is a guess.
    pub(crate) fn has_guessed_encoding(&self) -> bool {
        self.deviations.of(Deviation::RawWindows1252).count > 0
    }

    /// Whether some token with this deviation is read beyond doubt, so that it can be rewritten.
    pub fn can_fix(&self, deviation: Deviation) -> bool {
        let Tally { count, ambiguous, beyond_ascii, .. } = self.deviations.of(deviation);
        count > ambiguous + if self.has_guessed_encoding() { beyond_ascii } else { 0 }
    }

    /// Whether a value is given by the name of a constant or of a value in another file. Such a one is unreadable.
    pub fn has_named_values(&self) -> bool {
        self.has_named_values
    }

    /// The edition 3 sections that were read past.
    pub fn skipped_sections(&self) -> impl Iterator<Item = (&'static str, Span)> {
        self.marks.iter().filter_map(|&(mark, span)| match mark {
            Mark::Skipped(name) => Some((name, span)),
            _ => None,
        })
    }

    /// Whether the file ends among its instances, so that some may be lost.
    pub fn is_cut_short(&self) -> bool {
        let is_closed = matches!(
            self.marks[..],
            [.., (Mark::Data, _), (Mark::EndSection, _)] | [.., (Mark::End, _)]
        );
        !is_closed && self.faults.last().is_some_and(|fault| fault.kind == FaultKind::Truncated)
    }

    /// Whether `offset` lies between git's conflict markers.
    pub fn is_in_conflict(&self, offset: usize) -> bool {
        let begun = self.conflicts.partition_point(|conflict| conflict.start <= offset);
        self.conflicts[..begun].last().is_some_and(|conflict| offset < conflict.end)
    }

    /// Turns offsets into lines and columns.
    pub fn locator(&self) -> Locator<'_> {
        Locator::new(self)
    }
}
