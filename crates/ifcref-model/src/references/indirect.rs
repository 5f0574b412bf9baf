//! References that an instance's entity alone does not show, or of which one instance holds several.

use ifcref_schema::{Name, a, e};
use ifcref_spf::{Condition, Handle};

use super::{
    Reference, ReferenceKind, assets,
    part_files::{self, Products},
};
use crate::{Model, prelude::*};

/// The entities of IFC that may hold one, each with a word that its record then has. The reader finds them as it goes.
pub(crate) const SOUGHT: [(Name, &str); 2] =
    [(e::IfcPropertySet, assets::DRAWING_SET), (e::IfcClassificationNotation, "")];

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

#[derive(Default)]
pub(crate) struct Indirect {
    /// In file order.
    pub(super) entries: Vec<Entry>,
    pub(super) products: Products,
}

impl Indirect {
    pub(crate) fn new(model: &Model) -> Self {
        let (mut entries, products) = match model.release() {
            Some(_) => (in_ifc(model), Products::default()),
            None => part_files::find(model),
        };
        entries.sort_by_key(|entry| entry.holder);
        Self { entries, products }
    }

    pub(super) fn in_block(&self, number: usize) -> &[Entry] {
        let from_here =
            &self.entries[self.entries.partition_point(|entry| entry.holder.block() < number)..];
        &from_here[..from_here.partition_point(|entry| entry.holder.block() == number)]
    }

    #[inline]
    pub(super) fn first_in(&self, holder: Handle) -> Option<&Entry> {
        self.entries
            .get(self.entries.partition_point(|entry| entry.holder < holder))
            .filter(|entry| entry.holder == holder)
    }
}

fn in_ifc(model: &Model) -> Vec<Entry> {
    let mut entries = Vec::new();
    for it in model
        .document
        .sought()
        .map(|handle| model.at(handle))
        .filter(|it| it.record.condition() != Condition::Shadowed)
    {
        match it.entity() {
            e::IfcPropertySet => entries.extend(assets::in_set(it)),
            _ => entries.extend(it.get(a::NotationFacets).instances().map(|facet| Entry {
                holder: it.handle,
                form: Form::Notation { facet: facet.handle },
                location: None,
            })),
        }
    }
    entries
}

impl<'m> Reference<'m> {
    pub(super) fn of_entry(model: &'m Model<'m>, entry: &'m Entry) -> Self {
        let kind = match entry.form {
            Form::Notation { .. } => ReferenceKind::Classification,
            Form::Asset { .. } => ReferenceKind::Style,
            Form::PartFile { .. } => ReferenceKind::Document,
        };
        Self { instance: model.at(entry.holder), kind, indirect: Some(entry) }
    }

    #[inline]
    pub(super) fn form(self) -> Option<Form> {
        self.indirect.map(|entry| entry.form)
    }
}
