//! Cuts the text into chunks and decodes them in parallel.
//!
//! A cut is a guess at where a record begins. A chunk is kept only if the one before it really
//! ended there; any gap is decoded afterwards. So the result is that of one thread reading in order.

use memchr::memchr_iter;
use rayon::prelude::*;

use crate::{
    lexer::skip_spaces,
    parser::{Context, Parser},
    record::entry_id,
    tape::{Cell, Chunk, Entry},
};

/// Keeps handles below 2³¹, with room for the chunks that fill gaps.
const MOST_CUTS: usize = 1 << 13;

const MOST_COUNTED_AHEAD: usize = 1 << 20;

thread_local! {
    /// Decoding into buffers that are warm, then copying, is quicker than growing new ones, and wastes no memory.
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
        let (entries, cells) = SCRATCH.take();
        // Counting first streams the text into the cache, so that the parser does not wait for memory.
        let counted = stop.min(start + MOST_COUNTED_AHEAD);
        let chunk = with_lines(Chunk { entries, cells, end: counted, ..blank(start) });
        let mut chunk = Parser::new(context, chunk, start).statements(stop);
        SCRATCH.set((take_scratch(&mut chunk.entries), take_scratch(&mut chunk.cells)));
        let ids = chunk.entries.iter().map(|entry| entry_id(&chunk, entry).0);
        chunk.id_range =
            ids.map(|id| (id, id)).reduce(|(low, high), (id, _)| (low.min(id), high.max(id)));
        if context.reading.wanted.is_some() {
            chunk.list_decoded();
        }
        if chunk.end == counted { chunk } else { with_lines(chunk) }
    };

    let header = with_lines(Parser::new(context, blank(0), first_byte).header());
    let mut reached = header.end;
    let mut chunks = vec![header];

    let size = context.reading.chunk_size.max(text.len() / MOST_CUTS).max(1);
    let guessed = if text.len() - reached > size {
        let later_cuts = (reached + size..text.len()).into_par_iter().step_by(size);
        let later_cuts =
            later_cuts.filter_map(|from| guess_record(text, from, text.len().min(from + size)));
        let cuts: Vec<usize> =
            [reached].into_par_iter().chain(later_cuts).chain([text.len()]).collect();
        cuts.par_windows(2).with_max_len(1).map(|cut| read(cut[0], cut[1])).collect()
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

/// The first `#` in the range that follows a semicolon and, at most, a comment.
fn guess_record(text: &[u8], from: usize, to: usize) -> Option<usize> {
    memchr_iter(b';', &text[from..to]).find_map(|semicolon| {
        let mut rest = skip_spaces(&text[from + semicolon + 1..to]);
        if rest.starts_with(b"/*") {
            rest = skip_spaces(
                &rest[memchr::memmem::find(&rest[..rest.len().min(256)], b"*/")? + 2..],
            );
        }
        rest.starts_with(b"#").then(|| to - rest.len())
    })
}
