//! Owned values, and how they are serialized.

use std::fmt::Write;

use super::WriteError;
use crate::{Kind, Value, encode_string, limits};

/// The value of an attribute, owned.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Parameter {
    /// `$`
    Unset,
    /// `*`
    Derived,
    /// `12`
    Integer(i64),
    /// `1.5`, which must be finite. It reads back as exactly the same number.
    Real(f64),
    /// Any text. It is escaped when written.
    String(String),
    /// An item without its dots, such as `ELEMENT`, or `T` for true.
    Enumeration(String),
    /// Hexadecimal digits, after one that says how many leading bits are unused.
    Binary(String),
    /// `#12`
    Reference(u64),
    /// `(1,2)`
    List(Vec<Parameter>),
    /// A value with the name of its type: `IFCLABEL('Oak')`.
    Typed(String, Box<Parameter>),
}

macro_rules! parameter_from {
    ($($source:ty => $convert:expr),* $(,)?) => {$(
        impl From<$source> for Parameter {
            fn from(value: $source) -> Self {
                $convert(value)
            }
        }
    )*};
}
parameter_from! {
    i64 => Self::Integer,
    f64 => Self::Real,
    String => Self::String,
    &str => |text: &str| Self::String(text.to_owned()),
    bool => |truth| Self::Enumeration(if truth { "T" } else { "F" }.to_owned()),
    Vec<Parameter> => Self::List,
}

impl Parameter {
    /// Its text, where it stands inside `depth` pairs of brackets.
    pub(super) fn text(&self, depth: usize) -> Result<String, WriteError> {
        let mut text = String::new();
        self.serialize(&mut text, depth).map(|()| text)
    }

    pub(super) fn serialize(&self, out: &mut String, depth: usize) -> Result<(), WriteError> {
        let unwritable = || WriteError::Unspellable(format!("{self:?}"));
        match self {
            Self::Unset => out.push('$'),
            Self::Derived => out.push('*'),
            Self::Integer(number) => *out += &number.to_string(),
            Self::Real(number) if number.is_finite() => {
                *out += &strict_real(&format!("{number:?}"))
            }
            Self::String(text) => *out += &encode_string(text),
            Self::Enumeration(item) if !item.starts_with('!') => {
                *out += &format!(".{}.", keyword(item)?)
            }
            Self::Binary(digits) => match digits.as_bytes() {
                [b'0'] | [b'0'..=b'3', _, ..]
                    if digits.bytes().all(|digit| digit.is_ascii_hexdigit()) =>
                {
                    *out += &format!("\"{}\"", digits.to_ascii_uppercase());
                }
                _ => return Err(unwritable()),
            },
            Self::Reference(id) => _ = write!(out, "#{id}"),
            Self::List(members) => serialize_list(members, out, depth + 1)?,
            // It would be read back as what C prints for "not a number".
            Self::Typed(name, _) if name.eq_ignore_ascii_case("nan") => return Err(unwritable()),
            Self::Typed(name, content) => {
                *out += &keyword(name)?;
                serialize_list(std::slice::from_ref(content), out, depth + 1)?;
            }
            Self::Real(_) | Self::Enumeration(_) => return Err(unwritable()),
        }
        Ok(())
    }

    pub(super) fn find_reference(&self, is_sought: &impl Fn(u64) -> bool) -> Option<u64> {
        match self {
            Self::Reference(id) => is_sought(*id).then_some(*id),
            Self::List(members) => members.iter().find_map(|it| it.find_reference(is_sought)),
            Self::Typed(_, content) => content.find_reference(is_sought),
            _ => None,
        }
    }
}

impl Value<'_> {
    /// An owned copy; `None` if any part is unreadable.
    pub fn to_parameter(self) -> Option<Parameter> {
        Some(match self.kind() {
            Kind::Unset => Parameter::Unset,
            Kind::Derived => Parameter::Derived,
            Kind::Integer => Parameter::Integer(self.integer()?),
            Kind::Real => Parameter::Real(self.number()?),
            Kind::String => Parameter::String(self.string()?.into_owned()),
            Kind::Enumeration => {
                Parameter::Enumeration(String::from_utf8_lossy(self.item()?).to_ascii_uppercase())
            }
            Kind::Binary => Parameter::Binary(self.binary()?.to_ascii_uppercase()),
            Kind::Reference => Parameter::Reference(self.reference()?.0),
            Kind::List => {
                Parameter::List(self.members()?.map(Self::to_parameter).collect::<Option<_>>()?)
            }
            Kind::Typed => Parameter::Typed(
                self.keyword()?.to_ascii_uppercase(),
                self.typed()?.1.to_parameter()?.into(),
            ),
            Kind::Unreadable => return None,
        })
    }
}

pub(super) fn serialize_list(
    members: &[Parameter],
    out: &mut String,
    depth: usize,
) -> Result<(), WriteError> {
    if depth > limits::NESTING_DEPTH {
        return Err(WriteError::Unspellable(format!(
            "a value nested more than {} deep",
            limits::NESTING_DEPTH
        )));
    }
    out.push('(');
    for (position, member) in members.iter().enumerate() {
        out.extend((position > 0).then_some(','));
        member.serialize(out, depth)?;
    }
    out.push(')');
    Ok(())
}

pub(super) fn keyword(name: &str) -> Result<String, WriteError> {
    let letters = name.strip_prefix('!').unwrap_or(name);
    let is_word = letters.starts_with(|first: char| !first.is_ascii_digit())
        && letters.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    is_word
        .then(|| name.to_ascii_uppercase())
        .ok_or_else(|| WriteError::Unspellable(format!("the name {name:?}")))
}

/// Gives a decimal number the leading digit, point and capital `E` that the standard asks for.
pub(super) fn strict_real(number: &str) -> String {
    let number = number.to_ascii_uppercase();
    let (mantissa, exponent) = number.split_at(number.find('E').unwrap_or(number.len()));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let leading_digit = if whole.ends_with(|last: char| last.is_ascii_digit()) { "" } else { "0" };
    format!("{whole}{leading_digit}.{}{exponent}", if fraction == "0" { "" } else { fraction })
}
