//! The references that a model has or is about to have, so that an equal one is used again.

use std::hash::BuildHasher;

use foldhash::{HashMap, quality::FixedState};
use ifcref_model::{Model, Reference, ReferenceKind};
use ifcref_schema::e;
use smallvec::SmallVec;

use super::{Column, Description, records::Record};

/// How many references with one identification, name or location are compared with one that is wanted.
const COMPARED: usize = 1024;

/// The place of a reference in the [`Catalogue`].
pub(crate) type Place = usize;

pub(crate) struct Entry<'m> {
    /// `None` for a new one.
    pub(crate) stored: Option<Reference<'m>>,
    pub(crate) record: Record,
    /// The document, system or library that it is, or is a part of.
    pub(crate) whole: Option<Record>,
    pub(crate) description: Description,
    /// For a reference into a document, that document's name. WR1 forbids it to have a name of its own.
    pub(crate) inherited_name: Option<Box<str>>,
}

impl<'m> Entry<'m> {
    fn of(it: Reference<'m>) -> Self {
        let whole = match it.kind() {
            ReferenceKind::Document => it.document().map(|it| it.instance()),
            ReferenceKind::Classification => it.system().map(|it| it.instance()),
            _ => it.library().map(|it| it.instance()),
        };
        let document =
            whole.filter(|&whole| whole != it.instance() && whole.is(e::IfcDocumentInformation));
        Self {
            stored: Some(it),
            record: it.instance().into(),
            whole: whole.map(Into::into),
            description: Description::of(it),
            inherited_name: document.map(|it| it.name().unwrap_or_default().into()),
        }
    }

    fn has(&self, wanted: &Description, column: Column) -> bool {
        self.description.agrees(wanted, column)
            || column == Column::Name
                && self.inherited_name.is_some()
                && wanted.get(column) == self.inherited_name.as_deref()
    }
}

/// What is looked for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Wanted {
    pub(crate) description: Description,
    /// Whether a column without a value says that the reference has none. Otherwise it says nothing.
    pub(crate) is_complete: bool,
    /// The document or library that it must be a part of.
    pub(crate) within: Option<Record>,
}

pub(crate) struct Catalogue<'m> {
    pub(crate) entries: Vec<Entry<'m>>,
    /// For each of the key columns, the entries by the [`hash`] of their value, or of one that they have had.
    by_key: [HashMap<u64, SmallVec<[Place; 2]>>; Column::KEYS.len()],
}

fn hash(value: &str) -> u64 {
    FixedState::default().hash_one(value)
}

impl<'m> Catalogue<'m> {
    pub(crate) fn of(model: &'m Model<'m>) -> Self {
        let mut catalogue = Self { entries: Vec::new(), by_key: Default::default() };
        let blocks =
            model.map_blocks(|block| Vec::from_iter(model.references_in(block).map(Entry::of)));
        blocks.into_iter().flatten().for_each(|entry| _ = catalogue.push(entry));
        catalogue
    }

    pub(crate) fn push(&mut self, entry: Entry<'m>) -> Place {
        self.entries.push(entry);
        self.index(self.entries.len() - 1);
        self.entries.len() - 1
    }

    /// Lets an entry be found by the values that it has now.
    pub(crate) fn index(&mut self, place: Place) {
        for (column, places) in Column::KEYS.into_iter().zip(&mut self.by_key) {
            if let Some(value) = self.entries[place].description.get(column) {
                places.entry(hash(value)).or_default().push(place);
            }
        }
    }

    /// The first entries that may have this value in a key column.
    pub(crate) fn with(&self, column: Column, value: &str) -> &[Place] {
        let places =
            self.by_key[column as usize].get(&hash(value)).map_or(&[][..], SmallVec::as_slice);
        &places[..places.len().min(COMPARED)]
    }

    /// A reference that is the wanted one. It fails if several different ones could be.
    pub(crate) fn find(&self, wanted: &Wanted) -> Result<Option<Place>, String> {
        let Wanted { description, is_complete, within } = wanted;
        let lists = Column::KEYS
            .iter()
            .filter_map(|&column| Some(self.with(column, description.get(column)?)));
        let shortest = lists.min_by_key(|list| list.len()).unwrap_or_default();
        // A part of a document is not listed under the name that it inherits.
        let list = match description.get(Column::Identification).filter(|_| within.is_some()) {
            Some(identification) => self.with(Column::Identification, identification),
            None => shortest,
        };
        let needs_whole = Column::SHARED.iter().any(|&column| description.get(column).is_some());
        let fits = |&place: &Place| {
            let entry = &self.entries[place];
            let is_open = |column| {
                description.get(column).is_none() && (!is_complete || column == Column::Edition)
            };
            entry.description.kind == description.kind
                && ![e::IfcClassification, e::IfcClassificationNotation]
                    .contains(&entry.record.entity)
                && Column::OWN
                    .into_iter()
                    .chain([Column::Edition])
                    .all(|it| is_open(it) || entry.has(description, it))
                && (entry.whole.is_some() || !needs_whole)
                && (within.is_none() || entry.whole == *within)
                && (!is_complete
                    || description.kind == ReferenceKind::Classification
                    || needs_whole
                    || entry.whole == *within)
        };
        let mut fitting = list.iter().copied().filter(fits);
        let has_same_keys = |place: Place, as_in: &Description| {
            Column::KEYS.iter().all(|&it| self.entries[place].has(as_in, it))
        };
        if let Some(equal) = fitting.clone().find(|&place| has_same_keys(place, description)) {
            return Ok(Some(equal));
        }
        let Some(first) = fitting.next() else { return Ok(None) };
        let first_description = &self.entries[first].description;
        match fitting.find(|&place| !has_same_keys(place, first_description)) {
            Some(other) => Err(format!(
                "it could mean #{} or #{}, which differ; fill in more of its columns",
                self.entries[first].record.id, self.entries[other].record.id
            )),
            None => Ok(Some(first)),
        }
    }
}
