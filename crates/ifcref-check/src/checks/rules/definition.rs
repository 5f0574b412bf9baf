//! How a rule of an entity is written down.

use ifcref_schema::{Bounds, Entity, Name, Release};

use super::subject::{Breach, Subject};

/// Gives a breach only where the rule is FALSE. An operand that is UNKNOWN leaves through `?`.
pub(super) type Check = fn(&Subject) -> Option<Breach>;

/// One meaning, and every place where the standard gives it to a label.
pub(super) struct Rule {
    pub(super) entities: &'static [Name],
    labels: &'static str,
    releases: &'static [Release],
    is_family: bool,
    pub(super) kept_sizes: Bounds,

    pub(super) text: &'static str,
    pub(super) check: Check,
}

/// A rule that the `entities` declare under one of the space-separated `labels`.
///
/// IFC2X3 numbers its rules and later releases name them, so most have two labels.
pub(super) const fn rule(
    entities: &'static [Name],
    labels: &'static str,
    text: &'static str,
    check: Check,
) -> Rule {
    Rule {
        entities,
        labels,
        releases: Release::ALL,
        is_family: false,
        kept_sizes: Bounds::NONE,
        text,
        check,
    }
}

impl Rule {
    /// For a label that means something else in other releases.
    pub(super) const fn only_in(self, releases: &'static [Release]) -> Self {
        Self { releases, ..self }
    }

    /// For a rule that many subtypes repeat. A rule that names a subtype itself goes first.
    pub(super) const fn and_subtypes(self) -> Self {
        Self { is_family: true, ..self }
    }

    /// Skips the check for records that have from `min` to `max` values, members included, as those keep the rule.
    pub(super) const fn kept_by_size(self, min: u32, max: u32) -> Self {
        Self { kept_sizes: Bounds { min, max }, ..self }
    }

    pub(super) fn labels(&self) -> impl Iterator<Item = &'static str> {
        self.labels.split(' ')
    }

    pub(super) fn names(&self, release: Release, entity: Name, label: &str) -> bool {
        self.entities.contains(&entity)
            && self.releases.contains(&release)
            && self.labels().any(|own| own == label)
    }

    pub(super) fn covers_as_family(
        &self,
        release: Release,
        entity: &'static Entity,
        label: &str,
    ) -> bool {
        self.is_family && entity.lineage().any(|ancestor| self.names(release, ancestor.name, label))
    }
}
