//! Turns what the rows come to into edits: which references are used again, changed in place, or added.

use foldhash::{HashMap, HashSet};
use ifcref_model::Instance;
use ifcref_schema::{a, e};
use ifcref_words::{known_as, quoted};

use super::{
    log::{Action, Log},
    matching::{Held, Match, Statement},
    values::Values,
};
use crate::{
    Column, Editor,
    references::{
        catalogue::{Place, Wanted},
        ensure_takes_references,
        records::{Record, Refusal},
    },
};

/// A row that leaves its object with a reference.
struct Step<'s, 'm> {
    it: Statement<'s>,
    object: Instance<'m>,
    /// The one that it had.
    old: Option<Held<'m>>,
    /// `None` if the row changes no value.
    wanted: Option<Box<Wanted>>,
    /// The one that it ends with, once that is known.
    target: Option<Place>,
}

pub(super) struct Plan<'s, 'm> {
    editor: Editor<'m>,
    values: Values<'s>,
    steps: Vec<Step<'s, 'm>>,
    removals: Vec<(Statement<'s>, Instance<'m>, Held<'m>)>,
    pub(super) log: Log<'m>,
}

impl<'s, 'm> Plan<'s, 'm> {
    pub(super) fn new(editor: Editor<'m>, values: Values<'s>) -> Self {
        Self { editor, values, steps: Vec::new(), removals: Vec::new(), log: Log::default() }
    }

    pub(super) fn add(
        &mut self,
        it: Statement<'s>,
        object: Instance<'m>,
        found: Match<'m>,
    ) -> Result<(), Refusal> {
        let (old, place) = match found {
            Match::Has(held) => (Some(held), Some(held.place)),
            Match::Gains(place) => (None, Some(place)),
            Match::New => (None, None),
            Match::Removes(held) => {
                self.removals.push((it, object, held));
                return Ok(());
            }
            Match::Gone => {
                self.log.notice(
                    it,
                    "the object has no such reference, so nothing is removed".to_owned(),
                );
                return Ok(());
            }
            Match::Outdated => return Ok(()),
        };
        let catalogue = &self.editor.catalogue;
        let entry = place.map(|place| &catalogue.entries[place]);
        entry
            .and_then(|entry| Values::damage(it.row, entry))
            .into_iter()
            .for_each(|notice| self.log.notice(it, notice));
        let is_unchanged = entry.is_some_and(|entry| {
            Column::all().all(|column| self.values.agrees(it.row, entry, column))
        });
        let wanted = (!is_unchanged)
            .then(|| self.values.wanted(it.row, it.kind, entry, catalogue))
            .transpose()?;
        // A row that changes only what references share keeps its own.
        let keeps = |&place: &Place| {
            wanted.as_ref().is_none_or(|wanted| {
                let entry = &catalogue.entries[place];
                wanted.description.changes(&entry.description, &Column::OWN).next().is_none()
                    && (entry.whole.is_some() || wanted.description == entry.description)
            })
        };
        let mut target = place.filter(keeps);
        if let Some(wanted) = wanted.as_ref().filter(|_| target.is_none()) {
            self.values
                .doubt(&wanted.description)
                .into_iter()
                .for_each(|notice| self.log.notice(it, notice));
            target = self.editor.find(wanted)?;
        }
        old.map_or_else(|| ensure_takes_references(object), |_| Ok(()))?;
        self.steps.push(Step { it, object, old, wanted: wanted.map(Box::new), target });
        Ok(())
    }

    /// Makes the edits, and notes each row that cannot be applied.
    pub(super) fn carry_out(mut self) -> (Editor<'m>, Log<'m>) {
        let mut steps = std::mem::take(&mut self.steps);
        steps.sort_by_key(|step| step.it.number);
        let (in_place, mut votes) = (self.changed_alike(&steps), HashMap::default());
        let of_types = steps.iter().filter(|step| step.object.is(e::IfcTypeObject));
        let of_types = HashMap::from_iter(
            of_types.filter_map(|step| Some(((step.object.id(), step.old?.place), &step.wanted))),
        );
        // Those in place go first, so that other rows find them as they will be.
        let (first, rest): (Vec<_>, Vec<_>) = steps
            .iter()
            .partition(|step| step.old.is_some_and(|old| in_place.contains(&old.place)));
        for step in first.into_iter().chain(rest) {
            let of_type = step.old.and_then(|old| of_types.get(&(old.via?.id(), old.place)));
            let is_in_place = step.old.is_some_and(|old| in_place.contains(&old.place));
            let done = self.target(step, is_in_place).and_then(|target| {
                self.move_object(step, target, of_type == Some(&&step.wanted))?;
                self.share(step, target, &mut votes)
            });
            done.unwrap_or_else(|cause| self.log.refuse(step.it.number, cause));
        }
        let removed = HashSet::from_iter(
            self.removals.iter().map(|(_, object, held)| (object.id(), held.place)),
        );
        for (it, object, held) in std::mem::take(&mut self.removals) {
            let done = match held.via {
                Some(its_type) if removed.contains(&(its_type.id(), held.place)) => Ok(()),
                Some(its_type) => Err(format!(
                    "the object has this reference through {}; remove it in that type's row",
                    known_as(its_type)
                )),
                None => self
                    .detach(object, held.place)
                    .map(|()| self.log.record(Action::Removed(held.place), object)),
            };
            done.unwrap_or_else(|cause| self.log.refuse(it.number, cause));
        }
        (self.editor, self.log)
    }

    /// The references whose objects all change alike, and that nothing else needs as they are.
    fn changed_alike(&self, steps: &[Step]) -> HashSet<Place> {
        let (mut changes, mut leaving) =
            (HashMap::<_, Option<&Wanted>>::default(), HashMap::<_, HashSet<_>>::default());
        for step in steps {
            if let Some(old) = step.old {
                let wanted = step.wanted.as_deref();
                changes
                    .entry(old.place)
                    .and_modify(|it| *it = it.filter(|&it| Some(it) == wanted))
                    .or_insert(wanted);
                leaving
                    .entry(old.place)
                    .or_default()
                    .extend(old.via.is_none().then(|| step.object.id()));
            }
        }
        steps.iter().filter_map(|step| step.target).for_each(|needed| _ = changes.remove(&needed));
        for (_, object, held) in self.removals.iter().filter(|(.., held)| held.via.is_none()) {
            leaving.entry(held.place).or_default().insert(object.id());
        }
        let is_free = |&(place, wanted): &(Place, &Wanted)| {
            let entry = &self.editor.catalogue.entries[place];
            let is_moved = !wanted.description.agrees(&entry.description, Column::Location);
            entry.stored.is_some_and(|it| {
                // The parts of a document would move with it.
                let has_parts = it
                    .instance()
                    .referrers()
                    .any(|(name, _)| [a::ReferencedDocument, a::ReferencedLibrary].contains(&name));
                it.objects().len() == leaving[&place].len()
                    && it.resources().is_empty()
                    && it.users().is_empty()
                    && !(is_moved && has_parts)
            }) && self.editor.can_become(place, &wanted.description, true)
        };
        changes
            .into_iter()
            .filter_map(|(place, wanted)| Some((place, wanted?)))
            .filter(is_free)
            .map(|(place, _)| place)
            .collect()
    }

    fn target(&mut self, step: &Step<'s, 'm>, is_in_place: bool) -> Result<Place, Refusal> {
        if let Some(target) = step.target {
            return Ok(target);
        }
        let wanted = step.wanted.as_ref().expect("a row that changes nothing has its target");
        if let Some(found) = self.editor.find(wanted)? {
            return Ok(found);
        }
        match step
            .old
            .map(|old| old.place)
            .filter(|&old| self.editor.can_become(old, &wanted.description, is_in_place))
        {
            Some(old) => {
                let before = self.editor.catalogue.entries[old].description.clone();
                let target = self.editor.change(old, wanted, is_in_place)?;
                let changes =
                    wanted.description.changes(&before, &Column::OWN).filter(|_| is_in_place);
                changes.for_each(|column| {
                    self.log.record_value(&before, column, wanted.description.get(column))
                });
                Ok(target)
            }
            None => self.editor.make(wanted),
        }
    }

    fn move_object(
        &mut self,
        step: &Step<'s, 'm>,
        target: Place,
        follows_its_type: bool,
    ) -> Result<(), Refusal> {
        let Step { object, old, .. } = *step;
        if old.is_some_and(|old| old.place == target) || follows_its_type {
            return Ok(());
        }
        let replaced = old.filter(|old| old.via.is_none()).map(|old| old.place);
        replaced.map_or(Ok(()), |old| self.detach(object, old))?;
        self.editor.associations.attach(
            object,
            self.editor.catalogue.entries[target].record.id,
            step.it.kind,
        );
        self.log.record(
            replaced.map_or(Action::Attached(target), |old| Action::Replaced(old, target)),
            object,
        );
        Ok(())
    }

    fn detach(&mut self, object: Instance<'m>, place: Place) -> Result<(), Refusal> {
        self.editor.detach(
            object,
            self.editor.catalogue.entries[place]
                .stored
                .expect("an object has only stored references"),
        )
    }

    /// Gives the target's document, system or library the values that the row states, unless another row states others.
    fn share(
        &mut self,
        step: &Step<'s, 'm>,
        target: Place,
        votes: &mut Votes<'s>,
    ) -> Result<(), Refusal> {
        let (entry, row) = (&self.editor.catalogue.entries[target], step.it.row);
        let said = step.wanted.as_ref().map_or(&entry.description, |wanted| &wanted.description);
        for column in Column::SHARED
            .into_iter()
            .filter(|&column| row.cell(column).is_some() || row.clears(column))
        {
            let (value, Some(whole)) = (said.get(column), entry.whole) else {
                said.get(column).map_or(Ok(()), |_| {
                    Err(format!(
                        "it has no system, document or library that could have the {column}"
                    ))
                })?;
                continue;
            };
            let shown = |value: Option<&str>| value.map_or("blank".to_owned(), quoted);
            match votes.get(&(whole, column)) {
                Some((other, _)) if other.as_deref() == value => {}
                Some((other, by)) => {
                    return Err(format!(
                        "its {column} is {}, but {} in {}, and the two share it; make them agree",
                        shown(value),
                        shown(other.as_deref()),
                        by.row.place()
                    ));
                }
                None => {
                    votes.insert((whole, column), (value.map(Into::into), step.it));
                    if !said.agrees(&entry.description, column) {
                        self.editor.records.put(whole, column, value)?;
                        self.log.record_value(&entry.description, column, value);
                    }
                }
            }
        }
        Ok(())
    }
}

/// The value that the first row to state one gives a column of a document, system or library.
type Votes<'s> = HashMap<(Record, Column), (Option<Box<str>>, Statement<'s>)>;
