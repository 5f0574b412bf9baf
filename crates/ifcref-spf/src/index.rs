//! Finds a record by its id.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use foldhash::HashMap;
use rayon::prelude::*;

use crate::{Handle, InstanceId, tape::Chunk};

/// A table of zeros. All threads clear it, as getting the pages of a large one takes a while.
pub fn side_table<T: Default + Send>(length: usize) -> Vec<T> {
    (0..length).into_par_iter().with_min_len(1 << 16).map(|_| T::default()).collect()
}

/// A table for the ids near the lowest, sized by the file, and a map for any others.
pub(crate) struct Index {
    lowest: u64,
    near: Vec<AtomicU32>,
    far: HashMap<u64, Handle>,
}

impl Index {
    /// Also returns each record whose id was taken, with the record that has it.
    pub(crate) fn new(chunks: &[Chunk], text_length: usize) -> (Self, Vec<(Handle, Handle)>) {
        let ids = |number: usize| {
            let (chunk, first) = (&chunks[number], Handle::new(number, 0));
            let entries = chunk.entries.iter().enumerate();
            entries.map(move |(place, entry)| (chunk.id_of(entry).0, first.later(place)))
        };
        let numbers = 1..chunks.len();
        let ranges = chunks[1..].iter().filter_map(|chunk| chunk.id_range);
        let lowest = ranges.clone().map(|(low, _)| low).min().unwrap_or(0);
        let highest = ranges.map(|(_, high)| high).max().unwrap_or(0);
        let most_slots = text_length / 8 + 1;
        let near = match usize::try_from(highest.saturating_sub(lowest)) {
            Ok(last) if last < most_slots => side_table(last + 1),
            // Most of this stays untouched, and so takes no memory.
            _ => bytemuck::zeroed_vec(most_slots),
        };
        let mut index = Self { lowest, near, far: HashMap::default() };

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
        index.far = far.into_iter().flatten().rev().collect();

        let filled =
            |slots: &[AtomicU32]| slots.iter().filter(|slot| slot.load(Relaxed) != 0).count();
        let distinct = index.near.par_chunks(1 << 16).map(filled).sum::<usize>() + index.far.len();
        if distinct == chunks[1..].iter().map(|chunk| chunk.entries.len()).sum() {
            return (index, Vec::new());
        }
        // Threads raced for the repeated ids. The first record in the file keeps each.
        for (id, handle) in numbers.clone().flat_map(ids).rev() {
            index.slot(id).inspect(|slot| slot.store(handle.bits(), Relaxed));
        }
        let keepers = numbers
            .flat_map(ids)
            .filter_map(|(id, handle)| Some((handle, index.get(InstanceId(id))?)));
        let repeats = keepers.filter(|(handle, keeper)| handle != keeper).collect();
        (index, repeats)
    }

    #[inline(always)]
    fn slot(&self, id: u64) -> Option<&AtomicU32> {
        self.near.get(usize::try_from(id.wrapping_sub(self.lowest)).ok()?)
    }

    #[inline(always)]
    pub(crate) fn get(&self, InstanceId(id): InstanceId) -> Option<Handle> {
        match self.slot(id) {
            Some(slot) => Handle::from_bits(slot.load(Relaxed)),
            None => self.get_far(id),
        }
    }

    #[inline(never)]
    fn get_far(&self, id: u64) -> Option<Handle> {
        self.far.get(&id).copied()
    }
}
