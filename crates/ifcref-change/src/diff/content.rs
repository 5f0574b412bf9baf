//! Finds the first real difference between what two instances are made of.

use foldhash::HashSet;
use ifcref_cache::Cache;
use ifcref_model::{self as model, Handle, Instance, Model, Normalized, views::units};
use ifcref_schema::{Name, a, e};
use ifcref_spf::{Kind, Value};
use ifcref_words::{bare, count};

use super::fingerprints::{Fingerprints, content};

/// The old version's, and the new one's.
pub(crate) type Both<T> = [T; 2];

/// That of a model which states none, and the most that is allowed for what is no length.
const USUAL_PRECISION: f64 = 1e-5;
/// Some exporters state less than their own arithmetic keeps.
const FINEST_PRECISION: f64 = 1e-8;
/// In metres. A change of a millimetre is one, whatever the model states.
const COARSEST_PRECISION: f64 = 0.0005;
/// A number that is no length and no part of a shape may differ by this share of itself.
const RELATIVE_PRECISION: f64 = 1e-9;
/// It may differ by the model's precision too, up to this share, as some properties are tiny by nature.
const ROUNDING: f64 = 1e-4;
/// Shares are taken of at least this, so that zero may be rounded too.
const SMALLEST_SIZE: f64 = 1e-9;

/// Two versions of a model, and what counts as the same in them.
pub(crate) struct Versions<'m> {
    pub(super) models: Both<&'m Model<'m>>,
    pub(super) fingerprints: Both<Fingerprints<'m>>,
    /// The size of each length unit.
    pub(super) metres: Both<f64>,
    /// In the length unit.
    pub(super) precision: f64,
    /// The shapes that many elements share, and that were found to be the same.
    same_maps: Cache<Both<Handle>, ()>,
}

/// Where two instances first differ.
pub(super) struct Difference {
    /// Such as `IfcExtrudedAreaSolid.Depth`.
    pub(super) place: String,
    pub(super) values: Both<Option<String>>,
}

/// What tells a context from the others.
pub(crate) fn context_label(it: Instance) -> String {
    let parts =
        [a::ContextType, a::ContextIdentifier, a::TargetView].map(|name| bare(it.get(name)));
    Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join(" ")
}

impl<'m> Versions<'m> {
    pub(crate) fn new(models: Both<&'m Model<'m>>) -> Self {
        let metres = models.map(|it| it.project().and_then(units::length).unwrap_or(1.));
        let contexts = models
            .iter()
            .flat_map(|it| it.project())
            .flat_map(|it| it.get(a::RepresentationContexts).instances());
        let stated = contexts.filter_map(|it| it.get(a::Precision).number()).reduce(f64::max);
        let coarsest = COARSEST_PRECISION / metres[0].max(metres[1]);
        let precision = stated.unwrap_or(USUAL_PRECISION).min(coarsest).max(FINEST_PRECISION);
        Self {
            models,
            fingerprints: models.map(Fingerprints::new),
            metres,
            precision,
            same_maps: Cache::default(),
        }
    }

    pub(super) fn is_one_release(&self) -> bool {
        self.models[0].release() == self.models[1].release()
    }

    /// Whether the two are written alike or, for objects, are the same one.
    pub(super) fn are_twins(&self, [old, new]: Both<Instance>) -> bool {
        self.fingerprints[0].of(old).is_some_and(|it| Some(it) == self.fingerprints[1].of(new))
    }

    pub(super) fn are_all_twins<'i>(
        &self,
        [old, new]: Both<impl Iterator<Item = Instance<'i>>>,
    ) -> bool {
        self.fingerprints[0]
            .of_all(old)
            .is_some_and(|it| Some(it) == self.fingerprints[1].of_all(new))
    }

    /// A length is the same if its number is, so that a new unit alone is one change, or if its size is.
    pub(super) fn is_same_length(&self, [old, new]: Both<f64>) -> bool {
        let [of_old, of_new] = self.metres;
        (old - new).abs() <= self.precision
            || (old * of_old - new * of_new).abs() <= self.precision * of_old.max(of_new)
    }

    pub(super) fn is_same_ratio(&self, [old, new]: Both<f64>) -> bool {
        (old - new).abs() <= self.precision.min(USUAL_PRECISION)
    }

    pub(super) fn difference(&self, pair: Both<Instance<'m>>) -> Option<Difference> {
        self.difference_besides(pair, &[])
    }

    /// Passes over the pairs that a type has `lent`, whose changes are told for the type.
    pub(super) fn difference_besides(
        &self,
        pair: Both<Instance<'m>>,
        lent: &[Both<Handle>],
    ) -> Option<Difference> {
        let mut search = Search::new(self, lent);
        match search.follow(pair) {
            true => search.run(),
            false => Some(Difference {
                place: "entity".to_owned(),
                values: pair.map(|it| Some(it.entity_name().to_owned())),
            }),
        }
    }

    /// Like [`difference`](Self::difference), for the values of an attribute of `holder`.
    pub(super) fn difference_in(
        &self,
        holder: Instance<'m>,
        values: Both<model::Value<'m>>,
        is_set: bool,
    ) -> Option<Difference> {
        let mut search = Search::new(self, &[]);
        let found = match values.map(model::Value::written) {
            [Some(old), Some(new)] => search.values(holder, [old, new], is_set, None).map(|_| ()),
            _ => values.iter().any(|it| it.is_set()).then_some(()),
        };
        let shown = || values.map(|it| it.is_set().then(|| shown(it)));
        found
            .map(|()| Difference { place: String::new(), values: shown() })
            .or_else(|| search.run())
    }
}

/// Long lists are only counted.
pub(crate) fn shown(value: model::Value) -> String {
    const LISTED: usize = 8;
    match (value.size(), value.instance()) {
        (Some(size), _) if size > LISTED || value.member(0).kind() == Kind::Reference => {
            count(size, "item")
        }
        (Some(_), _) => format!("({})", Vec::from_iter(value.members().map(shown)).join(", ")),
        (None, Some(it)) if it.name().is_none() => it.entity_name().to_owned(),
        _ => value.text().map_or_else(|| bare(value), Into::into),
    }
}

/// Works through pairs of instances without recursion, and takes a pair that it has met for the same, which ends cycles.
struct Search<'s, 'm> {
    versions: &'s Versions<'m>,
    pending: Vec<Both<Instance<'m>>>,
    seen: HashSet<Both<Handle>>,
    lent: &'s [Both<Handle>],
    maps: Vec<Both<Handle>>,
    has_passed_over: bool,
}

impl<'s, 'm> Search<'s, 'm> {
    fn new(versions: &'s Versions<'m>, lent: &'s [Both<Handle>]) -> Self {
        Self {
            versions,
            pending: Vec::new(),
            seen: HashSet::default(),
            lent,
            maps: Vec::new(),
            has_passed_over: false,
        }
    }

    /// `false` if the two differ at first sight.
    fn follow(&mut self, pair @ [old, new]: Both<Instance<'m>>) -> bool {
        let handles = pair.map(Instance::handle);
        if self.versions.are_twins(pair) {
            return true;
        }
        if self.lent.contains(&handles) {
            self.has_passed_over = true;
            return true;
        }
        if old.is(e::IfcRepresentationMap) {
            if self.versions.same_maps.get(&handles).is_some() {
                return true;
            }
            self.maps.push(handles);
        }
        // A context is compared on its own, and not in each shape that is drawn in it.
        if old.is(e::IfcRepresentationContext) {
            return context_label(old) == context_label(new);
        }
        let is_alike =
            !old.is_object() && old.entity_name().eq_ignore_ascii_case(new.entity_name());
        self.pending.extend((is_alike && self.seen.insert(handles)).then_some(pair));
        is_alike
    }

    fn run(&mut self) -> Option<Difference> {
        // A profile's size says more than its name, so the search goes on past that.
        let mut of_label = None;
        while let Some([old, new]) = self.pending.pop() {
            // A later release adds attributes at the end.
            if self.versions.is_one_release() && old.record().arity() != new.record().arity() {
                let values = [old, new].map(|it| Some(count(it.record().arity(), "value")));
                return Some(Difference { place: old.entity_name().to_owned(), values });
            }
            let skipped = if old.is(e::IfcRoot) { 2 } else { 0 };
            for (((one, is_set), (other, _)), position) in
                content(old).zip(content(new)).zip(skipped..)
            {
                if let Some([one, other]) = self.values(old, [one, other], is_set, None) {
                    let attribute = old.declaration().and_then(|it| it.attributes.get(position));
                    let place = format!(
                        "{}.{}",
                        old.entity_name(),
                        attribute.map_or("value", |it| it.name.as_str())
                    );
                    let pair = [
                        model::Value::new(old.model(), one),
                        model::Value::new(new.model(), other),
                    ];
                    let mut values = pair.map(|it| (it.kind() != Kind::Unset).then(|| shown(it)));
                    if values[0] == values[1] && pair[0].keyword() != pair[1].keyword() {
                        values = pair.map(|it| it.type_name().map(|name| name.as_str().to_owned()));
                    }
                    if attribute.is_none_or(|it| it.name != a::ProfileName) {
                        return Some(Difference { place, values });
                    }
                    of_label.get_or_insert(Difference { place, values });
                }
            }
        }
        if of_label.is_none() && !self.has_passed_over && !self.maps.is_empty() {
            self.versions.same_maps.extend(self.maps.drain(..).map(|it| (it, ())));
        }
        of_label
    }

    /// The parts of two values that differ. `measure` is the type that they are written with.
    fn values(
        &mut self,
        holder: Instance,
        pair @ [old, new]: Both<Value<'m>>,
        is_set: bool,
        measure: Option<Name>,
    ) -> Option<Both<Value<'m>>> {
        let is_same = match pair.map(Value::kind) {
            [Kind::Real | Kind::Integer, Kind::Real | Kind::Integer] => {
                old.raw_text() == new.raw_text() || self.is_same_number(holder, pair, measure)
            }
            [Kind::Reference, Kind::Reference] => {
                let [one, other] = self.versions.models;
                match (one.instance(old.reference()?.0), other.instance(new.reference()?.0)) {
                    (Some(one), Some(other)) => self.follow([one, other]),
                    (one, other) => one.is_none() && other.is_none(),
                }
            }
            [Kind::List, Kind::List] if is_set => return self.sets(holder, pair, measure),
            [Kind::List, Kind::List] if old.size() == new.size() => {
                let mut members = old.members()?.zip(new.members()?);
                let found = members
                    .find_map(|(one, other)| self.values(holder, [one, other], false, measure))?;
                // One coordinate says less than its point.
                return Some(if found[0].number().is_some() && old.size() <= Some(3) {
                    pair
                } else {
                    found
                });
            }
            [Kind::Typed, Kind::Typed] if old.keyword()?.eq_ignore_ascii_case(new.keyword()?) => {
                let ((tag, one), (_, other)) = old.typed().zip(new.typed())?;
                return self.values(holder, [one, other], is_set, Some(Name::from_number(tag.0)));
            }
            [Kind::List, _] => false,
            _ => Normalized::of(old) == Normalized::of(new),
        };
        (!is_same).then_some(pair)
    }

    fn is_same_number(&self, holder: Instance, pair: Both<Value>, measure: Option<Name>) -> bool {
        let [Some(old), Some(new)] = pair.map(Value::number) else { return false };
        let is_shape = holder.is_any(&[e::IfcRepresentationItem, e::IfcProfileDef]);
        let is_length = match measure {
            Some(measure) => measure.as_str().ends_with("LengthMeasure"),
            None if is_shape => !holder.is(e::IfcDirection),
            None => holder.is_any(&[
                e::IfcQuantityLength,
                e::IfcProduct,
                e::IfcMaterialLayer,
                e::IfcMaterialLayerSetUsage,
            ]),
        };
        match pair.map(Value::kind) {
            [Kind::Integer, Kind::Integer] => pair[0].integer() == pair[1].integer(),
            _ if is_length => self.versions.is_same_length([old, new]),
            _ if is_shape => self.versions.is_same_ratio([old, new]),
            _ => {
                let share = (old - new).abs() / old.abs().max(new.abs()).max(SMALLEST_SIZE);
                share <= RELATIVE_PRECISION
                    || share <= ROUNDING && self.versions.is_same_ratio([old, new])
            }
        }
    }

    fn sets(
        &mut self,
        holder: Instance,
        pair: Both<Value<'m>>,
        measure: Option<Name>,
    ) -> Option<Both<Value<'m>>> {
        let prints = &self.versions.fingerprints;
        let members = [0, 1].map(|side| {
            Vec::from_iter(
                pair[side]
                    .members()
                    .into_iter()
                    .flatten()
                    .map(|it| (prints[side].of_value(it), it)),
            )
        });
        let [old, new] = [0, 1].map(|side| {
            // Equal records may be shared or repeated.
            let mut taken = HashSet::from_iter(members[1 - side].iter().filter_map(|it| it.0));
            let rest =
                members[side].iter().filter(|it| it.0.is_none_or(|print| taken.insert(print)));
            let rest = Vec::from_iter(rest.map(|it| it.1));
            let sketch = |it| if rest.len() > 1 { prints[side].sketch(it) } else { 0. };
            let mut sketched = Vec::from_iter(rest.iter().map(|&it| (sketch(it), it)));
            sketched.sort_by(|one, other| one.0.total_cmp(&other.0));
            sketched
        });
        if old.len() != new.len() {
            return Some(pair);
        }
        old.iter()
            .zip(&new)
            .find_map(|(one, other)| self.values(holder, [one.1, other.1], false, measure))
    }
}
