//! Searches in lists. Many instances may share a long one, which is then read once.

use ifcref_model::Value;

use super::subject::{BookCaches, Subject};

/// A list with fewer members is quicker to read again than to look up.
const LONG_LIST: usize = 64;

/// The first member of a list for which `is_wrong` is TRUE. A `$` has its own finding.
#[inline]
pub(crate) fn first_wrong<'m>(
    list: Value<'m>,
    is_wrong: impl Fn(Value<'m>) -> Option<bool>,
) -> Option<Value<'m>> {
    list.members().find(|&member| is_wrong(member) == Some(true) && !member.is_unset())
}

impl<C: BookCaches> Subject<'_, C> {
    /// [`first_wrong`] in a list of another instance. `is_wrong` must depend on nothing but the member.
    pub(crate) fn first_wrong_in_shared<'m>(
        &'m self,
        list: Value<'m>,
        is_wrong: impl Fn(Value<'m>) -> Option<bool>,
    ) -> Option<Value<'m>> {
        self.first_wrong_by(self.run.rule.label, list, is_wrong)
    }

    /// The same, where `is_wrong` may also depend on the `criterion`.
    pub(crate) fn first_wrong_by<'m>(
        &'m self,
        criterion: &'static str,
        list: Value<'m>,
        is_wrong: impl Fn(Value<'m>) -> Option<bool>,
    ) -> Option<Value<'m>> {
        let search = || first_wrong(list, &is_wrong);
        if list.members().nth(LONG_LIST).is_none() {
            return search();
        }
        let key = (criterion, list.written()?.start());
        let offset = self
            .run
            .seen
            .wrong_members
            .get_or_insert_with(key, || Some(search()?.written()?.start()))?;
        let holder = self.model().instance_at(offset)?;
        Some(Value::new(self.model(), holder.record().value_at(offset)?))
    }
}
