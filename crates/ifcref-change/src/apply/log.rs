//! What applying a sheet did and could not do, in words.

use std::collections::BTreeMap;

use ifcref_model::Instance;
use ifcref_words::{known_as, quoted, some_of};

use super::{BadRow, matching::Statement};
use crate::{
    Column, Description,
    references::catalogue::{Catalogue, Place},
};

/// What happens to an object.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Action {
    Attached(Place),
    /// The old and the new.
    Replaced(Place, Place),
    Removed(Place),
}

#[derive(Default)]
pub(super) struct Log<'m> {
    values: Vec<String>,
    objects: BTreeMap<Action, Vec<Instance<'m>>>,
    pub(super) bad_rows: Vec<BadRow>,
    pub(super) notices: Vec<BadRow>,
}

impl<'m> Log<'m> {
    pub(super) fn record(&mut self, action: Action, object: Instance<'m>) {
        let objects = self.objects.entry(action).or_default();
        objects.extend((objects.last() != Some(&object)).then_some(object));
    }

    pub(super) fn record_value(&mut self, old: &Description, column: Column, new: Option<&str>) {
        let [before, after] =
            [old.get(column), new].map(|value| value.map_or("nothing".to_owned(), quoted));
        self.values.push(format!("changed the {column} of {old} from {before} to {after}"));
    }

    pub(super) fn refuse(&mut self, number: usize, cause: String) {
        self.bad_rows.push(BadRow { number, cause });
    }

    pub(super) fn notice(&mut self, it: Statement, cause: String) {
        self.notices.push(BadRow { number: it.number, cause });
    }

    /// One for each changed value, and one for all the objects that the same happens to.
    pub(super) fn lines(&mut self, catalogue: Catalogue) -> Vec<String> {
        let named = |place: Place| &catalogue.entries[place].description;
        let of_objects = self.objects.iter().map(|(&action, objects)| {
            let objects = some_of(objects, |&object| known_as(object));
            match action {
                Action::Attached(new) => format!("attached {} to {objects}", named(new)),
                Action::Replaced(old, new) => {
                    format!("replaced {} with {} on {objects}", named(old), named(new))
                }
                Action::Removed(old) => format!("removed {} from {objects}", named(old)),
            }
        });
        self.values.drain(..).chain(of_objects).collect()
    }
}
