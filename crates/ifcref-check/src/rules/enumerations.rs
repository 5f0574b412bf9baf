//! The values that a property enumeration allows. Many properties may share a long one.

use std::{
    hash::BuildHasher,
    sync::{Arc, Mutex, PoisonError},
};

use foldhash::{HashMap, HashSet, quality::FixedState};
use ifcref_model::{Instance, Value};
use ifcref_schema::a;
use ifcref_spf::Handle;

use crate::structure::Identity;

/// The hashes of an enumeration's values; `None` if it has none, or one is damaged.
type Allowed = Option<Arc<HashSet<u64>>>;

#[derive(Default)]
pub(super) struct Enumerations(Mutex<HashMap<Handle, Allowed>>);

/// Values are compared as such: IFCLABEL('A') is in a list that has IFCTEXT('A').
pub(super) fn hash_of(value: Value) -> Option<u64> {
    Some(FixedState::default().hash_one(Identity::of(value.written()?.typed()?.1)?))
}

impl Enumerations {
    pub(super) fn allowed_by(&self, enumeration: Instance) -> Allowed {
        let gather = || {
            let hashes: HashSet<u64> = enumeration
                .get(a::EnumerationValues)
                .members()
                .map(hash_of)
                .collect::<Option<_>>()?;
            (!hashes.is_empty()).then(|| Arc::new(hashes))
        };
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(enumeration.handle()).or_insert_with(gather).clone()
    }
}
