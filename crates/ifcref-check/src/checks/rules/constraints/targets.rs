//! What values refer to.

use ifcref_model::prelude::*;

use super::*;
use crate::checks::rules::caches::is_long;

impl Subject<'_> {
    /// An optional attribute may also be unset.
    #[inline]
    pub(in crate::checks::rules) fn must_be(
        &self,
        attribute: AttributeName,
        kinds: &[Name],
    ) -> Outcome {
        let value = self.get(attribute);
        broken_if(!value.is_any(kinds)? && value.is_set())?;
        let kinds = self.either(kinds);
        breach(
            value,
            format!("has {} as its {attribute}, which is not an {kinds}", shown(value)),
            format!("use an {kinds}"),
        )
    }

    #[inline]
    pub(in crate::checks::rules) fn must_not_be(
        &self,
        attribute: AttributeName,
        kind: Name,
        help: &'static str,
    ) -> Outcome {
        let value = self.get(attribute);
        broken_if(value.is(kind)?)?;
        breach(
            value,
            format!("has {} as its {attribute}, which must not be an {kind}", shown(value)),
            help,
        )
    }

    #[inline]
    pub(in crate::checks::rules) fn members_must_be(
        &self,
        list: AttributeName,
        kinds: &[Name],
    ) -> Outcome {
        let member = first_wrong(self.get(list), |member| Some(!member.is_any(kinds)?))?;
        let predicate =
            format!("has {} in {list}, which is not an {}", shown(member), self.either(kinds));
        breach(member, predicate, format!("take it out of {list}"))
    }

    #[inline]
    pub(in crate::checks::rules) fn members_must_not_be(
        &self,
        list: AttributeName,
        kinds: &[Name],
        help: &'static str,
    ) -> Outcome {
        let member = first_wrong(self.get(list), |member| member.is_any(kinds))?;
        breach(
            member,
            format!("has {} in {list}, which must hold no {}", shown(member), self.either(kinds)),
            help,
        )
    }

    #[inline]
    pub(in crate::checks::rules) fn at_most(
        &self,
        most: usize,
        kind: Name,
        list: AttributeName,
    ) -> Outcome {
        let list_value = self.get(list);
        broken_if(list_value.size()? > most)?;
        let of_kind = || list_value.members().filter(|member| member.is(kind) == Some(true));
        let surplus = of_kind().nth(most)?;
        let predicate = format!(
            "has {} of {kind} in {list}, which takes at most {most}",
            count(of_kind().count(), "instance")
        );
        breach(surplus, predicate, format!("take {} out of {list}", shown(surplus)))
            .see(of_kind().next()?, "the first")
    }

    /// `related` is one instance or a list of them.
    #[inline]
    pub(in crate::checks::rules) fn no_self_reference(
        &self,
        relating: AttributeName,
        related: AttributeName,
    ) -> Outcome {
        let (one, others) = (self.get(relating).written()?.reference()?, self.get(related));
        let same = others
            .members()
            .chain([others])
            .find(|other| other.written().and_then(|written| written.reference()) == Some(one))?;
        let predicate = format!(
            "relates {} to itself: it is in both {relating} and {related}",
            words::mention(same.instance()?)
        );
        breach(same, predicate, "relate it to something else, or delete the relationship")
            .see(self.get(relating), relating.as_str())
    }

    pub(in crate::checks::rules) fn must_not_contain_itself(&self, list: AttributeName) -> Outcome {
        let member =
            first_wrong(self.get(list), |member| Some(member.instance()? == self.instance))?;
        breach(
            member,
            format!("has itself in {list}"),
            format!("take #{} out of {list}", self.id()),
        )
    }

    /// Every member agrees with the first in some `aspect`, which `describe` puts into words.
    #[inline]
    pub(in crate::checks::rules) fn members_agree<'m, T: PartialEq>(
        &'m self,
        list: AttributeName,
        aspect: impl Fn(Value<'m>) -> Option<T>,
        describe: impl Fn(T) -> String,
    ) -> Outcome {
        let mut members = self.get(list).members();
        // A first member that is damaged must not hide that the others disagree.
        let (first, expected) = members.find_map(|member| Some((member, aspect(member)?)))?;
        let (odd, actual) = members.find_map(|member| {
            Some((member, aspect(member).filter(|actual| *actual != expected)?))
        })?;
        let (expected, actual) = (describe(expected), describe(actual));
        let predicate = format!(
            "mixes two kinds in {list}: {} is {expected}, but {} is {actual}",
            shown(first),
            shown(odd)
        );
        breach(
            odd,
            predicate,
            format!("make every member of {list} {expected}, or every one {actual}"),
        )
        .see(first, expected)
    }

    pub(in crate::checks::rules) fn members_share_type(&self, list: AttributeName) -> Outcome {
        self.members_agree(list, Value::type_name, |name| format!("an {name}"))
    }

    /// No two members have the same Name.
    pub(in crate::checks::rules) fn names_are_unique<'m>(
        &self,
        members: impl Iterator<Item = Value<'m>> + Clone,
        what: &str,
    ) -> Outcome {
        broken_if(!names_surely_differ(members.clone()))?;
        let has_long_name =
            members.clone().any(|member| member.get(a::Name).written().is_some_and(is_long));
        let (first, repeat) = match has_long_name {
            true => repeated_name(members, |name| self.caches.number_of_text(name)),
            false => repeated_name(members, |name| name.written()?.canonical_string()),
        }?;
        let name = shown(repeat.get(a::Name));
        let predicate = format!(
            "has two {what} named {name}: #{} and #{}",
            first.instance()?.id(),
            repeat.instance()?.id()
        );
        breach(repeat, predicate, "rename one of them, or merge the two").see(first, "the first")
    }
}

/// Decides the usual case, a short list without repeats, from hashes and without allocating.
#[inline]
fn names_surely_differ<'m>(members: impl Iterator<Item = Value<'m>>) -> bool {
    let mut hashes = [0; 64];
    let names = members.filter_map(|member| member.get(a::Name).written());
    names.enumerate().all(|(place, name)| {
        if is_long(name) {
            return false;
        }
        let hash = FixedState::default().hash_one(name.canonical_string()) as u32;
        hashes.get_mut(place).map(|slot| *slot = hash).is_some() && !hashes[..place].contains(&hash)
    })
}

/// The first member whose Name an earlier one has, after that earlier one.
fn repeated_name<'m, K: Hash + Eq>(
    members: impl Iterator<Item = Value<'m>>,
    key: impl Fn(Value<'m>) -> Option<K>,
) -> Option<(Value<'m>, Value<'m>)> {
    let mut firsts = HashMap::default();
    let mut found = None;
    for member in members {
        let Some(named) = member.instance() else { continue };
        let name = named.get(a::Name);
        // The standard collects the names in a set. An optional name that is unset makes that set indeterminate.
        if name.is_unset() && named.is(e::IfcRoot) {
            return None;
        }
        let Some(name) = key(name) else { continue };
        let first: Value = *firsts.entry(name).or_insert(member);
        found = found.or((first.instance() != Some(named)).then_some((first, member)));
    }
    found
}
