//! The standard's value equality, by which two instances are equal if all that they are made of is.

use std::{hash::Hash, mem};

use foldhash::HashSet;
use ifcref_spf::{Condition, Values};
use siphasher::sip128::{Hasher128, SipHasher13};

use crate::{Instance, Model, Normalized};

/// A hash of an instance and of all that it refers to, which compares across models.
///
/// Ids, the spelling of values, and whether equal parts are shared do not count. The order of members does.
/// It may differ between builds, so it must not be stored.
#[derive(Clone, Copy, Debug, Default)]
pub struct Digest {
    hash: u128,
    is_damaged: bool,
    is_circular: bool,
}

impl Digest {
    /// Whether the two have the same content. `None` if that depends on a part that is damaged or circular.
    pub fn equals(self, other: Self) -> Option<bool> {
        match self.hash == other.hash {
            true => (!self.is_circular).then_some(true),
            false => (!self.is_damaged && !other.is_damaged).then_some(false),
        }
    }

    /// Whether some part of it is defined by itself.
    pub fn is_circular(self) -> bool {
        self.is_circular
    }
}

impl Instance<'_> {
    /// The digest of its content. The model remembers it, and those of its parts.
    pub fn digest(self) -> Digest {
        let known = &self.model.digests;
        // An instance is met twice: first to list its parts, and again when those are done.
        let (mut pending, mut begun) = (vec![(self, false)], HashSet::default());
        while let Some((it, has_parts_done)) = pending.pop() {
            if has_parts_done {
                known.extend([(it.handle, combine(it))]);
            } else if known.get(&it.handle).is_none() && begun.insert(it.handle) {
                pending.push((it, true));
                let parts = it.record.values().references();
                pending.extend(parts.filter_map(|id| Some((self.model.instance(id.0)?, false))));
            }
        }
        known.get(&self.handle).expect("it was the last to be finished")
    }
}

fn combine(it: Instance) -> Digest {
    let (mut hasher, mut digest) = (SipHasher13::new(), Digest::default());
    it.entity_name().to_ascii_uppercase().hash(&mut hasher);
    if matches!(it.record.condition(), Condition::Cut | Condition::Skimmed | Condition::Elsewhere) {
        it.record.start().hash(&mut hasher);
        digest.is_damaged = true;
    }
    add(it.model, it.record.values(), &mut hasher, &mut digest);
    Digest { hash: hasher.finish128().as_u128(), ..digest }
}

fn add(model: &Model, values: Values, hasher: &mut SipHasher13, digest: &mut Digest) {
    for value in values {
        let normalized = Normalized::of(value);
        mem::discriminant(&normalized).hash(hasher);
        match normalized {
            Normalized::Reference(id) if let Some(part) = model.instance(id) => {
                // Only a part that waits for this very instance is not finished. All that leads into
                // a cycle is left out, so that the hash does not depend on where the cycle was entered.
                let part = model.digests.get(&part.handle).filter(|part| !part.is_circular);
                part.map(|part| part.hash).hash(hasher);
                digest.is_damaged |= part.is_some_and(|part| part.is_damaged);
                digest.is_circular |= part.is_none();
            }
            // What cannot be read equals only itself.
            Normalized::Reference(_) | Normalized::Unreadable => {
                (value.start(), value.raw_text()).hash(hasher);
                digest.is_damaged = true;
            }
            Normalized::List(members) => add(model, members.0, hasher, digest),
            Normalized::Typed(name, content) => {
                name.hash(hasher);
                add(model, content.0, hasher, digest);
            }
            simple => simple.hash(hasher),
        }
    }
    // No discriminant begins with this byte, so it ends a list.
    u8::MAX.hash(hasher);
}
