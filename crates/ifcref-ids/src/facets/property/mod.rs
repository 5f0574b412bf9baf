//! A property or quantity of an instance or of its type.

mod failure;
mod members;
mod near_miss;

use std::cmp::Ordering;

use ifcref_model::{Instance, views::properties};
use ifcref_schema::{Name, a, e};

use self::members::{Member, members};
pub(crate) use self::near_miss::NearMiss;
use super::*;
use crate::{
    memo::LONG,
    subject::{NamedSet, named},
};

/// Asks each set with a matching name for a property with a matching name, and that each such property is allowed.
#[derive(Debug)]
pub struct Property {
    pub(crate) set: Constraint,
    pub(crate) name: Constraint,
    pub(crate) value: Option<Constraint>,
    /// The keyword of the type that its values must have, and where the IDS gives it.
    pub(crate) data_type: Option<(String, std::ops::Range<usize>)>,
}

impl Property {
    /// The names of the set and of the property, if it allows just one of each.
    pub fn exact_names(&self) -> Option<(&str, &str)> {
        self.set.exact().zip(self.name.exact())
    }
}

/// A property with a matching name, and what is amiss with it.
#[derive(Clone)]
pub(crate) struct CheckedProperty<'m> {
    member: Member<'m>,
    fault: Option<Fault<'m>>,
}

/// The sets of one name, and the property that decides for them. Without one, they have none with a matching name.
#[derive(Clone)]
pub(crate) struct CheckedSet<'m> {
    set: NamedSet<'m>,
    property: Option<CheckedProperty<'m>>,
    /// Whether that property is the type's.
    is_inherited: bool,
}

#[derive(Clone)]
enum Fault<'m> {
    Empty,
    /// With the type that it has.
    DataType(Option<Name>),
    /// With the value that is not allowed.
    Value(Reading<'m>),
    /// It is a bounded value that lacks this end.
    Open(&'static str),
    /// It is prohibited, with or without a value.
    Present(Option<Reading<'m>>),
}

/// Of a set's properties, the one with the lowest rank decides.
fn rank(it: &CheckedProperty, cardinality: Cardinality) -> u8 {
    match it.fault {
        // Where several names match, one that has a value is enough.
        Some(Fault::Empty) if cardinality == Cardinality::Required => 2,
        Some(_) => 0,
        None => 1,
    }
}

impl CheckedSet<'_> {
    fn is_kept(&self, cardinality: Cardinality) -> bool {
        self.property.as_ref().map_or(cardinality != Cardinality::Required, |it| it.fault.is_none())
    }

    /// Of the sets, the one with the lowest rank decides: a wrong value comes before a missing one.
    fn rank(&self, cardinality: Cardinality) -> (bool, bool) {
        let is_wrong = self.property.as_ref().is_some_and(|it| rank(it, cardinality) == 0);
        (self.is_kept(cardinality), !is_wrong)
    }
}

/// One facet at work on one instance.
#[derive(Clone, Copy)]
struct Search<'s, 'm, 'c> {
    facet: &'s Property,
    cardinality: Cardinality,
    subject: &'s Subject<'m, 'c>,
}

impl<'s, 'm> Search<'s, 'm, '_> {
    fn fault(self, member: &Member<'m>) -> Option<Fault<'m>> {
        let Self { facet, cardinality, subject } = self;
        let has_type = |reading: &Reading| {
            let own = reading.data_type.map(Name::keyword);
            facet.data_type.as_ref().is_none_or(|(wanted, _)| own == Some(wanted))
        };
        let allows = |reading: &Reading| {
            facet.value.as_ref().is_none_or(|wanted| subject.allows(wanted, &reading.datum))
        };
        let mut readings = member.readings(subject).peekable();
        let Some(first_type) = readings.peek().map(|it| it.data_type) else {
            // An attribute of a predefined set is always there, so only a value makes it a property.
            let exists = member.attribute.is_none() || member.place().is_set();
            let asks_more = facet.value.is_some() || facet.data_type.is_some();
            return match cardinality {
                Cardinality::Required => Some(Fault::Empty),
                Cardinality::Optional => (exists && asks_more).then_some(Fault::Empty),
                Cardinality::Prohibited => {
                    (exists && facet.value.is_none()).then_some(Fault::Present(None))
                }
            };
        };
        let mut typed = readings.filter(has_type);
        if cardinality == Cardinality::Prohibited {
            return typed.find(allows).map(|reading| Fault::Present(Some(reading)));
        }
        let Some(first) = typed.next() else { return Some(Fault::DataType(first_type)) };
        match &facet.value {
            // All of several values must lie in a range, but one is enough to match anything else.
            Some(range) if !range.bounds.is_empty() => {
                let odd = [first].into_iter().chain(typed).find(|reading| !allows(reading));
                odd.map(Fault::Value).or_else(|| open_end(member.holder, range).map(Fault::Open))
            }
            _ if allows(&first) || typed.any(|reading| allows(&reading)) => None,
            _ => Some(Fault::Value(first)),
        }
    }

    fn check_member(self, member: Member<'m>) -> Option<CheckedProperty<'m>> {
        let Self { facet, subject, .. } = self;
        let (holder, is_shared) = (member.holder, member.attribute.is_none());
        let check = || Some(CheckedProperty { fault: self.fault(&member), member });
        if is_shared {
            subject.memos.properties.of(facet, holder, &subject.work, check)
        } else {
            check()
        }
    }

    /// The properties of a set that have a matching name.
    fn check_members(self, set: Instance<'m>) -> impl Iterator<Item = CheckedProperty<'m>> {
        let Self { facet, subject, .. } = self;
        members(set, facet.name.exact(), subject)
            .filter(move |it| subject.allows_text(&facet.name, &it.name))
            .filter_map(move |it| self.check_member(it))
    }

    /// The property that decides among those of a set that `counts`.
    fn worst_among(
        self,
        set: Instance<'m>,
        counts: impl Fn(&str) -> bool,
    ) -> Option<CheckedProperty<'m>> {
        let Self { facet, cardinality, subject } = self;
        if properties::members(set).size() < Some(LONG) {
            let counted = self.check_members(set).filter(|it| counts(&it.member.name));
            return counted.min_by_key(|it| rank(it, cardinality));
        }
        let ranked = subject.memos.ranked_properties.of(facet, set, &subject.work, || {
            let mut all = Vec::from_iter(self.check_members(set));
            all.sort_by_key(|it| rank(it, cardinality));
            all.iter().map(|it| it.member.holder.handle()).collect()
        });
        let mut ranked = ranked.iter().filter_map(|&handle| Member::of(set.model().at(handle)));
        self.check_member(ranked.find(|it| counts(&it.name))?)
    }

    /// Checks sets of one name. A property of the instance's own overrides that of its type.
    fn check_sets(self, own: &[NamedSet<'m>], inherited: &[NamedSet<'m>]) -> CheckedSet<'m> {
        let Self { facet, cardinality, subject } = self;
        let worst = |&(_, set): &NamedSet<'m>| {
            let search = || self.check_members(set).min_by_key(|it| rank(it, cardinality));
            subject.memos.properties.of(facet, set, &subject.work, search)
        };
        let is_overridden = |name: &str| {
            own.iter().any(|(_, set)| members(*set, Some(name), subject).any(|it| it.name == name))
        };
        let of_own = own.iter().filter_map(worst).min_by_key(|it| rank(it, cardinality));
        let is_settled = of_own.is_some() && facet.name.exact().is_some();
        let of_type =
            inherited.iter().filter(|_| !is_settled).filter_map(|set| match worst(set)? {
                first if of_own.is_some() && is_overridden(&first.member.name) => {
                    self.worst_among(set.1, |name| !is_overridden(name))
                }
                first => Some(first),
            });
        let of_type = of_type.min_by_key(|it| rank(it, cardinality));
        let ranks =
            [&of_own, &of_type].map(|it| it.as_ref().map_or(u8::MAX, |it| rank(it, cardinality)));
        let is_inherited = ranks[1] < ranks[0];
        let set = own.first().unwrap_or_else(|| &inherited[0]).clone();
        CheckedSet { set, property: if is_inherited { of_type } else { of_own }, is_inherited }
    }

    /// The runs of sets that have one name, where that matches.
    fn matching(self, sets: &'s [NamedSet<'m>]) -> impl Iterator<Item = &'s [NamedSet<'m>]> {
        let sets = self.facet.set.exact().map_or(sets, |name| named(sets, name));
        let runs = sets.chunk_by(|one, next| one.0 == next.0);
        runs.filter(move |run| self.subject.allows_text(&self.facet.set, &run[0].0))
    }

    /// `None` if no set has a matching name.
    fn worst_set(self) -> Option<CheckedSet<'m>> {
        let Self { facet, cardinality, subject } = self;
        let sets = subject.sets();
        if sets.own.is_empty() && sets.inherited().is_empty() {
            return None;
        }
        let is_own = |name: &str| !named(&sets.own, name).is_empty();
        let of_type = sets.of_type.as_ref().and_then(|(its_type, inherited)| {
            let checked = || self.matching(inherited).map(|run| (run, self.check_sets(&[], run)));
            if let Some(name) = facet.set.exact() {
                return checked().take(usize::from(!is_own(name))).map(|(_, it)| it).next();
            }
            let search = || checked().map(|(_, it)| it).min_by_key(|it| it.rank(cardinality));
            let first = subject.memos.sets.of(facet, *its_type, &subject.work, search)?;
            if !is_own(&first.set.0) {
                return Some(first);
            }
            let ranked = subject.memos.ranked_sets.of(facet, *its_type, &subject.work, || {
                let mut all = Vec::from_iter(checked());
                all.sort_by_key(|(_, it)| it.rank(cardinality));
                all.iter().filter_map(|(run, _)| inherited.element_offset(&run[0])).collect()
            });
            let name =
                ranked.iter().map(|&place| &inherited[place].0).find(|name| !is_own(name))?;
            Some(self.check_sets(&[], named(inherited, name)))
        });
        let of_own = self.matching(&sets.own);
        let of_own = of_own.map(|run| self.check_sets(run, named(sets.inherited(), &run[0].0)));
        of_own.chain(of_type).min_by_key(|it| it.rank(cardinality))
    }
}

/// The end that a bounded value lacks, where the range has one: the value may go on beyond it.
fn open_end(property: Instance, range: &Constraint) -> Option<&'static str> {
    let ends = [
        (a::LowerBoundValue, Ordering::Greater, "lower"),
        (a::UpperBoundValue, Ordering::Less, "upper"),
    ];
    let mut ends = ends.into_iter().filter(|_| property.is(e::IfcPropertyBoundedValue));
    ends.find(|&(end, side, _)| range.is_bounded(side) && !property.get(end).is_set())
        .map(|it| it.2)
}

impl Check for Property {
    fn is_kept(&self, cardinality: Cardinality, subject: &Subject) -> bool {
        let worst = Search { facet: self, cardinality, subject }.worst_set();
        worst.map_or(cardinality != Cardinality::Required, |set| set.is_kept(cardinality))
    }

    fn failure<'m>(&self, cardinality: Cardinality, subject: &Subject<'m, '_>) -> Failure<'m> {
        let worst = Search { facet: self, cardinality, subject }.worst_set();
        let is_inherited = worst.as_ref().is_some_and(|it| it.is_inherited);
        let failure = self.describe(worst, subject);
        let is_in_type = is_inherited && failure.fix_in == FixIn::Model;
        failure.in_type(subject.sets().of_type.as_ref().filter(|_| is_in_type).map(|it| it.0))
    }

    fn allowed_values(&self) -> Option<&Constraint> {
        self.value.as_ref()
    }

    fn near_miss(&self, subject: &Subject) -> Option<String> {
        near_miss::of(self, subject)
    }

    fn on_value(&self) -> Option<&Constraint> {
        self.set.exact().and(self.name.exact()).and(self.value.as_ref())
    }

    fn compared<'s, 'm>(&'s self, subject: &'s Subject<'m, '_>) -> Data<'s, 'm> {
        let (sets, name) = (subject.sets(), self.name.exact());
        let wanted = self.set.exact().unwrap_or_default();
        let sets = named(&sets.own, wanted).iter().chain(named(sets.inherited(), wanted));
        let found = sets.flat_map(move |(_, set)| members(*set, name, subject));
        let found = found.filter(move |it| Some(&*it.name) == name);
        Box::new(found.flat_map(|it| it.readings(subject)).map(|reading| reading.datum))
    }

    fn topic(&self) -> String {
        format!("{}.{}", self.set.key(), self.name.key())
    }

    fn description(&self) -> String {
        let (set, name) = (self.set.as_name(), self.name.as_name());
        format!("whose {set}.{name} {}", is_value(self.value.as_ref()))
    }
}
