//! Facets of an element that both sides changed, or that the result would not have as the side that changed them does.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use ifcref_model::{Model, views::properties::own_sets};

use super::Judge;
use crate::{
    Aspect, Change, Detail,
    diff::changed_objects,
    merge::{Side, Version, facet::Facet, graph::Node, text::Text},
};

fn details<'c>(
    changes: &'c HashMap<Node, Change>,
    element: Node,
    facet: &Facet,
) -> Vec<&'c Detail> {
    changes.get(&element).map(|it| facet.details(it)).unwrap_or_default()
}

/// What some lists of details are about, what the base had, and then what each list comes to.
pub(super) fn texts<const N: usize>(
    lists: &[Vec<&Detail>],
    topic: &str,
) -> (String, [Option<String>; N]) {
    let all = || lists.iter().flatten().copied();
    let name = |it: &Detail| {
        if it.aspect == Aspect::Placement { "placement".to_owned() } else { it.name.clone() }
    };
    let names = BTreeSet::from_iter(all().map(name));
    let text = |details: Vec<&Detail>, is_new: bool| {
        let mut texts = Vec::from_iter(details.into_iter().filter_map(|it| {
            let value = match if is_new { &it.new } else { &it.old } {
                Some(value) if is_new && it.aspect == Aspect::Placement => {
                    Some(format!("{value}, {}", it.name))
                }
                value => value.clone(),
            };
            if names.len() > 1 {
                Some(format!("{} {}", name(it), value.as_deref().unwrap_or("none")))
            } else {
                value
            }
        }));
        texts.sort();
        texts.dedup();
        (!texts.is_empty()).then(|| texts.join("; "))
    };
    let values = std::array::from_fn(|place| match place.checked_sub(1).map(|it| &lists[it]) {
        Some(own) if !own.is_empty() => text(own.clone(), true),
        _ => text(all().filter(|it| it.old.is_some()).collect(), false),
    });
    (
        names.first().filter(|_| names.len() == 1).cloned().unwrap_or_else(|| topic.to_owned()),
        values,
    )
}

impl Judge<'_, '_> {
    fn between(&self) -> &HashMap<Node, Change> {
        let find = |reach| super::changes(self.graph, reach, [Version::Ours, Version::Theirs]);
        self.between.get_or_init(|| self.reach.as_ref().map(find).unwrap_or_default())
    }

    pub(super) fn settle_facets(&mut self) {
        let (graph, mut disputes) = (self.graph, Vec::new());
        let Some([ours, theirs]) = &self.changes else { return };
        for (&element, change) in ours {
            let Some(other) = theirs.get(&element) else { continue };
            let facets =
                &Facet::all_of(graph, element, change) & &Facet::all_of(graph, element, other);
            disputes.extend(
                facets
                    .into_iter()
                    .filter(|it| self.is_exclusive(element, it))
                    .map(|it| (element, it)),
            );
        }
        // With no base to say who changed what, any difference in an object that both added is one.
        let added =
            graph.deltas[0].added.iter().filter(|it| it.is_object()).map(|&it| graph.node(it));
        for element in added.filter(|&it| graph.at(it, Side::Theirs).is_some()) {
            let differing = self
                .between()
                .get(&element)
                .map(|it| Facet::all_of(graph, element, it))
                .unwrap_or_default();
            disputes.extend(
                differing.into_iter().filter(|it| !it.is_additive()).map(|it| (element, it)),
            );
            // Even where they are equal, each side may have made the records in its own way.
            let whole = [
                Aspect::Placement,
                Aspect::Shape,
                Aspect::Type,
                Aspect::Material,
                Aspect::Container,
            ];
            let sets = own_sets(graph.first(element)).map(|set| Facet::of_set(graph, set));
            disputes.extend(
                whole.map(Facet::Whole).into_iter().chain(sets.flatten()).map(|it| (element, it)),
            );
        }
        self.sort_by_precedence(&mut disputes);
        disputes.dedup();
        // The same edit on both sides must not pin what a real conflict is about.
        let (alike, unlike): (Vec<_>, Vec<_>) = disputes
            .into_iter()
            .partition(|(element, facet)| details(self.between(), *element, facet).is_empty());
        unlike.into_iter().for_each(|(element, facet)| self.contest(element, facet));
        for (element, facet) in alike {
            let parts = Side::BOTH.map(|side| facet.parts(graph, element, side.into()));
            let ties = Side::BOTH.map(|side| self.ties(element, &facet, side.into()));
            if parts[0] != parts[1] || ties[0] != ties[1] {
                self.settle(element, facet, Side::Ours);
            }
        }
    }

    /// The relating end of each relationship that gives an element a facet.
    fn ties(&self, element: Node, facet: &Facet, version: Version) -> HashSet<Node> {
        let graph = self.graph;
        let all =
            graph.at(element, version).into_iter().flat_map(|it| facet.relationships(graph, it));
        all.filter_map(|it| graph.roles.relating(it)).map(|it| graph.node(it)).collect()
    }

    /// Whether two changes to this facet exclude each other. If not, their records can still clash.
    fn is_exclusive(&self, element: Node, facet: &Facet) -> bool {
        let [base, ours, theirs] = Version::ALL.map(|version| self.ties(element, facet, version));
        match facet {
            Facet::Attribute(_) | Facet::Whole(Aspect::Entity) => false,
            // An edit to a material that many share is told once, for the material.
            Facet::Whole(Aspect::Material) => ours != base && theirs != base,
            // Each side put another in the place of the same one.
            Facet::Whole(Aspect::Document | Aspect::Classification | Aspect::Library) => {
                let [one, other] = [&ours, &theirs].map(|side| side - &base);
                let is_replaced = base.iter().any(|it| !ours.contains(it) && !theirs.contains(it));
                is_replaced && !one.is_subset(&other) && !other.is_subset(&one)
            }
            _ => !facet.is_additive(),
        }
    }

    fn contest(&mut self, element: Node, facet: Facet) {
        let changed =
            self.changes.iter().flatten().map(|changes| details(changes, element, &facet));
        let (detail, values) = match self.graph.at(element, Version::Base) {
            Some(_) => texts(&Vec::from_iter(changed), &facet.name()),
            None => {
                let (detail, [ours, theirs]) =
                    texts(&[details(self.between(), element, &facet)], &facet.name());
                (detail, [None, ours, theirs])
            }
        };
        // A property that several elements share can have only one value.
        let parts = Side::BOTH.map(|side| facet.parts(self.graph, element, side.into()));
        let shared = parts[0]
            .first()
            .filter(|&it| matches!(facet, Facet::Property(..)) && parts[1].first() == Some(it));
        let winner = match shared
            .filter(|it| self.covered.contains(it))
            .and_then(|&it| self.pins.record(it))
        {
            Some(side) => side,
            None => self.report(element, facet.aspect(), detail, values),
        };
        self.settle(element, facet, winner);
    }

    pub(super) fn settle(&mut self, element: Node, facet: Facet, winner: Side) {
        facet.pin(self.graph, element, winner, &mut self.pins);
        self.covered
            .extend(Version::ALL.into_iter().flat_map(|it| facet.parts(self.graph, element, it)));
        self.settled.insert((element, facet));
    }

    /// Compares the result with the base. An edit may have been lost, or have reached another element, through a record that
    /// one side shared or replaced.
    pub(in crate::merge) fn verify_changes<'r>(&mut self, result: &'r Model<'r>, text: &Text) {
        let (graph, mut disputes) = (self.graph, Vec::new());
        let (Some([ours, theirs]), Some(reach)) = (&self.changes, &self.reach) else { return };
        let changed =
            changed_objects([graph.model(Version::Base), result], |it| reach.has(graph, it))
                .into_iter();
        let merged = HashMap::from_iter(
            changed.filter_map(|it| Some((text.node(graph, result.at(it.handle).id())?, it))),
        );
        for (&element, change) in [ours, theirs, &merged].into_iter().flatten() {
            if graph.versions(element).iter().any(Option::is_none)
                || self.covered.contains(&element)
            {
                continue;
            }
            for facet in
                Facet::all_of(graph, element, change).into_iter().filter(|it| !it.is_additive())
            {
                let [ours, theirs, merged] = [ours, theirs, &merged].map(|it| {
                    let details = details(it, element, &facet);
                    (!details.is_empty()).then(|| details.iter().any(|it| it.new.is_some()))
                });
                let is_expected = if ours.or(theirs).is_some() {
                    merged.is_some() && (merged == ours || merged == theirs)
                } else {
                    merged.is_none()
                };
                let key = (element, facet);
                disputes.extend((!is_expected && !self.settled.contains(&key)).then_some(key));
            }
        }
        self.sort_by_precedence(&mut disputes);
        disputes.dedup();
        disputes.into_iter().for_each(|(element, facet)| self.contest(element, facet));
    }
}
