//! The instance that is being checked, and how its values are read.

use std::{
    borrow::Cow,
    cell::{Cell, OnceCell},
};

use foldhash::HashMap;
use ifcref_model::{
    Instance, Model, Value,
    prelude::*,
    views::{
        properties,
        units::{self, Conversion},
    },
    words,
};
use ifcref_schema::{Name, Release, Type, a, e};

use crate::constraint::{Constraint, Datum};

/// What turns each measure of a model into SI units.
pub(crate) struct Conversions(HashMap<Name, Conversion>);

impl Conversions {
    pub(crate) fn new(model: &Model) -> Self {
        let project = model.instances_of("IfcProject").and_then(|mut projects| projects.next());
        let of_measure = |measure| {
            Some((measure, Conversion::of(units::assigned(project?, &units::type_for(measure)?)?)?))
        };
        Self(Name::all().filter_map(of_measure).collect())
    }
}

/// One instance, with what its facets would otherwise each read again.
pub(crate) struct Subject<'m, 'c> {
    pub(crate) it: Instance<'m>,
    pub(crate) release: Release,
    conversions: &'c Conversions,
    sets: OnceCell<Vec<(Cow<'m, str>, Instance<'m>)>>,
    /// Set when a limit kept a facet from being decided.
    pub(crate) is_undecided: Cell<bool>,
}

/// A value, with its place and its type.
#[derive(Clone, Debug)]
pub(crate) struct Reading<'m> {
    pub(crate) datum: Datum<'m>,
    pub(crate) at: Value<'m>,
    pub(crate) data_type: Option<Name>,
}

impl<'m, 'c> Subject<'m, 'c> {
    pub(crate) fn new(it: Instance<'m>, release: Release, conversions: &'c Conversions) -> Self {
        Self { it, release, conversions, sets: OnceCell::new(), is_undecided: Cell::new(false) }
    }

    /// Its property and quantity sets with their names, its own before those of its type.
    pub(crate) fn sets(&self) -> &[(Cow<'m, str>, Instance<'m>)] {
        self.sets.get_or_init(|| {
            properties::sets(self.it)
                .filter_map(|set| Some((set.get(a::Name).text()?, set)))
                .collect()
        })
    }

    #[inline]
    pub(crate) fn allows(&self, constraint: &Constraint, datum: &Datum) -> bool {
        constraint.allows(datum).unwrap_or_else(|| {
            self.is_undecided.set(true);
            false
        })
    }

    #[inline]
    pub(crate) fn allows_text(&self, constraint: &Constraint, text: &str) -> bool {
        constraint.exact().map_or_else(
            || self.allows(constraint, &Datum::Text(text.into())),
            |exact| exact == text,
        )
    }

    /// Reads a value of the `declared` type, in its own `unit` or else the project's. `None` if it is unset or empty.
    pub(crate) fn read(
        &self,
        at: Value<'m>,
        declared: Option<Type>,
        unit: Option<Instance>,
    ) -> Option<Reading<'m>> {
        let schema = self.it.model().schema();
        let data_type =
            if at.keyword().is_some() { at.type_name() } else { declared.and_then(Type::name) };
        let base = data_type.and_then(|name| schema.declared(name)).or(declared).map(Type::base);
        let datum = if let Some(text) = at.text() {
            Datum::Text(Some(text).filter(|text| !text.is_empty())?)
        } else if let Some(number) = at.number() {
            match (base, at.integer()) {
                (Some(Type::Integer), Some(integer)) => Datum::Integer(integer),
                _ => Datum::Real(
                    self.conversion(data_type, unit)
                        .map_or(number, |conversion| conversion.apply(number)),
                ),
            }
        } else if let Some(item) = at.item() {
            if matches!(base, Some(Type::Enumeration(_))) {
                Datum::Text(item)
            } else {
                Datum::Boolean(at.boolean()?)
            }
        } else {
            (at.is_set() && at.size() != Some(0)).then_some(Datum::Other)?
        };
        Some(Reading { datum, at, data_type })
    }

    fn conversion(&self, measure: Option<Name>, unit: Option<Instance>) -> Option<Conversion> {
        match unit {
            Some(unit) => Conversion::of(unit),
            // Its eastings and northings are in the unit of the map.
            None if self.it.is(e::IfcCoordinateOperation) => None,
            None => self.conversions.0.get(&measure?).copied(),
        }
    }
}

impl Reading<'_> {
    /// The value, and how the model writes it if it was converted.
    pub(crate) fn shown(&self) -> String {
        match (&self.datum, self.at.number()) {
            (&Datum::Real(real), Some(written)) if real != written => {
                format!("{} in SI units ({} in the model)", self.datum, words::number(written))
            }
            (Datum::Other, _) if self.at.instance().is_some() => words::shown(self.at),
            (datum, _) => datum.to_string(),
        }
    }
}
