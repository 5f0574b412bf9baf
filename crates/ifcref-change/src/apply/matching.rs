//! Decides which of an object's references each of its rows is about.
//!
//! A row's id is a hint, as a new export of the model gives other ids. So rows that describe a reference as it is
//! claim theirs first, and only the rest can be edits.

use foldhash::{HashMap, HashSet};
use ifcref_model::{Instance, Model, ReferenceKind};
use ifcref_schema::{a, e};
use ifcref_words::known_as;

use super::{SheetRow, sheet::About, values::Values};
use crate::{
    Column,
    references::{
        catalogue::{Catalogue, Entry, Place},
        records::Refusal,
    },
};

/// Of an object with more references, only those that share a value with a row are compared with it.
const FEW: usize = 256;

/// A reference that an object has.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Held<'m> {
    pub(super) place: Place,
    /// The type that it has it from.
    pub(super) via: Option<Instance<'m>>,
}

/// What a row comes to.
pub(super) enum Match<'m> {
    /// It is about this reference, whose values it may change.
    Has(Held<'m>),
    /// It describes this reference of the model, which the object lacks.
    Gains(Place),
    /// It asks for a reference that the object lacks.
    New,
    Removes(Held<'m>),
    /// It removes what the object does not have.
    Gone,
    /// It shows what the object's type had when the sheet was exported, and the type's own row decides on that.
    Outdated,
}

/// A row, with its place in the sheet and what has been read of it.
#[derive(Clone, Copy)]
pub(super) struct Statement<'s> {
    pub(super) number: usize,
    pub(super) row: SheetRow<'s>,
    pub(super) kind: ReferenceKind,
    pub(super) removes: bool,
}

pub(super) struct Matcher<'c, 'm> {
    model: &'m Model<'m>,
    catalogue: &'c Catalogue<'m>,
    values: Values<'c>,
    /// The places of each object's own references, in order, by its id.
    own: HashMap<u64, Vec<Place>>,
    /// The places of the references with each id. Only a notation has several.
    by_id: HashMap<u64, Vec<Place>>,
}

/// The matching of one object's rows.
struct Search<'s, 'c, 'm> {
    matcher: &'s Matcher<'c, 'm>,
    object: Instance<'m>,
    /// The object's own places, and then those of each of its types.
    lists: Vec<(&'s [Place], Option<Instance<'m>>)>,
    claimed: HashSet<Place>,
}

impl<'c, 'm> Matcher<'c, 'm> {
    pub(super) fn new(
        model: &'m Model<'m>,
        catalogue: &'c Catalogue<'m>,
        values: Values<'c>,
    ) -> Self {
        let (mut own, mut by_id) =
            (HashMap::<_, Vec<_>>::default(), HashMap::<_, Vec<_>>::default());
        for (place, entry) in catalogue.entries.iter().enumerate() {
            by_id.entry(entry.record.id).or_default().push(place);
            let objects = entry.stored.into_iter().flat_map(|it| it.objects());
            objects.for_each(|object| own.entry(object.id()).or_default().push(place));
        }
        Self { model, catalogue, values, own, by_id }
    }

    /// What each of an object's rows comes to. A row may come to several things.
    pub(super) fn of<'s>(
        &self,
        object: Instance<'m>,
        rows: &[Statement<'s>],
    ) -> Vec<(Statement<'s>, Result<Match<'m>, Refusal>)> {
        let types = object
            .referred_by(e::IfcRelDefinesByType, a::RelatedObjects)
            .filter_map(|it| it.get(a::RelatingType).instance());
        let holders = [None].into_iter().chain(types.map(Some));
        let lists = holders
            .filter_map(|via| Some((&self.own.get(&via.unwrap_or(object).id())?[..], via)))
            .collect();
        let mut search = Search { matcher: self, object, lists, claimed: HashSet::default() };
        let (removing, mut open): (Vec<_>, Vec<_>) =
            rows.iter().copied().partition(|it| it.removes);
        let (mut matches, mut moved) = (Vec::new(), Vec::new());
        for may_have_other_id in [false, true] {
            open.retain(|&it| {
                let found = search.described(it, may_have_other_id);
                moved.extend(
                    (may_have_other_id && matches!(found, Some(Match::Has(_)))).then_some(it),
                );
                found.map(|found| matches.push((it, Ok(found)))).is_none()
            });
        }
        for it in removing {
            matches.extend(search.removed(it).into_iter().map(|found| (it, found)));
        }
        matches.extend(open.into_iter().map(|it| (it, search.edited(it))));
        // Such a row was edited to be like another of the object's references, which takes the place of its own.
        for it in moved {
            let own = search
                .named(it)
                .find(|&held| held.via.is_none() && search.is_as_exported(it, held));
            matches.extend(
                own.filter(|held| search.claimed.insert(held.place))
                    .map(|held| (it, Ok(Match::Removes(held)))),
            );
        }
        matches
    }
}

impl<'s, 'm> Search<'s, '_, 'm> {
    fn entry(&self, place: Place) -> &'s Entry<'m> {
        &self.matcher.catalogue.entries[place]
    }

    fn held(&self, place: Place) -> Option<Held<'m>> {
        self.lists
            .iter()
            .find(|(places, _)| places.binary_search(&place).is_ok())
            .map(|&(_, via)| Held { place, via })
    }

    /// The model's references of the row's kind that have its id.
    fn with_id(&self, it: Statement) -> impl Iterator<Item = Place> {
        let places = it.row.number(About::Id).and_then(|id| self.matcher.by_id.get(&id));
        places
            .into_iter()
            .flatten()
            .copied()
            .filter(move |&place| self.entry(place).description.kind == it.kind)
    }

    /// Those of them that the object has.
    fn named(&self, it: Statement) -> impl Iterator<Item = Held<'m>> {
        self.with_id(it).filter_map(|place| self.held(place))
    }

    /// The object's references that the row could be about.
    fn candidates(&self, it: Statement) -> Vec<Held<'m>> {
        let catalogue = self.matcher.catalogue;
        let mut places = if self.lists.iter().all(|(places, _)| places.len() <= FEW) {
            self.lists.iter().flat_map(|(places, _)| *places).copied().collect()
        } else {
            let lists = Column::KEYS
                .iter()
                .filter_map(|&column| Some(catalogue.with(column, it.row.cell(column)?.text())));
            Vec::from_iter(
                lists.flat_map(|places| places.iter().take(FEW)).copied().chain(self.with_id(it)),
            )
        };
        places.sort_unstable();
        places.dedup();
        places
            .into_iter()
            .filter(|&place| self.entry(place).description.kind == it.kind)
            .filter_map(|place| self.held(place))
            .collect()
    }

    /// Whether the reference is on the line, and the object has the id, that the row was exported with.
    fn is_as_exported(&self, it: Statement, held: Held) -> bool {
        let (model, stored) = (self.matcher.model, self.entry(held.place).stored);
        let line = || {
            stored.map(|it| model.document().locator().line(it.instance().record().start()) as u64)
        };
        it.row.number(About::ObjectId).is_none_or(|id| id == self.object.id())
            && it.row.number(About::Line).is_some_and(|own| Some(own) == line())
    }

    fn has_key(it: Statement) -> bool {
        Column::KEYS.iter().any(|&column| it.row.cell(column).is_some())
    }

    /// The reference that the row describes as it is.
    fn described(&mut self, it: Statement, may_have_other_id: bool) -> Option<Match<'m>> {
        let describes = |place| self.matcher.values.describes(it.row, self.entry(place));
        let held = if may_have_other_id {
            let types = self.object.referred_by(e::IfcRelDefinesByType, a::RelatedObjects);
            let names_type = |text: &str| {
                types
                    .filter_map(|it| it.get(a::RelatingType).id())
                    .any(|id| text.split(' ').nth(1) == Some(&format!("#{id}")))
            };
            if it.row.about(About::ViaType).is_some_and(names_type)
                && self.with_id(it).any(describes)
            {
                return Some(Match::Outdated);
            }
            let alike = self
                .candidates(it)
                .into_iter()
                .filter(|held| Self::has_key(it) && describes(held.place));
            let is_damaged = |held: &Held| Values::damage(it.row, self.entry(held.place)).is_some();
            alike.min_by_key(|held| (is_damaged(held), self.claimed.contains(&held.place)))
        } else {
            self.named(it).find(|held| describes(held.place))
        }?;
        self.claimed.insert(held.place);
        Some(Match::Has(held))
    }

    fn removed(&mut self, it: Statement) -> Vec<Result<Match<'m>, Refusal>> {
        let fits = |held: &Held| {
            let mut stated =
                Column::OWN.into_iter().filter(|&column| it.row.cell(column).is_some());
            stated.all(|column| self.matcher.values.agrees(it.row, self.entry(held.place), column))
        };
        let mut targets = Vec::from_iter(
            self.named(it).filter(|held| fits(held) || self.is_as_exported(it, *held)).take(1),
        );
        if targets.is_empty() && Self::has_key(it) {
            targets.extend(self.candidates(it).into_iter().filter(fits));
            // An exported row stands for one reference, and not for its twin that another row keeps.
            targets.retain(|held| !it.row.has_id() || !self.claimed.contains(&held.place));
        } else if targets.is_empty() && !it.row.has_id() {
            return vec![Err(
                "it does not say what to remove; give an identification, a name or a location"
                    .to_owned(),
            )];
        }
        let remove = |held: Held<'m>| match held.via.is_none() && !self.claimed.insert(held.place) {
            true => {
                Err("another row says that the object has this reference, or removes it too"
                    .to_owned())
            }
            false => Ok(Match::Removes(held)),
        };
        if targets.is_empty() {
            vec![Ok(Match::Gone)]
        } else {
            targets.into_iter().map(remove).collect()
        }
    }

    /// How many key columns the row and a reference agree in, and how many either has a value in.
    fn likeness(&self, it: Statement, held: Held) -> (usize, usize) {
        let (entry, values) = (self.entry(held.place), self.matcher.values);
        let stated = Column::KEYS.into_iter().filter(|&column| {
            it.row.cell(column).is_some()
                || it.row.clears(column) && entry.description.get(column).is_some()
        });
        let is_in_system = values.agrees(it.row, entry, Column::System);
        (
            stated
                .clone()
                .filter(|&column| is_in_system && values.agrees(it.row, entry, column))
                .count(),
            stated.count(),
        )
    }

    /// For a row that describes none of the object's references.
    fn edited(&mut self, it: Statement) -> Result<Match<'m>, Refusal> {
        let mut open = self.candidates(it);
        open.retain(|held| !self.claimed.contains(&held.place));
        let best = open.iter().map(|&held| self.likeness(it, held).0).max().unwrap_or(0);
        let has_same_object =
            it.row.number(About::ObjectId).is_none_or(|id| id == self.object.id());
        let named = self
            .named(it)
            .filter(|held| open.contains(held))
            .max_by_key(|&held| self.likeness(it, held).0);
        let named = named.filter(|&held| {
            self.likeness(it, held).0 == best && (best > 0 || has_same_object)
                || self.is_as_exported(it, held)
        });
        // The row was copied from another object, or to add a second reference to this one.
        if named.is_none()
            && let Some(place) = self
                .with_id(it)
                .find(|&place| self.matcher.values.describes(it.row, self.entry(place)))
        {
            return Ok(Match::Gains(place));
        }
        if named.is_none()
            && self
                .named(it)
                .any(|held| self.claimed.contains(&held.place) && self.is_as_exported(it, held))
        {
            return Ok(Match::New);
        }
        let is_meant = |held: &&Held| {
            let ((agreeing, stated), entry) = (self.likeness(it, **held), self.entry(held.place));
            let has_code = it.row.cell(Column::Identification).is_some()
                && self.matcher.values.agrees(it.row, entry, Column::Identification);
            agreeing == best
                && best > 0
                && match it.row.has_id() {
                    true => 2 * agreeing >= stated,
                    false => has_code && (agreeing > 1 || it.kind == ReferenceKind::Classification),
                }
        };
        let held = match (named, &Vec::from_iter(open.iter().filter(is_meant))[..]) {
            (Some(held), _) | (None, &[&held]) => held,
            _ if open.is_empty() || !it.row.has_id() => return Ok(Match::New),
            _ => {
                return Err(format!(
                    "its id no longer fits, and it is not clear which reference of {} it is about; export the sheet again, or clear the id to attach it as a new one",
                    known_as(self.object)
                ));
            }
        };
        self.claimed.insert(held.place);
        Ok(Match::Has(held))
    }
}
