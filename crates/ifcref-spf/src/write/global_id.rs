//! Derives GlobalIds from seeds, since there may be no clock and no source of randomness.

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;
use siphasher::sip128::SipHasher24;

use super::Parameter;
use crate::{Condition, Document, ParseOptions};

const DIGITS: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
const LENGTH: usize = 22;

#[derive(Default)]
pub(super) struct GlobalIdMaker {
    /// Without a schema, any string of the right length may be a GlobalId.
    taken: HashSet<[u8; LENGTH]>,
    has_read_document: bool,
    /// How often a seed was tried, if more than once, so that using it again does not start over.
    attempts: HashMap<Vec<u8>, u64>,
}

impl GlobalIdMaker {
    /// Keeps a value that the caller writes from being made.
    pub(super) fn reserve(&mut self, value: &Parameter) {
        if let Parameter::String(text) = value {
            self.taken.extend(<[u8; LENGTH]>::try_from(text.as_bytes()));
        }
    }

    fn reserve_all(&mut self, document: &Document) {
        let records = |block| document.block(block).map(|(_, record)| record);
        let blocks = document.blocks().into_par_iter();
        if blocks.clone().any(|block| records(block).any(|it| it.condition() == Condition::Skimmed))
        {
            return self.reserve_all(&Document::read(document.source(), ParseOptions::default()));
        }
        let taken = blocks.flat_map_iter(records).flat_map_iter(|record| {
            // A GlobalId comes first, unless the instance is written in parts.
            let places = if record.condition() == Condition::Complex { usize::MAX } else { 1 };
            let texts = record.parameters().take(places).filter_map(|value| value.string());
            texts.flat_map(|text| <[u8; LENGTH]>::try_from(text.as_bytes()))
        });
        self.taken.par_extend(taken);
    }

    pub(super) fn make(&mut self, document: &Document, seed: &[u8]) -> String {
        if !std::mem::replace(&mut self.has_read_document, true) {
            self.reserve_all(document);
        }
        let mut attempt = self.attempts.get(seed).copied().unwrap_or(0);
        loop {
            let mut bytes = SipHasher24::new_with_keys(attempt, 0).hash(seed).as_bytes();
            attempt += 1;
            // These bits mark a UUID of version 8, whose other bits are its maker's to choose.
            (bytes[6], bytes[8]) = (bytes[6] & 0x0F | 0x80, bytes[8] & 0x3F | 0x80);
            let uuid = u128::from_be_bytes(bytes);
            let id =
                std::array::from_fn(|at| DIGITS[(uuid >> (6 * (LENGTH - 1 - at))) as usize % 64]);
            if self.taken.insert(id) {
                self.attempts.extend((attempt > 1).then(|| (seed.to_vec(), attempt)));
                return String::from_iter(id.map(char::from));
            }
        }
    }
}
