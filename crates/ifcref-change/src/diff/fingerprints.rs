//! Short cuts for comparing what instances are made of. An object counts by who it is, and not by its content.
//!
//! The model's own digest is the standard's value equality, in which GlobalIds, owner histories and the order of a set count.

use std::{
    hash::BuildHasher,
    sync::{
        OnceLock,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use foldhash::quality::FixedState;
use ifcref_cache::Cache;
use ifcref_model::{Handle, Instance, Model, Normalized};
use ifcref_schema::{AggregateKind, Type, e};
use ifcref_spf::{Kind, Value};

/// What lies deeper, as all that is circular does, has no fingerprint, and is compared in full.
const DEPTH: usize = 256;
const NOT_YET: u64 = 0;
const NONE: u64 = 1;

pub(crate) struct Fingerprints<'m> {
    model: &'m Model<'m>,
    /// By block and place. Threads may work one out twice, and then agree.
    known: Vec<OnceLock<Box<[AtomicU64]>>>,
    sketches: Cache<Handle, f64>,
}

fn hash(value: impl std::hash::Hash) -> u64 {
    FixedState::default().hash_one(value)
}

/// A number from 0.5 to 1.5.
fn weight(seed: u64) -> f64 {
    0.5 + (hash(seed) >> 11) as f64 / (1_u64 << 53) as f64
}

pub(crate) fn is_set(kind: Type) -> bool {
    matches!(kind.base(), Type::Aggregate(it) if it.kind == AggregateKind::Set)
}

/// Each value that counts, and whether it is a set. An export makes GlobalIds and owner histories anew.
pub(super) fn content(it: Instance<'_>) -> impl Iterator<Item = (Value<'_>, bool)> {
    let mut declared = it.declaration().map_or(&[][..], |entity| entity.attributes).iter();
    let values = it.record().values().map(move |value| {
        let kind = declared.next().map(|attribute| attribute.kind);

        (value, value.kind() == Kind::List && kind.is_some_and(is_set))
    });
    values.skip(if it.is(e::IfcRoot) { 2 } else { 0 })
}

impl<'m> Fingerprints<'m> {
    pub(crate) fn new(model: &'m Model<'m>) -> Self {
        let known = (0..model.document().blocks().end).map(|_| OnceLock::new());
        Self { model, known: known.collect(), sketches: Cache::default() }
    }

    fn cell(&self, it: Instance) -> &AtomicU64 {
        let block = it.handle().block();
        let unknown = || self.model.document().block(block).map(|_| NOT_YET.into()).collect();
        &self.known[block].get_or_init(unknown)[it.handle().place()]
    }

    /// Lets an object count as the one with this GlobalId, in place of its own. This must come before any fingerprint is asked for.
    pub(super) fn identify(&self, object: Instance, global_id: &str) {
        self.cell(object).store(hash(global_id).max(NONE + 1), Relaxed);
    }

    /// Equal for instances that are written alike, but for ids and the order of sets. Others may still mean the same.
    pub(crate) fn of(&self, it: Instance) -> Option<u64> {
        self.of_instance(it, 0)
    }

    pub(crate) fn of_value(&self, value: Value) -> Option<u64> {
        self.of_value_at(value, false, 0)
    }

    /// That of a set of instances.
    pub(super) fn of_all<'i>(&self, mut all: impl Iterator<Item = Instance<'i>>) -> Option<u64> {
        all.try_fold(0_u64, |sum, it| Some(sum.wrapping_add(self.of(it)?)))
    }

    fn of_instance(&self, it: Instance, depth: usize) -> Option<u64> {
        let cell = self.cell(it);
        if cell.load(Relaxed) == NOT_YET && it.is_object() {
            self.identify(it, &it.global_id().unwrap_or_default());
        } else if cell.load(Relaxed) == NOT_YET {
            let start = it
                .declaration()
                .map_or_else(|| hash(it.record().raw_keyword()), |_| it.entity().number().into());
            let add = |sum, (value, is_set)| {
                Some(hash((sum, self.of_value_at(value, is_set, depth + 1)?)))
            };
            let whole = (depth < DEPTH).then(|| content(it).try_fold(start, add)).flatten();
            cell.store(whole.map_or(NONE, |it| it.max(NONE + 1)), Relaxed);
        }
        Some(cell.load(Relaxed)).filter(|&it| it != NONE)
    }

    fn of_value_at(&self, value: Value, is_set: bool, depth: usize) -> Option<u64> {
        match value.kind() {
            Kind::Reference => {
                let target = self.model.instance(value.reference()?.0);
                target.map_or(Some(NONE), |it| self.of_instance(it, depth))
            }
            Kind::List if is_set || value.alone().contains(Kind::Reference) => {
                value.members()?.try_fold(0_u64, |sum, member| {
                    let member = self.of_value_at(member, false, depth + 1)?;
                    Some(if is_set { sum.wrapping_add(hash(member)) } else { hash((sum, member)) })
                })
            }
            Kind::Typed if value.alone().contains(Kind::Reference) => {
                let (tag, content) = value.typed()?;
                Some(hash((tag.0, self.of_value_at(content, false, depth + 1)?)))
            }
            _ => Some(hash(value.raw_text())),
        }
    }

    /// A number that rounding and spelling hardly change, and any other difference does. Sorting by it pairs two sets.
    pub(super) fn sketch(&self, value: Value) -> f64 {
        self.sketch_at(value, false, 0, 0)
    }

    fn sketch_at(&self, value: Value, is_set: bool, seed: u64, depth: usize) -> f64 {
        let weighted = |(place, value): (usize, Value)| {
            let seed = if is_set { seed } else { hash((seed, place)) };
            weight(seed) * self.sketch_at(value, false, seed, depth + 1)
        };
        match Normalized::of(value) {
            Normalized::Integer(_) | Normalized::Real(_) => value.number().unwrap_or_default(),
            Normalized::List(members) => members.0.enumerate().map(weighted).sum(),
            Normalized::Typed(name, content) => {
                weight(hash(name)) + content.0.enumerate().map(weighted).sum::<f64>()
            }
            Normalized::Reference(id) => {
                self.model.instance(id).map_or(0., |it| self.sketch_of(it, depth))
            }
            simple => weight(hash(simple)),
        }
    }

    fn sketch_of(&self, it: Instance, depth: usize) -> f64 {
        // Only what has a fingerprint is known to have no cycle.
        let Some(fingerprint) = self.of(it).filter(|_| depth < DEPTH) else { return 0. };
        if it.is_object() {
            return weight(fingerprint);
        }
        self.sketches.get(&it.handle()).unwrap_or_else(|| {
            let entity = u64::from(it.entity().number());
            let weighted = content(it).enumerate().map(|(place, (value, is_set))| {
                let seed = hash((entity, place));
                weight(seed) * self.sketch_at(value, is_set, seed, depth + 1)
            });
            let sketch = weight(entity) + weighted.sum::<f64>();
            self.sketches.extend([(it.handle(), sketch)]);
            sketch
        })
    }
}
