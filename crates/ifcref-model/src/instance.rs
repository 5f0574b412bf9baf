//! One instance of a model.

use std::{borrow::Cow, fmt};

use foldhash::HashSet;
use ifcref_schema::{AttributeName, Entity, Name, Type, a, e};
use ifcref_spf::{self as spf, Condition, Handle, Kind, Parameter, Record};

use crate::{Model, SimpleRecord, Value, inverses, references};

/// One `#id=ENTITY(…);` of a [`Model`].
#[derive(Clone, Copy)]
pub struct Instance<'m> {
    pub(crate) model: &'m Model<'m>,
    pub(crate) handle: Handle,
    pub(crate) record: Record<'m>,
}

impl<'m> Instance<'m> {
    /// The model that it is in.
    #[inline]
    pub fn model(self) -> &'m Model<'m> {
        self.model
    }

    /// Its place in the document.
    #[inline]
    pub fn handle(self) -> Handle {
        self.handle
    }

    /// Its record, as the file has it.
    #[inline]
    pub fn record(self) -> Record<'m> {
        self.record
    }

    /// The name of its entity, which is [`Name::UNKNOWN`] if no release declares it.
    #[inline]
    pub fn entity(self) -> Name {
        Name::from_number(self.record.tag().0)
    }

    /// What the model's release declares about its entity.
    #[inline]
    pub fn declaration(self) -> Option<&'static Entity> {
        self.model.schema.entity(self.entity())
    }

    /// Whether it may stand where `name`, an entity or a select, is asked for.
    #[inline]
    pub fn is(self, name: Name) -> bool {
        self.model.schema.family(name).contains(self.entity())
    }

    /// Whether it [`is`](Self::is) one of these.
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

    /// The members of an inverse attribute, which is empty if its entity has none of that name.
    /// `None` where it seems empty, but a damaged or lost record may belong in it.
    #[inline]
    pub fn referrers_in(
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

    /// The instances in an attribute or, if its record is damaged, all whose ids stand anywhere in its text.
    pub fn mentions(self, attribute: AttributeName) -> Vec<Handle> {
        match inverses::is_damaged(self) {
            true => inverses::mentioned(self).collect(),
            false => self.get(attribute).instances().map(Instance::handle).collect(),
        }
    }

    /// The start of its Name, which costs little however long that is.
    pub fn name_start(self) -> Option<Cow<'m, str>> {
        self.get(a::Name).written().and_then(spf::Value::string_start).or_else(|| self.name())
    }

    /// Whether it is an object, a type or a context, rather than a part of one's description.
    pub fn is_object(self) -> bool {
        self.is(e::IfcObjectDefinition)
    }

    /// Whether it is a reference, or a relationship that exists for references.
    #[inline]
    pub fn concerns_references(self) -> bool {
        references::concerns_references(self.entity())
    }

    /// The number after its `#`.
    #[inline]
    pub fn id(self) -> u64 {
        self.record.id().0
    }

    /// Its entity as the standard writes it (`IfcWall`), or as the file does if no release declares it.
    ///
    /// It is empty for a complex instance, whose [`parts`](Self::parts) each have a name.
    pub fn entity_name(self) -> &'m str {
        match self.entity() {
            Name::UNKNOWN => self.record.keyword(),
            name => name.as_str(),
        }
    }

    /// Its GlobalId, if it has one.
    pub fn global_id(self) -> Option<Cow<'m, str>> {
        self.model.release()?;
        self.get(a::GlobalId).text().or_else(|| self.text_of_unknown_root(0))
    }

    /// Its Name, if it has one. Outside IFC, only a PRODUCT has.
    pub fn name(self) -> Option<Cow<'m, str>> {
        match self.model.release() {
            Some(_) => self.get(a::Name).text().or_else(|| self.text_of_unknown_root(2)),
            None => references::product_name(self),
        }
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

    /// Whether it is of the IFC entity with this name or of a subtype. Letter case does not count.
    pub fn is_a(self, entity: &str) -> bool {
        let name = Name::from_text(entity);
        self.ifc_entity().is_some() && self.model.schema.entity(name).is_some() && self.is(name)
    }

    /// Its values in order, without copying. A complex instance gives those of each part in turn.
    pub fn values(self) -> impl Iterator<Item = Value<'m>> + Clone {
        self.record.parameters().map(move |written| Value::new(self.model, written))
    }

    /// The parts of a complex instance, such as `(NAMED_UNIT(*) SI_UNIT($,.METRE.))`. Any other instance is one part.
    ///
    /// So is a complex instance that merely lists an IFC entity with all its supertypes.
    pub fn parts(self) -> impl Iterator<Item = SimpleRecord<'m>> {
        SimpleRecord::parts_of(self)
    }

    /// The name and value of each explicit attribute, in order. Outside IFC there are none: use [`values`](Self::values).
    pub fn attributes(self) -> impl Iterator<Item = (&'static str, Value<'m>)> {
        let declared = self.ifc_entity().map_or(&[][..], |entity| entity.attributes);
        declared.iter().map(move |attribute| (attribute.name.as_str(), self.get(attribute.name)))
    }

    /// The value of the explicit attribute with this name, without copying; `None` if its entity has none.
    pub fn value(self, attribute: &str) -> Option<Value<'m>> {
        Some(self.get(self.ifc_entity()?.attributes[self.position(attribute)?].name))
    }

    /// The members of the inverse attribute with this name, such as `HasAssociations`, in file order.
    ///
    /// `None` if its entity has no such inverse in the model's release. A model that was read with
    /// [`references_only`](crate::ReadOptions::references_only) gives `None` for all but references.
    pub fn inverse(
        self,
        name: &str,
    ) -> Option<impl Iterator<Item = Instance<'m>> + Clone + use<'m>> {
        let is_indexed = !self.model.options.references_only || self.is(e::IfcExternalReference);
        let inverses = self.ifc_entity().filter(|_| is_indexed)?.inverses;
        let inverse = inverses.iter().find(|inverse| inverse.name.as_str() == name)?;
        Some(self.referred_by(inverse.source, inverse.attribute))
    }

    /// A file of another schema may use an IFC keyword for something else.
    fn ifc_entity(self) -> Option<&'static Entity> {
        self.declaration().filter(|_| self.model.release().is_some())
    }

    /// Objects of a release that is not built in still begin as IfcRoot does.
    #[inline]
    fn text_of_unknown_root(self, position: usize) -> Option<Cow<'m, str>> {
        let first = self.declaration().is_none().then(|| self.record.value(0))??;
        self.record
            .value(position)
            .filter(|_| first.string_start().is_some_and(|id| id.len() == 22))?
            .string()
    }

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

/// Each instance once, in the order in which they first come.
pub(crate) fn distinct<'m>(instances: impl Iterator<Item = Instance<'m>>) -> Vec<Instance<'m>> {
    let mut instances: Vec<_> = instances.collect();
    if !instances.is_sorted_by(|earlier, later| earlier.handle < later.handle) {
        let mut seen = HashSet::default();
        instances.retain(|instance| seen.insert(instance.handle));
    }
    instances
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
