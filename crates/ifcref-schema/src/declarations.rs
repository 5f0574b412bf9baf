//! The shapes of the facts in a schema.

use std::{fmt, sync::OnceLock};

use crate::{AttributeName, Name, NameSet};

/// The type of an attribute or of an aggregate's members.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Type {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    /// Bounded in characters.
    String(Bounds),
    /// Bounded in bits.
    Binary(Bounds),
    Entity(&'static Entity),
    Select(&'static Select),
    Enumeration(&'static Enumeration),
    Defined(&'static Defined),
    Aggregate(&'static Aggregate),
}

impl Type {
    /// The type that is left when every defined type is looked through.
    #[inline]
    pub fn base(mut self) -> Self {
        while let Self::Defined(defined) = self {
            self = defined.underlying;
        }
        self
    }

    /// The name under which the schema declares this type, if it does.
    pub fn name(self) -> Option<Name> {
        match self {
            Self::Entity(Entity { name, .. })
            | Self::Select(Select { name, .. })
            | Self::Enumeration(Enumeration { name, .. })
            | Self::Defined(Defined { name, .. }) => Some(*name),
            _ => None,
        }
    }
}

/// The sizes that something may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// The least.
    pub min: u32,
    /// The most; `u32::MAX` where there is no limit.
    pub max: u32,
}

impl Bounds {
    /// Every size.
    pub const ANY: Self = Self { min: 0, max: u32::MAX };
    /// No size at all.
    pub const NONE: Self = Self { min: u32::MAX, max: 0 };

    /// The sizes that both allow.
    #[must_use]
    pub fn intersection(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    /// Whether `size` is within the bounds.
    #[inline]
    pub fn allows(self, size: usize) -> bool {
        (self.min as usize..=self.max as usize).contains(&size)
    }
}

impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.min, self.max) {
            (min, max) if min == max => write!(f, "exactly {min}"),
            (min, u32::MAX) => write!(f, "at least {min}"),
            (0, max) => write!(f, "at most {max}"),
            (min, max) => write!(f, "{min} to {max}"),
        }
    }
}

/// A type that renames another, and may restrict it.
pub struct Defined {
    /// Its name.
    pub name: Name,
    /// The type that it renames.
    pub underlying: Type,
    /// The labels of its own rules.
    pub rules: &'static [&'static str],
}

/// A choice among words.
pub struct Enumeration {
    /// Its name.
    pub name: Name,
    /// The words, in upper case and without dots.
    pub items: &'static [&'static str],
}

/// A choice among entities and named types.
pub struct Select {
    /// Its name.
    pub name: Name,
    /// The choices as declared.
    pub members: &'static [Name],
    /// Every entity and type that may be chosen, through subtypes and nested selects.
    pub family: &'static NameSet,
}

/// A list, set or array.
pub struct Aggregate {
    /// Whether order and repeats matter.
    pub kind: AggregateKind,
    /// How many members it has.
    pub bounds: Bounds,
    /// The type of its members.
    pub element: Type,
}

/// Whether order and repeats matter in an aggregate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AggregateKind {
    /// Ordered, and may repeat.
    List,
    /// Ordered, without repeats.
    Distinct,
    /// Unordered, without repeats.
    Set,
}

/// An attribute that has a place in a record.
pub struct Attribute {
    /// Its name.
    pub name: AttributeName,
    /// Its type.
    pub kind: Type,
    /// Whether it holds a value.
    pub presence: Presence,
    /// Whether some entity declares an inverse for it.
    pub has_inverse: bool,
}

/// Whether an attribute holds a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    /// It must.
    Required,
    /// It may be `$`.
    Optional,
    /// It is computed, and written `*`.
    Derived,
}

/// The instances that refer to one instance through a given attribute.
pub struct Inverse {
    /// Its name.
    pub name: AttributeName,
    /// How many instances may refer so.
    pub bounds: Bounds,
    /// The entity of those instances.
    pub source: Name,
    /// Their attribute.
    pub attribute: AttributeName,
}

/// Attributes whose values no two instances may share.
pub struct UniqueRule {
    /// The standard's label.
    pub label: &'static str,
    /// The attributes, taken together.
    pub attributes: &'static [AttributeName],
}

/// A kind of instance.
pub struct Entity {
    /// Its name.
    pub name: Name,
    /// The entity that it inherits from.
    pub supertype: Option<&'static Entity>,
    /// Whether only its subtypes may have instances.
    pub is_abstract: bool,
    /// Its attributes in record order, inherited ones included.
    pub attributes: &'static [Attribute],
    /// Its inverses, inherited ones included.
    pub inverses: &'static [Inverse],
    /// The labels of its own rules.
    pub rules: &'static [&'static str],
    /// Its own uniqueness rules.
    pub unique_rules: &'static [UniqueRule],
    /// It and all its subtypes.
    pub family: &'static NameSet,
    pub(crate) positions: OnceLock<Box<[Option<u8>]>>,
}

impl Entity {
    /// Where each attribute stands in a record. Names are resolved once, when an entity is first used.
    #[inline]
    pub fn positions(&'static self) -> Positions {
        Positions(self.positions.get_or_init(|| {
            let mut positions = vec![None; AttributeName::count()];
            for (position, attribute) in (0..).zip(self.attributes) {
                positions[usize::from(attribute.name.0)] = Some(position);
            }
            positions.into()
        }))
    }

    /// This entity, then each supertype in turn.
    pub fn lineage(&'static self) -> impl Iterator<Item = &'static Entity> {
        std::iter::successors(Some(self), |entity| entity.supertype)
    }
}

/// Where each attribute of one entity stands in a record.
#[derive(Clone, Copy)]
pub struct Positions(&'static [Option<u8>]);

impl Positions {
    /// `None` if the entity has no such attribute.
    #[inline]
    pub fn of(self, attribute: AttributeName) -> Option<usize> {
        self.0.get(usize::from(attribute.0))?.map(usize::from)
    }
}
