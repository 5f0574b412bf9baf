//! What is stored of a reference that its instance's entity alone does not show.

use ifcref_spf::Handle;

/// What such a reference is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// One facet of an IfcClassificationNotation.
    Notation { facet: Handle },
    /// One path in a property of a drawing's property set. `place` counts the commas before it.
    Asset { set: Handle, place: usize },
    /// A DOCUMENT_FILE of a mechanical model, and what gives it its file name.
    PartFile { assignment: Option<Handle> },
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Entry {
    pub(super) holder: Handle,
    pub(super) form: Form,
    pub(super) location: Option<String>,
}
