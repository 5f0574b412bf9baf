//! Searches in a list of another instance. Many may share a long one, which is then read once.

use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;
use ifcref_model::Value;

use super::subject::Subject;

/// A list with fewer members is quicker to read again than to look up.
const LONG_LIST: usize = 64;

/// For each rule's label and list's offset, the offset of the member that was found.
#[derive(Default)]
pub(super) struct Searches(Mutex<HashMap<(&'static str, usize), Option<usize>>>);

impl Subject<'_> {
    /// The first member that is set and for which `is_wrong` is TRUE. That must depend on nothing but the member.
    pub(super) fn first_wrong_in_shared<'m>(
        &'m self,
        list: Value<'m>,
        is_wrong: impl Fn(Value<'m>) -> Option<bool>,
    ) -> Option<Value<'m>> {
        let search = || super::constraints::first_wrong(list, &is_wrong);
        if list.members().nth(LONG_LIST).is_none() {
            return search();
        }
        let key = (self.label, list.written()?.start());
        let mut known = self.memory.searches.0.lock().unwrap_or_else(PoisonError::into_inner);
        let offset = (*known.entry(key).or_insert_with(|| Some(search()?.written()?.start())))?;
        let holder = self.model().at(self.model().document().instance_at(offset)?);
        Some(Value::new(self.model(), holder.record().value_at(offset)?))
    }
}
