//! Numbers, words and sizes.

use ifcref_model::prelude::*;

use super::*;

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
    pub(in crate::checks::rules) fn below(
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
    pub(in crate::checks::rules) fn not_above(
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
    pub(in crate::checks::rules) fn positive(&self, attribute: AttributeName) -> Outcome {
        self.number_must(attribute, |value| value > 0., || "greater than 0".to_owned())
    }

    #[inline]
    pub(in crate::checks::rules) fn not_negative(&self, attribute: AttributeName) -> Outcome {
        // Quantities come by the thousand, and without a sign they need no parsing.
        self.get(attribute).written().filter(|value| !value.is_unsigned())?;
        self.number_must(attribute, |value| value >= 0., || "0 or more".to_owned())
    }

    pub(in crate::checks::rules) fn within(
        &self,
        attribute: AttributeName,
        range: RangeInclusive<f64>,
    ) -> Outcome {
        self.number_must(
            attribute,
            |value| range.contains(&value),
            || format!("a number from {} to {}", range.start(), range.end()),
        )
    }

    #[inline]
    pub(in crate::checks::rules) fn item_is(
        &self,
        attribute: AttributeName,
        item: &str,
    ) -> Outcome {
        let value = self.get(attribute);
        broken_if(!value.is_item(item)?)?;
        breach(
            value,
            format!("has the {attribute} {}, which must be {item}", shown(value)),
            format!("set {attribute} to .{item}."),
        )
    }

    pub(in crate::checks::rules) fn item_is_not(
        &self,
        attribute: AttributeName,
        items: &[&str],
    ) -> Outcome {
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
    pub(in crate::checks::rules) fn part_has_item(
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

    pub(in crate::checks::rules) fn text_among(
        &self,
        attribute: AttributeName,
        allowed: &[&str],
    ) -> Outcome {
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

    pub(in crate::checks::rules) fn size_is(
        &self,
        list: AttributeName,
        wanted: Option<usize>,
        why: &str,
    ) -> Outcome {
        let (size, wanted) = (self.get(list).size()?, wanted?);
        broken_if(size != wanted)?;
        breach(
            self.get(list),
            format!("has {} in {list}, but needs {wanted}{why}", count(size, "member")),
            format!("give {list} {}", count(wanted, "member")),
        )
    }

    pub(in crate::checks::rules) fn same_size(
        &self,
        one: AttributeName,
        other: AttributeName,
    ) -> Outcome {
        let (size, other_size) = (self.get(one).size()?, self.get(other).size()?);
        broken_if(size != other_size)?;
        let predicate =
            format!("has {} in {one} but {other_size} in {other}", count(size, "member"));
        breach(self.get(one), predicate, format!("give {one} one member for each in {other}"))
            .see(self.get(other), other.as_str())
    }
}
