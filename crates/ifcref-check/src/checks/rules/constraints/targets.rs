//! What values refer to.

use super::*;
use crate::checks::rules::caches::is_long;

impl Subject<'_> {
    /// An optional attribute may also be unset.
    #[inline]
    pub(crate) fn must_be(&self, attribute: AttributeName, kinds: &[Name]) -> Outcome {
        let value = self.get(attribute);
        broken_if(!value.is_any(kinds)? && value.is_set())?;

        self.fault(
            value,
            sentence!("has {FOUND} as its {attribute}, which is not {REQUIRED}")
                .found(shown(value))
                .required(format_args!("an {}", self.either(kinds))),
            format!("use {REQUIRED}"),
        )
    }

    #[inline]
    pub(crate) fn must_not_be(
        &self,
        attribute: AttributeName,
        kind: Name,
        help: &'static str,
    ) -> Outcome {
        let value = self.get(attribute);
        broken_if(value.is(kind)?)?;
        self.fault(
            value,
            sentence!("has {FOUND} as its {attribute}, which must not be an {kind}")
                .found(shown(value)),
            help,
        )
    }

    #[inline]
    pub(crate) fn members_must_be(&self, list: AttributeName, kinds: &[Name]) -> Outcome {
        let member = first_wrong(self.get(list), |member| Some(!member.is_any(kinds)?))?;
        let predicate = sentence!("has {FOUND} in {list}, which is not {REQUIRED}")
            .found(shown(member))
            .required(format_args!("an {}", self.either(kinds)));
        self.fault(member, predicate, format!("take it out of {list}"))
    }

    #[inline]
    pub(crate) fn members_must_not_be(
        &self,
        list: AttributeName,
        kinds: &[Name],
        help: &'static str,
    ) -> Outcome {
        let member = first_wrong(self.get(list), |member| member.is_any(kinds))?;
        self.fault(
            member,
            sentence!("has {FOUND} in {list}, which must hold {REQUIRED}")
                .found(shown(member))
                .required(format_args!("no {}", self.either(kinds))),
            help,
        )
    }

    #[inline]
    pub(crate) fn at_most(&self, most: usize, kind: Name, list: AttributeName) -> Outcome {
        let list_value = self.get(list);
        applies_if(list_value.size()? > most)?;
        let of_kind = || list_value.members().filter(|member| member.is(kind) == Some(true));
        let surplus = of_kind().nth(most)?;
        let predicate = sentence!("has {FOUND} of {kind} in {list}, which takes {REQUIRED}")
            .found(count(of_kind().count(), "instance"))
            .required(format_args!("at most {most}"))
            .other(shown(surplus));
        self.fault(surplus, predicate, format!("take {OTHER} out of {list}"));
        self.see(of_kind().next()?, "the first")
    }

    /// `related` is one instance or a list of them.
    #[inline]
    pub(crate) fn no_self_reference(
        &self,
        relating: AttributeName,
        related: AttributeName,
    ) -> Outcome {
        let (one, others) = (self.get(relating).written()?.reference()?, self.get(related));
        let same = others
            .members()
            .chain([others])
            .find(|other| other.written().and_then(|written| written.reference()) == Some(one))?;
        let predicate =
            sentence!("relates {FOUND} to itself: it is in both {relating} and {related}")
                .found(words::mention(same.instance()?));
        self.fault(same, predicate, "relate it to something else, or delete the relationship");
        self.see(self.get(relating), relating.as_str())
    }

    pub(crate) fn must_not_contain_itself(&self, list: AttributeName) -> Outcome {
        let member =
            first_wrong(self.get(list), |member| Some(member.instance()? == self.instance))?;
        self.fault(
            member,
            format!("has itself in {list}"),
            format!("take #{} out of {list}", self.id()),
        )
    }

    /// Every member agrees with the first in some `aspect`, which `describe` puts into words.
    #[inline]
    pub(crate) fn members_agree<'m, T: PartialEq>(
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
        let predicate = sentence!(
            "mixes two kinds in {list}: {} is {REQUIRED}, but {OTHER} is {FOUND}",
            shown(first)
        )
        .found(&actual)
        .required(&expected)
        .other(shown(odd));
        self.fault(
            odd,
            predicate,
            format!("make every member of {list} {expected}, or every one {actual}"),
        );
        self.see(first, expected)
    }

    pub(crate) fn members_share_type(&self, list: AttributeName) -> Outcome {
        self.members_agree(list, Value::type_name, |name| format!("an {name}"))
    }

    /// No two members have the same Name.
    pub(crate) fn names_are_unique<'m>(
        &self,
        members: impl Iterator<Item = Value<'m>> + Clone,
        what: &str,
    ) -> Outcome {
        applies_if(!names_surely_differ(members.clone()))?;
        let has_long_name =
            members.clone().any(|member| member.get(a::Name).written().is_some_and(is_long));
        let (first, repeat) = match has_long_name {
            true => repeated_name(members, |name| self.caches.number_of_text(name)),
            false => repeated_name(members, |name| name.written()?.canonical_string()),
        }?;
        let name = shown(repeat.get(a::Name));
        let predicate = sentence!("has two {what} named {FOUND}: {OTHER}")
            .found(name)
            .other(format_args!("#{} and #{}", first.instance()?.id(), repeat.instance()?.id()));
        self.fault(repeat, predicate, "rename one of them, or merge the two");
        self.see(first, "the first")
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
