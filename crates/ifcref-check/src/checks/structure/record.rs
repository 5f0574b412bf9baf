//! The full check of one record, which finds and words every fault in its values.

use ifcref_model::{Instance, Model};
use ifcref_schema::{Entity, Presence};
use ifcref_spf::{Condition, Kind, Value};

use super::{codes, messages, repeats::Repeats, type_rules::TypeRules, whole_reals::WholeReals};
use crate::{Code, Draft, sink::Sink};

/// The state of the check of one record.
pub(super) struct RecordCheck<'m, 'r, 's> {
    pub(super) model: &'m Model<'m>,
    /// Where findings go, and the rules of types to check. `None` if only one value is asked about.
    pub(super) output: Option<(&'r mut Sink<'s>, &'r TypeRules<'r>)>,
    /// How many faults it has met.
    pub(super) faults: usize,
    /// Where the value begins that is asked about, until a fault is met in it.
    sought: Option<usize>,
    /// Integers that stand for reals.
    pub(super) whole_reals: WholeReals,
    repeats: Repeats<'m>,
    /// Scratch space for finding repeated members.
    pub(super) hashes: Vec<u64>,
}

/// Whether the value of an instance that begins at `offset` has a structural fault.
pub(crate) fn has_faulty_value(it: Instance, offset: usize) -> bool {
    let mut check = RecordCheck { sought: Some(offset), ..RecordCheck::new(it.model(), None) };
    check.values(it);
    check.sought.is_none()
}

impl<'m, 'r, 's> RecordCheck<'m, 'r, 's> {
    pub(super) fn new(
        model: &'m Model<'m>,
        output: Option<(&'r mut Sink<'s>, &'r TypeRules<'r>)>,
    ) -> Self {
        Self {
            model,
            output,
            faults: 0,
            sought: None,
            whole_reals: WholeReals::default(),
            repeats: Repeats::default(),
            hashes: Vec::new(),
        }
    }

    pub(super) fn note_fault(&mut self, value: Value) {
        self.faults += 1;
        self.sought.take_if(|sought| *sought == value.start());
    }

    /// How many findings the sink has been given.
    pub(super) fn offered(&self) -> usize {
        self.output.as_ref().map_or(0, |(sink, _)| sink.offered())
    }

    fn push(&mut self, finding: Draft<'m>) {
        if let Some((sink, _)) = &mut self.output {
            sink.push(finding);
        }
    }

    /// Checks the entity and every value of an instance.
    #[inline(never)]
    pub(super) fn values(&mut self, it: Instance<'m>) {
        let record = it.record();
        match it.declaration().filter(|_| self.model.has_built_in_schema()) {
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
            self.push(messages::abstract_entity(it));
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
            _ if !self.model.has_built_in_schema() => {}
            (Some(entity), Condition::Sound) => self.push(messages::attribute_count(it, entity)),
            (None, Condition::Complex) => self.push(messages::complex_instance(it)),
            (None, Condition::Sound | Condition::Recovered) => {
                self.push(messages::unknown_entity(it, self.offered()))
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
        if !self.repeats.is_empty() {
            self.repeats.take(attribute).for_each(|finding| self.push(finding));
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

    /// In a truncated file, the instance was probably lost with the end.
    #[cold]
    pub(super) fn missing_instance(&mut self, it: Instance<'m>, value: Value<'m>) {
        if !self.model.document().is_cut_short() {
            self.fault(codes::MISSING_INSTANCE, it, value, || {
                messages::missing_instance(it, value)
            });
        }
    }

    #[cold]
    pub(super) fn fault(
        &mut self,
        code: Code,
        it: Instance<'m>,
        value: Value<'m>,
        finding: impl FnOnce() -> Draft<'m>,
    ) {
        self.note_fault(value);
        self.report(code, it, value, || finding().at(value));
    }

    #[cold]
    pub(super) fn report(
        &mut self,
        code: Code,
        it: Instance<'m>,
        value: Value<'m>,
        finding: impl FnOnce() -> Draft<'m>,
    ) {
        if self.output.as_ref().is_none_or(|(sink, _)| sink.has_overflowed()) {
            return;
        }
        self.repeats.add(code, it, value, finding);
    }
}
