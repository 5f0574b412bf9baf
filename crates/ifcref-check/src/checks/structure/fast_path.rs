//! Quickly accepts the records whose values are right, which is nearly all of them.
//!
//! Each declared type is reduced to a [`Shape`], and nothing is kept for messages.
//! The fast path never rejects: a record that it does not accept gets the full check.

use std::sync::OnceLock;

use ifcref_model::Model;
use ifcref_schema::{
    Aggregate, AggregateKind, Bounds, Entity, Name, NameSet, Presence, Select, Type, e,
};
use ifcref_spf::{Kind, Record, Value, Values};

use super::{
    type_rules::{TypeRule, TypeRules},
    values::is_global_id,
};

/// What a value must look like.
#[repr(u8)]
enum Shape {
    /// An instance, or a typed value, of one of these.
    OneOf(&'static NameSet),
    /// Any value of this kind.
    Any(Kind),
    /// A string of at most so many characters.
    Text(usize),
    GlobalId,
    Boolean,
    Item(&'static [&'static str]),
    Reals(Bounds),
    Instances {
        bounds: Bounds,
        family: &'static NameSet,
        may_repeat: bool,
    },
    List(Bounds, Box<Shape>),
    Ruled(Box<Shape>, Vec<&'static TypeRule>),
    /// Too rare for the fast path.
    Other,
}

impl Shape {
    fn of(declared: Type, type_rules: &TypeRules) -> Self {
        match declared {
            Type::Entity(Entity { family, .. }) | Type::Select(Select { family, .. }) => {
                Self::OneOf(family)
            }
            Type::Real | Type::Number => Self::Any(Kind::Real),
            Type::Integer => Self::Any(Kind::Integer),
            Type::String(Bounds { min: 0, max }) => Self::Text(max as usize),
            Type::Boolean | Type::Logical => Self::Boolean,
            Type::Enumeration(enumeration) => Self::Item(enumeration.items),
            Type::Defined(defined) if defined.name == e::IfcGloballyUniqueId => Self::GlobalId,
            Type::Defined(defined) if type_rules.of(defined).is_empty() => {
                Self::of(defined.underlying, type_rules)
            }
            Type::Defined(defined) => {
                let rules = type_rules.of(defined).iter().map(|&(_, rule)| rule).collect();
                Self::Ruled(Self::of(defined.underlying, type_rules).into(), rules)
            }
            Type::Aggregate(&Aggregate { kind, bounds, element }) => {
                match (Self::of(element, type_rules), kind == AggregateKind::List) {
                    (Self::OneOf(family), may_repeat) => {
                        Self::Instances { bounds, family, may_repeat }
                    }
                    (Self::Any(Kind::Real), true) => Self::Reals(bounds),
                    (member, true) => Self::List(bounds, member.into()),
                    (_, false) => Self::Other,
                }
            }
            Type::String(_) | Type::Binary(_) => Self::Other,
        }
    }
}

/// The shape of each attribute of an entity, and whether it may be unset.
pub(super) struct Shapes(Vec<(Shape, bool)>);

impl Shapes {
    pub(super) fn of(entity: &Entity, type_rules: &TypeRules) -> Self {
        let shapes = entity.attributes.iter().map(|attribute| match attribute.presence {
            Presence::Derived => (Shape::Any(Kind::Derived), false),
            presence => (Shape::of(attribute.kind, type_rules), presence == Presence::Optional),
        });
        Self(if entity.is_abstract { vec![(Shape::Other, false)] } else { shapes.collect() })
    }
}

pub(super) struct FastPath<'m, 's> {
    model: &'m Model<'m>,
    pub(super) type_rules: TypeRules<'s>,
    /// The shape of each named type that a typed value has had.
    typed: Vec<OnceLock<Box<Shape>>>,
}

impl<'m, 's> FastPath<'m, 's> {
    pub(super) fn new(model: &'m Model<'m>, type_rules: TypeRules<'s>) -> Self {
        Self { model, type_rules, typed: Name::all().map(|_| OnceLock::new()).collect() }
    }

    #[inline(always)]
    pub(super) fn accepts(&self, record: Record, shapes: &Shapes) -> bool {
        let mut values = record.values();
        for (shape, is_optional) in &shapes.0 {
            let is_left_out = *is_optional && values.next_if(Kind::Unset).is_some();
            if !is_left_out && !self.takes(&mut values, shape) {
                return false;
            }
        }
        values.is_empty()
    }

    /// Whether the next value has the shape. The shapes of geometry are inlined.
    #[inline(always)]
    fn takes(&self, values: &mut Values, shape: &Shape) -> bool {
        match shape {
            Shape::OneOf(family) if let Some(value) = values.next_if(Kind::Reference) => {
                self.id_within(value, family).is_some()
            }
            Shape::Boolean => {
                values.next_if(Kind::Enumeration).is_some_and(Value::is_plain_boolean)
            }
            Shape::Reals(bounds) => {
                next_list(values, *bounds, |members| members.next_if(Kind::Real).is_some())
                    .is_some()
            }
            &Shape::Instances { bounds, family, may_repeat } => {
                // A bit set of the ids' last six bits shows that they all differ, as it mostly does for neighbouring
                // ids.
                let (mut seen, mut clashes) = (0_u64, 0);
                let list = next_list(
                    values,
                    bounds,
                    #[inline(always)]
                    |members| {
                        let id = members
                            .next_if(Kind::Reference)
                            .and_then(|it| self.id_within(it, family));
                        let bit = 1 << (id.unwrap_or(0) % 64);
                        (seen, clashes) = (seen | bit, clashes | seen & bit);
                        id.is_some()
                    },
                );
                list.is_some_and(|list| may_repeat || clashes == 0 || surely_differ(list))
            }
            _ => values.next().is_some_and(|value| self.fits(value, shape)),
        }
    }

    #[inline(never)]
    fn fits(&self, value: Value, shape: &Shape) -> bool {
        match shape {
            Shape::OneOf(family) if let Some((tag, content)) = value.typed() => {
                let name = Name::from_number(tag.0);
                family.contains(name) && self.fits(content, self.shape_of(name))
            }
            Shape::Any(kind) => value.kind() == *kind,
            Shape::Text(most) => value.raw_string().is_some_and(|text| text.len() <= *most),
            Shape::GlobalId => value.raw_string().is_some_and(is_global_id),
            Shape::Item(items) => {
                value.item().is_some_and(|item| items.iter().any(|known| known.as_bytes() == item))
            }
            Shape::List(bounds, member) => {
                next_list(&mut value.alone(), *bounds, |members| self.takes(members, member))
                    .is_some()
            }
            Shape::Ruled(shape, rules) => {
                let typed = ifcref_model::Value::new(self.model, value);
                self.fits(value, shape) && rules.iter().all(|rule| rule.holds(typed) != Some(false))
            }
            Shape::Boolean | Shape::Reals(_) | Shape::Instances { .. } => {
                self.takes(&mut value.alone(), shape)
            }
            Shape::OneOf(_) | Shape::Other => false,
        }
    }

    #[inline(always)]
    fn id_within(&self, reference: Value, family: &NameSet) -> Option<u64> {
        let id = reference.reference()?.0;
        family.contains(self.model.instance(id)?.entity()).then_some(id)
    }

    fn shape_of(&self, name: Name) -> &Shape {
        self.typed[usize::from(name.number())].get_or_init(|| {
            Box::new(match self.model.schema().declared(name) {
                Some(named @ (Type::Defined(_) | Type::Enumeration(_))) => {
                    Shape::of(named, &self.type_rules)
                }
                _ => Shape::Other,
            })
        })
    }
}

/// The next value, if it is a list within the bounds and `take` accepts each member.
#[inline(always)]
fn next_list<'d>(
    values: &mut Values<'d>,
    bounds: Bounds,
    mut take: impl FnMut(&mut Values<'d>) -> bool,
) -> Option<Value<'d>> {
    let list = values.next_if(Kind::List)?;
    let (mut members, mut size) = (list.members()?, 0);
    while !members.is_empty() {
        size += take(&mut members).then_some(1)?;
    }
    bounds.allows(size).then_some(list)
}

/// Whether the ids in a list rise or, in a short one, are at least all different.
#[inline(never)]
fn surely_differ(list: Value) -> bool {
    const SHORT: usize = 16;
    let is_new = |(place, id)| list.references().take(place).all(|earlier| earlier != id);
    match list.size() {
        Some(..=SHORT) => list.references().enumerate().all(is_new),
        _ => list.references().is_sorted_by(|one, next| one < next),
    }
}
