//! Names of entities, types and attributes, numbered once for all releases.

use std::fmt;

use crate::hash;

include!(concat!(env!("OUT_DIR"), "/name_tables.rs"));

/// The name of every entity, named type and global rule, as a constant.
#[allow(missing_docs, non_upper_case_globals)]
pub mod e {
    include!(concat!(env!("OUT_DIR"), "/e.rs"));
}

/// The name of every explicit and inverse attribute, as a constant.
#[allow(missing_docs, non_upper_case_globals)]
pub mod a {
    include!(concat!(env!("OUT_DIR"), "/a.rs"));
}

/// The name of an entity, a named type or a global rule in any release.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(u16);

impl Name {
    /// Stands for a keyword that no release declares.
    pub const UNKNOWN: Self = Self(0);
    /// One more than the largest [`number`](Self::number).
    pub const COUNT: usize = NAME_COUNT;

    /// Looks up an upper-case keyword, as a file writes it.
    #[inline]
    pub fn from_keyword(keyword: &[u8]) -> Self {
        let mut candidates = hash::probes(keyword).map(|bucket| Self(BUCKETS[bucket]));
        candidates
            .find(|name| *name == Self::UNKNOWN || name.keyword().as_bytes() == keyword)
            .unwrap_or(Self::UNKNOWN)
    }

    /// Looks up a name in any letter case.
    pub fn from_text(name: &str) -> Self {
        Self::from_keyword(name.to_ascii_uppercase().as_bytes())
    }

    /// The reverse of [`number`](Self::number).
    #[inline]
    pub fn from_number(number: u16) -> Self {
        Self(number)
    }

    /// A small number for use in tables. It may differ between versions of this crate.
    #[inline]
    pub fn number(self) -> u16 {
        self.0
    }

    /// Every name, in the order of their numbers.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..NAME_COUNT as u16).map(Self)
    }

    /// As the standard writes it: `IfcWall`.
    pub const fn as_str(self) -> &'static str {
        NAMES[self.0 as usize]
    }

    /// As a file writes it: `IFCWALL`.
    #[inline]
    pub fn keyword(self) -> &'static str {
        KEYWORDS[usize::from(self.0)]
    }
}

/// The name of an explicit or inverse attribute in any release.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AttributeName(pub(crate) u16);

impl AttributeName {
    pub(crate) fn count() -> usize {
        ATTRIBUTE_NAMES.len()
    }

    /// As the standard writes it: `GlobalId`.
    pub fn as_str(self) -> &'static str {
        ATTRIBUTE_NAMES[usize::from(self.0)]
    }
}

macro_rules! print_as_str {
    ($($format:ident for $name:ty),*) => {$(
        impl fmt::$format for $name {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.pad(self.as_str())
            }
        }
    )*};
}
print_as_str!(Display for Name, Debug for Name, Display for AttributeName, Debug for AttributeName);

/// A set of [`Name`]s with a constant-time test.
#[derive(Clone, Copy, Default)]
pub struct NameSet(pub(crate) [u64; NAME_COUNT.div_ceil(64)]);

impl NameSet {
    pub(crate) const EMPTY: Self = Self([0; _]);

    /// The names that are in either set.
    #[must_use]
    pub fn union(self, other: &Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    /// Whether some name is in both sets.
    pub fn intersects(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0).fold(0, |shared, (own, others)| shared | own & others) != 0
    }

    /// Whether `name` is in the set.
    #[inline]
    pub fn contains(&self, name: Name) -> bool {
        self.0.get(usize::from(name.0 / 64)).is_some_and(|bits| bits >> (name.0 % 64) & 1 == 1)
    }
}

impl FromIterator<Name> for NameSet {
    fn from_iter<I: IntoIterator<Item = Name>>(names: I) -> Self {
        let mut set = Self::EMPTY;
        for Name(number) in names {
            set.0[usize::from(number / 64)] |= 1 << (number % 64);
        }
        set
    }
}
