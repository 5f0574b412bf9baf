//! Decides which object of the new version each of the old has become.

use std::{borrow::Cow, hash::Hash};

use foldhash::{HashMap, HashSet};
use ifcref_model::{
    Instance,
    views::{placements::Placements, properties, structure},
};
use ifcref_schema::{a, e};

use super::content::{Both, Versions};

pub(crate) struct Pairing<'m> {
    pub(crate) pairs: Vec<Both<Instance<'m>>>,
    /// The removed objects, and the added ones.
    pub(super) rest: Both<Vec<Instance<'m>>>,
}

fn global_id(it: Instance<'_>) -> Cow<'_, str> {
    it.global_id().unwrap_or_default()
}

impl<'m> Pairing<'m> {
    /// Also tells the fingerprints who each object is.
    pub(crate) fn new(versions: &Versions<'m>) -> Self {
        let objects = versions.models.map(|model| {
            let (schema, objects) = (model.schema(), model.schema().family(e::IfcObjectDefinition));
            // An entity that the release lacks is an object if it looks like one.
            let may_be_one = |entity| objects.contains(entity) || schema.entity(entity).is_none();
            let is_one = |it: &Instance| {
                it.is_object()
                    || it.global_id().is_some()
                        && !it.entity_name().to_uppercase().starts_with("IFCREL")
            };
            model
                .map_blocks(|block| {
                    Vec::from_iter(model.block_where(block, may_be_one).filter(is_one))
                })
                .concat()
        });
        let mut this = Self { pairs: Vec::new(), rest: objects };
        this.pair(true, |_, it| Some(global_id(it)).filter(|id| !id.is_empty()));

        // Those whose GlobalId the other version has too wait until their content can be compared.
        let ids =
            this.rest.each_ref().map(|all| HashSet::from_iter(all.iter().map(|&it| global_id(it))));
        let is_lost = |side: usize, it| !ids[1 - side].contains(&global_id(it));
        this.pair(true, |side, it| (is_lost(side, it) && it.is(e::IfcProject)).then_some(()));
        this.pair(true, |side, it| {
            let tag =
                it.get(a::Tag).text().filter(|tag| !tag.trim().is_empty() && is_lost(side, it));
            Some((it.entity_name(), tag?))
        });
        let mut placements = [Placements::default(), Placements::default()];
        let mut place = |side: usize, it| {
            let origin = placements[side].origin(it)? * versions.metres[side];
            Some(origin.to_array().map(|metres| (metres * 1000.).round() as i64))
        };
        let around = |it| structure::surroundings(it).next().map(|it| (it.entity(), it.name()));
        this.pair(true, |side, it| {
            let key = (it.entity_name(), it.name(), around(it), place(side, it));
            (is_lost(side, it) && (key.1.is_some() || key.3.is_some())).then_some(key)
        });

        let [of_old, of_new] = &versions.fingerprints;
        for &[old, new] in &this.pairs {
            of_old.identify(old, &global_id(new));
            of_new.identify(new, &global_id(new));
        }
        for (rest, prints) in this.rest.iter().zip(&versions.fingerprints) {
            rest.iter().for_each(|&it| prints.identify(it, &global_id(it)));
        }

        // Of several with one GlobalId, those that are most alike are paired first.
        let written = |side: usize, it: Instance| {
            let prints = &versions.fingerprints[side];
            let own = it.record().values().skip(2).map(|value| prints.of_value(value));
            let ties = properties::own_sets(it)
                .chain(properties::type_of(it))
                .chain(structure::container(it));
            (Vec::from_iter(own), prints.of_all(ties))
        };
        this.pair(false, |side, it| {
            (!is_lost(side, it)).then(|| (global_id(it), it.entity(), written(side, it)))
        });
        this.pair(false, |side, it| {
            Some((global_id(it), it.entity(), it.name(), it.get(a::Tag).text(), place(side, it)))
        });
        this.pair(false, |_, it| Some((global_id(it), it.entity(), it.get(a::Tag).text()?)));
        this.pair(false, |_, it| Some((global_id(it), it.entity(), it.name())));
        this.pair(false, |side, it| Some((global_id(it), it.entity(), place(side, it))));
        this.pair(true, |_, it| Some(global_id(it)).filter(|id| !id.is_empty()));
        this
    }

    /// Pairs the objects that have one key: in file order, or only if it `must_be_unique` in each version.
    fn pair<K: Eq + Hash>(
        &mut self,
        must_be_unique: bool,
        key: impl FnMut(usize, Instance<'m>) -> Option<K>,
    ) {
        let places = places_by_key(&self.rest, must_be_unique, key);
        self.pairs.extend(places.iter().map(|&[old, new]| [self.rest[0][old], self.rest[1][new]]));
        for (side, all) in self.rest.iter_mut().enumerate() {
            let mut is_paired = vec![false; all.len()];
            places.iter().for_each(|pair| is_paired[pair[side]] = true);
            let mut flags = is_paired.into_iter();
            all.retain(|_| flags.next() == Some(false));
        }
    }
}

/// The places of the instances that have one key: in file order, or only if it `must_be_unique` in each list.
pub(crate) fn places_by_key<'m, K: Eq + Hash>(
    lists: &Both<Vec<Instance<'m>>>,
    must_be_unique: bool,
    mut key: impl FnMut(usize, Instance<'m>) -> Option<K>,
) -> Vec<Both<usize>> {
    if lists.iter().any(Vec::is_empty) {
        return Vec::new();
    }
    let mut groups = HashMap::<K, Both<smallvec::SmallVec<[usize; 2]>>>::default();
    for (side, all) in lists.iter().enumerate() {
        for (place, &it) in all.iter().enumerate() {
            key(side, it)
                .into_iter()
                .for_each(|key| groups.entry(key).or_default()[side].push(place));
        }
    }
    let groups =
        groups.values().filter(|[old, new]| !must_be_unique || old.len() == 1 && new.len() == 1);
    let mut places = Vec::from_iter(
        groups.flat_map(|[old, new]| old.iter().zip(new).map(|(&old, &new)| [old, new])),
    );
    places.sort_unstable();
    places
}
