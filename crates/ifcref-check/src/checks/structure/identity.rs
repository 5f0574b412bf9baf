//! The standard's instance equality, in a form that can be hashed.

use std::borrow::Cow;

use ifcref_spf::{Kind, Value};

/// Equal for values that mean the same however they are written, and for references to the same instance.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Identity<'d> {
    Instance(u64),
    Integer(i64),
    Real(u64),
    Text(Cow<'d, [u8]>),
    /// An enumeration item or a binary.
    Word(Vec<u8>),
    List(Vec<Self>),
    Typed(u16, Box<Self>),
}

impl<'d> Identity<'d> {
    /// `None` for a value that equals nothing, because it is unset or unreadable.
    #[inline]
    pub(crate) fn of(value: Value<'d>) -> Option<Self> {
        Some(match value.kind() {
            Kind::Reference => Self::Instance(value.reference()?.0),
            Kind::String => Self::Text(value.canonical_string()?),
            Kind::Integer => Self::Integer(value.integer()?),
            Kind::Real => match value.number()? {
                whole if whole as i64 as f64 == whole => Self::Integer(whole as i64),
                real => Self::Real(real.to_bits()),
            },
            Kind::Enumeration | Kind::Binary => Self::Word(value.raw_text().to_ascii_uppercase()),
            Kind::List => Self::List(value.members()?.map(Self::of).collect::<Option<_>>()?),
            Kind::Typed => value
                .typed()
                .and_then(|(tag, content)| Some(Self::Typed(tag.0, Self::of(content)?.into())))?,
            _ => return None,
        })
    }
}
