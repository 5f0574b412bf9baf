//! Finds the few specifications that could apply to an instance, so that it need not be held against all.

use std::mem::discriminant;

use foldhash::HashMap;
use ifcref_schema::{Name, NameSet, Release, Schema, e};

use crate::{
    Facet, Specification,
    subject::{Subject, named},
    value_index::{ValueIndex, can_index},
};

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
    /// The members, by the values that they select.
    by_value: ValueIndex,
}

impl<'s> Shortlist<'s> {
    pub(crate) fn new(specifications: &[&'s Specification], release: Release) -> Self {
        let candidates = Vec::from_iter(specifications.iter().map(|it| candidates(it, release)));
        let (mut groups, mut numbers) = (Vec::<Group>::new(), HashMap::default());
        for (place, specification) in specifications.iter().enumerate() {
            let set = specification.applicability.iter().find_map(|facet| {
                if let Facet::Property(it) = facet { it.set.exact() } else { None }
            });
            let reader = reader_of(specification);
            let key = reader.map(|facet| (set, discriminant(facet), facet.topic())).ok_or(place);
            let number = *numbers.entry(key).or_insert_with(|| {
                groups.push(Group { reader, set, ..Group::default() });
                groups.len() - 1
            });
            let group = &mut groups[number];
            group.entities = group.entities.union(&candidates[place]);
            group.members.push(place);
        }
        for group in &mut groups {
            group.reader.take_if(|_| group.members.len() == 1);
            let constraint =
                |&place: &usize| Some((place, reader_of(specifications[place])?.on_value()?));
            if group.reader.is_some() {
                group.by_value = ValueIndex::new(group.members.iter().filter_map(constraint));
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
        let mut places = Vec::new();
        let of_entity = self.by_entity[usize::from(entity.number())].iter().copied();
        for number in of_entity.chain(self.of_sets(subject)) {
            let group = &self.groups[number];
            // Past so many values, it is quicker to try each member.
            let mut values = group.reader.into_iter().flat_map(|it| it.compared(subject));
            for datum in values.by_ref().take(group.members.len()) {
                group.by_value.add_candidates(&datum, &mut places);
            }
            if group.reader.is_none()
                || values.next().is_some()
                || subject.work.take_limit().is_some()
            {
                places.extend(&group.members);
            }
        }
        places.retain(|&place: &usize| self.candidates[place].contains(entity));
        places.sort_unstable();
        places.dedup();
        places
    }

    /// The groups that ask for a set that the subject has.
    fn of_sets(&self, subject: &Subject) -> Vec<usize> {
        if !self.set_holders.contains(subject.it.entity()) {
            return Vec::new();
        }
        let sets = subject.sets();
        let mut groups = Vec::new();
        for held in [&sets.own, sets.inherited()] {
            if held.len() <= self.by_set.len() && !sets.is_partial {
                groups
                    .extend(held.iter().filter_map(|(name, _)| self.by_set.get(&**name)).flatten());
            } else {
                let is_held = |name| sets.is_partial || !named(held, name).is_empty();
                groups.extend(self.by_set.iter().filter(|it| is_held(it.0)).flat_map(|it| it.1));
            }
        }
        groups.sort_unstable();
        groups.dedup();
        groups
    }
}

/// The last facet whose values can be looked up. The entity facet comes first, and tells the fewest apart.
fn reader_of(specification: &Specification) -> Option<&Facet> {
    specification.applicability.iter().rfind(|facet| facet.on_value().is_some_and(can_index))
}

/// The entities that its first facet allows, which is its entity facet if it has one.
pub(crate) fn candidates(specification: &Specification, release: Release) -> NameSet {
    let schema = Schema::of(release);
    let families = |names: &[Name]| schema.families(names.iter().copied());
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
