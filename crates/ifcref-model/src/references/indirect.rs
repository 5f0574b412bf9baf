//! References that an instance's entity alone does not show, or of which one instance holds several.

use ifcref_schema::{NameSet, a, e};
use ifcref_spf::Handle;

use super::{
    Reference, ReferenceKind, assets,
    part_files::{self, Products},
};
use crate::{Instance, Model};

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
    entries: Vec<Entry>,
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
}

fn in_ifc(model: &Model) -> Vec<Entry> {
    let holders = NameSet::from_iter([e::IfcPropertySet, e::IfcClassificationNotation]);
    let of_block = |number| {
        let mut entries = Vec::new();
        for it in model.block_where(number, |entity| holders.contains(entity)) {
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
    };
    model.map_blocks(of_block).into_iter().flatten().collect()
}

impl<'m> Reference<'m> {
    fn of_entry(model: &'m Model<'m>, entry: &'m Entry) -> Self {
        let kind = match entry.form {
            Form::Notation { .. } => ReferenceKind::Classification,
            Form::Asset { .. } => ReferenceKind::Style,
            Form::PartFile { .. } => ReferenceKind::Document,
        };
        Self { instance: model.at(entry.holder), kind, indirect: Some(entry) }
    }

    #[inline]
    pub(super) fn indirect_in(holder: Instance<'m>) -> impl Iterator<Item = Self> {
        let entries = &holder.model.indirect.entries;
        let own = entries[entries.partition_point(|entry| entry.holder < holder.handle)..].iter();
        own.take_while(move |entry| entry.holder == holder.handle)
            .map(move |entry| Self::of_entry(holder.model, entry))
    }

    pub(super) fn form(self) -> Option<Form> {
        self.indirect.map(|entry| entry.form)
    }
}

impl Model<'_> {
    /// The references whose entity [`ReferenceKind::of`] does not know.
    #[doc(hidden)]
    pub fn indirect_references(&self) -> impl Iterator<Item = Reference<'_>> {
        self.indirect.entries.iter().map(|entry| Reference::of_entry(self, entry))
    }
}
