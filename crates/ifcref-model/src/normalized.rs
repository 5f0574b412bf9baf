//! What a value means, however the file spells it. Every comparison of values starts here.

use std::{
    borrow::Cow,
    hash::{Hash, Hasher},
};

use ifcref_schema::Name;
use ifcref_spf::{Kind, Value, Values};

/// Equal for values that mean the same, and for references to the same id.
#[derive(PartialEq, Eq, Hash)]
pub enum Normalized<'d> {
    /// `$`
    Unset,
    /// `*`
    Derived,
    /// A value that is damaged, or defined in another file.
    Unreadable,
    /// The id that a reference names.
    Reference(u64),
    /// An integer, or a real without a fraction.
    Integer(i64),
    /// The bits of any other real.
    Real(u64),
    /// A string, as the standard spells it.
    Text(Cow<'d, [u8]>),
    /// An enumeration item or a binary, in upper case and with its delimiters.
    Word(Vec<u8>),
    /// An aggregate.
    List(Nested<'d>),
    /// The name of a type in upper case, and the one value that it holds.
    Typed(Cow<'static, str>, Nested<'d>),
}

impl<'d> Normalized<'d> {
    /// The view of any value.
    #[inline]
    pub fn of(value: Value<'d>) -> Self {
        Self::read(value).unwrap_or(Self::Unreadable)
    }

    /// Like [`of`](Self::of), for the standard's instance equality: a value with a gap in it equals nothing.
    #[inline]
    pub fn comparable(value: Value<'d>) -> Option<Self> {
        const GAPS: [Kind; 3] = [Kind::Unset, Kind::Derived, Kind::Unreadable];
        match value.kind() {
            // GlobalIds make this the common case.
            Kind::String => value.canonical_string().map(Self::Text),
            Kind::Unset | Kind::Derived => None,
            Kind::List | Kind::Typed if GAPS.iter().any(|&gap| value.alone().contains(gap)) => None,
            _ => Self::read(value),
        }
    }

    #[inline]
    fn read(value: Value<'d>) -> Option<Self> {
        Some(match value.kind() {
            Kind::Unset => Self::Unset,
            Kind::Derived => Self::Derived,
            Kind::Reference => Self::Reference(value.reference()?.0),
            Kind::String => Self::Text(value.canonical_string()?),
            Kind::Integer => Self::Integer(value.integer()?),
            Kind::Real => match value.number()? {
                whole if whole as i64 as f64 == whole => Self::Integer(whole as i64),
                real => Self::Real(real.to_bits()),
            },
            Kind::Enumeration | Kind::Binary => Self::Word(value.raw_text().to_ascii_uppercase()),
            Kind::List => Self::List(Nested(value.members()?)),
            Kind::Typed => {
                let (tag, content) = value.typed()?;
                let name = match Name::from_number(tag.0) {
                    Name::UNKNOWN => value.keyword()?.to_ascii_uppercase().into(),
                    known => known.keyword().into(),
                };
                Self::Typed(name, Nested(content.alone()))
            }
            _ => return None,
        })
    }
}

/// The values inside another. They are normalized as they are compared, so that a long list is not copied.
pub struct Nested<'d>(pub Values<'d>);

impl PartialEq for Nested<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.clone().map(Normalized::of).eq(other.0.clone().map(Normalized::of))
    }
}

impl Eq for Nested<'_> {}

impl Hash for Nested<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let hashed = self.0.clone().inspect(|&value| Normalized::of(value).hash(hasher));
        hashed.count().hash(hasher);
    }
}
