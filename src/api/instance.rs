//! Instances and their values.

use std::borrow::Cow;

use crate::{Parameter, Span, ValueKind};

/// One `#id=ENTITY(…);` of a [`Model`](crate::Model). It displays as `IfcWall #12`.
///
/// Instances are equal if they are the same instance of one model.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Instance<'m>(pub(crate) ifcref_model::Instance<'m>);

impl<'m> Instance<'m> {
    forward! {
        /// The number after its `#`.
        fn id(self) -> u64;
        /// Its entity as the standard writes it (`IfcWall`), or as the file does if no release declares it.
        ///
        /// It is empty for a complex instance, whose [`parts`](Self::parts) each have a name.
        fn entity_name(self) -> &'m str;
        /// Its GlobalId, if it has one.
        fn global_id(self) -> Option<Cow<'m, str>>;
        /// Its Name, if it has one. Outside IFC, only a PRODUCT has.
        fn name(self) -> Option<Cow<'m, str>>;
        /// Where the attribute of this name stands among its attributes, counting from zero.
        fn position(self, attribute: &str) -> Option<usize>;
        /// A copy of the attribute of this name; `None` if it has none, or it could not be read.
        fn attribute(self, name: &str) -> Option<Parameter>;
        /// Whether it is of the IFC entity with this name or of a subtype. Letter case does not count.
        fn is_a(self, entity: &str) -> bool;
    }

    /// Its values in order, without copying. A complex instance gives those of each part in turn.
    pub fn values(self) -> impl Iterator<Item = Value<'m>> + Clone {
        self.0.values().map(Value)
    }

    /// The parts of a complex instance, such as `(NAMED_UNIT(*) SI_UNIT($,.METRE.))`. Any other instance is one part.
    ///
    /// So is a complex instance that merely lists an IFC entity with all its supertypes.
    pub fn parts(self) -> impl Iterator<Item = SimpleRecord<'m>> {
        self.0.parts().map(SimpleRecord)
    }

    /// The name and value of each explicit attribute, in order. Outside IFC there are none: use [`values`](Self::values).
    pub fn attributes(self) -> impl Iterator<Item = (&'static str, Value<'m>)> {
        self.0.attributes().map(|(name, value)| (name, Value(value)))
    }

    /// The value of the explicit attribute with this name, without copying; `None` if its entity has none.
    pub fn value(self, attribute: &str) -> Option<Value<'m>> {
        self.0.value(attribute).map(Value)
    }

    /// The members of the inverse attribute with this name, such as `HasAssociations`, in file order.
    ///
    /// `None` if its entity has no such inverse in the model's release. A model that was read with
    /// [`references_only`](crate::ReadOptions::references_only) gives `None` for all but references.
    pub fn inverse(
        self,
        name: &str,
    ) -> Option<impl Iterator<Item = Instance<'m>> + Clone + use<'m>> {
        Some(self.0.inverse(name)?.map(Instance))
    }
}

/// One value of an instance, read from the file's text when it is asked for.
///
/// Each accessor gives `None` for a value of another [`kind`](Self::kind). Accessors look through the
/// type name of a typed value, so the [`text`](Self::text) of `IFCLABEL('Oak')` is `Oak`.
#[derive(Clone, Copy)]
pub struct Value<'m>(ifcref_model::Value<'m>);

impl<'m> Value<'m> {
    forward! {
        /// What it is, going by how the file writes it.
        fn kind(self) -> ValueKind;
        /// Where it is in the [text](crate::Source::text); `None` if the file does not have it.
        fn span(self) -> Option<Span>;
        /// The type name of a typed value as the file writes it, such as `IFCLABEL`.
        fn keyword(self) -> Option<&'m str>;
        /// The digits of a binary. The first is the number of unused bits in the second.
        fn binary(self) -> Option<&'m str>;
        /// The id that a reference names, whether or not the file has that instance.
        fn id(self) -> Option<u64>;
        /// Whether it is `$`.
        fn is_unset(self) -> bool;
        /// A real or an integer.
        fn number(self) -> Option<f64>;
        /// An integer.
        fn integer(self) -> Option<i64>;
        /// A string, decoded.
        fn text(self) -> Option<Cow<'m, str>>;
        /// An enumeration item, in upper case and without dots. One of over 1024 characters counts as damage.
        fn item(self) -> Option<Cow<'m, str>>;
        /// `.T.` or `.F.`
        fn boolean(self) -> Option<bool>;
        /// The number of members of an aggregate.
        fn size(self) -> Option<usize>;
    }

    /// The instance that it refers to.
    #[inline]
    pub fn instance(self) -> Option<Instance<'m>> {
        self.0.instance().map(Instance)
    }

    /// The members of an aggregate; none for any other value.
    pub fn members(self) -> impl Iterator<Item = Self> + Clone {
        self.0.members().map(Self)
    }

    /// A member of an aggregate, counting from zero. One past its end is unset.
    pub fn member(self, index: usize) -> Self {
        Self(self.0.member(index))
    }

    /// The instances that it or its members refer to, leaving out missing ones.
    pub fn instances(self) -> impl Iterator<Item = Instance<'m>> {
        self.0.instances().map(Instance)
    }
}

/// A keyword and its values: an entity of the header, or one part of an instance.
#[derive(Clone)]
pub struct SimpleRecord<'m>(pub(crate) ifcref_model::SimpleRecord<'m>);

impl<'m> SimpleRecord<'m> {
    /// Its keyword as the file writes it, such as `FILE_NAME` or `SI_UNIT`.
    pub fn keyword(&self) -> &'m str {
        self.0.keyword()
    }

    /// Its values in order, without copying.
    pub fn values(&self) -> impl Iterator<Item = Value<'m>> + Clone + use<'m> {
        self.0.values().map(Value)
    }
}

format_as_wrapped!(Debug: Instance<'_>, Value<'_>, SimpleRecord<'_>);
format_as_wrapped!(Display: Instance<'_>);
