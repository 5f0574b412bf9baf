//! Finds the conflicts, and pins each for the side that wins it.
//!
//! Conflicts are sought from the largest to the smallest: removed objects, the facets of elements, single records, and last
//! what the result itself shows. What a larger one has settled is not told again.

mod facets;
mod faults;
mod records;
mod removals;

use std::{borrow::Cow, cell::OnceCell};

use foldhash::{HashMap, HashSet};
use ifcref_model::{Instance, Owners};
use ifcref_schema::{Name, NameSet};
use ifcref_spf::Rewrite;

use self::faults::Faults;
use super::{
    Conflict, Merged, Preferences, Side, Version,
    facet::Facet,
    graph::{Graph, Node, Three},
    pins::Pins,
    reach::Reach,
};
use crate::{
    Aspect, Change,
    diff::{Both, changed_objects},
};

pub(super) struct Judge<'j, 'm> {
    graph: &'j Graph<'m>,
    preferences: &'j Preferences,
    pub(super) pins: Pins,
    conflicts: Vec<Conflict>,
    /// Every GlobalId that an element in conflict has in some version.
    disputed: HashSet<String>,
    /// Like the next, `None` if a side left all objects alone.
    reach: Option<Reach>,
    /// How each side changed the objects of the base.
    changes: Option<Both<HashMap<Node, Change>>>,
    /// How theirs differs from ours.
    between: OnceCell<HashMap<Node, Change>>,
    owners: Three<OnceCell<Owners<'m>>>,
    /// The facets that are decided.
    settled: HashSet<(Node, Facet)>,
    /// The objects and records whose edits a conflict has accounted for.
    covered: HashSet<Node>,
    /// The elements whose shape has been reported, which may clash in thousands of points.
    reshaped: HashSet<Node>,
    faults: Faults,
}

/// How the objects that two versions have differ.
fn changes(graph: &Graph, reach: &Reach, versions: Both<Version>) -> HashMap<Node, Change> {
    let models = versions.map(|it| graph.model(it));
    let found = changed_objects(models, |it| reach.has(graph, it)).into_iter();
    found.map(|it| (graph.node(models[1].at(it.handle)), it)).collect()
}

impl<'j, 'm> Judge<'j, 'm> {
    /// Settles what can be seen from the three versions alone.
    pub(super) fn new(graph: &'j Graph<'m>, preferences: &'j Preferences) -> Self {
        let reach = graph.do_both_edit().then(|| Reach::new(graph));
        let changes = reach.as_ref().map(|reach| {
            let of = |side| changes(graph, reach, [Version::Base, side]);
            rayon::join(|| of(Version::Ours), || of(Version::Theirs)).into()
        });
        let mut judge = Self {
            graph,
            preferences,
            reach,
            changes,
            pins: Pins::default(),
            conflicts: Vec::new(),
            disputed: HashSet::default(),
            between: OnceCell::new(),
            owners: Default::default(),
            settled: HashSet::default(),
            covered: HashSet::default(),
            reshaped: HashSet::default(),
            faults: Faults::default(),
        };
        judge.settle_removals();
        judge.settle_facets();
        judge.drop_repeated_ties();
        judge
    }

    /// Whether a step of judging has outdated the assembly that it looked at.
    pub(super) fn pins_more(&mut self, step: impl FnOnce(&mut Self)) -> bool {
        let before = self.pins.count();
        step(self);
        self.pins.count() > before
    }

    pub(super) fn conclude(mut self, rewrite: Rewrite<'_>) -> Merged<'_> {
        fn order(it: &Conflict) -> impl Ord {
            (&it.entity, &it.name, &it.global_id, it.aspect, &it.detail, &it.base, &it.ours)
        }
        self.conflicts.sort_by(|one, other| order(one).cmp(&order(other)));
        self.conflicts.dedup();
        let idle = self.preferences.elements.keys().filter(|&it| !self.disputed.contains(it));
        Merged { rewrite, conflicts: self.conflicts, idle_preferences: idle.cloned().collect() }
    }

    /// Notes a conflict of an element, and returns the side that stands.
    fn report(
        &mut self,
        element: Node,
        aspect: Aspect,
        detail: impl Into<String>,
        values: Three<Option<String>>,
    ) -> Side {
        let decided = self.preferred(element);
        self.disputed.extend(self.global_ids(element).map(Into::into));
        self.reshaped.extend((aspect == Aspect::Shape).then_some(element));
        self.conflicts.push(Conflict::new(
            self.graph.first(element),
            aspect,
            detail,
            values,
            decided,
        ));
        decided.unwrap_or(Side::Ours)
    }

    /// A preference may name an element by the GlobalId that it has in any version.
    fn preferred(&self, element: Node) -> Option<Side> {
        let mut named =
            self.global_ids(element).filter_map(|it| self.preferences.elements.get(&*it).copied());
        named.next().or(self.preferences.others)
    }

    fn global_ids(&self, element: Node) -> impl Iterator<Item = Cow<'m, str>> + use<'m> {
        self.graph.versions(element).into_iter().flatten().filter_map(Instance::global_id)
    }

    /// Elements that a preference names come first, so that it holds for what they share with others.
    fn sort_by_precedence<T: Ord>(&self, disputes: &mut [(Node, T)]) {
        let is_unnamed = |node| self.preferred(node) == self.preferences.others;
        disputes.sort_by(|one, other| (is_unnamed(one.0), one).cmp(&(is_unnamed(other.0), other)));
    }

    fn owners(&self, it: Instance) -> &Owners<'m> {
        let version = self.graph.version(it);
        let all = || Owners::new(self.graph.model(version), NameSet::from_iter(Name::all()));
        self.owners[version as usize].get_or_init(all)
    }

    /// The element that a record belongs to, or else the record itself.
    fn element_of(&self, node: Node) -> Node {
        let graph = self.graph;
        let owner = |it: Instance<'m>| match graph.roles.relating(it) {
            _ if it.is_object() => Some(it),
            Some(relating) if relating.is_object() => Some(relating),
            Some(_) => graph.roles.anchor(it)?.instances().next(),
            None if it.concerns_references() => {
                ifcref_model::Reference::new(it)?.objects().first().copied()
            }
            None => self.owners(it).of(it).filter(|it| it.is_object()),
        };
        graph.versions(node).into_iter().flatten().find_map(owner).map_or(node, |it| graph.node(it))
    }
}
