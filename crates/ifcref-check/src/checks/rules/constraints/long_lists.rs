//! Searches in a list of another instance. Many may share a long one, which is then read once.

use ifcref_model::prelude::*;

use super::*;

/// A list with fewer members is quicker to read again than to look up.
const LONG_LIST: usize = 64;

impl Subject<'_> {
    /// The first member that is set and for which `is_wrong` is TRUE. That must depend on nothing but the member.
    pub(in crate::checks::rules) fn first_wrong_in_shared<'m>(
        &'m self,
        list: Value<'m>,
        is_wrong: impl Fn(Value<'m>) -> Option<bool>,
    ) -> Option<Value<'m>> {
        let search = || first_wrong(list, &is_wrong);
        if list.members().nth(LONG_LIST).is_none() {
            return search();
        }
        let key = (self.label, list.written()?.start());
        let offset = self
            .caches
            .wrong_members
            .get_or_insert_with(key, || Some(search()?.written()?.start()))?;
        let holder = self.model().at(self.model().document().instance_at(offset)?);
        Some(Value::new(self.model(), holder.record().value_at(offset)?))
    }
}
