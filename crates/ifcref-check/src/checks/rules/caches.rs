//! What rules have worked out about values that many instances share, so that no long one is read twice.

use std::{
    hash::BuildHasher,
    sync::{Arc, OnceLock},
};

use foldhash::{HashSet, quality::FixedState};
use ifcref_cache::Cache;
use ifcref_model::{Instance, Normalized, Value};
use ifcref_schema::{a, e};
use ifcref_spf::{self as spf, Handle};

use super::dimension::Dimensions;

#[derive(Default)]
pub(crate) struct Caches {
    pub(super) dimensions: Dimensions,
    /// For a long composite curve, the few of its curves that decide which surface it lies on.
    pub(super) deciding_curves: Cache<Handle, Arc<[Handle]>>,
    allowed_values: Cache<Handle, Option<Arc<HashSet<u64>>>>,
    text_numbers_by_offset: Cache<usize, Option<usize>>,
    text_numbers: Cache<Box<str>, usize>,
    callout_contents: OnceLock<HashSet<Handle>>,
}

/// Whether it is a string that is too long to read for each comparison.
#[inline]
pub(super) fn is_long(value: spf::Value) -> bool {
    value.raw_string().is_some_and(|raw| raw.len() > 1024)
}

/// A hash of a typed value without its type, so that IFCLABEL('A') is in a list that has IFCTEXT('A').
pub(super) fn hash_of(value: Value) -> Option<u64> {
    Some(FixedState::default().hash_one(Normalized::comparable(value.written()?.typed()?.1)?))
}

impl Caches {
    /// The [hashes](hash_of) of a property enumeration's values; `None` if it has none, or one is damaged.
    pub(super) fn allowed_by(&self, enumeration: Instance) -> Option<Arc<HashSet<u64>>> {
        self.allowed_values.get_or_insert_with(enumeration.handle(), || {
            let values = enumeration.get(a::EnumerationValues).members();
            let hashes: HashSet<u64> = values.map(hash_of).collect::<Option<_>>()?;
            (!hashes.is_empty()).then(|| Arc::new(hashes))
        })
    }

    /// A number that two strings share exactly if they have the same text.
    pub(super) fn number_of_text(&self, value: Value) -> Option<usize> {
        let offset = value.written()?.start();
        self.text_numbers_by_offset.get_or_insert_with(offset, || {
            Some(self.text_numbers.get_or_insert_with(value.text()?.into(), || offset))
        })
    }

    /// Whether a draughting callout holds `it`, or a damaged one may. The schema has no inverse for that.
    pub(super) fn may_be_in_callout(&self, it: Instance) -> bool {
        let contents = self.callout_contents.get_or_init(|| {
            let callouts = it.model().instances().filter(|other| other.is(e::IfcDraughtingCallout));
            callouts.flat_map(|callout| callout.mentions(a::Contents)).collect()
        });
        contents.contains(&it.handle()) || it.may_have_lost(e::IfcDraughtingCallout)
    }
}
