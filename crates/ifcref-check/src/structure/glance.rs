//! Accepts the values that are plainly right, which is nearly all of them.
//!
//! This saves the full check from carrying what it needs for messages. It never rejects: a value
//! that it does not accept gets the full check.

use ifcref_model::Model;
use ifcref_schema::{AggregateKind, Defined, Entity, Name, Select, Type};
use ifcref_spf::{Kind, Value};

#[inline(always)]
pub(super) fn is_plainly_right(model: &Model, value: Value, declared: &Type) -> bool {
    let Type::Aggregate(aggregate) = declared else {
        return is_plain_scalar(model, value, declared);
    };
    let Some(members) = value.members() else { return false };
    // Rising ids cannot repeat.
    let (mut size, mut last_id, mut is_rising) = (0, None, true);
    for member in members.clone() {
        if !is_plain_scalar(model, member, &aggregate.element) {
            return false;
        }
        is_rising &= last_id < member.reference();
        (size, last_id) = (size + 1, member.reference());
    }
    let is_short_and_distinct = || {
        let mut ids = [0; 4];
        size <= ids.len()
            && last_id.is_some()
            && members.references().enumerate().all(|(place, id)| {
                ids[place] = id.0;
                !ids[..place].contains(&id.0)
            })
    };
    aggregate.bounds.allows(size)
        && (aggregate.kind == AggregateKind::List || is_rising || is_short_and_distinct())
}

#[inline(always)]
fn is_plain_scalar(model: &Model, value: Value, mut declared: &Type) -> bool {
    if let Type::Entity(Entity { family, .. }) | Type::Select(Select { family, .. }) = declared {
        let target = value.reference().and_then(|id| model.document().find(id));
        return target.is_some_and(|target| {
            family.contains(Name::from_number(model.document().record(target).tag().0))
        });
    }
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
