//! Compares two lists of named things, such as the properties of an object.

use std::collections::BTreeMap;

use super::content::Both;

/// How many of one name are tried against each other. Beyond that, they are tried in their order.
const NAMESAKES: usize = 64;

/// What has no equal of the same name in the other version, by name: in pairs while both have any left, and then alone.
pub(super) fn unequal<K: Ord + Clone, T: Copy>(
    lists: Both<Vec<(K, T)>>,
    is_same: impl Fn(Both<T>) -> bool,
) -> Vec<(K, Both<Option<T>>)> {
    let mut by_name = BTreeMap::<K, Both<Vec<T>>>::new();
    for (side, list) in lists.into_iter().enumerate() {
        list.into_iter().for_each(|(name, it)| by_name.entry(name).or_default()[side].push(it));
    }
    let mut found = Vec::new();
    for (name, [old, new]) in by_name {
        let (mut is_kept, mut gone) = (vec![false; new.len()], Vec::new());
        for (place, &one) in old.iter().enumerate() {
            let near = place.saturating_sub(NAMESAKES)..new.len().min(place + NAMESAKES);
            let equal = Vec::from_iter(near.filter(|&other| is_same([one, new[other]])));
            gone.extend(equal.is_empty().then_some(one));
            equal.into_iter().for_each(|other| is_kept[other] = true);
        }
        let come = Vec::from_iter(new.into_iter().zip(is_kept).filter(|it| !it.1).map(|it| it.0));
        let pairs = (0..gone.len().max(come.len()))
            .map(|place| [&gone, &come].map(|all| all.get(place).copied()));
        found.extend(pairs.map(|pair| (name.clone(), pair)));
    }
    found
}
