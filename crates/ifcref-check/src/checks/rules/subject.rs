//! What the standard's rules are given.

use ifcref_model::{Instance, Model, Value};
use ifcref_schema::Name;

use super::caches::Caches;
use super::dimension::Dimension;
use crate::{checks::rulebook, words};

pub(super) type Subject<'m> = rulebook::Subject<'m, Caches>;
pub(super) type Run<'m> = rulebook::Run<'m, Caches>;

/// The help for geometry that goes round in a circle, or is nested too deeply.
pub(super) const SIMPLIFY_IT: &str =
    "simplify the geometry, and see that no part of it is defined by itself";

impl rulebook::BookCaches for Caches {
    type Scratch = ();

    fn new(_: &Model) -> Self {
        Self::default()
    }
}

impl Subject<'_> {
    /// The derived attribute Dim of the instance that a value refers to.
    #[inline]
    pub(super) fn dim(&self, value: Value) -> Option<u8> {
        match self.dimension(value.instance()?) {
            Dimension::Of(count) => Some(count),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn dimension(&self, item: Instance) -> Dimension {
        let dimension = self.caches.dimensions.of(item);
        if dimension == Dimension::Circular {
            self.give_up_on_circle(item);
        }
        dimension
    }

    #[cold]
    fn give_up_on_circle(&self, item: Instance) {
        let reason = " is, or depends on, geometry that is defined by itself";
        self.give_up::<()>(words::mention(item) + reason, SIMPLIFY_IT);
    }

    /// Those of the names that the model's release declares, as in `IfcLine or IfcConic`.
    pub(super) fn either(&self, names: &[Name]) -> String {
        words::joined(
            names.iter().filter(|&&name| self.model().schema().declared(name).is_some()),
            "or",
        )
    }
}
