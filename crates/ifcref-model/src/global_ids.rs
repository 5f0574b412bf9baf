//! Finds instances by their GlobalId.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use ifcref_schema::e;
use ifcref_spf::Handle;
use rayon::slice::ParallelSliceMut;

use crate::{Instance, Model};

/// The hash of each GlobalId with its instance, sorted.
pub(crate) type GlobalIds = Vec<(u64, Handle)>;

fn hash(global_id: &str) -> u64 {
    FixedState::default().hash_one(global_id)
}

impl Model<'_> {
    /// The instances that have this GlobalId, in file order. Only a faulty model has several.
    pub fn with_global_id(&self, global_id: &str) -> impl Iterator<Item = Instance<'_>> {
        let (all, wanted) = (self.global_ids(), hash(global_id));
        let from_first = &all[all.partition_point(|&(hash, _)| hash < wanted)..];
        let alike = from_first.iter().take_while(move |&&(hash, _)| hash == wanted);
        alike
            .map(|&(_, handle)| self.at(handle))
            .filter(move |it| it.global_id().as_deref() == Some(global_id))
    }

    fn global_ids(&self) -> &GlobalIds {
        self.global_ids.get().unwrap_or_else(|| {
            // This uses rayon, so it must not run inside `get_or_init`: a stolen task could wait for the same cell.
            let entry = |it: Instance| Some((hash(&it.global_id()?), it.handle));
            let (schema, roots) = (self.schema(), self.schema().family(e::IfcRoot));
            let may_have_one = |entity| roots.contains(entity) || schema.entity(entity).is_none();
            let mut all = self
                .map_blocks(|number| {
                    Vec::from_iter(self.block_where(number, may_have_one).filter_map(entry))
                })
                .concat();
            all.par_sort_unstable();
            self.global_ids.get_or_init(|| all)
        })
    }
}
