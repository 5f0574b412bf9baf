//! Accepts the values that are plainly right, which is nearly all of them.
//!
//! This saves the full check from carrying what it needs for messages. It never rejects: a value
//! that it does not accept gets the full check.

use ifcref_model::Model;
use ifcref_schema::{AggregateKind, Defined, Entity, Name, NameSet, Select, Type};
use ifcref_spf::{Kind, Value};

#[inline(always)]
pub(super) fn is_plainly_right(model: &Model, value: Value, declared: &Type) -> bool {
    let Type::Aggregate(aggregate) = declared else {
        return match family(declared) {
            Some(family) => {
                refers_into(model, value, family) || is_plain_typed(model, value, family)
            }
            None => is_plain(value, declared),
        };
    };
    let Some(mut members) =
        value.flat_members().filter(|members| aggregate.bounds.allows(members.len()))
    else {
        return false;
    };
    let may_repeat = aggregate.kind == AggregateKind::List || members.len() == 1;
    match family(&aggregate.element) {
        Some(family) => {
            for member in members.clone() {
                if !refers_into(model, member, family) {
                    return false;
                }
            }
            may_repeat || surely_differ(members)
        }
        None => may_repeat && members.all(|member| is_plain(member, &aggregate.element)),
    }
}

#[inline(always)]
fn family(declared: &Type) -> Option<&'static NameSet> {
    match declared {
        Type::Entity(Entity { family, .. }) | Type::Select(Select { family, .. }) => Some(family),
        _ => None,
    }
}

#[inline(always)]
fn refers_into(model: &Model, value: Value, family: &NameSet) -> bool {
    value
        .reference()
        .and_then(|id| model.instance(id.0))
        .is_some_and(|target| family.contains(target.entity()))
}

#[inline(always)]
fn is_plain_typed(model: &Model, value: Value, family: &NameSet) -> bool {
    value.typed().is_some_and(|(tag, content)| {
        let name = Name::from_number(tag.0);
        family.contains(name)
            && model.schema().declared(name).is_some_and(|declared| is_plain(content, &declared))
    })
}

/// Ids differ if their last six bits do, as those of neighbours mostly do, or if they rise.
#[inline(always)]
fn surely_differ<'d>(references: impl Iterator<Item = Value<'d>> + Clone) -> bool {
    let ids = references.filter_map(Value::reference).map(|id| id.0);
    let bits = ids
        .clone()
        .try_fold(0_u64, |seen, id| (seen >> (id % 64) & 1 == 0).then_some(seen | 1 << (id % 64)));
    bits.is_some() || ids.is_sorted_by(|one, next| one < next)
}

#[inline(always)]
fn is_plain(value: Value, mut declared: &Type) -> bool {
    if let Type::Defined(Defined { underlying, rules: [], .. }) = declared {
        declared = underlying;
    }
    match (declared, value.kind()) {
        (Type::Real, Kind::Real) | (Type::Integer, Kind::Integer) => true,
        (Type::String(width), Kind::String) => {
            width.min == 0 && value.spelled_string().is_some_and(|text| width.allows(text.len()))
        }
        (Type::Boolean, Kind::Enumeration) => matches!(value.item(), Some(b"T" | b"F")),
        _ => false,
    }
}
