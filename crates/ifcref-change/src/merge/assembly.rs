//! Decides which of the instances that a side touched are in the result.
//!
//! Objects come and go as the sides say. A part is there while something holds it, and an attachment while it is about
//! something. So whatever is decided for an element, its shape, properties and relationships follow.

use foldhash::{HashMap, HashSet};
use ifcref_model::Value;

use super::{
    Side, Version,
    graph::{Graph, Node},
    pins::Pins,
    record::{Choice, MergedRecord, RecordMerger},
    roles::values,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Stays,
    /// It stays if something that stays refers to it.
    IfHeld,
    /// It stays if one of its anchors does.
    IfAnchored,
    /// Lists lose it, and an attachment that needs it goes too.
    Gone,
}

pub(super) struct Assembly<'m> {
    /// Each instance that a side touched, in a fixed order.
    pub(super) touched: Vec<Node>,
    /// Those of them that stay.
    pub(super) records: HashMap<Node, MergedRecord<'m>>,
}

impl<'m> Assembly<'m> {
    pub(super) fn new(graph: &Graph<'m>, pins: &Pins) -> Self {
        let touched = graph.touched();
        let fates = HashMap::from_iter(touched.iter().map(|&it| (it, fate(graph, pins, it))));
        let is_gone = |node| fates.get(&node) == Some(&Fate::Gone);
        let merger = RecordMerger { graph, pins, is_gone: &is_gone };
        let nodes = |choice: &Choice<'m>| {
            Vec::from_iter(
                choice.values().iter().flat_map(|it| it.1.instances()).map(|it| graph.node(it)),
            )
        };

        let mut pending =
            Vec::from_iter(touched.iter().copied().filter(|it| fates[it] == Fate::Stays));
        let mut waiting = HashMap::<Node, Vec<Node>>::default();
        for &node in touched.iter().filter(|&it| fates[it] == Fate::IfAnchored) {
            let MergedRecord { form, choices, .. } = merger.merge(node);
            let anchors = graph.roles.of(form).anchor.map_or(&[][..], |at| choices[at].values());
            if choices.iter().flat_map(nodes).any(is_gone) {
                continue;
            }
            // One that its author left empty, or about itself, is a fault, and not the merge's to mend.
            let is_faulty = |side: Side| {
                graph.at(node, side).is_some_and(|it| {
                    graph.roles.anchor(it).is_none_or(|it| it.size() == Some(0))
                        || graph.deltas[side as usize].adrift.contains(&it.handle())
                })
            };
            pending.extend(Side::BOTH.into_iter().any(is_faulty).then_some(node));
            for (_, anchor) in anchors {
                match anchor.instance().map(|it| graph.node(it)).filter(|it| fates.contains_key(it))
                {
                    Some(anchor) => waiting.entry(anchor).or_default().push(node),
                    None => pending.push(node),
                }
            }
        }

        let mut records = HashMap::default();
        while let Some(node) = pending.pop() {
            records.entry(node).or_insert_with(|| {
                let record = merger.merge(node);
                let held = (0..)
                    .zip(&record.choices)
                    .filter(|&(at, _)| !is_anchor_list(graph, &record, at));
                pending.extend(held.flat_map(|it| nodes(it.1)).filter(|it| fates.contains_key(it)));
                pending.extend(waiting.remove(&node).into_iter().flatten());
                record
            });
        }

        let absent =
            HashSet::from_iter(touched.iter().copied().filter(|it| !records.contains_key(it)));
        let is_absent =
            |it: Value| it.instance().is_some_and(|it| absent.contains(&graph.node(it)));
        for choice in records.values_mut().flat_map(|it| &mut it.choices) {
            if let Choice::Members(members) = choice {
                members.retain(|it| !is_absent(it.1));
            }
        }
        Self { touched, records }
    }
}

fn is_anchor_list(graph: &Graph, record: &MergedRecord, position: usize) -> bool {
    graph.roles.of(record.form).anchor == Some(position)
        && matches!(record.choices[position], Choice::Members(_))
}

fn fate(graph: &Graph, pins: &Pins, node: Node) -> Fate {
    let it = graph.first(node);
    let is_attachment = graph.roles.of(it).anchor.is_some();
    let stays = if is_attachment { Fate::IfAnchored } else { Fate::Stays };
    if let Some(side) = pins.record(node) {
        return if graph.at(node, side).is_some() { stays } else { Fate::Gone };
    }
    let remover = Side::BOTH.into_iter().find(|&side| graph.is_removed_by(node, side));
    let is_held = |side: Side| {
        graph
            .at(node, side)
            .is_none_or(|it| graph.deltas[side as usize].held.contains(&it.handle()))
    };
    // An attachment that went only with what it ties comes back with that.
    let went_along = |side| {
        let ends = values(it).flat_map(Value::instances).filter(|it| it.is_object());
        let mut ends = ends.chain(graph.roles.anchor(it).and_then(Value::instance));
        graph.roles.is_collective(it) || ends.any(|end| graph.is_removed_by(graph.node(end), side))
    };
    match remover {
        Some(_) if it.is_object() => Fate::Gone,
        Some(side)
            if is_attachment && !graph.is_removed_by(node, side.other()) && went_along(side) =>
        {
            stays
        }
        Some(_) => Fate::IfHeld,
        None if graph.at(node, Version::Base).is_none() && Side::BOTH.into_iter().all(is_held) => {
            Fate::IfHeld
        }
        None => stays,
    }
}
