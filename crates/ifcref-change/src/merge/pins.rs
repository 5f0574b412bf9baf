//! What is to be as one side has it, whatever the other did.

use foldhash::HashMap;

use super::{Side, graph::Node};

/// The first pin on anything holds.
#[derive(Default)]
pub(super) struct Pins {
    /// Whether an instance exists, and all of its values.
    records: HashMap<Node, Side>,
    /// The value at a position of an instance.
    values: HashMap<(Node, usize), Side>,
    /// For an instance, whether its lists have certain members.
    members: HashMap<Node, HashMap<Node, Side>>,
    /// The last resort, which overrules all others.
    everything: Option<Side>,
    count: usize,
}

impl Pins {
    /// Grows with each pin that is new.
    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn pin_record(&mut self, node: Node, side: Side) {
        self.records.entry(node).or_insert_with(|| counted(&mut self.count, side));
    }

    pub(super) fn pin_value(&mut self, node: Node, position: usize, side: Side) {
        self.values.entry((node, position)).or_insert_with(|| counted(&mut self.count, side));
    }

    pub(super) fn pin_member(&mut self, holder: Node, member: Node, side: Side) {
        let members = self.members.entry(holder).or_default();
        members.entry(member).or_insert_with(|| counted(&mut self.count, side));
    }

    pub(super) fn pin_everything(&mut self, side: Side) {
        *self = Self { everything: Some(side), count: self.count + 1, ..Self::default() };
    }

    pub(super) fn record(&self, node: Node) -> Option<Side> {
        self.everything.or_else(|| self.records.get(&node).copied())
    }

    pub(super) fn value(&self, node: Node, position: usize) -> Option<Side> {
        self.values.get(&(node, position)).copied().or_else(|| self.record(node))
    }

    pub(super) fn members(&self, holder: Node) -> Option<&HashMap<Node, Side>> {
        self.members.get(&holder)
    }
}

fn counted(count: &mut usize, side: Side) -> Side {
    *count += 1;
    side
}
