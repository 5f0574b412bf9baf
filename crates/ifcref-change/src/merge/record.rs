//! Merges the values of one instance.

use foldhash::{HashMap, HashSet};
use ifcref_model::{Instance, Value};
use ifcref_schema::{a, e};
use ifcref_spf::Kind;

use super::{
    Side, Version,
    graph::{Graph, Member, Node, Three, is_set_at},
    order,
    pins::Pins,
    roles::{is_same_form, value_at},
};

/// A value, and the version whose text has it.
pub(super) type Sourced<'m> = (Version, Value<'m>);

pub(super) enum Choice<'m> {
    Whole(Sourced<'m>),
    Members(Vec<Sourced<'m>>),
}

impl<'m> Choice<'m> {
    pub(super) fn values(&self) -> &[Sourced<'m>] {
        match self {
            Self::Whole(value) => std::slice::from_ref(value),
            Self::Members(members) => members,
        }
    }
}

pub(super) struct MergedRecord<'m> {
    /// The version whose entity it has.
    pub(super) form: Instance<'m>,
    pub(super) choices: Vec<Choice<'m>>,
    /// Where the sides differ and ours stands: positions, or `None` for the whole record.
    pub(super) clashes: Vec<Option<usize>>,
}

/// The version to take; `None` if each side has changed it in its own way. A side that lacks it has no say.
fn pick<T: Copy>(
    [base, ours, theirs]: Three<Option<T>>,
    is_same: impl Fn([T; 2]) -> bool,
) -> Option<Version> {
    let is_unchanged = |it| base.is_some_and(|base| is_same([base, it]));
    match (ours, theirs) {
        (None, None) => Some(Version::Base),
        (None, Some(_)) => Some(Version::Theirs),
        (Some(_), None) => Some(Version::Ours),
        (Some(ours), Some(theirs)) if is_unchanged(theirs) || is_same([ours, theirs]) => {
            Some(Version::Ours)
        }
        (Some(ours), Some(_)) => is_unchanged(ours).then_some(Version::Theirs),
    }
}

fn is_history(it: Instance) -> bool {
    it.is_any(&[e::IfcOwnerHistory, e::IfcApplication])
}

/// Whether a side's value there is bookkeeping, on which the sides cannot be in conflict.
pub(super) fn is_bookkeeping(it: Instance, position: usize) -> bool {
    is_history(it) || it.is(e::IfcRoot) && (position == 1 || position == 0 && !it.is_object())
}

/// What `it` has for the attribute at a position of `form`, which may be of another entity.
pub(super) fn value_for<'m>(
    it: Instance<'m>,
    form: Instance,
    position: usize,
) -> Option<Value<'m>> {
    if is_same_form(it, form) {
        return value_at(it, position);
    }
    it.get(form.declaration()?.attributes.get(position)?.name)
        .written()
        .map(|value| Value::new(it.model(), value))
}

pub(super) struct RecordMerger<'r, 'm> {
    pub(super) graph: &'r Graph<'m>,
    pub(super) pins: &'r Pins,
    /// Whether an instance is not to exist, even if something refers to it.
    pub(super) is_gone: &'r dyn Fn(Node) -> bool,
}

impl<'m> RecordMerger<'_, 'm> {
    pub(super) fn merge(&self, node: Node) -> MergedRecord<'m> {
        let (graph, mut clashes) = (self.graph, Vec::new());
        let mut versions = graph.versions(node);
        let is_whole = graph.is_doubtful(node) || is_history(graph.first(node));
        let pinned =
            self.pins.record(node).map(Version::from).filter(|&it| versions[it as usize].is_some());
        let picked = pinned.or_else(|| match is_whole {
            true => pick(versions, |pair| graph.is_same_record(pair)),
            false => pick(versions, |[one, other]| is_same_form(one, other)),
        });
        let version = picked.unwrap_or_else(|| match is_history(graph.first(node)) {
            true => self.later([versions[1], versions[2]]),
            false => {
                clashes.push(None);
                Version::Ours
            }
        });
        let form = versions[version as usize].expect("only a version that has it is picked");
        if is_whole || picked.is_none() {
            versions = Version::ALL.map(|it| (it == version).then_some(form));
        }
        let choices = (0..form.record().values().count()).map(|position| {
            let values = versions.map(|it| value_for(it?, form, position));
            self.choose(node, form, position, values).unwrap_or_else(|| {
                let side = match is_bookkeeping(form, position) {
                    true => self
                        .later(values.map(|it| it?.instance())[1..].try_into().unwrap_or_default()),
                    false => Version::Ours,
                };
                clashes.extend((!is_bookkeeping(form, position)).then_some(Some(position)));
                self.whole(
                    form,
                    position,
                    (side, values[side as usize].expect("both sides have a value that clashes")),
                )
            })
        });
        MergedRecord { form, choices: choices.collect(), clashes }
    }

    /// The side with the later owner history, which is the same one in either order of the sides.
    fn later(&self, [ours, theirs]: [Option<Instance>; 2]) -> Version {
        let age = |it: Option<Instance>| {
            let it = it?;
            let dates = [a::LastModifiedDate, a::CreationDate].map(|name| it.get(name).integer());
            Some((dates, self.graph.prints[self.graph.version(it) as usize].of(it)))
        };
        if age(theirs) > age(ours) { Version::Theirs } else { Version::Ours }
    }

    fn choose(
        &self,
        node: Node,
        form: Instance<'m>,
        position: usize,
        values: Three<Option<Value<'m>>>,
    ) -> Option<Choice<'m>> {
        let sourced = |version: Version| Some((version, values[version as usize]?));
        let pinned = self.pins.value(node, position).and_then(|side| sourced(side.into()));
        let is_set = is_set_at(form, position);
        let picked =
            pinned.or_else(|| sourced(pick(values, |pair| self.graph.is_same(pair, is_set))?));
        let is_anchor = self.graph.roles.of(form).anchor == Some(position);
        let needs_members = picked.is_none() || is_anchor || self.pins.members(node).is_some();
        let is_list = |it: &Value| matches!(it.kind(), Kind::List | Kind::Unset);
        let has_lists = values.iter().flatten().all(is_list)
            && values.iter().flatten().any(|it| it.size().is_some());
        let by_member = (pinned.is_none() && needs_members && has_lists)
            .then(|| self.members(node, values, is_set, is_anchor))
            .flatten();
        // Each side may have made its own records for the same thing.
        let print = |side: usize| self.graph.prints[side].of_value(values[side]?.written()?);
        let alike =
            || sourced(Version::Ours).filter(|_| print(1).is_some() && print(1) == print(2));
        by_member
            .map(Choice::Members)
            .or_else(|| Some(self.whole(form, position, picked.or_else(alike)?)))
    }

    /// One version's value, from which members that do not exist can still be taken out.
    fn whole(&self, form: Instance, position: usize, (version, value): Sourced<'m>) -> Choice<'m> {
        let is_gone =
            |it: Value| it.instance().is_some_and(|it| (self.is_gone)(self.graph.node(it)));
        let is_anchor = self.graph.roles.of(form).anchor == Some(position);
        match value.kind() == Kind::List && (is_anchor || value.members().any(is_gone)) {
            true => Choice::Members(
                value.members().filter(|&it| !is_gone(it)).map(|it| (version, it)).collect(),
            ),
            false => Choice::Whole((version, value)),
        }
    }

    /// `None` if the order of a list cannot be told.
    fn members(
        &self,
        holder: Node,
        values: Three<Option<Value<'m>>>,
        is_set: bool,
        is_anchor: bool,
    ) -> Option<Vec<Sourced<'m>>> {
        let graph = self.graph;
        let lists = values.map(|it| {
            Vec::from_iter(it.into_iter().flat_map(Value::members).map(|it| (graph.member(it), it)))
        });
        let sets = lists.each_ref().map(|list| HashSet::from_iter(list.iter().map(|it| &it.0)));
        let are_distinct_instances = lists.iter().zip(&sets).all(|(list, set)| {
            list.len() == set.len() && list.iter().all(|it| matches!(it.0, Member::Instance(_)))
        });
        if !is_set && !are_distinct_instances {
            return None;
        }
        let pinned = self.pins.members(holder);
        let is_kept = |member: &Member| {
            let has = |version: Version| sets[version as usize].contains(member);
            let node = if let Member::Instance(node) = member { Some(*node) } else { None };
            // Leaving an attachment is no edit of its own where the member was removed altogether.
            let has_say = |side: Side| match is_anchor {
                true => node.is_none_or(|it| graph.at(it, side).is_some()),
                false => values[Version::from(side) as usize].is_some(),
            };
            let is_changed = Side::BOTH
                .into_iter()
                .any(|side| has_say(side) && has(side.into()) != has(Version::Base));
            let pin = node.and_then(|it| pinned?.get(&it));
            !node.is_some_and(self.is_gone)
                && pin.map_or(has(Version::Base) != is_changed, |&side| has(side.into()))
        };
        let kept =
            lists.each_ref().map(|list| Vec::from_iter(list.iter().filter(|it| is_kept(&it.0))));
        let of = |version: Version| {
            kept[version as usize].iter().map(move |it| (&it.0, (version, it.1)))
        };
        if is_set {
            let new = of(Version::Theirs).filter(|it| !sets[1].contains(it.0));
            return Some(of(Version::Ours).chain(new).map(|it| it.1).collect());
        }
        let sources = HashMap::from_iter(of(Version::Theirs).chain(of(Version::Ours)));
        let order =
            order::merge(Version::ALL.map(|version| Vec::from_iter(of(version).map(|it| it.0))))?;
        Some(order.iter().map(|member| sources[member]).collect())
    }
}
