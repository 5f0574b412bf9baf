//! Attribute values, with references resolved.

use std::{borrow::Cow, fmt};

use ifcref_schema::{AttributeName, Name};
use ifcref_spf::{self as spf, Kind, Span};

use crate::{Instance, Model};

/// One value of an instance, read from the file's text when it is asked for.
///
/// Each accessor gives `None` for a value of another [`kind`](Self::kind). Accessors look through the
/// type name of a typed value, so the [`text`](Self::text) of `IFCLABEL('Oak')` is `Oak`.
#[derive(Clone, Copy)]
pub struct Value<'m> {
    model: &'m Model<'m>,
    state: State<'m>,
}

#[derive(Clone, Copy)]
enum State<'m> {
    Written(spf::Value<'m>),
    /// An attribute or member of something that is unset.
    Unset,
    /// An attribute or member of something that is damaged or missing.
    Unreadable,
}

impl<'m> Value<'m> {
    pub(crate) fn unset(model: &'m Model<'m>) -> Self {
        Self { model, state: State::Unset }
    }

    pub(crate) fn unreadable(model: &'m Model<'m>) -> Self {
        Self { model, state: State::Unreadable }
    }

    #[inline]
    pub(crate) fn content(self) -> Option<spf::Value<'m>> {
        self.written().map(|written| written.typed().map_or(written, |(_, content)| content))
    }

    /// What it is, going by how the file writes it.
    pub fn kind(self) -> Kind {
        match self.state {
            State::Written(written) => written.kind(),
            State::Unset => Kind::Unset,
            State::Unreadable => Kind::Unreadable,
        }
    }

    /// Where it is in the [text](spf::Source::text); `None` if the file does not have it.
    pub fn span(self) -> Option<Span> {
        self.written().map(spf::Value::span)
    }

    /// The type name of a typed value as the file writes it, such as `IFCLABEL`.
    pub fn keyword(self) -> Option<&'m str> {
        self.written()?.keyword()
    }

    /// The digits of a binary. The first is the number of unused bits in the second.
    pub fn binary(self) -> Option<&'m str> {
        self.content()?.binary()
    }

    /// The id that a reference names, whether or not the file has that instance.
    pub fn id(self) -> Option<u64> {
        Some(self.written()?.reference()?.0)
    }

    /// Whether it is `$`.
    #[inline]
    pub fn is_unset(self) -> bool {
        self.exists() == Some(false)
    }

    /// What a part of this value is, where there is no such part.
    #[cold]
    fn absent_part(self) -> Self {
        if self.exists().is_some() { Self::unset(self.model) } else { Self::unreadable(self.model) }
    }

    /// The instance that it refers to.
    #[inline(always)]
    pub fn instance(self) -> Option<Instance<'m>> {
        self.model.instance(self.written()?.reference()?.0)
    }

    /// A real or an integer.
    #[inline]
    pub fn number(self) -> Option<f64> {
        self.content()?.number()
    }

    /// An integer.
    #[inline]
    pub fn integer(self) -> Option<i64> {
        self.content()?.integer()
    }

    /// A string, decoded.
    #[inline(always)]
    pub fn text(self) -> Option<Cow<'m, str>> {
        self.content()?.string()
    }

    /// An enumeration item, in upper case and without dots. One of over 1024 characters counts as damage.
    pub fn item(self) -> Option<Cow<'m, str>> {
        const LONGEST: usize = 1024;
        let item = self.content()?.item().filter(|item| item.len() <= LONGEST)?;
        let item = String::from_utf8_lossy(item);
        Some(if item.bytes().any(|byte| byte.is_ascii_lowercase()) {
            item.to_ascii_uppercase().into()
        } else {
            item
        })
    }

    /// `.T.` or `.F.`
    #[inline]
    pub fn boolean(self) -> Option<bool> {
        match self.content()?.item()? {
            b"T" | b"t" => Some(true),
            b"F" | b"f" => Some(false),
            _ => None,
        }
    }

    /// The number of members of an aggregate.
    #[inline]
    pub fn size(self) -> Option<usize> {
        self.content()?.size()
    }

    /// The members of an aggregate; none for any other value.
    #[inline]
    pub fn members(self) -> impl Iterator<Item = Self> + Clone {
        let mut members = self.content().and_then(spf::Value::members);
        std::iter::from_fn(move || Some(Self::new(self.model, members.as_mut()?.next()?)))
    }

    /// A member of an aggregate, counting from zero. One past its end is unset.
    #[inline]
    pub fn member(self, index: usize) -> Self {
        self.members().nth(index).unwrap_or_else(|| self.absent_part())
    }

    /// The instances that it or its members refer to, leaving out missing ones.
    #[inline]
    pub fn instances(self) -> impl Iterator<Item = Instance<'m>> {
        self.written()
            .into_iter()
            .flat_map(spf::Value::references)
            .filter_map(|id| self.model.instance(id.0))
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.written() {
            Some(written) => write!(f, "{:?}", String::from_utf8_lossy(written.raw_text())),
            None => self.kind().fmt(f),
        }
    }
}

impl<'m> Value<'m> {
    /// Wraps a value of one of the model's records.
    #[inline]
    pub fn new(model: &'m Model<'m>, written: spf::Value<'m>) -> Self {
        Self { model, state: State::Written(written) }
    }

    /// The value as the file writes it, if it has a place in the file.
    #[inline]
    pub fn written(self) -> Option<spf::Value<'m>> {
        match self.state {
            State::Written(written) => Some(written),
            State::Unset | State::Unreadable => None,
        }
    }

    /// The members of an aggregate as the file writes them, for a loop that is hot.
    #[inline]
    pub fn written_members(self) -> Option<spf::Values<'m>> {
        self.content()?.members()
    }

    /// Whether it is set. `None` if it is damaged, derived, or refers to a missing instance.
    #[inline]
    pub fn exists(self) -> Option<bool> {
        match self.state {
            State::Unset => Some(false),
            State::Unreadable => None,
            State::Written(written) => match written.kind() {
                Kind::Unset => Some(false),
                Kind::Unreadable | Kind::Derived => None,
                Kind::Reference => self.instance().map(|_| true),
                _ => Some(true),
            },
        }
    }

    /// An attribute of the instance that it refers to.
    #[inline]
    pub fn get(self, attribute: AttributeName) -> Value<'m> {
        match self.instance() {
            Some(instance) => instance.get_any(&[attribute]),
            None => self.absent_part(),
        }
    }

    /// The entity of the instance that it refers to, or the type that a typed value names.
    #[inline]
    pub fn type_name(self) -> Option<Name> {
        let name = match self.written()?.typed() {
            Some((tag, _)) => Name::from_number(tag.0),
            None => self.instance()?.entity(),
        };
        self.model.schema.declared(name).map(|_| name)
    }

    /// Whether it is of the entity or type `name`. An unset value is of none.
    #[inline]
    pub fn is(self, name: Name) -> Option<bool> {
        self.is_any(&[name])
    }

    /// Whether it is of one of these entities or types.
    #[inline]
    pub fn is_any(self, names: &[Name]) -> Option<bool> {
        match self.type_name() {
            Some(actual) => {
                Some(names.iter().any(|&name| self.model.schema.family(name).contains(actual)))
            }
            None => self.is_unset().then_some(false),
        }
    }

    /// Whether it is the enumeration item `item`.
    #[inline]
    pub fn is_item(self, item: &str) -> Option<bool> {
        Some(self.content()?.item()?.eq_ignore_ascii_case(item.as_bytes()))
    }

    /// Whether it is known to be set.
    #[inline]
    pub fn is_set(self) -> bool {
        self.exists() == Some(true)
    }
}
