//! What the instances of each entity are to the rest of a model.

use ifcref_model::{Instance, Value};
use ifcref_schema::{AttributeName, Entity, Name, Schema, a, e};

/// Beside relationships, these say something about what an attribute of theirs points to, and mean nothing without it.
const ANCHORS: [(Name, AttributeName); 11] = [
    (e::IfcStyledItem, a::Item),
    (e::IfcPresentationLayerAssignment, a::AssignedItems),
    (e::IfcShapeAspect, a::PartOfProductDefinitionShape),
    (e::IfcIndexedColourMap, a::MappedTo),
    (e::IfcTextureCoordinate, a::MappedTo),
    (e::IfcMaterialDefinitionRepresentation, a::RepresentedMaterial),
    (e::IfcMaterialProperties, a::Material),
    (e::IfcProfileProperties, a::ProfileDefinition),
    (e::IfcExternalReferenceRelationship, a::RelatedResourceObjects),
    (e::IfcMaterialClassificationRelationship, a::ClassifiedMaterial),
    (e::IfcCoordinateOperation, a::SourceCRS),
];

/// Two of these may be equal and still be two, as each belongs to what holds it.
const PARTS: [Name; 16] = [
    e::IfcRepresentationItem,
    e::IfcRepresentation,
    e::IfcProductRepresentation,
    e::IfcRepresentationMap,
    e::IfcObjectPlacement,
    e::IfcGridAxis,
    e::IfcProfileDef,
    e::IfcConnectionGeometry,
    e::IfcProperty,
    e::IfcPhysicalQuantity,
    e::IfcMaterialLayer,
    e::IfcMaterialProfile,
    e::IfcMaterialConstituent,
    e::IfcMaterialLayerSetUsage,
    e::IfcMaterialProfileSetUsage,
    e::IfcSchedulingTime,
];

#[derive(Clone, Copy, Default)]
pub(super) struct Role {
    /// The position of what it is about. An instance that has one is called an attachment.
    pub(super) anchor: Option<usize>,
    /// For a relationship, the position of its other end.
    pub(super) relating: Option<usize>,
    pub(super) is_part: bool,
}

pub(super) struct Roles(Vec<Role>);

impl Roles {
    pub(super) fn new(schema: &Schema) -> Self {
        let role = |entity: &Entity| {
            let is = |name| schema.family(name).contains(entity.name);
            let names = || entity.attributes.iter().map(|it| it.name);
            let end = |side| {
                names().position(|it| is(e::IfcRelationship) && it.as_str().starts_with(side))
            };
            let listed = ANCHORS.iter().find(|it| is(it.0));
            let anchor =
                end("Related").or_else(|| names().position(|it| listed.is_some_and(|l| l.1 == it)));
            let is_part = anchor.is_none() && PARTS.into_iter().any(is);
            Role { anchor, relating: end("Relating"), is_part }
        };
        let mut roles = vec![Role::default(); Name::COUNT];
        schema.entities().for_each(|it| roles[usize::from(it.name.number())] = role(it));
        Self(roles)
    }

    #[inline]
    pub(super) fn of(&self, it: Instance) -> Role {
        let role = self.0[usize::from(it.entity().number())];
        let has_anchor = |at| value_at(it, at).is_some_and(|value| !value.is_unset());
        Role { anchor: role.anchor.filter(|&at| has_anchor(at)), ..role }
    }

    /// What an attachment is about: one instance, or several.
    pub(super) fn anchor<'m>(&self, it: Instance<'m>) -> Option<Value<'m>> {
        value_at(it, self.of(it).anchor?)
    }

    /// The other end of a relationship.
    pub(super) fn relating<'m>(&self, it: Instance<'m>) -> Option<Instance<'m>> {
        value_at(it, self.of(it).relating?)?.instances().next()
    }

    /// Whether it is an attachment that several share, each on its own.
    pub(super) fn is_collective(&self, it: Instance) -> bool {
        self.anchor(it).is_some_and(|anchor| anchor.size().is_some())
    }

    /// All that it refers to, but for its anchor.
    pub(super) fn held<'m>(
        &self,
        it: Instance<'m>,
    ) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let anchor = self.of(it).anchor;
        let others = values(it).enumerate().filter(move |(at, _)| Some(*at) != anchor);
        others.flat_map(|(_, value)| value.instances())
    }
}

/// Its values as the record has them, in which each part of a complex instance is one.
pub(super) fn values(it: Instance<'_>) -> impl Iterator<Item = Value<'_>> {
    it.record().values().map(move |value| Value::new(it.model(), value))
}

pub(super) fn value_at(it: Instance<'_>, position: usize) -> Option<Value<'_>> {
    Some(Value::new(it.model(), it.record().value(position)?))
}

pub(super) fn is_same_entity(one: Instance, other: Instance) -> bool {
    one.entity() == other.entity()
        && (one.entity() != Name::UNKNOWN
            || one.entity_name().eq_ignore_ascii_case(other.entity_name()))
}

/// Whether each position means the same in both.
pub(super) fn is_same_form(one: Instance, other: Instance) -> bool {
    is_same_entity(one, other) && one.record().arity() == other.record().arity()
}
