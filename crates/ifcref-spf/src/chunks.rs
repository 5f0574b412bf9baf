//! Cuts the text into chunks and decodes them in parallel.
//!
//! A cut is a guess at where a record begins. A chunk is kept only if the one before it really
//! ended there; any gap is decoded afterwards. So the result is that of one thread reading in order.

use memchr::{memchr, memchr_iter, memchr2, memmem::Finder};
use rayon::prelude::*;

use crate::{
    Tag,
    parser::{Context, Parser},
    tape::{Cell, Chunk, Entry, IdRange, Skimmed},
    whitespace::skip_spaces,
};

/// The most chunks that a file is cut into. It keeps handles below 2³¹, with room for the chunks that fill gaps.
const MOST_CUTS: usize = 1 << 13;

thread_local! {
    /// Reused for each chunk: decoding into cached memory and then copying is quicker than growing new buffers.
    static SCRATCH: std::cell::Cell<(Vec<Entry>, Vec<Cell>)> = const { std::cell::Cell::new((Vec::new(), Vec::new())) };
}

/// Leaves a copy of the exact size in `filled`, and returns its buffer for the next chunk.
fn take_scratch<T: Copy>(filled: &mut Vec<T>) -> Vec<T> {
    const LARGEST_SCRATCH: usize = 1 << 18;
    if filled.capacity() > LARGEST_SCRATCH {
        filled.shrink_to_fit();
        return Vec::new();
    }
    let mut scratch = std::mem::replace(filled, filled.to_vec());
    scratch.clear();
    scratch
}

/// A buffer that grows by doubling leaves its old copies in the heap, which for one huge list is as much again.
///
/// `beyond` is the text after the chunk's stretch, into which its last record runs. Untouched room costs no memory.
fn reserve_for_long_record(cells: &mut Vec<Cell>, beyond: &[u8]) {
    const LONG: usize = 1 << 20;
    if let Some(length) = memchr(b';', beyond).filter(|&length| length > LONG) {
        // A cell takes at least a character and a comma. If there is no such room, the buffer grows as usual.
        cells.try_reserve(length / 2).ok();
    }
}

/// The header, then the rest of the file.
pub(crate) fn decode<'s>(
    context: &Context<'s, '_>,
    first_byte: usize,
    line_break: u8,
) -> Vec<Chunk<'s>> {
    let text = context.text;
    let blank = |start| Chunk { text: &text[start..], start, ..Chunk::default() };
    let with_lines = |mut chunk: Chunk<'s>| {
        chunk.count_lines(line_break);
        chunk
    };
    let read = |start, stop: usize| {
        let (entries, mut cells) = SCRATCH.take();
        reserve_for_long_record(&mut cells, &text[stop.min(text.len())..]);
        let chunk = Chunk { entries, cells, ..blank(start) };
        let mut chunk = Parser::new(context, chunk, start).statements(stop);
        SCRATCH.set((take_scratch(&mut chunk.entries), take_scratch(&mut chunk.cells)));
        chunk.ids = IdRange::of(&chunk);
        chunk.tags = distinct_tags(&chunk.entries);
        chunk.sought = sought_in(&chunk, context.options.sought);
        chunk.skimmed = context.options.wanted.map(|_| Skimmed::of(&chunk));
        with_lines(chunk)
    };

    let header = with_lines(Parser::new(context, blank(0), first_byte).header());
    let mut reached = header.end;
    let mut chunks = vec![header];

    let size = context.options.chunk_size.max(text.len() / MOST_CUTS).max(1);
    let guessed = if text.len() - reached > size {
        let stretches = (reached..text.len()).into_par_iter().step_by(size).with_max_len(1);
        let read_stretch = |from| {
            let stop = text.len().min(from + size);
            Some(read(if from == reached { from } else { guess_record(text, from, stop)? }, stop))
        };
        stretches.filter_map(read_stretch).collect()
    } else {
        Vec::new()
    };

    for chunk in guessed.into_iter().chain([Chunk { end: text.len(), ..blank(text.len()) }]) {
        while reached < chunk.start {
            let gap = read(reached, chunk.start);
            reached = gap.end;
            chunks.push(gap);
        }
        if reached == chunk.start && chunk.start < chunk.end {
            reached = chunk.end;
            chunks.push(chunk);
        }
    }

    let (mut line_breaks, mut records) = (0, 0);
    for (number, chunk) in chunks.iter_mut().enumerate() {
        (chunk.line_breaks_before, chunk.records_before) = (line_breaks, records);
        line_breaks += chunk.line_breaks.last().unwrap_or(&0);
        records += if number == 0 { 0 } else { chunk.entries.len() };
    }
    chunks
}

fn distinct_tags(entries: &[Entry]) -> Vec<Tag> {
    let (mut seen, mut tags) = ([0_u8; 1 << 13], Vec::new());
    for &Entry { tag, .. } in entries {
        let (bits, bit) = (&mut seen[usize::from(tag.0 / 8)], 1 << (tag.0 % 8));
        if *bits & bit == 0 {
            *bits |= bit;
            tags.push(tag);
        }
    }
    tags
}

/// The indices of the records that [`ParseOptions::sought`] asks for, found while the chunk's text is still in the
/// CPU cache.
fn sought_in(chunk: &Chunk, sought: &[(Tag, Finder)]) -> Vec<usize> {
    let mut places = Vec::new();
    let present = sought.iter().filter(|(tag, _)| chunk.tags.contains(tag));
    let bits = present.fold(0_u64, |bits, (tag, _)| bits | 1 << (tag.0 % 64));
    for (place, entry) in chunk.entries.iter().enumerate().take_while(|_| bits != 0) {
        if bits >> (entry.tag.0 % 64) & 1 == 1
            && let Some((_, word)) = sought.iter().find(|(tag, _)| *tag == entry.tag)
        {
            let end = chunk
                .entries
                .get(place + 1)
                .map_or(chunk.end - chunk.start, |next| next.offset as usize);
            let text = chunk.text[entry.offset as usize..end].trim_ascii_end();
            // A line break may split the word.
            places.extend(
                (word.find(text).is_some() || memchr2(b'\n', b'\r', text).is_some())
                    .then_some(place),
            );
        }
    }
    places
}

/// The first `#` in the range that follows a semicolon and, at most, a comment.
fn guess_record(text: &[u8], from: usize, to: usize) -> Option<usize> {
    let earliest = from.saturating_sub(";\r\n".len());
    memchr_iter(b';', &text[earliest..to]).find_map(|semicolon| {
        let mut rest = skip_spaces(&text[earliest + semicolon + 1..to]);
        if rest.starts_with(b"/*") {
            rest = skip_spaces(
                &rest[memchr::memmem::find(&rest[..rest.len().min(256)], b"*/")? + 2..],
            );
        }
        Some(to - rest.len()).filter(|&start| start >= from && rest.starts_with(b"#"))
    })
}
