//! Checks that each instance has the shape that its entity declares.

mod glance;
mod identity;
mod messages;
mod repeats;
pub(crate) mod unique;
mod values;

pub(crate) use glance::{Glance, Outline};
pub(crate) use identity::Identity;
use ifcref_model::{Instance, Model};
use ifcref_schema::{Bounds, Entity, Fit, Inverse, Presence};
use ifcref_spf::{Condition, Kind, Span, Value, limits};
pub(crate) use messages::whole_reals;

use self::repeats::Repeats;
use crate::{Code, Finding, codes, rules::Rules, sink::Sink};

/// The inverses of an entity that limit how many may refer.
pub(crate) struct BoundedInverses {
    inverses: Vec<&'static Inverse>,
    /// With so many referrers in all, none of them needs counting.
    surely_allow: Bounds,
}

impl BoundedInverses {
    pub(crate) fn of(entity: &'static Entity) -> Self {
        let is_bounded =
            |inverse: &&Inverse| inverse.bounds.min > 0 || inverse.bounds.max < u32::MAX;
        let inverses: Vec<_> = entity.inverses.iter().filter(is_bounded).collect();
        let min = if inverses.iter().any(|inverse| inverse.bounds.min > 0) { u32::MAX } else { 0 };
        let max = inverses.iter().map(|inverse| inverse.bounds.max).min().unwrap_or(u32::MAX);
        Self { inverses, surely_allow: Bounds { min, max } }
    }
}

/// One thread's state.
pub(crate) struct Structure<'m, 'v> {
    model: &'m Model<'m>,
    rules: &'v Rules,
    is_built_in: bool,
    /// Whether missing instances were probably lost with the end of the file.
    is_cut_short: bool,
    pub(crate) sink: Sink<'m, 'v>,
    /// Where each value of the current instance begins that has a finding, so that no rule adds a second.
    pub(crate) faulted: Vec<usize>,
    /// Integers that stand for reals.
    pub(crate) whole_reals: Vec<Span>,
    repeats: Repeats<'m>,
    /// Scratch space for finding repeated members.
    ids: Vec<u64>,
}

impl<'m, 'v> Structure<'m, 'v> {
    pub(crate) fn new(model: &'m Model<'m>, rules: &'v Rules, sink: Sink<'m, 'v>) -> Self {
        Self {
            model,
            rules,
            is_built_in: matches!(model.fit(), Some(Fit::Exact | Fit::Edition)),
            is_cut_short: model.document().is_cut_short(),
            sink,
            faulted: Vec::new(),
            whole_reals: Vec::new(),
            repeats: Repeats::default(),
            ids: Vec::new(),
        }
    }

    /// Checks the entity and every value of an instance.
    #[inline(never)]
    pub(crate) fn values(&mut self, it: Instance<'m>, entity: Option<&'static Entity>) {
        self.faulted.clear();
        let record = it.record();
        match entity.filter(|_| self.is_built_in) {
            Some(entity)
                if record.arity() == entity.attributes.len()
                    || record.condition() == Condition::Cut =>
            {
                self.attributes(it, entity)
            }
            entity => self.misshapen(it, entity),
        }
    }

    fn attributes(&mut self, it: Instance<'m>, entity: &'static Entity) {
        if entity.is_abstract {
            self.sink.push(messages::abstract_entity(it));
        }
        for (value, attribute) in it.record().values().zip(entity.attributes) {
            match (value.kind(), attribute.presence) {
                (Kind::Unset, Presence::Optional)
                | (Kind::Derived, Presence::Derived)
                | (Kind::Unreadable, _) => {}
                (_, Presence::Derived) => {
                    self.fault(codes::DERIVED, it, value, || messages::not_derived(it, value))
                }
                _ => self.value(it, value, attribute.kind),
            }
            self.finish_attribute(value);
        }
    }

    /// The values have no known places, so all that can be checked is that their ids exist.
    fn misshapen(&mut self, it: Instance<'m>, entity: Option<&Entity>) {
        match (entity, it.record().condition()) {
            _ if !self.is_built_in => {}
            (Some(entity), Condition::Sound) => {
                self.sink.push(messages::attribute_count(it, entity))
            }
            (None, Condition::Complex) => self.sink.push(messages::complex_instance(it)),
            (None, Condition::Sound | Condition::Blemished) => {
                self.sink.push(messages::unknown_entity(it, self.sink.offered()))
            }
            _ => {}
        }
        for value in it.record().values() {
            self.ids_exist(it, value);
            self.finish_attribute(value);
        }
    }

    #[inline]
    fn finish_attribute(&mut self, attribute: Value) {
        if self.repeats.len() > 0 {
            self.repeats.take(attribute).for_each(|finding| self.sink.push(finding));
        }
    }

    fn ids_exist(&mut self, it: Instance<'m>, value: Value<'m>) {
        match (value.reference(), value.typed(), value.members()) {
            (Some(id), ..) if self.model.document().find(id).is_none() => {
                self.missing_instance(it, value)
            }
            (_, Some((_, content)), _) => self.ids_exist(it, content),
            (.., Some(members)) => members.for_each(|member| self.ids_exist(it, member)),
            _ => {}
        }
    }

    #[cold]
    fn missing_instance(&mut self, it: Instance<'m>, value: Value<'m>) {
        if !self.is_cut_short {
            self.fault(codes::MISSING_INSTANCE, it, value, || {
                messages::missing_instance(it, value)
            });
        }
    }

    #[cold]
    fn fault(
        &mut self,
        code: Code,
        it: Instance<'m>,
        value: Value<'m>,
        finding: impl FnOnce() -> Finding<'m>,
    ) {
        self.faulted.push(value.start());
        self.report(code, it, value, || finding().at(value));
    }

    #[cold]
    fn report(
        &mut self,
        code: Code,
        it: Instance<'m>,
        value: Value<'m>,
        finding: impl FnOnce() -> Finding<'m>,
    ) {
        if self.sink.findings.len() + self.repeats.len() <= limits::FINDINGS {
            self.repeats.add(code, it, value, finding);
        }
    }

    /// Checks how many instances refer to this one.
    #[inline(always)]
    pub(crate) fn inverses(&mut self, it: Instance<'m>, bounded: &BoundedInverses) {
        if !bounded.surely_allow.allows(it.referrer_count()) {
            self.count_inverses(it, &bounded.inverses);
        }
    }

    #[inline(never)]
    fn count_inverses(&mut self, it: Instance<'m>, bounded: &[&Inverse]) {
        for inverse in bounded {
            let members = it.referred_by(inverse.source, inverse.attribute);
            let count = members.clone().count();
            if inverse.bounds.allows(count) {
                continue;
            }
            let is_explained = match count < inverse.bounds.min as usize {
                true => it.may_have_lost(inverse.source),
                false => members
                    .clone()
                    .any(|member| self.model.document().is_in_conflict(member.record().start())),
            };
            if !is_explained {
                self.sink.push(messages::inverse_count(it, inverse, &members.collect::<Vec<_>>()));
            }
        }
    }
}
