//! The three versions as one graph.

use foldhash::HashSet;
use ifcref_model::{Handle, Instance, Model, Normalized, Value};
use ifcref_spf::Kind;

use super::{
    Side, Version,
    delta::Delta,
    matching::{Matcher, Matching, SideMatch},
    roles::{Roles, is_same_form, values},
};
use crate::diff::{Both, Fingerprints, is_set};

/// One instance through all versions. It is named after the first that has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Node(Version, Handle);

/// The base's, ours and theirs.
pub(super) type Three<T> = [T; 3];

/// What a member of a set is known by.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Member<'m> {
    Instance(Node),
    Other(Normalized<'m>),
}

pub(super) struct Graph<'m> {
    pub(super) models: Three<&'m Model<'m>>,
    pub(super) prints: Three<Fingerprints<'m>>,
    pub(super) roles: Roles,
    pub(super) deltas: Both<Delta<'m>>,
    /// The ids that the base refers to and lacks.
    pub(super) missing: HashSet<u64>,
    /// Instances of the base that a side may have replaced, so that their values must not be mixed.
    doubtful: HashSet<Handle>,
    /// The base with each side.
    sides: Both<Matching<'m>>,
    /// What ours and theirs added alike.
    additions: Option<Matching<'m>>,
}

impl<'m> Graph<'m> {
    pub(super) fn new(models: Three<&'m Model<'m>>) -> Self {
        let (base, roles) = (models[0], Roles::new(models[1].schema()));
        let (prints, missing) = (models.map(Fingerprints::new), missing_ids(base));
        let match_side = |side: Side| {
            let [own, other] = [side, side.other()].map(|it| Version::from(it) as usize);
            if missing.iter().all(|&id| models[own].instance(id).is_none())
                && has_all_of(models[own], base)
            {
                return (
                    SideMatch {
                        matching: Matching::by_id([base, models[own]]),
                        doubtful: Vec::new(),
                    },
                    true,
                );
            }
            let is_disputed = |it: Instance| {
                models[other]
                    .instance(it.id())
                    .is_none_or(|is| prints[other].of(is) != prints[0].of(it))
            };
            let matcher = Matcher::new([base, models[own]], [&prints[0], &prints[own]], &roles);
            (matcher.match_side(is_disputed), false)
        };
        let ((ours, ours_only_adds), (theirs, theirs_only_adds)) =
            rayon::join(|| match_side(Side::Ours), || match_side(Side::Theirs));
        let mut graph = Self {
            models,
            prints,
            roles,
            missing,
            deltas: Default::default(),
            doubtful: ours.doubtful.into_iter().chain(theirs.doubtful).collect(),
            sides: [ours.matching, theirs.matching],
            additions: None,
        };
        graph.deltas =
            [graph.delta(Side::Ours, ours_only_adds), graph.delta(Side::Theirs, theirs_only_adds)];
        graph.additions = Some(graph.match_additions());
        graph
    }

    fn delta(&self, side: Side, only_adds: bool) -> Delta<'m> {
        let (base, own) = (self.models[0], self.model(side));
        let matching = &self.sides[side as usize];
        let (mut changed, mut removed) = Default::default();
        if !only_adds {
            let changed_in = |block| {
                let changed = with_text(base, block).filter_map(|(was, text)| {
                    let is = matching.partner(0, was)?;
                    let keeps = |id: ifcref_spf::InstanceId| {
                        base.instance(id.0).map(|it| matching.partner(0, it))
                            == own.instance(id.0).map(Some)
                    };
                    let is_verbatim =
                        is_written_as(is, text) && was.record().values().references().all(keeps);
                    (!is_verbatim && !self.is_same_record([was, is])).then_some(is)
                });
                Vec::from_iter(changed)
            };
            (changed, removed) = (base.map_blocks(changed_in).concat(), matching.unpaired(0));
        }
        Delta::new([changed, matching.unpaired(1), removed], &self.roles)
    }

    fn match_additions(&self) -> Matching<'m> {
        let origin = |side: usize, it: Instance| Some(self.sides[side].partner(1, it)?.handle());
        let changed = self.deltas[0]
            .changed
            .iter()
            .filter_map(|&it| Some([it, self.at(self.node(it), Side::Theirs)?]));
        let [_, ours, theirs] = &self.prints;
        Matcher::new([self.models[1], self.models[2]], [ours, theirs], &self.roles).match_additions(
            &origin,
            self.deltas.each_ref().map(|it| it.added.clone()),
            changed.collect(),
            self.deltas.each_ref().map(|it| &it.held),
        )
    }

    pub(super) fn model(&self, version: impl Into<Version>) -> &'m Model<'m> {
        self.models[version.into() as usize]
    }

    /// The version that an instance is of.
    pub(super) fn version(&self, it: Instance) -> Version {
        let is_own = |&version: &Version| std::ptr::addr_eq(self.model(version), it.model());
        Version::ALL.into_iter().find(is_own).expect("it is an instance of one of the three")
    }

    pub(super) fn node(&self, it: Instance) -> Node {
        let version = self.version(it);
        let earlier = match version {
            Version::Base => None,
            Version::Ours => {
                self.sides[0].partner(1, it).map(|it| Node(Version::Base, it.handle()))
            }
            Version::Theirs => {
                (self.sides[1].partner(1, it).map(|it| Node(Version::Base, it.handle()))).or_else(
                    || Some(Node(Version::Ours, self.additions.as_ref()?.partner(1, it)?.handle())),
                )
            }
        };
        earlier.unwrap_or(Node(version, it.handle()))
    }

    /// The instance as the first version that has it does.
    pub(super) fn first(&self, Node(version, handle): Node) -> Instance<'m> {
        self.model(version).at(handle)
    }

    pub(super) fn at(&self, node: Node, version: impl Into<Version>) -> Option<Instance<'m>> {
        let it = self.first(node);
        match (node.0, version.into()) {
            (first, wanted) if first == wanted => Some(it),
            (Version::Base, side) => self.sides[side as usize - 1].partner(0, it),
            (Version::Ours, Version::Theirs) => self.additions.as_ref()?.partner(0, it),
            _ => None,
        }
    }

    pub(super) fn versions(&self, node: Node) -> Three<Option<Instance<'m>>> {
        Version::ALL.map(|version| self.at(node, version))
    }

    /// Whether the base has it, and this side does not.
    pub(super) fn is_removed_by(&self, node: Node, side: Side) -> bool {
        node.0 == Version::Base && self.at(node, side).is_none()
    }

    pub(super) fn is_doubtful(&self, node: Node) -> bool {
        node.0 == Version::Base && self.doubtful.contains(&node.1)
    }

    pub(super) fn member(&self, value: Value<'m>) -> Member<'m> {
        match (value.instance(), value.written()) {
            (Some(it), _) => Member::Instance(self.node(it)),
            (None, written) => Member::Other(written.map_or(Normalized::Unset, Normalized::of)),
        }
    }

    /// Whether two values mean the same, and refer to the same instances.
    pub(super) fn is_same(&self, [one, other]: Both<Value<'m>>, is_set: bool) -> bool {
        let has_references = one.written().is_some_and(|it| it.alone().contains(Kind::Reference));
        if one.size().is_none() || !has_references && !is_set {
            return self.member(one) == self.member(other);
        }
        let is_in_order = || {
            one.members().zip(other.members()).all(|(one, other)| self.is_same([one, other], false))
        };
        let set = |list: Value<'m>| HashSet::from_iter(list.members().map(|it| self.member(it)));
        one.size() == other.size()
            && one.type_name() == other.type_name()
            && (is_in_order() || is_set && set(one) == set(other))
    }

    pub(super) fn is_same_record(&self, [one, other]: Both<Instance<'m>>) -> bool {
        is_same_form(one, other) && self.differences([one, other]).next().is_none()
    }

    /// The positions at which two records differ.
    pub(super) fn differences(
        &self,
        [one, other]: Both<Instance<'m>>,
    ) -> impl Iterator<Item = usize> {
        let pairs = values(one).zip(values(other)).enumerate();
        pairs
            .filter(move |&(at, (old, new))| !self.is_same([old, new], is_set_at(one, at)))
            .map(|it| it.0)
    }

    /// Whether each side did more than add records that no object has.
    pub(super) fn do_both_edit(&self) -> bool {
        let is_loose =
            |&it: &Instance| it.global_id().is_none() && self.roles.of(it).anchor.is_none();
        let edits = |it: &Delta| {
            !(it.changed.is_empty() && it.removed.is_empty() && it.added.iter().all(is_loose))
        };
        self.deltas.iter().all(edits)
    }

    /// Each instance that either side added, changed or removed, in a fixed order.
    pub(super) fn touched(&self) -> Vec<Node> {
        let all = self.deltas.iter().flat_map(|it| [&it.changed, &it.added, &it.removed]).flatten();
        let mut nodes = Vec::from_iter(all.map(|&it| self.node(it)));
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }
}

pub(super) fn is_set_at(it: Instance, position: usize) -> bool {
    it.declaration().and_then(|it| it.attributes.get(position)).is_some_and(|it| is_set(it.kind))
}

fn missing_ids(model: &Model) -> HashSet<u64> {
    let of_block = |block| {
        let ids = model.block(block).flat_map(|it| it.record().values().references());
        Vec::from_iter(ids.filter(|&id| model.document().find(id).is_none()).map(|id| id.0))
    };
    model.map_blocks(of_block).into_iter().flatten().collect()
}

/// The instances of a block, each with its text and what follows up to the next. That is quicker to find than its end.
fn with_text<'m>(
    model: &'m Model<'m>,
    block: usize,
) -> impl Iterator<Item = (Instance<'m>, &'m [u8])> {
    let mut all = model.block(block).peekable();
    std::iter::from_fn(move || {
        let it = all.next()?;
        let end = all.peek().map_or_else(|| it.record().span().end, |next| next.record().start());
        Some((it, model.document().text()[it.record().start()..end].trim_ascii_end()))
    })
}

fn is_written_as(it: Instance, text: &[u8]) -> bool {
    it.model().document().text()[it.record().start()..].starts_with(text)
}

/// Whether a side has each record of the base, letter for letter.
fn has_all_of<'m>(side: &Model, base: &'m Model<'m>) -> bool {
    let has = |(it, text): (Instance, _)| {
        side.instance(it.id()).is_some_and(|it| is_written_as(it, text))
    };
    !base.map_blocks(|block| with_text(base, block).all(has)).contains(&false)
}
