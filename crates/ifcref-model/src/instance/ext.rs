//! Reads an instance by the schema's numbered names, which the compiler checks.

use std::borrow::Cow;

use ifcref_schema::{AttributeName, Entity, Name, Type, a, e};
use ifcref_spf::{self as spf, Condition, Handle, Kind, Record};

use crate::{Instance, Model, Value, inverses, prelude::*, references};

/// What the other crates of ifcref need of an [`Instance`].
#[easy_ext::ext(InstanceExt)]
pub impl<'m> Instance<'m>
where
    Self: Copy,
{
    /// The model that it is in.
    #[inline]
    fn model(self) -> &'m Model<'m> {
        self.model
    }

    /// Its place in the document.
    #[inline]
    fn handle(self) -> Handle {
        self.handle
    }

    /// Its record, as the file has it.
    #[inline]
    fn record(self) -> Record<'m> {
        self.record
    }

    /// The name of its entity, which is [`Name::UNKNOWN`] if no release declares it.
    #[inline]
    fn entity(self) -> Name {
        Name::from_number(self.record.tag().0)
    }

    /// What the model's release declares about its entity.
    #[inline(always)]
    fn declaration(self) -> Option<&'static Entity> {
        self.model.schema.entity(self.entity())
    }

    /// Whether it may stand where `name`, an entity or a select, is asked for.
    #[inline(always)]
    fn is(self, name: Name) -> bool {
        self.model.schema.family(name).contains(self.entity())
    }

    /// Whether it [`is`](InstanceExt::is) one of these.
    fn is_any(self, names: &[Name]) -> bool {
        names.iter().any(|&name| self.is(name))
    }

    /// An explicit attribute. One that its entity does not have is unset.
    #[inline]
    fn get(&self, attribute: AttributeName) -> Value<'m> {
        self.get_any(&[attribute])
    }

    /// The first of these attributes that its entity has, for one that was renamed between releases.
    #[inline(always)]
    fn get_any(&self, names: &[AttributeName]) -> Value<'m> {
        let Some(entity) = self.declaration() else { return Value::unreadable(self.model) };
        let positions = entity.positions();
        let Some(position) = names.iter().find_map(|&name| positions.of(name)) else {
            return Value::unset(self.model);
        };
        let is_in_place = self.record.arity() == entity.attributes.len()
            || position < self.values_in_place(entity);
        match self.record.value(position).filter(|_| is_in_place) {
            Some(value) => Value::new(self.model, value),
            None => Value::unreadable(self.model),
        }
    }

    /// The instances that refer to it through an attribute that has an inverse or can hold an external reference.
    fn referrers(self) -> impl Iterator<Item = (AttributeName, Instance<'m>)> + Clone {
        self.model
            .inverses
            .edges_to(self.handle)
            .iter()
            .map(move |edge| (edge.attribute, self.model.at(edge.source)))
    }

    /// The number of its [`referrers`](InstanceExt::referrers).
    #[inline]
    fn referrer_count(self) -> usize {
        self.model.inverses.edges_to(self.handle).len()
    }

    /// Those of its [`referrers`](InstanceExt::referrers) that are a `source` and refer through `attribute`, in file order.
    #[inline]
    fn referred_by(
        self,
        source: Name,
        attribute: AttributeName,
    ) -> impl Iterator<Item = Instance<'m>> + Clone {
        let edges = self.model.inverses.edges_through(self.handle, attribute);
        edges
            .iter()
            .map(move |edge| self.model.at(edge.source))
            .filter(move |referrer| referrer.is(source))
    }

    /// The members of an inverse attribute, which is empty if its entity has none of that name.
    /// `None` where it seems empty, but a damaged or lost record may belong in it.
    #[inline]
    fn referrers_in(
        self,
        name: AttributeName,
    ) -> Option<impl Iterator<Item = Instance<'m>> + Clone> {
        let declared = self.declaration()?.inverses.iter().find(|inverse| inverse.name == name);
        let (source, attribute) =
            declared.map_or((Name::UNKNOWN, name), |inverse| (inverse.source, inverse.attribute));
        let members = self.referred_by(source, attribute);
        let is_lost =
            declared.is_some() && self.may_have_lost(source) && members.clone().next().is_none();
        (!is_lost).then_some(members)
    }

    /// Whether a `source` that could not be read may refer to it.
    #[inline]
    fn may_have_lost(self, source: Name) -> bool {
        self.model.inverses.may_have_lost(self, source)
    }

    /// The instances in an attribute or, if its record is damaged, all whose ids stand anywhere in its text.
    fn mentions(self, attribute: AttributeName) -> Vec<Handle> {
        match inverses::is_damaged(self) {
            true => inverses::mentioned(self).collect(),
            false => self.get(attribute).instances().map(Instance::handle).collect(),
        }
    }

    /// The start of its Name, which costs little however long that is.
    fn name_start(self) -> Option<Cow<'m, str>> {
        self.get(a::Name).written().and_then(spf::Value::string_start).or_else(|| self.name())
    }

    /// Whether it is an object, a type or a context, rather than a part of one's description.
    fn is_object(self) -> bool {
        self.is(e::IfcObjectDefinition)
    }

    /// Whether it is a reference, or a relationship that exists for references.
    #[inline]
    fn concerns_references(self) -> bool {
        references::concerns_references(self.entity())
    }
}

impl Instance<'_> {
    /// In a record of the wrong length, how many values come before the first sign of a shift.
    #[cold]
    fn values_in_place(self, entity: &Entity) -> usize {
        if self.record.condition() == Condition::Cut {
            return self.record.arity();
        }
        let pairs = self.record.values().zip(entity.attributes);
        pairs.take_while(|(value, attribute)| has_kind_of(*value, attribute.kind)).count()
    }
}

fn has_kind_of(value: spf::Value, expected: Type) -> bool {
    matches!(
        (value.kind(), expected.base()),
        (Kind::Unset | Kind::Derived, _)
            | (Kind::Integer, Type::Integer | Type::Number)
            | (Kind::Real, Type::Real | Type::Number)
            | (Kind::String, Type::String(_))
            | (Kind::Binary, Type::Binary(_))
            | (Kind::Enumeration, Type::Enumeration(_) | Type::Boolean | Type::Logical)
            | (Kind::Reference, Type::Entity(_) | Type::Select(_))
            | (Kind::Typed, Type::Select(_))
            | (Kind::List, Type::Aggregate(_))
    )
}
