//! Numbers, words and sizes.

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
        self.fault(
            value,
            sentence!("has the {attribute} {FOUND}, which must be {REQUIRED}")
                .found(shown(value))
                .required(must()),
            format!("make {attribute} {REQUIRED}"),
        )
    }

    /// `what` says where the bound comes from.
    #[inline]
    pub(crate) fn below(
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
    pub(crate) fn not_above(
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
    pub(crate) fn positive(&self, attribute: AttributeName) -> Outcome {
        self.number_must(attribute, |value| value > 0., || "greater than 0".to_owned())
    }

    #[inline]
    pub(crate) fn not_negative(&self, attribute: AttributeName) -> Outcome {
        // Quantities come by the thousand, and without a sign they need no parsing.
        self.get(attribute).written().filter(|value| !value.is_unsigned())?;
        self.number_must(attribute, |value| value >= 0., || "0 or more".to_owned())
    }

    pub(crate) fn within(&self, attribute: AttributeName, range: RangeInclusive<f64>) -> Outcome {
        self.number_must(
            attribute,
            |value| range.contains(&value),
            || format!("a number from {} to {}", range.start(), range.end()),
        )
    }

    #[inline]
    pub(crate) fn item_is(&self, attribute: AttributeName, item: &str) -> Outcome {
        let value = self.get(attribute);
        broken_if(!value.is_item(item)?)?;
        self.fault(
            value,
            sentence!("has the {attribute} {FOUND}, which must be {REQUIRED}")
                .found(shown(value))
                .required(item),
            format!("set {attribute} to .{item}."),
        )
    }

    pub(crate) fn item_is_not(&self, attribute: AttributeName, items: &[&str]) -> Outcome {
        let value = self.get(attribute);
        broken_if(items.contains(&&*value.item()?))?;
        self.fault(
            value,
            sentence!("has the {attribute} {FOUND}, which it cannot have").found(shown(value)),
            format!("choose another {attribute}"),
        )
    }

    /// The instance in `attribute` has `item` as its `inner` attribute.
    #[inline]
    pub(crate) fn part_has_item(
        &self,
        attribute: AttributeName,
        inner: AttributeName,
        item: &str,
    ) -> Outcome {
        let (part, value) = (self.get(attribute), self.get(attribute).get(inner));
        broken_if(!value.is_item(item)?)?;
        let predicate = sentence!(
            "has {OTHER} as its {attribute}, whose {inner} is {FOUND} instead of {REQUIRED}"
        )
        .found(shown(value))
        .required(item)
        .other(shown(part));
        self.fault(part, predicate, format!("use a {attribute} whose {inner} is {item}"));
        self.see(value, inner.as_str())
    }

    pub(crate) fn text_among(&self, attribute: AttributeName, allowed: &[&str]) -> Outcome {
        let value = self.get(attribute);
        broken_if(!allowed.contains(&&*value.text()?))?;
        let choices = joined(allowed.iter().map(|word| format!("'{word}'")), "or");
        self.fault(
            value,
            sentence!("has the {attribute} {FOUND}, which is not one that the standard defines")
                .found(shown(value))
                .required(choices),
            format!("use {REQUIRED}"),
        )
    }

    pub(crate) fn size_is(&self, list: AttributeName, wanted: Option<usize>, why: &str) -> Outcome {
        let (size, wanted) = (self.get(list).size()?, wanted?);
        broken_if(size != wanted)?;
        self.fault(
            self.get(list),
            sentence!("has {FOUND} in {list}, but needs {REQUIRED}{why}")
                .found(count(size, "member"))
                .required(wanted),
            format!("give {list} {}", count(wanted, "member")),
        )
    }

    pub(crate) fn same_size(&self, one: AttributeName, other: AttributeName) -> Outcome {
        let (size, other_size) = (self.get(one).size()?, self.get(other).size()?);
        broken_if(size != other_size)?;
        let predicate = sentence!("has {FOUND} in {one} but {REQUIRED} in {other}")
            .found(count(size, "member"))
            .required(other_size);
        self.fault(self.get(one), predicate, format!("give {one} one member for each in {other}"));
        self.see(self.get(other), other.as_str())
    }
}
