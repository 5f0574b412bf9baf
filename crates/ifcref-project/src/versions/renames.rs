//! Knows a renamed model by its elements. Git goes by lines, of which a new export keeps none.

use std::cmp::Reverse;

use foldhash::HashSet;
use ifcref_schema::e;

use super::{Pair, Version};
use crate::ReadSettings;

/// The GlobalIds of its elements or, if it has none, of its objects. A model that cannot be read has none.
fn global_ids(version: &Version, settings: ReadSettings) -> HashSet<String> {
    let Ok(source) = version.input.open(settings) else { return HashSet::default() };
    let model = settings.model(&source);
    let lists = [e::IfcElement, e::IfcObjectDefinition]
        .map(|entity| model.all_of(model.schema().family(entity)));
    let objects = lists.into_iter().find(|all| !all.is_empty()).unwrap_or_default();
    objects.iter().filter_map(|it| Some(it.global_id()?.into_owned())).collect()
}

/// Makes one pair of a removed model and an added one that have most of their elements in common.
pub(super) fn join(pairs: &mut Vec<Pair>, settings: ReadSettings) {
    if ![0, 1].iter().all(|&side| pairs.iter().any(|pair| pair[side].is_none())) {
        return;
    }
    let [removed, added] =
        [0, 1].map(|side| {
            let alone = pairs.iter().enumerate().filter(|(_, pair)| pair[1 - side].is_none());
            Vec::from_iter(alone.filter_map(|(place, pair)| {
                Some((place, global_ids(pair[side].as_ref()?, settings)))
            }))
        });
    let mut candidates = Vec::new();
    for ((from, old), (to, new)) in
        removed.iter().flat_map(|old| added.iter().map(move |new| (old, new)))
    {
        let shared = old.intersection(new).count();
        candidates.extend((2 * shared > old.len().max(new.len())).then_some((
            Reverse(shared),
            *from,
            *to,
        )));
    }
    candidates.sort_unstable();
    for (_, from, to) in candidates {
        if pairs[to][0].is_none() {
            pairs[to][0] = pairs[from][0].take();
        }
    }
    pairs.retain(|pair| pair.iter().any(Option::is_some));
}
