//! References that an instance's entity alone does not show, or of which one instance holds several.

use ifcref_schema::{Name, a, e};
use ifcref_spf::{Condition, Handle};

use super::{
    assets,
    entry::{Entry, Form},
    part_files::{self, Products},
};
use crate::Model;

/// The entities of IFC that may hold one, each with a word that its record then has. The reader finds them as it goes.
pub(crate) const SOUGHT: [(Name, &str); 2] =
    [(e::IfcPropertySet, assets::DRAWING_SET), (e::IfcClassificationNotation, "")];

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
