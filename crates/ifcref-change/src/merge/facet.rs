//! The pieces of an element that are each decided for one side as a whole, and what they are made of.

use std::{
    borrow::Cow,
    cell::{LazyCell, OnceCell},
    collections::BTreeSet,
};

use foldhash::{HashMap, HashSet};
use ifcref_model::{Instance, views::properties};
use ifcref_schema::{AttributeName, a, e};

use super::{
    Side, Version,
    graph::{Graph, Node},
    pins::Pins,
};
use crate::{Aspect, Change, Detail, diff::aspect_of};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Facet {
    Whole(Aspect),
    Attribute(String),
    /// A property set, by its name.
    Set(String),
    /// One property of a set that both sides have.
    Property(String, String),
}

/// Whether `diff` calls something `name`, or a part of it.
fn is_under(detail: &str, name: &str) -> bool {
    detail.strip_prefix(name).is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', ':']))
}

/// Each name that a detail [is under](is_under), from the longest. A set or a property may have dots in its own.
fn names_above(detail: &str) -> impl Iterator<Item = &str> {
    let shorter = detail.rmatch_indices(['.', ':']).map(|(end, _)| &detail[..end]);
    std::iter::once(detail).chain(shorter)
}

fn set_name(set: Instance) -> String {
    let name = set.name().filter(|_| properties::members(set).size().is_some());
    name.map_or_else(|| set.entity_name().to_owned(), Into::into)
}

fn sets_named<'m>(it: Option<Instance<'m>>, name: &str) -> impl Iterator<Item = Instance<'m>> {
    it.into_iter().flat_map(properties::own_sets).filter(move |&set| set_name(set) == name)
}

/// The names in an element's sets of one name, in any version. There are none unless both sides have the same sets.
fn shared_properties<'m>(graph: &Graph<'m>, element: Node, set: &str) -> HashSet<Cow<'m, str>> {
    let sets = graph.versions(element).map(|it| Vec::from_iter(sets_named(it, set)));
    let nodes = |side: usize| HashSet::from_iter(sets[side].iter().map(|&it| graph.node(it)));
    if nodes(1) != nodes(2) {
        return HashSet::default();
    }
    let members = sets.iter().flatten().flat_map(|&it| properties::members(it).instances());
    members.filter_map(Instance::name).collect()
}

impl Facet {
    /// Those that the change of an element is about.
    pub(super) fn all_of(graph: &Graph, element: Node, change: &Change) -> BTreeSet<Self> {
        // Each set is read once, as a change may have a detail for each of its hundreds of properties.
        let sets = LazyCell::new(|| {
            let all = graph.versions(element).into_iter().flatten().flat_map(properties::own_sets);
            HashMap::from_iter(all.map(|it| (set_name(it), OnceCell::new())))
        });
        let of_property = |detail: &str| {
            let (set, names) = names_above(detail).find_map(|it| sets.get_key_value(it))?;
            let names = names.get_or_init(|| shared_properties(graph, element, set));
            let below = detail[set.len()..].strip_prefix('.');
            Some(match below.into_iter().flat_map(names_above).find(|&it| names.contains(it)) {
                Some(name) => Self::Property(set.clone(), name.to_owned()),
                None => Self::Set(set.clone()),
            })
        };
        let of = |detail: &Detail| match detail.aspect {
            Aspect::Attribute => {
                Self::Attribute(detail.name.split(':').next().unwrap_or_default().to_owned())
            }
            Aspect::GlobalId => Self::Attribute(detail.name.clone()),
            Aspect::Property => of_property(&detail.name).unwrap_or(Self::Whole(Aspect::Property)),
            aspect => Self::Whole(aspect),
        };
        change.details.iter().map(of).collect()
    }

    /// That of a set which only one side has under its name.
    pub(super) fn of_set(graph: &Graph, set: Instance) -> Option<Self> {
        graph.versions(graph.node(set))[1..].contains(&None).then(|| Self::Set(set_name(set)))
    }

    pub(super) fn aspect(&self) -> Aspect {
        match self {
            Self::Whole(aspect) => *aspect,
            Self::Attribute(name) if name == "GlobalId" => Aspect::GlobalId,
            Self::Attribute(_) => Aspect::Attribute,
            Self::Set(_) | Self::Property(..) => Aspect::Property,
        }
    }

    pub(super) fn name(&self) -> String {
        match self {
            Self::Whole(aspect) => aspect.as_str().to_owned(),
            Self::Attribute(name) | Self::Set(name) => name.clone(),
            Self::Property(set, name) => format!("{set}.{name}"),
        }
    }

    /// Whether an element may have any number of these, so that each side can give it its own.
    pub(super) fn is_additive(&self) -> bool {
        use Aspect::{Classification, Document, Library, Relationship};
        matches!(self.aspect(), Document | Classification | Library | Relationship)
    }

    /// Those details of a change that are about it.
    pub(super) fn details<'c>(&self, change: &'c Change) -> Vec<&'c Detail> {
        let (aspect, name) = (self.aspect(), self.name());
        let is_own = |it: &&Detail| {
            it.aspect == aspect && (matches!(self, Self::Whole(_)) || is_under(&it.name, &name))
        };
        change.details.iter().filter(is_own).collect()
    }

    /// The attributes of an element that hold it.
    fn attributes(&self, it: Instance) -> Vec<usize> {
        let is_own = |name: AttributeName| match self {
            Self::Whole(Aspect::Placement) => name == a::ObjectPlacement,
            Self::Whole(Aspect::Shape) => {
                name == a::Representation || name == a::RepresentationMaps
            }
            Self::Whole(Aspect::Property) => name == a::HasPropertySets,
            Self::Attribute(own) => name.as_str() == own,
            _ => false,
        };
        let declared = it.declaration().map_or(&[][..], |it| it.attributes);
        (0..declared.len()).filter(|&at| is_own(declared[at].name)).collect()
    }

    /// The relationships that give it to an element.
    pub(super) fn relationships<'m>(&self, graph: &Graph, it: Instance<'m>) -> Vec<Instance<'m>> {
        let is_own = |relationship: Instance| match self {
            Self::Whole(aspect) => aspect_of(relationship) == *aspect,
            Self::Set(name) => relationship
                .get(a::RelatingPropertyDefinition)
                .instances()
                .any(|it| set_name(it) == *name),
            _ => false,
        };
        let is_related = |name: AttributeName| name.as_str().starts_with("Related");
        let own = it.referrers().filter(|&(name, holder)| {
            is_related(name) && graph.roles.of(holder).relating.is_some()
        });
        own.map(|it| it.1).filter(|&it| is_own(it)).collect()
    }

    /// The instances that it begins with, each with the holder whose list has it, if any.
    fn heads<'m>(&self, it: Instance<'m>) -> Vec<(Option<Instance<'m>>, Instance<'m>)> {
        match self {
            Self::Set(name) => sets_named(Some(it), name).map(|set| (Some(it), set)).collect(),
            Self::Property(set, name) => sets_named(Some(it), set)
                .flat_map(|set| properties::members(set).instances().map(move |it| (Some(set), it)))
                .filter(|it| it.1.name().as_deref() == Some(name))
                .collect(),
            Self::Whole(Aspect::Property) => {
                properties::own_sets(it).map(|set| (None, set)).collect()
            }
            _ => {
                let values =
                    self.attributes(it).into_iter().filter_map(|at| super::roles::value_at(it, at));
                values.flat_map(|it| it.instances()).map(|it| (None, it)).collect()
            }
        }
    }

    /// The records that it is made of in one version of an element.
    pub(super) fn parts(&self, graph: &Graph, element: Node, version: Version) -> Vec<Node> {
        let heads = graph.at(element, version).into_iter().flat_map(|it| self.heads(it));
        parts_of(graph, heads.map(|it| it.1))
    }

    /// Makes it as a side has it.
    pub(super) fn pin(&self, graph: &Graph, element: Node, side: Side, pins: &mut Pins) {
        for it in graph.versions(element).into_iter().flatten() {
            self.attributes(it).into_iter().for_each(|at| pins.pin_value(element, at, side));
            for (holder, head) in self.heads(it) {
                holder
                    .into_iter()
                    .for_each(|it| pins.pin_member(graph.node(it), graph.node(head), side));
            }
            for relationship in self.relationships(graph, it) {
                pin_tie(graph, relationship, element, side, pins);
            }
        }
        if *self == Self::Whole(Aspect::Entity) {
            pins.pin_record(element, side);
        }
        self.parts(graph, element, side.into())
            .into_iter()
            .for_each(|it| pins.pin_record(it, side));
    }
}

/// Lets a relationship have an object as a related one just if it has in that side.
pub(super) fn pin_tie(
    graph: &Graph,
    relationship: Instance,
    related: Node,
    side: Side,
    pins: &mut Pins,
) {
    let node = graph.node(relationship);
    if !graph.roles.is_collective(relationship) {
        return pins.pin_record(node, side);
    }
    pins.pin_member(node, related, side);
    if graph.version(relationship) == side.into() {
        graph
            .roles
            .of(relationship)
            .relating
            .into_iter()
            .for_each(|at| pins.pin_value(node, at, side));
    }
}

/// These instances and all that they hold, short of what is the whole model's or another object's.
pub(super) fn parts_of<'m>(graph: &Graph, heads: impl Iterator<Item = Instance<'m>>) -> Vec<Node> {
    const OF_OTHERS: [ifcref_schema::Name; 6] = [
        e::IfcRoot,
        e::IfcOwnerHistory,
        e::IfcObjectPlacement,
        e::IfcRepresentationMap,
        e::IfcRepresentationContext,
        e::IfcUnit,
    ];
    let (mut pending, mut seen) =
        (Vec::from_iter(heads.filter(|it| !it.is_object())), HashSet::default());
    let mut parts = Vec::new();
    while let Some(it) = pending.pop() {
        if seen.insert(it.handle()) {
            parts.push(graph.node(it));
            pending.extend(graph.roles.held(it).filter(|it| !it.is_any(&OF_OTHERS)));
        }
    }
    parts
}
