//! One instance of a model.

use std::{borrow::Cow, fmt};

use ifcref_schema::{AttributeName, Entity, Name, Type, a, e};
use ifcref_spf::{self as spf, Condition, Handle, Kind, Parameter, Record};

use crate::{Model, Value, references};

/// One `#id=ENTITY(…);` of a [`Model`].
#[derive(Clone, Copy)]
pub struct Instance<'m> {
    pub(crate) model: &'m Model<'m>,
    pub(crate) handle: Handle,
    pub(crate) record: Record<'m>,
}

impl<'m> Instance<'m> {
    /// The number after its `#`.
    #[inline]
    pub fn id(self) -> u64 {
        self.record.id().0
    }

    /// Its entity as the standard spells it (`IfcWall`), or as the file does if no release declares it.
    pub fn entity_name(self) -> &'m str {
        match self.entity() {
            Name::UNKNOWN => self.record.keyword(),
            name => name.as_str(),
        }
    }

    /// Its GlobalId, if it has one.
    pub fn global_id(self) -> Option<Cow<'m, str>> {
        self.get(a::GlobalId).text().or_else(|| self.text_of_unknown_root(0))
    }

    /// Its Name, if it has one.
    pub fn name(self) -> Option<Cow<'m, str>> {
        self.get(a::Name)
            .text()
            .or_else(|| self.text_of_unknown_root(2))
            .or_else(|| references::product_name(self))
    }

    /// Where the attribute of this name stands among its attributes, counting from zero.
    pub fn position(self, attribute: &str) -> Option<usize> {
        self.declaration()?
            .attributes
            .iter()
            .position(|declared| declared.name.as_str() == attribute)
    }

    /// A copy of the attribute of this name; `None` if it has none, or it could not be read.
    pub fn attribute(self, name: &str) -> Option<Parameter> {
        self.get(self.declaration()?.attributes[self.position(name)?].name)
            .written()?
            .to_parameter()
    }

    /// Objects of a release that is not built in still begin as IfcRoot does.
    fn text_of_unknown_root(self, position: usize) -> Option<Cow<'m, str>> {
        let first = self
            .record
            .value(0)
            .filter(|_| self.declaration().is_none() && self.model.release().is_some())?;
        self.record
            .value(position)
            .filter(|_| first.string_start().is_some_and(|id| id.len() == 22))?
            .string()
    }
}

/// For the other crates of ifcref.
#[doc(hidden)]
impl<'m> Instance<'m> {
    #[inline]
    pub fn model(self) -> &'m Model<'m> {
        self.model
    }

    #[inline]
    pub fn handle(self) -> Handle {
        self.handle
    }

    #[inline]
    pub fn record(self) -> Record<'m> {
        self.record
    }

    #[inline]
    pub fn entity(self) -> Name {
        Name::from_number(self.record.tag().0)
    }

    /// What the model's release declares about its entity.
    #[inline(always)]
    pub fn declaration(self) -> Option<&'static Entity> {
        self.model.schema.entity(self.entity())
    }

    /// Whether it may stand where `name`, an entity or a select, is asked for.
    #[inline(always)]
    pub fn is(self, name: Name) -> bool {
        self.model.schema.family(name).contains(self.entity())
    }

    pub fn is_any(self, names: &[Name]) -> bool {
        names.iter().any(|&name| self.is(name))
    }

    /// An explicit attribute. One that its entity does not have is unset.
    #[inline]
    pub fn get(&self, attribute: AttributeName) -> Value<'m> {
        self.get_any(&[attribute])
    }

    /// The first of these attributes that its entity has, for one that was renamed between releases.
    #[inline(always)]
    pub fn get_any(&self, names: &[AttributeName]) -> Value<'m> {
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

    /// In a record of the wrong length, how many values come before the first sign of a shift.
    #[cold]
    fn values_in_place(self, entity: &Entity) -> usize {
        if self.record.condition() == Condition::Cut {
            return self.record.arity();
        }
        let pairs = self.record.values().zip(entity.attributes);
        pairs.take_while(|(value, attribute)| is_spelled_as(*value, attribute.kind)).count()
    }

    /// The instances that refer to it through an attribute that has an inverse or can hold an external reference.
    pub fn referrers(self) -> impl Iterator<Item = (AttributeName, Instance<'m>)> + Clone {
        self.model
            .inverses
            .edges_to(self.handle)
            .iter()
            .map(move |edge| (edge.attribute, self.model.at(edge.source)))
    }

    /// The number of its [`referrers`](Self::referrers).
    #[inline]
    pub fn referrer_count(self) -> usize {
        self.model.inverses.edges_to(self.handle).len()
    }

    /// Those of its [`referrers`](Self::referrers) that are a `source` and refer through `attribute`, in file order.
    #[inline]
    pub fn referred_by(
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

    /// An inverse attribute, which is empty if its entity has none of that name.
    /// `None` where it seems empty, but a damaged or lost record may belong in it.
    #[inline]
    pub fn inverse(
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
    pub fn may_have_lost(self, source: Name) -> bool {
        self.model.inverses.may_have_lost(self, source)
    }

    /// The start of its Name, which costs little however long that is.
    pub fn name_start(self) -> Option<Cow<'m, str>> {
        self.get(a::Name).written().and_then(spf::Value::string_start).or_else(|| self.name())
    }

    /// Whether it is an object, a type or a context, rather than a part of one's description.
    pub fn is_object(self) -> bool {
        self.is(e::IfcObjectDefinition)
    }
}

fn is_spelled_as(value: spf::Value, expected: Type) -> bool {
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

/// Instances of one model are equal if they are the same instance.
impl PartialEq for Instance<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.handle == other.handle && std::ptr::addr_eq(self.model, other.model)
    }
}

impl Eq for Instance<'_> {}

/// `IfcWall #12`
impl fmt::Display for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let entity = Some(self.entity_name()).filter(|name| !name.is_empty());
        write!(f, "{} #{}", entity.unwrap_or("instance"), self.id())
    }
}

impl fmt::Debug for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
