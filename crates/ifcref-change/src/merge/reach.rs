//! Finds the objects that a side's edits can have changed, so that no others need be compared.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ifcref_model::Instance;
use ifcref_schema::e;
use ifcref_spf::side_table;

use super::{Version, graph::Graph};

/// Each pass over the base climbs at least one reference. After so many, every object counts as reached.
const PASSES: usize = 24;

/// For each instance of the base, by ordinal, whether a side touched it or something that it is made of.
pub(super) struct Reach(Option<Vec<AtomicBool>>);

impl Reach {
    pub(super) fn new(graph: &Graph) -> Self {
        let base = graph.model(Version::Base);
        let marks: Vec<AtomicBool> = side_table(base.document().ordinal_count());
        let mark = |it: Instance| &marks[base.document().ordinal(it.handle())];
        let reach = |it: Instance| {
            let related = graph.roles.anchor(it).into_iter().flat_map(|it| it.instances());
            let all = related.filter(|it| it.is_object()).chain([it]);
            all.filter_map(|it| graph.at(graph.node(it), Version::Base))
                .for_each(|it| mark(it).store(true, Relaxed));
        };
        graph.touched().into_iter().flat_map(|node| graph.versions(node)).flatten().for_each(reach);

        let leads_up = |it: Instance| {
            mark(it).load(Relaxed) && !it.is_any(&[e::IfcObjectDefinition, e::IfcOwnerHistory])
        };
        let climb = |block| {
            let holds_one = |it: &Instance| {
                let mut parts =
                    it.record().values().references().filter_map(|id| base.instance(id.0));
                parts.any(leads_up) && !mark(*it).load(Relaxed)
            };
            base.block(block).filter(holds_one).map(reach).count()
        };
        let is_done = (0..PASSES).any(|_| base.map_blocks(climb).iter().all(|&new| new == 0));
        Self(is_done.then_some(marks))
    }

    /// What the base lacks counts as reached.
    pub(super) fn has(&self, graph: &Graph, it: Instance) -> bool {
        let marked = self.0.as_ref().zip(graph.at(graph.node(it), Version::Base));
        marked.is_none_or(|(marks, it)| {
            marks[it.model().document().ordinal(it.handle())].load(Relaxed)
        })
    }
}
