//! Merges the orders in which two sides have the members of a list.

use std::hash::Hash;

use foldhash::HashSet;

use super::graph::Three;

/// All members of ours and theirs, none of which repeats one. `None` if the two do not settle their order.
pub(super) fn merge<T: Copy + Eq + Hash>([base, ours, theirs]: Three<Vec<T>>) -> Option<Vec<T>> {
    let [in_ours, in_theirs] = [&ours, &theirs].map(|it| HashSet::from_iter(it.iter().copied()));
    let is_common = |it: &T| in_ours.contains(it) && in_theirs.contains(it);
    let common = |list: &[T]| Vec::from_iter(list.iter().copied().filter(is_common));
    if common(&ours) != common(&theirs) {
        // One side may rearrange the list if the other has put nothing into it.
        let stands_aside = |side: &Vec<T>| *side == common(&base);
        return if stands_aside(&ours) {
            Some(theirs)
        } else {
            stands_aside(&theirs).then_some(ours)
        };
    }
    let (mut merged, mut common) = (Vec::new(), common(&ours).into_iter());
    for gaps in ours.split(is_common).zip(theirs.split(is_common)) {
        let (([], own) | (own, [])) = gaps else { return None };
        merged.extend(own.iter().copied().chain(common.next()));
    }
    Some(merged)
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_order_is_given_only_where_the_sides_settle_it() {
        let cases = [
            (["abc", "xabc", "abcy"], Some("xabcy")),
            (["abc", "axbc", "axbyc"], Some("axbyc")),
            (["abc", "cbax", "abc"], Some("cbax")),
            (["abc", "abc", "bca"], Some("bca")),
            (["abc", "cab", "cab"], Some("cab")),
            (["abc", "abcx", "abcy"], None),
            (["abc", "bac", "acb"], None),
            (["abc", "cba", "axbc"], None),
            (["", "ab", "ba"], None),
        ];
        for (lists, wanted) in cases {
            let merged = super::merge(lists.map(|it| it.chars().collect())).map(String::from_iter);
            assert_eq!(merged.as_deref(), wanted, "{lists:?}");
        }
    }
}
