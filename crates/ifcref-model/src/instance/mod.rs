//! One instance of a model.

pub(crate) mod ext;

use std::{borrow::Cow, fmt};

use ifcref_schema::{Entity, Name, a, e};
use ifcref_spf::{Handle, Parameter, Record};

use crate::{Model, SimpleRecord, Value, prelude::*, references};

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
    fn text_of_unknown_root(self, position: usize) -> Option<Cow<'m, str>> {
        let first = self.record.value(0).filter(|_| self.declaration().is_none())?;
        self.record
            .value(position)
            .filter(|_| first.string_start().is_some_and(|id| id.len() == 22))?
            .string()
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
