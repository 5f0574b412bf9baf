//! Checks how many instances refer to an instance.

use ifcref_model::Instance;
use ifcref_schema::{Bounds, Inverse};

use super::messages;
use crate::sink::Sink;

/// The inverses of an entity that limit how many may refer.
pub(super) struct BoundedInverses {
    inverses: Vec<&'static Inverse>,
    /// If the total number of referrers is within these bounds, no inverse can be outside its own.
    surely_allow: Bounds,
}

impl BoundedInverses {
    pub(super) fn of(declared: &'static [Inverse]) -> Self {
        let is_bounded =
            |inverse: &&Inverse| inverse.bounds.min > 0 || inverse.bounds.max < u32::MAX;
        let inverses: Vec<_> = declared.iter().filter(is_bounded).collect();
        let min = if inverses.iter().any(|inverse| inverse.bounds.min > 0) { u32::MAX } else { 0 };
        let max = inverses.iter().map(|inverse| inverse.bounds.max).min().unwrap_or(u32::MAX);
        Self { inverses, surely_allow: Bounds { min, max } }
    }

    #[inline]
    pub(super) fn check<'m>(&self, it: Instance<'m>, sink: &mut Sink) {
        if !self.surely_allow.allows(it.referrer_count()) {
            self.count_each(it, sink);
        }
    }

    #[inline(never)]
    fn count_each<'m>(&self, it: Instance<'m>, sink: &mut Sink) {
        for inverse in &self.inverses {
            let members = it.referred_by(inverse.source, inverse.attribute);
            let count = members.clone().count();
            if inverse.bounds.allows(count) {
                continue;
            }
            let follows_from_damage = match count < inverse.bounds.min as usize {
                true => it.may_have_lost(inverse.source),
                false => members
                    .clone()
                    .any(|member| it.model().document().is_in_conflict(member.record().start())),
            };
            if !follows_from_damage {
                sink.push(messages::inverse_count(it, inverse, &members.collect::<Vec<_>>()));
            }
        }
    }
}
