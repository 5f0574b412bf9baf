//! Attaches references to objects, and removes them.

use std::{fmt, io};

use ifcref_change::{Column, Description};

use crate::{Instance, Model, Reference, ReferenceKind, WriteError, Writer};

impl Model<'_> {
    /// Begins an edit of its references. It fails as [`edit`](Self::edit) does, and for a schema that is not built in.
    pub fn edit_references(&self) -> Result<ReferenceEditor<'_>, WriteError> {
        ifcref_change::Editor::new(&self.0).map(ReferenceEditor)
    }
}

/// Changes which documents, classifications and library references objects have, as `ifcref apply` does.
///
/// New records suit the model's release. What it refuses is an error of the kind [`io::ErrorKind::InvalidInput`].
pub struct ReferenceEditor<'m>(ifcref_change::Editor<'m>);

fn refusal(cause: String) -> WriteError {
    io::Error::new(io::ErrorKind::InvalidInput, cause).into()
}

impl<'m> ReferenceEditor<'m> {
    /// Gives an object a reference, unless it has it. An equal reference, document or system of the model is used again.
    pub fn attach(
        &mut self,
        object: Instance<'m>,
        reference: &NewReference,
    ) -> Result<(), WriteError> {
        let NewReference { kind, location, identification, name, description, system, revision } =
            reference;
        let mut values = Description::new(*kind);
        values.set(Column::Location, location.as_ref());
        values.set(Column::Identification, identification.as_ref());
        values.set(Column::Name, name.as_ref());
        values.set(Column::Description, description.as_ref());
        values.set(Column::System, system.as_ref());
        values.set(Column::Revision, revision.as_ref());
        self.0.attach(object.0, values).map_err(refusal)
    }

    /// Takes a reference from an object, and says whether the object itself had it. The reference's record stays.
    pub fn remove(
        &mut self,
        object: Instance<'m>,
        reference: Reference<'m>,
    ) -> Result<bool, WriteError> {
        self.0.remove(object.0, reference.0).map_err(refusal)
    }

    /// A writer with all the changes, to be saved or edited further.
    pub fn finish(self) -> Result<Writer<'m>, WriteError> {
        self.0.finish().map(Writer).map_err(refusal)
    }
}

impl fmt::Debug for ReferenceEditor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("ReferenceEditor").finish_non_exhaustive()
    }
}

/// What to [attach](ReferenceEditor::attach). It needs a location, an identification or a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NewReference {
    /// A document, a classification or a library reference.
    pub kind: ReferenceKind,
    /// A path or a web address.
    pub location: Option<String>,
    /// A document's number, or a classification's code.
    pub identification: Option<String>,
    /// Its title.
    pub name: Option<String>,
    /// IFC2X3 has one only for a document.
    pub description: Option<String>,
    /// The name of a classification's system.
    pub system: Option<String>,
    /// A document's revision.
    pub revision: Option<String>,
}

impl NewReference {
    /// One without values.
    pub fn new(kind: ReferenceKind) -> Self {
        Self {
            kind,
            location: None,
            identification: None,
            name: None,
            description: None,
            system: None,
            revision: None,
        }
    }
}
