//! Two people's changes to one model, merged.

use std::{fmt, io, path::Path};

use crate::{Conflict, MergeError, Model, Preferences, WriteError};

/// Merges what `ours` and `theirs` each changed in `base`, as `ifcref merge` does. Without a base, both added the model.
///
/// Conflicts are no error: the result is then a valid model in which ours stands, unless a preference says otherwise.
pub fn merge<'m>(
    base: Option<&Model>,
    ours: &'m Model<'m>,
    theirs: &Model,
    preferences: &Preferences,
) -> Result<Merged<'m>, MergeError> {
    ifcref_change::merge(base.map(|it| &it.0), &ours.0, &theirs.0, preferences).map(Merged)
}

/// The result of a [`merge`]: the text of ours, with the changes of theirs.
pub struct Merged<'m>(ifcref_change::Merged<'m>);

impl Merged<'_> {
    /// Every conflict, also those that a preference has decided.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.0.conflicts
    }

    /// Writes the model's text, in the encoding of ours.
    pub fn write_to(&self, out: impl io::Write) -> Result<(), WriteError> {
        self.0.rewrite.write_to(out)
    }

    /// Saves it as [`Writer::save`](crate::Writer::save) does.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), WriteError> {
        self.0.rewrite.save(path.as_ref())
    }
}

impl fmt::Debug for Merged<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Merged").field("conflicts", &self.conflicts()).finish_non_exhaustive()
    }
}
