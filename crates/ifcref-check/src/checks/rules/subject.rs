//! What a rule is given, and what it gives back.

use std::{cell::Cell, ops::Deref};

use ifcref_model::{Instance, Value, prelude::*};
use ifcref_schema::{AttributeName, Name, Positions};
use ifcref_spf::Span;

use super::{caches::Caches, dimension::Dimension};
use crate::{draft::Text, words};

/// The instance under a rule.
pub(super) struct Subject<'m> {
    pub(super) instance: Instance<'m>,
    /// The entity that declares the rule.
    pub(super) owner: Name,
    pub(super) label: &'static str,
    /// Where each attribute stands, if the record has just the right number of them.
    positions: Option<Positions>,
    pub(super) caches: &'m Caches,
    obstacle: Cell<Option<Breach>>,
}

impl<'m> Deref for Subject<'m> {
    type Target = Instance<'m>;

    #[inline]
    fn deref(&self) -> &Instance<'m> {
        &self.instance
    }
}

impl<'m> Subject<'m> {
    #[inline]
    pub(super) fn new(
        instance: Instance<'m>,
        positions: Option<Positions>,
        caches: &'m Caches,
    ) -> Self {
        Self {
            instance,
            owner: Name::UNKNOWN,
            label: "",
            positions,
            caches,
            obstacle: Cell::new(None),
        }
    }

    /// [`Instance::get`], without looking the entity up again.
    #[inline(always)]
    pub(super) fn get(&self, attribute: AttributeName) -> Value<'m> {
        let position = self.positions.and_then(|positions| positions.of(attribute));
        match position.and_then(|position| self.record().value(position)) {
            Some(value) => Value::new(self.model(), value),
            None => self.instance.get(attribute),
        }
    }

    #[inline]
    pub(super) fn number(&self, attribute: AttributeName) -> Option<f64> {
        self.get(attribute).number()
    }

    /// The derived attribute Dim of the instance that a value refers to.
    #[inline(always)]
    pub(super) fn dim(&self, value: Value) -> Option<u8> {
        match self.dimension(value.instance()?) {
            Dimension::Of(count) => Some(count),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn dimension(&self, item: Instance) -> Dimension {
        let dimension = self.caches.dimensions.of(item);
        if dimension == Dimension::Circular {
            self.give_up_on_circle(item);
        }
        dimension
    }

    #[cold]
    fn give_up_on_circle(&self, item: Instance) {
        self.give_up_on_geometry::<()>(format!(
            "{} is, or depends on, geometry that is defined by itself",
            words::mention(item)
        ));
    }

    pub(super) fn give_up_on_geometry<T>(&self, reason: String) -> Option<T> {
        self.give_up(
            reason,
            "simplify the geometry, and see that no part of it is defined by itself",
        )
    }

    /// Leaves the rule undecided, with a finding that says why.
    #[cold]
    pub(super) fn give_up<T>(&self, reason: String, help: &'static str) -> Option<T> {
        self.obstacle.set(breach_of_whole(reason, help));
        None
    }

    #[inline]
    pub(super) fn take_obstacle(&mut self) -> Option<Breach> {
        self.obstacle.get_mut().take()
    }

    /// Those of the names that the model's release declares, as in `IfcLine or IfcConic`.
    pub(super) fn either(&self, names: &[Name]) -> String {
        words::joined(
            names.iter().filter(|&&name| self.model().schema().declared(name).is_some()),
            "or",
        )
    }
}

/// How a rule is broken. It is boxed so that a rule that is kept returns in a register.
pub(super) type Breach = Box<BreachDetails>;

/// The message is the instance, then the predicate.
pub(super) struct BreachDetails {
    pub(super) at: Option<Span>,
    pub(super) predicate: String,
    pub(super) help: Text,
    pub(super) related: Vec<(Span, Text)>,
    /// What the value at fault can be replaced with, without loss.
    pub(super) replacement: Option<&'static str>,
}

/// `Some` if the rule is broken, so that `?` leaves a rule that is kept.
#[inline]
pub(super) fn broken_if(condition: bool) -> Option<()> {
    condition.then_some(())
}

#[cold]
pub(super) fn breach(
    at: Value,
    predicate: impl Into<String>,
    help: impl Into<Text>,
) -> Option<Breach> {
    Some(Box::new(BreachDetails {
        at: at.written().map(|written| written.span()),
        ..*breach_of_whole(predicate, help)?
    }))
}

/// A breach that lies in no one value, but in how other instances refer to this one.
#[cold]
pub(super) fn breach_of_whole(
    predicate: impl Into<String>,
    help: impl Into<Text>,
) -> Option<Breach> {
    Some(Box::new(BreachDetails {
        at: None,
        predicate: predicate.into(),
        help: help.into(),
        related: Vec::new(),
        replacement: None,
    }))
}

/// Adds a second place to a breach.
pub(super) trait See {
    fn see(self, value: Value, label: impl Into<Text>) -> Self;
    fn see_instance(self, instance: Instance, label: impl Into<Text>) -> Self;
}

impl See for Option<Breach> {
    fn see(self, value: Value, label: impl Into<Text>) -> Self {
        let mut breach = self?;
        breach.related.extend(value.written().map(|written| (written.span(), label.into())));
        Some(breach)
    }

    fn see_instance(self, instance: Instance, label: impl Into<Text>) -> Self {
        let mut breach = self?;
        breach.related.push((instance.record().head(), label.into()));
        Some(breach)
    }
}
