//! Remembers what a facet made of something that many instances may share, such as a property set or a type.
//!
//! Only a result that took long is kept, so an ordinary model stores next to nothing.

use std::{
    cell::{Cell, RefCell},
    sync::Arc,
};

use foldhash::HashMap;
use ifcref_model::{Instance, views::classifications::Classified};
use ifcref_spf::Handle;

use crate::{
    facets::{CheckedProperty, CheckedSet, NearMiss},
    limits::Limit,
    subject::{NamedSet, Reading},
};

/// How many steps make a result worth keeping. A step is about one value read.
pub(crate) const LONG: usize = 256;

/// What one thread remembers.
#[derive(Default)]
pub(crate) struct Memos<'m> {
    pub(crate) sets_of_type: Memo<Arc<[NamedSet<'m>]>>,
    /// The members of a long set, sorted by a hash of their names.
    pub(crate) members: Memo<Arc<[(u64, Handle)]>>,
    /// By property and by set, the property that decides.
    pub(crate) properties: Memo<Option<CheckedProperty<'m>>>,
    /// By type, the set that decides.
    pub(crate) sets: Memo<Option<CheckedSet<'m>>>,
    /// By set, its properties with a matching name, in the order in which they decide.
    pub(crate) ranked_properties: Memo<Arc<[Handle]>>,
    /// By type, the places of its sets with a matching name, in the order in which they decide.
    pub(crate) ranked_sets: Memo<Arc<[usize]>>,
    /// By type and by set, what comes closest to the property that is missing.
    pub(crate) near_misses: Memo<Option<NearMiss>>,
    /// By holder and by material, a name that is allowed.
    pub(crate) materials: Memo<Option<Reading<'m>>>,
    /// The classifications of a type, in one list for each system.
    pub(crate) systems_of_type: Memo<Arc<[Vec<Classified<'m>>]>>,
    /// By type, one classification that is allowed in each system that has any.
    pub(crate) classifications: Memo<Arc<[Classified<'m>]>>,
    /// By classification reference, whether it or one above it has a code that is allowed.
    pub(crate) codes: Memo<bool>,
}

/// The effort that went into one instance, and the limit that it met.
#[derive(Default)]
pub(crate) struct Work {
    steps: Cell<usize>,
    limit: Cell<Option<Limit>>,
}

/// A result, with the limit that was met on the way to it.
pub(crate) type Remembered<V> = (V, Option<Limit>);

impl Work {
    #[inline]
    pub(crate) fn step(&self, steps: usize) {
        self.steps.set(self.steps.get() + steps);
    }

    pub(crate) fn meet(&self, limit: Limit) {
        self.limit.set(self.limit.get().max(Some(limit)));
    }

    /// The limit that was met since this was last asked.
    pub(crate) fn take_limit(&self) -> Option<Limit> {
        self.limit.take()
    }

    /// Runs `compute`, and tells the limit that it met from any that was met before.
    #[inline]
    pub(crate) fn apart<V>(&self, compute: impl FnOnce() -> V) -> Remembered<V> {
        let before = self.limit.take();
        let (value, met) = (compute(), self.limit.get());
        self.limit.set(before.max(met));
        (value, met)
    }
}

/// Results, by the address of whoever asked and the instance that was asked about.
pub(crate) struct Memo<V>(RefCell<HashMap<(usize, Handle), Remembered<V>>>);

impl<V> Default for Memo<V> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

fn key<A>(asker: &A, about: Instance) -> (usize, Handle) {
    (std::ptr::from_ref(asker).addr(), about.handle())
}

impl<V: Clone> Memo<V> {
    #[inline]
    pub(crate) fn get<A>(&self, asker: &A, about: Instance, work: &Work) -> Option<V> {
        let (value, limit) = self.0.borrow().get(&key(asker, about))?.clone();
        limit.inspect(|&limit| work.meet(limit));
        Some(value)
    }

    pub(crate) fn set<A>(&self, asker: &A, about: Instance, outcome: Remembered<V>) {
        self.0.borrow_mut().insert(key(asker, about), outcome);
    }

    /// What `compute` gives, which must depend on nothing but `asker` and `about`.
    #[inline]
    pub(crate) fn of<A>(
        &self,
        asker: &A,
        about: Instance,
        work: &Work,
        compute: impl FnOnce() -> V,
    ) -> V {
        self.get(asker, about, work).unwrap_or_else(|| {
            let before = work.steps.get();
            let outcome = work.apart(compute);
            if work.steps.get() - before >= LONG {
                self.set(asker, about, outcome.clone());
            }
            outcome.0
        })
    }
}
