//! Numbers that are written with a decimal comma. They read as two values, which only the schema can show.

use ifcref_schema::{Aggregate, Entity, Name, Type};
use ifcref_spf::{Condition, Kind, Record, Value};

use crate::{Instance, Model};

/// The digits before the comma, and those after it.
pub type Halves<'d> = (Value<'d>, Value<'d>);

/// The first one among the attributes of a record that has too many.
pub fn in_record<'d>(record: Record<'d>, entity: &Entity) -> Option<Halves<'d>> {
    let kinds = entity.attributes.iter().map(|attribute| attribute.kind).chain([Type::Integer]);
    first(record.values().zip(kinds)).filter(|_| record.arity() > entity.attributes.len())
}

/// The first one among the members of a list that has too many.
pub fn in_list<'d>(list: Value<'d>, aggregate: &Aggregate) -> Option<Halves<'d>> {
    let members = list.members().filter(|_| list.size() > Some(aggregate.bounds.max as usize))?;
    first(members.map(|member| (member, aggregate.element)))
}

/// Finds an integer in the place of a real, with digits right after its comma.
fn first<'d>(values: impl Iterator<Item = (Value<'d>, Type)>) -> Option<Halves<'d>> {
    let mut values = values.peekable();
    while let Some((whole, kind)) = values.next() {
        let &(fraction, _) = values.peek()?;
        let is_split = matches!(kind.base(), Type::Real | Type::Number)
            && whole.kind() == Kind::Integer
            && fraction.number().is_some()
            && fraction.raw_text()[0].is_ascii_digit()
            && !fraction.raw_text().contains(&b'.')
            && whole.span().end + 1 == fraction.start();
        if is_split {
            return Some((whole, fraction));
        }
    }
    None
}

impl Model<'_> {
    pub(crate) fn has_decimal_comma(&self) -> bool {
        let in_block = |number| self.block(number).any(|instance| self.is_in_instance(instance));
        self.has_built_in_schema() && self.map_blocks(in_block).contains(&true)
    }

    fn is_in_instance(&self, instance: Instance) -> bool {
        let record = instance.record;
        let is_suspect =
            record.condition() == Condition::Sound && record.values().contains(Kind::Integer);
        match instance.declaration().filter(|_| is_suspect) {
            Some(entity) if record.arity() == entity.attributes.len() => record
                .values()
                .zip(entity.attributes)
                .any(|(value, attribute)| self.is_in_value(value, attribute.kind)),
            Some(entity) => in_record(record, entity).is_some(),
            None => false,
        }
    }

    fn is_in_value(&self, value: Value, declared: Type) -> bool {
        match (declared.base(), value.members(), value.typed()) {
            (Type::Aggregate(aggregate), Some(mut members), _) => {
                in_list(value, aggregate).is_some()
                    || members.any(|member| self.is_in_value(member, aggregate.element))
            }
            (Type::Select(select), _, Some((tag, content))) => {
                let name = Name::from_number(tag.0);
                select.family.contains(name)
                    && self
                        .schema
                        .declared(name)
                        .is_some_and(|named| self.is_in_value(content, named))
            }
            _ => false,
        }
    }
}
