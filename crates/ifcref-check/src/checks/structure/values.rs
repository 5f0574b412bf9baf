//! Checks one value against its declared type.

use std::hash::BuildHasher;

use foldhash::{HashMap, quality::FixedState};
use ifcref_model::{Instance, Normalized, decimal_comma};
use ifcref_schema::{Aggregate, AggregateKind, Bounds, Defined, Name, NameSet, Type, e};
use ifcref_spf::{Condition, Kind, Value, Values};

use super::{codes, messages, record::RecordCheck};
use crate::checks::{structure::whole_reals::Mark, syntax};

impl<'m> RecordCheck<'m, '_, '_> {
    pub(super) fn value(&mut self, it: Instance<'m>, value: Value<'m>, declared: Type) {
        self.value_as(it, value, declared, declared);
    }

    /// `kind` is what is left of `declared` after looking through some defined types.
    fn value_as(&mut self, it: Instance<'m>, value: Value<'m>, kind: Type, declared: Type) {
        match (kind, value.kind()) {
            (Type::Entity(entity), Kind::Reference) => {
                self.reference(it, value, entity.family, declared)
            }
            (Type::Select(select), Kind::Reference) => {
                self.reference(it, value, select.family, declared)
            }
            (Type::Aggregate(aggregate), Kind::List) => self.aggregate(it, value, aggregate),
            (Type::Defined(defined), _) => self.defined(it, value, defined, declared),
            (Type::Real | Type::Number, Kind::Real)
            | (Type::Integer | Type::Number, Kind::Integer) => {}
            (Type::Real, Kind::Integer) => {
                self.whole_reals.add(self.model.document().text(), value.span())
            }
            (Type::String(width), Kind::String) => self.string(it, value, width),
            (Type::Binary(width), Kind::Binary) => self.binary(it, value, width),
            (Type::Boolean, Kind::Enumeration) => self.item(it, value, &["T", "F"], declared),
            (Type::Logical, Kind::Enumeration) => self.item(it, value, &["T", "F", "U"], declared),
            (Type::Enumeration(enumeration), Kind::Enumeration) => {
                self.item(it, value, enumeration.items, declared)
            }
            (Type::Select(select), Kind::Typed) => self.typed(it, value, select.family, declared),
            (_, Kind::Unreadable) => {}
            _ => self.fault(codes::WRONG_TYPE, it, value, || messages::misfit(it, value, declared)),
        }
    }

    fn defined(
        &mut self,
        it: Instance<'m>,
        value: Value<'m>,
        defined: &'static Defined,
        declared: Type,
    ) {
        if defined.name == e::IfcGloballyUniqueId && value.kind() == Kind::String {
            return self.global_id(it, value);
        }
        let faults = self.faults;
        self.value_as(it, value, defined.underlying, declared);
        let Some(&(_, type_rules)) = self.output.as_ref().filter(|_| self.faults == faults) else {
            return;
        };
        for &(code, rule) in type_rules.of(defined) {
            if rule.holds(ifcref_model::Value::new(self.model, value)) == Some(false) {
                self.report(code, it, value, || messages::broken_type_rule(code, it, value, rule));
            }
        }
    }

    fn reference(&mut self, it: Instance<'m>, value: Value<'m>, family: &NameSet, declared: Type) {
        match value.reference().and_then(|id| self.model.instance(id.0)) {
            Some(target) if family.contains(target.entity()) => {}
            // An instance of no known entity has its own finding.
            Some(target)
                if target.declaration().is_none()
                    || self.model.document().is_id_repeated(target.handle()) => {}
            Some(_) => {
                self.fault(codes::WRONG_TYPE, it, value, || messages::misfit(it, value, declared))
            }
            None => self.missing_instance(it, value),
        }
    }

    fn typed(&mut self, it: Instance<'m>, value: Value<'m>, family: &NameSet, declared: Type) {
        let Some((tag, content)) = value.typed() else { return };
        let name = Name::from_number(tag.0);
        match self.model.schema().declared(name).filter(|_| family.contains(name)) {
            Some(named @ (Type::Defined(_) | Type::Enumeration(_))) => {
                let faults = self.faults;
                self.value(it, content, named);
                if self.faults > faults {
                    self.note_fault(value);
                }
            }
            _ => self.fault(codes::WRONG_TYPE, it, value, || messages::misfit(it, value, declared)),
        }
    }

    fn item(&mut self, it: Instance<'m>, value: Value<'m>, items: &[&str], declared: Type) {
        let item = value.item().unwrap_or_default();
        if !items.iter().any(|known| known.as_bytes().eq_ignore_ascii_case(item)) {
            self.fault(codes::ENUMERATION, it, value, || {
                messages::unknown_item(it, value, items, declared)
            });
        }
    }

    fn string(&mut self, it: Instance<'m>, value: Value<'m>, width: Bounds) {
        if width.min == 0 && width.allows(value.raw_string().map_or(0, <[u8]>::len)) {
            return;
        }
        let length = value.string().map_or(0, |text| text.chars().count());
        if !width.allows(length) {
            self.fault(codes::WIDTH, it, value, || {
                messages::width(it, value, length, width, "character")
            });
        }
    }

    fn binary(&mut self, it: Instance<'m>, value: Value<'m>, width: Bounds) {
        let bits = value.bit_length().unwrap_or_default();
        if !width.allows(bits) {
            self.fault(codes::WIDTH, it, value, || messages::width(it, value, bits, width, "bit"));
        }
    }

    fn global_id(&mut self, it: Instance<'m>, value: Value<'m>) {
        if !value.string().is_some_and(|id| is_global_id(id.as_bytes())) {
            self.fault(codes::GLOBAL_ID, it, value, || messages::global_id(it, value));
        }
    }

    fn aggregate(&mut self, it: Instance<'m>, list: Value<'m>, aggregate: &Aggregate) {
        let Some(members) = list.members() else { return };
        let (mut size, whole_reals) = (0, self.whole_reals.mark());
        for member in members.clone() {
            size += 1;
            self.value(it, member, aggregate.element);
        }
        if !aggregate.bounds.allows(size) && !is_garbled(it, members.clone()) {
            self.miscounted(it, list, aggregate, whole_reals);
        }
        if size > 1
            && aggregate.kind != AggregateKind::List
            && !self.are_surely_distinct(members.clone())
        {
            // Comparing members takes much memory, so only those with a repeated hash are compared.
            let runs = self.hashes.chunk_by(|one, next| one == next);
            let repeated = Vec::from_iter(runs.filter_map(|run| run.get(1).copied()));
            self.repeats(
                it,
                members.filter(|&member| repeated.binary_search(&hash(member)).is_ok()),
            );
        }
    }

    #[cold]
    fn miscounted(
        &mut self,
        it: Instance<'m>,
        list: Value<'m>,
        aggregate: &Aggregate,
        whole_reals: Mark,
    ) {
        match decimal_comma::in_list(list, aggregate) {
            Some(halves) => {
                self.whole_reals.forget_since(whole_reals);
                self.note_fault(list);
                self.report(syntax::codes::DECIMAL_COMMA, it, halves.0, || {
                    messages::split_number(it, halves)
                });
            }
            None => self.fault(codes::AGGREGATE_SIZE, it, list, || {
                messages::aggregate_size(it, list, aggregate.bounds)
            }),
        }
    }

    /// Leaves the members' hashes in order.
    fn are_surely_distinct(&mut self, members: Values) -> bool {
        self.hashes.clear();
        self.hashes.extend(members.map(hash));
        self.hashes.sort_unstable();
        self.hashes.is_sorted_by(|one, next| one < next)
    }

    /// Reports the first member that repeats an earlier one.
    fn repeats(&mut self, it: Instance<'m>, members: impl Iterator<Item = Value<'m>>) {
        let mut seen = HashMap::default();
        let mut repeats = members.filter_map(|member| {
            let first = *seen.entry(Normalized::comparable(member)?).or_insert(member);
            (first.start() != member.start()).then_some((member, first))
        });
        if let Some((member, first)) = repeats.next() {
            let more = repeats.count();
            self.fault(codes::DUPLICATE_MEMBER, it, member, || {
                messages::duplicate_member(it, member, more).see(first.span(), "already here")
            });
        }
    }
}

/// The same for members that repeat each other.
fn hash(member: Value) -> u64 {
    member
        .reference()
        .map_or_else(|| FixedState::default().hash_one(Normalized::comparable(member)), |id| id.0)
}

/// A syntax fault can split one member into several, or join some.
fn is_garbled(it: Instance, mut members: Values) -> bool {
    it.record().condition() != Condition::Sound
        && members.any(|member| member.kind() == Kind::Unreadable)
}

pub(crate) fn is_global_id(id: &[u8]) -> bool {
    // A branch on random digits is mostly mispredicted, so these tests have none.
    let is_digit = |byte: u8| {
        ((byte | 0x20).wrapping_sub(b'a') < 26)
            | (byte.wrapping_sub(b'0') < 10)
            | (byte == b'_')
            | (byte == b'$')
    };
    let Ok(id) = <&[u8; 22]>::try_from(id) else { return false };
    matches!(id[0], b'0'..=b'3') && id.iter().fold(true, |all, &byte| all & is_digit(byte))
}
