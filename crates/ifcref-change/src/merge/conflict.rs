//! Edits that cannot both hold, and who is to win, as plain data.

use std::{collections::BTreeMap, fmt};

use ifcref_model::Instance;

use crate::{Aspect, diff::write_subject};

/// One of the two versions that are merged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The one whose text is kept.
    Ours,
    /// The one whose changes are carried over.
    Theirs,
}

impl Side {
    pub(super) const BOTH: [Self; 2] = [Self::Ours, Self::Theirs];

    /// `ours` or `theirs`.
    pub fn as_str(self) -> &'static str {
        Version::from(self).as_str()
    }

    pub(super) fn other(self) -> Self {
        Self::BOTH[1 - self as usize]
    }
}

/// One of the three inputs of a merge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Version {
    /// What both sides began from.
    Base,
    /// See [`Side::Ours`].
    Ours,
    /// See [`Side::Theirs`].
    Theirs,
}

impl Version {
    /// In the order of the command's arguments.
    pub const ALL: [Self; 3] = [Self::Base, Self::Ours, Self::Theirs];

    /// `base`, `ours` or `theirs`.
    pub fn as_str(self) -> &'static str {
        ["base", "ours", "theirs"][self as usize]
    }
}

impl From<Side> for Version {
    fn from(side: Side) -> Self {
        Self::ALL[side as usize + 1]
    }
}

/// Which side wins a conflict. Where they do not say, ours stands and the conflict stays open.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Preferences {
    /// For the conflicts of each element, by its GlobalId.
    pub elements: BTreeMap<String, Side>,
    /// For all others.
    pub others: Option<Side>,
}

/// Two edits that cannot both hold. It displays as `IfcDoor "Entrance door"`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The entity of the element or, for what belongs to none, of the instance.
    pub entity: String,
    /// Its GlobalId, which a preference can name.
    pub global_id: Option<String>,
    /// Its name.
    pub name: Option<String>,
    /// The side of it that both edits concern.
    pub aspect: Aspect,
    /// What is disputed. Its wording may change.
    pub detail: String,
    /// What the base has, if anything.
    pub base: Option<String>,
    /// What ours has, if anything.
    pub ours: Option<String>,
    /// What theirs has, if anything.
    pub theirs: Option<String>,
    /// The side that a preference chose. Without one, ours stands.
    pub decided: Option<Side>,
}

impl Conflict {
    pub(super) fn new(
        it: Instance,
        aspect: Aspect,
        detail: impl Into<String>,
        [base, ours, theirs]: [Option<String>; 3],
        decided: Option<Side>,
    ) -> Self {
        Self {
            entity: it.entity_name().to_owned(),
            global_id: it.global_id().map(Into::into),
            name: it.name().filter(|name| !name.is_empty()).map(Into::into),
            aspect,
            detail: detail.into(),
            base,
            ours,
            theirs,
            decided,
        }
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_subject(f, &self.entity, self.name.as_deref())
    }
}
