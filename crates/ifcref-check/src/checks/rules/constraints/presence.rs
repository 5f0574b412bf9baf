//! Which values are set.

use super::*;

impl Subject<'_> {
    #[inline]
    pub(crate) fn needs(&self, attribute: AttributeName) -> Outcome {
        let value = self.get(attribute);
        broken_if(value.is_unset())?;
        self.fault(value, format!("has no {attribute}"), format!("set its {attribute}"))
    }

    /// Attributes that the release does not have are left out.
    #[inline]
    pub(crate) fn needs_one_of(&self, attributes: &[AttributeName]) -> Outcome {
        broken_if(attributes.iter().all(|&attribute| self.get(attribute).is_unset()))?;
        let own: Vec<_> = attributes
            .iter()
            .filter(|&&attribute| self.get(attribute).written().is_some())
            .collect();
        self.fault(
            self.get(**own.first()?),
            format!("has no {}", joined(&own, "or")),
            "set at least one of them",
        );
        own[1..].iter().try_for_each(|&&other| self.see(self.get(other), other.as_str()))
    }

    pub(crate) fn needs_with(&self, needed: AttributeName, given: AttributeName) -> Outcome {
        broken_if(self.get(given).is_set() && self.get(needed).is_unset())?;
        self.fault(
            self.get(needed),
            format!("has {given} but no {needed}"),
            format!("set {needed}, or unset {given}"),
        );
        self.see(self.get(given), given.as_str())
    }

    pub(crate) fn needs_both_or_neither(
        &self,
        one: AttributeName,
        other: AttributeName,
    ) -> Outcome {
        self.needs_with(one, other).or_else(|| self.needs_with(other, one))
    }

    /// Where `kind` is USERDEFINED, the first of the `labels` that the entity has must say what it is.
    #[inline]
    pub(crate) fn names_user_defined(
        &self,
        kind: AttributeName,
        labels: &[AttributeName],
    ) -> Outcome {
        broken_if(self.get(kind).is_item("USERDEFINED")? && self.get_any(labels).is_unset())?;
        let label = labels.iter().find(|&&label| self.get(label).written().is_some())?;
        let help = format!("say in {label} what it is, or choose another {kind}");
        self.fault(self.get(*label), format!("has the {kind} USERDEFINED, but no {label}"), help);
        self.see(self.get(kind), kind.as_str())
    }
}
