//! The standard's value equality, by which two instances are equal if all that they are made of is.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::{HashSet, quality::FixedState};
use ifcref_model::{Instance, Model, prelude::*};
use ifcref_spf::{Cache, Handle, Kind, Value};

use crate::checks::structure::Identity;

/// A hash of an instance and of all that it refers to.
#[derive(Clone, Copy)]
pub(super) struct Fingerprint {
    hash: u64,
    is_damaged: bool,
    /// Some part of it is defined by itself, so the hash means nothing.
    pub(super) is_circular: bool,
}

impl Fingerprint {
    /// `None` if they may differ only in what is damaged.
    pub(super) fn equals(self, other: Self) -> Option<bool> {
        Some(self.hash == other.hash).filter(|&same| same || !(self.is_damaged || other.is_damaged))
    }
}

/// Each instance is hashed once, however many others it is compared with or is a part of.
#[derive(Default)]
pub(super) struct Fingerprints(Cache<Handle, Fingerprint>);

impl Fingerprints {
    pub(super) fn of(&self, whole: Instance) -> Fingerprint {
        // An instance is met twice: first to list its parts, and again when those are done.
        let (mut pending, mut begun) = (vec![(whole, false)], HashSet::default());
        while let Some((it, has_parts_done)) = pending.pop() {
            if has_parts_done {
                self.0.extend([(it.handle(), self.combine(it))]);
            } else if self.0.get(&it.handle()).is_none() && begun.insert(it.handle()) {
                pending.push((it, true));
                let parts = it.record().values().references();
                pending.extend(parts.filter_map(|id| Some((it.model().instance(id.0)?, false))));
            }
        }
        self.0.get(&whole.handle()).expect("it was the last to be finished")
    }

    fn combine(&self, it: Instance) -> Fingerprint {
        let mut hasher = FixedState::default().build_hasher();
        let mut flags = Fingerprint { hash: 0, is_damaged: false, is_circular: false };
        it.entity().hash(&mut hasher);
        it.record().values().for_each(|value| self.add(it.model(), value, &mut hasher, &mut flags));
        Fingerprint { hash: hasher.finish(), ..flags }
    }

    fn add(&self, model: &Model, value: Value, hasher: &mut impl Hasher, flags: &mut Fingerprint) {
        let part = value.reference().and_then(|id| model.instance(id.0));
        match (value.kind(), part) {
            (_, Some(part)) => match self.0.get(&part.handle()) {
                Some(known) => {
                    known.hash.hash(hasher);
                    flags.is_damaged |= known.is_damaged;
                    flags.is_circular |= known.is_circular;
                }
                // Only a part that waits for this very instance is not finished.
                None => flags.is_circular = true,
            },
            (kind @ (Kind::Unset | Kind::Derived | Kind::List), _) => {
                (kind as u8, value.size()).hash(hasher);
                value
                    .members()
                    .into_iter()
                    .flatten()
                    .for_each(|member| self.add(model, member, hasher, flags));
            }
            (kind, _) => match Identity::of(value).filter(|_| kind != Kind::Reference) {
                Some(identity) => identity.hash(hasher),
                None => {
                    value.start().hash(hasher);
                    flags.is_damaged = true;
                }
            },
        }
    }
}
