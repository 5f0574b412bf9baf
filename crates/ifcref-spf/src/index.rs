//! Finds a record by its id.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use foldhash::HashMap;
use rayon::prelude::*;

use crate::{
    Handle, InstanceId, Kind,
    tape::{Chunk, IdRange, LANDMARK_STRIDE},
};

/// Above this ratio of records to references, a binary search for each id costs less than building a table.
const RECORDS_PER_REFERENCE: usize = 64;

/// A table of zeros. All threads clear it, as getting the pages of a large one takes a while.
pub fn side_table<T: Default + Send>(length: usize) -> Vec<T> {
    (0..length).into_par_iter().with_min_len(1 << 16).map(|_| T::default()).collect()
}

/// Maps ids to records: an array for the ids near the lowest, sized by the file, and a slower lookup for the others.
pub(crate) struct Index {
    lowest: u64,
    near: Vec<AtomicU32>,
    far: Far,
}

enum Far {
    Mapped(HashMap<u64, Handle>),
    /// The [`landmarks`] of a file whose ids rise.
    Rising(Vec<(InstanceId, Handle)>),
}

impl Index {
    /// Builds the index. Also returns each record that repeats an id, with the first record that has that id.
    pub(crate) fn new(chunks: &[Chunk], text_length: usize) -> (Self, Vec<(Handle, Handle)>) {
        match chunks[1..].iter().filter_map(|chunk| chunk.ids).reduce(IdRange::followed_by) {
            Some(all) if !(all.is_rising && has_few_references(chunks)) => {
                Self::with_table(chunks, all, text_length / 8 + 1)
            }
            _ => (
                Self { lowest: 0, near: Vec::new(), far: Far::Rising(landmarks(chunks)) },
                Vec::new(),
            ),
        }
    }

    fn with_table(
        chunks: &[Chunk],
        all: IdRange,
        most_slots: usize,
    ) -> (Self, Vec<(Handle, Handle)>) {
        let ids = |number: usize| {
            let (chunk, first) = (&chunks[number], Handle::new(number, 0));
            let entries = chunk.entries.iter().enumerate();
            entries.map(move |(place, entry)| (chunk.id_of(entry).0, first.later(place)))
        };
        let numbers = 1..chunks.len();
        let near = match usize::try_from(all.highest - all.lowest) {
            Ok(last) if last < most_slots => side_table(last + 1),
            // Most of this stays untouched, and so takes no memory.
            _ => bytemuck::zeroed_vec(most_slots),
        };
        let mut index = Self { lowest: all.lowest, near, far: Far::Mapped(HashMap::default()) };

        let place_near = |number| {
            let mut far = Vec::new();
            for (id, handle) in ids(number) {
                match index.slot(id) {
                    Some(slot) => slot.store(handle.bits(), Relaxed),
                    None => far.push((id, handle)),
                }
            }
            far
        };
        let far: Vec<_> = numbers.clone().into_par_iter().map(place_near).collect();
        let far: HashMap<_, _> = far.into_iter().flatten().rev().collect();

        let filled =
            |slots: &[AtomicU32]| slots.iter().filter(|slot| slot.load(Relaxed) != 0).count();
        let distinct = || index.near.par_chunks(1 << 16).map(filled).sum::<usize>() + far.len();
        let are_distinct = all.is_rising || distinct() == record_count(chunks);
        index.far = Far::Mapped(far);
        if are_distinct {
            return (index, Vec::new());
        }
        // Threads raced for the repeated ids. The first record in the file keeps each.
        for (id, handle) in numbers.clone().flat_map(ids).rev() {
            index.slot(id).inspect(|slot| slot.store(handle.bits(), Relaxed));
        }
        let keepers = numbers
            .flat_map(ids)
            .filter_map(|(id, handle)| Some((handle, index.get(chunks, InstanceId(id))?)));
        let repeats = keepers.filter(|(handle, keeper)| handle != keeper).collect();
        (index, repeats)
    }

    #[inline]
    fn slot(&self, id: u64) -> Option<&AtomicU32> {
        self.near.get(usize::try_from(id.wrapping_sub(self.lowest)).ok()?)
    }

    #[inline]
    pub(crate) fn get(&self, chunks: &[Chunk], id: InstanceId) -> Option<Handle> {
        match self.slot(id.0) {
            Some(slot) => Handle::from_bits(slot.load(Relaxed)),
            None => self.get_far(chunks, id),
        }
    }

    #[inline(never)]
    fn get_far(&self, chunks: &[Chunk], id: InstanceId) -> Option<Handle> {
        match &self.far {
            Far::Mapped(handles) => handles.get(&id.0).copied(),
            Far::Rising(landmarks) => {
                let passed = landmarks.partition_point(|&(landmark, _)| landmark <= id);
                let &(_, from) = landmarks[..passed].last()?;
                let chunk = &chunks[from.block()];
                let mut stretch = chunk.entries[from.place()..].iter().take(LANDMARK_STRIDE);
                let steps = stretch.position(|entry| chunk.id_of(entry) == id)?;
                Some(Handle::new(from.block(), from.place() + steps))
            }
        }
    }
}

fn record_count(chunks: &[Chunk]) -> usize {
    chunks[1..].iter().map(|chunk| chunk.entries.len()).sum()
}

/// Whether the file was skimmed, and its decoded records refer to few instances.
fn has_few_references(chunks: &[Chunk]) -> bool {
    let cells = chunks.iter().flat_map(|chunk| &chunk.cells);
    let mut references = cells.filter(|cell| cell.is(Kind::Reference));
    chunks[1..].iter().all(|chunk| chunk.skimmed.is_some())
        && references.nth(record_count(chunks) / RECORDS_PER_REFERENCE).is_none()
}

/// The id and handle of every few records, in file order, from which a search for an id can start.
fn landmarks(chunks: &[Chunk]) -> Vec<(InstanceId, Handle)> {
    let of_chunk = |number: usize| {
        let ids = chunks[number].skimmed.iter().flat_map(|skimmed| &skimmed.landmarks);
        ids.zip((0..).step_by(LANDMARK_STRIDE))
            .map(move |(&id, place)| (id, Handle::new(number, place)))
    };
    (1..chunks.len()).flat_map(of_chunk).collect()
}
