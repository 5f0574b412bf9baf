//! Finds the few specifications that could apply to an instance, so that it need not be held against all.

use std::mem::discriminant;

use foldhash::HashMap;
use ifcref_model::prelude::*;
use ifcref_schema::{Name, NameSet, Release, e};

use crate::{Facet, Specification, constraint::Datum, subject::Subject};

/// The places of specifications, by entity, property set and value.
pub(crate) struct Shortlist<'s> {
    /// The entities that each specification can apply to.
    candidates: Vec<NameSet>,
    groups: Vec<Group<'s>>,
    /// By entity, the groups that are not in `by_set`.
    by_entity: Vec<Vec<usize>>,
    /// The groups that apply only to holders of a property set, by its name.
    by_set: HashMap<&'s str, Vec<usize>>,
    /// The entities that those can apply to.
    set_holders: NameSet,
}

/// Specifications that select by the same value, such as a classification code, so that it is read once for all.
#[derive(Default)]
struct Group<'s> {
    /// A facet that reads that value. Without one, the group is a single specification.
    reader: Option<&'s Facet>,
    set: Option<&'s str>,
    entities: NameSet,
    members: Vec<usize>,
    by_text: HashMap<&'s str, Vec<usize>>,
}

impl<'s> Shortlist<'s> {
    pub(crate) fn new(specifications: &[&'s Specification], release: Release) -> Self {
        let candidates = Vec::from_iter(specifications.iter().map(|it| candidates(it, release)));
        let (mut groups, mut numbers) = (Vec::<Group>::new(), HashMap::default());
        for (place, specification) in specifications.iter().enumerate() {
            let mut facets = specification.applicability.iter();
            let set = facets.clone().find_map(|facet| {
                if let Facet::Property(it) = facet { it.set.exact() } else { None }
            });
            // The entity facet comes first, and tells the fewest apart.
            let reader = facets.rfind(|facet| !facet.choices().is_empty());
            let key = reader.map(|facet| (set, discriminant(facet), facet.topic())).ok_or(place);
            let number = *numbers.entry(key).or_insert_with(|| {
                groups.push(Group { reader, set, ..Group::default() });
                groups.len() - 1
            });
            let group = &mut groups[number];
            group.entities = group.entities.union(&candidates[place]);
            group.members.push(place);
            for choice in reader.into_iter().flat_map(Facet::choices) {
                group.by_text.entry(&choice.text).or_default().push(place);
            }
        }

        let (mut by_entity, mut by_set, mut set_holders) =
            (vec![Vec::new(); Name::COUNT], HashMap::<_, Vec<_>>::default(), NameSet::default());
        for (number, group) in groups.iter().enumerate() {
            match group.set {
                Some(set) => {
                    by_set.entry(set).or_default().push(number);
                    set_holders = set_holders.union(&group.entities);
                }
                None => Name::all()
                    .filter(|&name| group.entities.contains(name))
                    .for_each(|name| by_entity[usize::from(name.number())].push(number)),
            }
        }
        Self { candidates, groups, by_entity, by_set, set_holders }
    }

    /// The entities whose instances some specification can apply to.
    pub(crate) fn entities(&self) -> NameSet {
        self.candidates.iter().fold(NameSet::default(), NameSet::union)
    }

    /// The places of all that apply, and perhaps of some others, in order.
    pub(crate) fn of(&self, subject: &Subject) -> Vec<usize> {
        let entity = subject.it.entity();
        let sets = if self.set_holders.contains(entity) { subject.sets() } else { &[] };
        let of_sets = sets.iter().filter_map(|(name, _)| self.by_set.get(&**name)).flatten();
        let mut places = Vec::new();
        for &number in self.by_entity[usize::from(entity.number())].iter().chain(of_sets) {
            let group = &self.groups[number];
            let Some(reader) = group.reader else {
                places.extend(&group.members);
                continue;
            };
            for datum in reader.compared(subject) {
                match datum {
                    Datum::Text(text) => {
                        places.extend(group.by_text.get(&*text).into_iter().flatten())
                    }
                    // A number or a boolean can be written in several ways.
                    _ => places.extend(&group.members),
                }
            }
        }
        places.retain(|&place: &usize| self.candidates[place].contains(entity));
        places.sort_unstable();
        places.dedup();
        places
    }
}

/// The entities that its first facet allows, which is its entity facet if it has one.
fn candidates(specification: &Specification, release: Release) -> NameSet {
    let schema = release.schema();
    let families = |names: &[Name]| {
        names.iter().fold(NameSet::default(), |all, &name| all.union(schema.family(name)))
    };
    match specification.applicability.first() {
        None => NameSet::default(),
        Some(Facet::Entity(entity)) => entity.candidates(release),
        Some(Facet::Attribute(attribute)) => attribute.candidates(release),
        Some(Facet::Property(_)) => families(&[
            e::IfcObjectDefinition,
            e::IfcMaterialDefinition,
            e::IfcMaterial,
            e::IfcProfileDef,
        ]),
        Some(Facet::Classification(_) | Facet::Material(_) | Facet::PartOf(_)) => {
            families(&[e::IfcObjectDefinition])
        }
    }
}
