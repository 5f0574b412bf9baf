//! The instance that is being checked, and how its values are read.

use std::{borrow::Cow, cell::OnceCell, sync::Arc};

use foldhash::HashMap;
use ifcref_model::{
    Instance, Model, Value,
    views::{
        properties,
        units::{self, Conversion},
    },
};
use ifcref_schema::{Name, Release, Type, a, e};
use ifcref_words as words;

use crate::{
    constraint::Constraint,
    limits::{self, Limit},
    literal::Datum,
    memo::{Memos, Work},
};

/// What turns each measure of a model into SI units.
pub(crate) struct Conversions(HashMap<Name, Conversion>);

impl Conversions {
    pub(crate) fn new(model: &Model) -> Self {
        let project = model.project();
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
    pub(crate) memos: &'c Memos<'m>,
    pub(crate) work: Work,
    sets: OnceCell<Sets<'m>>,
}

/// A property or quantity set, with its name.
pub(crate) type NamedSet<'m> = (Cow<'m, str>, Instance<'m>);

/// The sets of an instance, each list sorted by name.
pub(crate) struct Sets<'m> {
    pub(crate) own: Vec<NamedSet<'m>>,
    /// Its type, and the sets of that.
    pub(crate) of_type: Option<(Instance<'m>, Arc<[NamedSet<'m>]>)>,
    /// Whether a limit kept some from being read.
    pub(crate) is_partial: bool,
}

impl<'m> Sets<'m> {
    pub(crate) fn inherited(&self) -> &[NamedSet<'m>] {
        self.of_type.as_ref().map_or(&[], |(_, sets)| sets)
    }
}

/// Those of some sorted sets that have this name.
pub(crate) fn named<'s, 'm>(sets: &'s [NamedSet<'m>], name: &str) -> &'s [NamedSet<'m>] {
    let from = &sets[sets.partition_point(|set| *set.0 < *name)..];
    &from[..from.partition_point(|set| set.0 == name)]
}

/// Whether the lists of all its objects' sets would together be far longer than the file.
fn has_wide_relationship(it: Instance) -> bool {
    it.referred_by(e::IfcRelDefinesByProperties, a::RelatedObjects).any(|relationship| {
        let sides = [a::RelatingPropertyDefinition, a::RelatedObjects];
        sides.into_iter().all(|side| relationship.get(side).size() > Some(limits::RELATED))
    })
}

/// A value, with its place and its type.
#[derive(Clone, Debug)]
pub(crate) struct Reading<'m> {
    pub(crate) datum: Datum<'m>,
    pub(crate) at: Value<'m>,
    pub(crate) data_type: Option<Name>,
}

impl<'m, 'c> Subject<'m, 'c> {
    pub(crate) fn new(
        it: Instance<'m>,
        release: Release,
        conversions: &'c Conversions,
        memos: &'c Memos<'m>,
    ) -> Self {
        Self { it, release, conversions, memos, work: Work::default(), sets: OnceCell::new() }
    }

    pub(crate) fn sets(&self) -> &Sets<'m> {
        let sets = self.sets.get_or_init(|| {
            let mut own = properties::own_sets(self.it).peekable();
            let first = Vec::from_iter(own.by_ref().take(limits::RELATED));
            let is_partial = own.peek().is_some() && has_wide_relationship(self.it);
            let own = self.sorted(first.into_iter().chain(own.take_while(|_| !is_partial)));
            let of_type = properties::type_of(self.it).map(|it| {
                let read = || self.sorted(properties::own_sets(it)).into();
                (it, self.memos.sets_of_type.of(self.memos, it, &self.work, read))
            });
            Sets { own, of_type, is_partial }
        });
        if sets.is_partial {
            self.work.meet(Limit::Related);
        }
        sets
    }

    fn sorted(&self, sets: impl Iterator<Item = Instance<'m>>) -> Vec<NamedSet<'m>> {
        let sets = sets.inspect(|_| self.work.step(1));
        let mut named = Vec::from_iter(sets.filter_map(|it| Some((it.get(a::Name).text()?, it))));
        named.sort_by(|one, other| one.0.cmp(&other.0));
        named
    }

    #[inline]
    pub(crate) fn allows(&self, constraint: &Constraint, datum: &Datum) -> bool {
        self.work.step(1 + datum.text().map_or(0, |text| text.len() / 64));
        constraint.allows(datum).unwrap_or_else(|| {
            self.work.meet(Limit::Backtracks);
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
        self.work.step(1);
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
