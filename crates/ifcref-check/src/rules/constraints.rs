//! The shapes that many rules have. Each words its own breach.

use std::{hash::BuildHasher, ops::RangeInclusive};

use foldhash::{HashMap, fast::FixedState};
use ifcref_model::Value;
use ifcref_schema::{AttributeName, Name, a, e};

use super::{
    dimension::Dimension,
    subject::{Breach, See, Subject, breach, breach_of_whole, broken_if},
};
use crate::words::{self, count, joined, number, shown};

type Outcome = Option<Breach>;

/// The first member of a list for which `is_wrong` is TRUE. A `$` has its own finding.
#[inline]
pub(super) fn first_wrong<'m>(
    list: Value<'m>,
    is_wrong: impl Fn(Value<'m>) -> Option<bool>,
) -> Option<Value<'m>> {
    list.members().find(|&member| is_wrong(member) == Some(true) && !member.is_unset())
}

/// Which values are set.
impl Subject<'_> {
    #[inline]
    pub(super) fn needs(&self, attribute: AttributeName) -> Outcome {
        let value = self.get(attribute);
        broken_if(value.is_unset())?;
        breach(value, format!("has no {attribute}"), format!("set its {attribute}"))
    }

    /// Attributes that the release does not have are left out.
    #[inline]
    pub(super) fn needs_one_of(&self, attributes: &[AttributeName]) -> Outcome {
        broken_if(attributes.iter().all(|&attribute| self.get(attribute).is_unset()))?;
        let own: Vec<_> = attributes
            .iter()
            .filter(|&&attribute| self.get(attribute).written().is_some())
            .collect();
        let mut found = breach(
            self.get(**own.first()?),
            format!("has no {}", joined(&own, "or")),
            "set at least one of them",
        );
        for &&attribute in &own[1..] {
            found = found.see(self.get(attribute), attribute.as_str());
        }
        found
    }

    pub(super) fn needs_with(&self, needed: AttributeName, given: AttributeName) -> Outcome {
        broken_if(self.get(given).is_set() && self.get(needed).is_unset())?;
        breach(
            self.get(needed),
            format!("has {given} but no {needed}"),
            format!("set {needed}, or unset {given}"),
        )
        .see(self.get(given), given.as_str())
    }

    pub(super) fn needs_both_or_neither(
        &self,
        one: AttributeName,
        other: AttributeName,
    ) -> Outcome {
        self.needs_with(one, other).or_else(|| self.needs_with(other, one))
    }

    /// Where `kind` is USERDEFINED, the first of the `labels` that the entity has must say what it is.
    #[inline]
    pub(super) fn names_user_defined(
        &self,
        kind: AttributeName,
        labels: &[AttributeName],
    ) -> Outcome {
        broken_if(self.get(kind).is_item("USERDEFINED")? && self.get_any(labels).is_unset())?;
        let label = labels.iter().find(|&&label| self.get(label).written().is_some())?;
        let help = format!("say in {label} what it is, or choose another {kind}");
        breach(self.get(*label), format!("has the {kind} USERDEFINED, but no {label}"), help)
            .see(self.get(kind), kind.as_str())
    }
}

/// What values refer to.
impl Subject<'_> {
    /// An optional attribute may also be unset.
    #[inline]
    pub(super) fn must_be(&self, attribute: AttributeName, kinds: &[Name]) -> Outcome {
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
    pub(super) fn must_not_be(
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
    pub(super) fn members_must_be(&self, list: AttributeName, kinds: &[Name]) -> Outcome {
        let member = first_wrong(self.get(list), |member| Some(!member.is_any(kinds)?))?;
        let predicate =
            format!("has {} in {list}, which is not an {}", shown(member), self.either(kinds));
        breach(member, predicate, format!("take it out of {list}"))
    }

    #[inline]
    pub(super) fn members_must_not_be(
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
    pub(super) fn at_most(&self, most: usize, kind: Name, list: AttributeName) -> Outcome {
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
    pub(super) fn no_self_reference(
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

    pub(super) fn must_not_contain_itself(&self, list: AttributeName) -> Outcome {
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
    pub(super) fn members_agree<'m, T: PartialEq>(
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

    pub(super) fn members_share_type(&self, list: AttributeName) -> Outcome {
        self.members_agree(list, Value::type_name, |name| format!("an {name}"))
    }

    /// No two members have the same Name.
    pub(super) fn names_are_unique<'m>(
        &self,
        members: impl Iterator<Item = Value<'m>> + Clone,
        what: &str,
    ) -> Outcome {
        broken_if(!names_surely_differ(members.clone()))?;
        let (first, repeat) = repeated_name(members)?;
        let name = shown(repeat.get(a::Name));
        let predicate = format!(
            "has two {what} named {name}: #{} and #{}",
            first.instance()?.id(),
            repeat.instance()?.id()
        );
        breach(repeat, predicate, "rename one of them, or merge the two").see(first, "the first")
    }
}

/// Settles the usual case, a short list without repeats, from hashes on the stack.
#[inline]
fn names_surely_differ<'m>(members: impl Iterator<Item = Value<'m>>) -> bool {
    let mut hashes = [0; 64];
    let names = members.filter_map(|member| member.get(a::Name).written()?.canonical_string());
    names.enumerate().all(|(place, name)| {
        let hash = FixedState::default().hash_one(name) as u32;
        hashes.get_mut(place).map(|slot| *slot = hash).is_some() && !hashes[..place].contains(&hash)
    })
}

/// The first member whose Name an earlier one has, after that earlier one.
fn repeated_name<'m>(members: impl Iterator<Item = Value<'m>>) -> Option<(Value<'m>, Value<'m>)> {
    let mut firsts = HashMap::default();
    let mut found = None;
    for member in members {
        let Some(named) = member.instance() else { continue };
        let name = named.get(a::Name);
        // The standard collects the names in a set, which one that is rightly unset makes indeterminate.
        if name.is_unset() && named.is(e::IfcRoot) {
            return None;
        }
        let Some(name) = name.written().and_then(|name| name.canonical_string()) else { continue };
        let first: Value = *firsts.entry(name).or_insert(member);
        found = found.or((first.instance() != Some(named)).then_some((first, member)));
    }
    found
}

/// Dimensions.
impl Subject<'_> {
    #[inline]
    pub(super) fn dim_is(&self, attribute: AttributeName, wanted: u8) -> Outcome {
        let value = self.get(attribute);
        let actual = self.dim(value).filter(|&actual| actual != wanted)?;
        let predicate = format!(
            "has the {actual}D {} as its {attribute}, which must be {wanted}D",
            shown(value)
        );
        breach(
            value,
            predicate,
            format!("give the points and directions of {attribute} {wanted} coordinates each"),
        )
    }

    #[inline]
    pub(super) fn same_dim(&self, one: AttributeName, other: AttributeName) -> Outcome {
        let (first, second) = (self.dim(self.get(one))?, self.dim(self.get(other))?);
        broken_if(first != second)?;
        breach(
            self.get(other),
            format!("has a {first}D {one} but a {second}D {other}"),
            "make both 2D, or both 3D",
        )
        .see(self.get(one), one.as_str())
    }

    #[inline]
    pub(super) fn members_share_dim(&self, list: AttributeName) -> Outcome {
        // Nearly all such lists are of points, whose records then have the same length.
        let mut lengths = self.get(list).written()?.references().map(|id| {
            let point = self
                .model()
                .instance(id.0)
                .filter(|point| point.entity() == e::IfcCartesianPoint)?;
            Some((point.record().arity(), point.record().total_values()))
                .filter(|(arity, _)| *arity == 1)
        });
        let first = lengths.next()?;
        broken_if(first.is_none() || lengths.any(|length| length != first))?;
        self.members_differ_in_dim(list)
    }

    #[inline(never)]
    fn members_differ_in_dim(&self, list: AttributeName) -> Outcome {
        let found =
            self.members_agree(list, |member| self.dim(member), |count| format!("{count}D"))?;
        // The standard compares each with the first, to which it may give no dimension.
        let first = self.get(list).member(0).instance();
        first.is_none_or(|first| self.dimension(first) != Dimension::Undefined).then_some(found)
    }
}

/// Numbers, words and sizes.
impl Subject<'_> {
    #[inline]
    fn number_must(
        &self,
        attribute: AttributeName,
        holds: impl Fn(f64) -> bool,
        must: impl Fn() -> String,
    ) -> Outcome {
        let value = self.get(attribute);
        broken_if(!holds(value.number()?))?;
        breach(
            value,
            format!("has the {attribute} {}, which must be {}", shown(value), must()),
            format!("make {attribute} {}", must()),
        )
    }

    /// `what` says where the bound comes from.
    #[inline]
    pub(super) fn below(
        &self,
        attribute: AttributeName,
        bound: Option<f64>,
        what: &str,
    ) -> Outcome {
        let bound = bound?;
        self.number_must(
            attribute,
            |value| value < bound,
            || format!("less than {what} ({})", number(bound)),
        )
    }

    #[inline]
    pub(super) fn not_above(
        &self,
        attribute: AttributeName,
        bound: Option<f64>,
        what: &str,
    ) -> Outcome {
        let bound = bound?;
        self.number_must(
            attribute,
            |value| value <= bound,
            || format!("at most {what} ({})", number(bound)),
        )
    }

    #[inline]
    pub(super) fn positive(&self, attribute: AttributeName) -> Outcome {
        self.number_must(attribute, |value| value > 0., || "greater than 0".to_owned())
    }

    #[inline]
    pub(super) fn not_negative(&self, attribute: AttributeName) -> Outcome {
        self.number_must(attribute, |value| value >= 0., || "0 or more".to_owned())
    }

    pub(super) fn within(&self, attribute: AttributeName, range: RangeInclusive<f64>) -> Outcome {
        self.number_must(
            attribute,
            |value| range.contains(&value),
            || format!("a number from {} to {}", range.start(), range.end()),
        )
    }

    #[inline]
    pub(super) fn item_is(&self, attribute: AttributeName, item: &str) -> Outcome {
        let value = self.get(attribute);
        broken_if(!value.is_item(item)?)?;
        breach(
            value,
            format!("has the {attribute} {}, which must be {item}", shown(value)),
            format!("set {attribute} to .{item}."),
        )
    }

    pub(super) fn item_is_not(&self, attribute: AttributeName, items: &[&str]) -> Outcome {
        let value = self.get(attribute);
        broken_if(items.contains(&&*value.item()?))?;
        breach(
            value,
            format!("has the {attribute} {}, which it cannot have", shown(value)),
            format!("choose another {attribute}"),
        )
    }

    /// The instance in `attribute` has `item` as its `inner` attribute.
    #[inline]
    pub(super) fn part_has_item(
        &self,
        attribute: AttributeName,
        inner: AttributeName,
        item: &str,
    ) -> Outcome {
        let (part, value) = (self.get(attribute), self.get(attribute).get(inner));
        broken_if(!value.is_item(item)?)?;
        let predicate = format!(
            "has {} as its {attribute}, whose {inner} is {} instead of {item}",
            shown(part),
            shown(value)
        );
        breach(part, predicate, format!("use a {attribute} whose {inner} is {item}"))
            .see(value, inner.as_str())
    }

    pub(super) fn text_among(&self, attribute: AttributeName, allowed: &[&str]) -> Outcome {
        let value = self.get(attribute);
        broken_if(!allowed.contains(&&*value.text()?))?;
        let help = format!("use {}", joined(allowed.iter().map(|word| format!("'{word}'")), "or"));
        breach(
            value,
            format!(
                "has the {attribute} {}, which is not one that the standard defines",
                shown(value)
            ),
            help,
        )
    }

    pub(super) fn size_is(&self, list: AttributeName, wanted: Option<usize>, why: &str) -> Outcome {
        let (size, wanted) = (self.get(list).size()?, wanted?);
        broken_if(size != wanted)?;
        breach(
            self.get(list),
            format!("has {} in {list}, but needs {wanted}{why}", count(size, "member")),
            format!("give {list} {}", count(wanted, "member")),
        )
    }

    pub(super) fn same_size(&self, one: AttributeName, other: AttributeName) -> Outcome {
        let (size, other_size) = (self.get(one).size()?, self.get(other).size()?);
        broken_if(size != other_size)?;
        let predicate =
            format!("has {} in {one} but {other_size} in {other}", count(size, "member"));
        breach(self.get(one), predicate, format!("give {one} one member for each in {other}"))
            .see(self.get(other), other.as_str())
    }
}

/// Who refers to it.
impl Subject<'_> {
    /// An inverse is empty. `relation` says what it means if it is not.
    pub(super) fn inverse_is_empty(
        &self,
        inverse: AttributeName,
        relation: &str,
        help: &'static str,
    ) -> Outcome {
        let relationship = self.inverse(inverse)?.next()?;
        breach_of_whole(format!("{relation}, through {}", words::mention(relationship)), help)
            .see_instance(relationship, "here")
    }

    /// The standard joins three tests with XOR, so it also lets an instance be in all three.
    #[inline]
    pub(super) fn used_in_one_of(&self, inverses: [AttributeName; 3], places: &str) -> Outcome {
        let mut counts = [0; 3];
        for (count, inverse) in counts.iter_mut().zip(inverses) {
            *count = self.inverse(inverse)?.count();
        }
        broken_if(counts.iter().filter(|&&count| count == 1).count() % 2 == 0)?;
        match counts.iter().sum() {
            0 => breach_of_whole(
                format!("is not used in any {places}"),
                "use it in one, or delete it",
            ),
            uses => breach_of_whole(
                format!("is used {uses} times, but must be in exactly one {places}"),
                "give each user a copy of its own",
            ),
        }
    }
}
