//! Objects that one side removed, and the other edited or attached something to.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use ifcref_model::{
    Instance,
    views::{properties, structure},
};
use ifcref_schema::{Name, a, e};
use ifcref_words::known_as;

use super::{Judge, facets::texts};
use crate::{
    Aspect,
    diff::aspect_of,
    merge::{Side, Version, facet::pin_tie, graph::Node, record::is_bookkeeping},
};

/// A kind of relationship, its relating end, and one related end.
type Tie = (Name, Node, Node);

impl<'m> Judge<'_, 'm> {
    /// The ties that a side has and the base lacks, each with the relationship that makes it.
    fn new_ties(&self, side: Side) -> Vec<(Tie, Instance<'m>)> {
        let (graph, delta) = (self.graph, &self.graph.deltas[side as usize]);
        let ties = |it: Instance<'m>| {
            let ends = graph.roles.relating(it).zip(graph.roles.anchor(it)).into_iter();
            ends.flat_map(move |(relating, related)| {
                related
                    .instances()
                    .map(move |end| ((it.entity(), graph.node(relating), graph.node(end)), it))
            })
        };
        let before = delta.changed.iter().filter_map(|&it| graph.at(graph.node(it), Version::Base));
        let old = HashSet::from_iter(
            before.chain(delta.removed.iter().copied()).flat_map(ties).map(|it| it.0),
        );
        let all = delta.changed.iter().chain(&delta.added).copied().flat_map(ties);
        all.filter(|it| !old.contains(&it.0)).collect()
    }

    /// The same tie on both sides is one, although each side made its own relationship for it.
    pub(super) fn drop_repeated_ties(&mut self) {
        let (graph, ours) = (self.graph, HashMap::from_iter(self.new_ties(Side::Ours)));
        for (tie, theirs) in self.new_ties(Side::Theirs) {
            let Some(&own) = ours.get(&tie).filter(|&&own| graph.node(own) != graph.node(theirs))
            else {
                continue;
            };
            if graph.roles.is_collective(own)
                || graph.prints[1].of(own) == graph.prints[2].of(theirs)
            {
                pin_tie(graph, theirs, tie.2, Side::Ours, &mut self.pins);
            }
        }
    }

    pub(super) fn settle_removals(&mut self) {
        let mut disputes = Vec::from_iter(Side::BOTH.into_iter().flat_map(|keeper| {
            self.disputed_removals(keeper)
                .into_iter()
                .map(move |(node, what)| (node, (keeper as usize, what)))
        }));
        self.sort_by_precedence(&mut disputes);
        let mut kept = Vec::new();
        for (element, (keeper, (aspect, detail, base, edit))) in disputes {
            let keeper = Side::BOTH[keeper];
            let mut values = [base, Some("removed".to_owned()), Some("removed".to_owned())];
            values[Version::from(keeper) as usize] = edit;
            let winner = self.report(element, aspect, detail, values);
            self.pins.pin_record(element, winner);
            self.covered.insert(element);
            kept.extend((winner == keeper).then_some((element, keeper)));
        }
        kept.into_iter().for_each(|(element, keeper)| self.keep_around(element, keeper));
        Side::BOTH.into_iter().for_each(|side| self.drop_homeless(side));
    }

    /// For each object that the other side removed: the aspect and detail of the keeper's edit, and the value before and after.
    fn disputed_removals(
        &self,
        keeper: Side,
    ) -> BTreeMap<Node, (Aspect, String, Option<String>, Option<String>)> {
        let (graph, mut found) = (self.graph, BTreeMap::new());
        let is_removed =
            |node| graph.is_removed_by(node, keeper.other()) && graph.first(node).is_object();
        let has_removals =
            graph.deltas[keeper.other() as usize].removed.iter().any(|it| it.is_object());
        let Some(changes) = self.changes.as_ref().filter(|_| has_removals) else { return found };

        // An edit to what it shares with other elements is no edit of a removed one.
        let edited = graph.deltas[keeper as usize].changed.iter().filter_map(|&it| {
            let was = graph.at(graph.node(it), Version::Base)?;
            let is_edited = it.entity() != was.entity()
                || graph.differences([was, it]).any(|at| !is_bookkeeping(it, at));
            let owner = if it.is_object() { Some(it) } else { self.owners(it).sole(it) };
            owner.filter(|_| is_edited).map(|it| graph.node(it))
        });
        let ties = self.new_ties(keeper);
        for element in edited.chain(ties.iter().map(|it| it.0.2)).filter(|&it| is_removed(it)) {
            let Some(details) = changes[keeper as usize].get(&element).map(|it| &it.details) else {
                continue;
            };
            found.entry(element).or_insert_with(|| {
                let (detail, [base, edit]) =
                    texts(&[details.iter().collect()], details[0].aspect.as_str());
                (details[0].aspect, detail, base, edit)
            });
        }
        for ((_, relating, related), relationship) in ties {
            for (end, other) in
                [(related, relating), (relating, related)].into_iter().filter(|it| is_removed(it.0))
            {
                let edit = format!("tied to {}", known_as(graph.first(other)));
                let aspect =
                    if end == related { aspect_of(relationship) } else { Aspect::Relationship };
                found.entry(end).or_insert((
                    aspect,
                    relationship.entity_name().to_owned(),
                    None,
                    Some(edit),
                ));
            }
        }
        found
    }

    /// An element that stays needs what it is in and its type, and is whole only with its parts and openings.
    fn keep_around(&mut self, element: Node, keeper: Side) {
        let graph = self.graph;
        let Some(it) = graph.at(element, keeper) else { return };
        let mut pending = vec![it];
        let mut seen = HashSet::default();
        while let Some(it) = pending.pop() {
            let node = graph.node(it);
            if graph.is_removed_by(node, keeper.other()) && seen.insert(node) {
                self.pins.pin_record(node, keeper);
                pending.extend(
                    structure::surroundings(it).next().into_iter().chain(properties::type_of(it)),
                );
                let openings = ifcref_model::views::across(
                    it,
                    e::IfcRelVoidsElement,
                    a::RelatingBuildingElement,
                    a::RelatedOpeningElement,
                );
                pending.extend(
                    structure::parts(it)
                        .chain(structure::nested(it))
                        .chain(openings)
                        .filter(|_| it.is(e::IfcElement)),
                );
            }
        }
    }

    /// What a side added to or in an object goes where that stays removed.
    fn drop_homeless(&mut self, side: Side) {
        let graph = self.graph;
        let stays_removed = |node| {
            graph.is_removed_by(node, side.other()) && self.pins.record(node) == Some(side.other())
        };
        let added = graph.deltas[side as usize]
            .added
            .iter()
            .filter(|it| it.is_object() && !self.covered.is_empty());
        let homeless = added
            .filter(|&&it| structure::surroundings(it).any(|it| stays_removed(graph.node(it))));
        for node in Vec::from_iter(homeless.map(|&it| graph.node(it))) {
            self.pins.pin_record(node, side.other());
            self.covered.insert(node);
        }
    }
}
