//! Finds, among many constraints, the few that may allow a value.

use aho_corasick::AhoCorasick;
use foldhash::HashMap;

use crate::{
    constraint::Constraint,
    literal::{Datum, LiteralIndex},
};

/// Each constraint comes with a number to know it by.
#[derive(Default)]
pub(crate) struct ValueIndex {
    choices: LiteralIndex,
    /// Finds the texts that patterns cannot match without.
    needles: Option<AhoCorasick>,
    by_needle: Vec<Vec<usize>>,
    /// Sorted by their lower ends, as a tree whose every root is in the middle of its slice.
    ranges: Vec<Range>,
}

struct Range {
    low: f64,
    high: f64,
    /// The highest end in its subtree.
    reach: f64,
    number: usize,
}

/// Whether a [`ValueIndex`] can take it.
pub(crate) fn can_index(it: &Constraint) -> bool {
    !it.choices.is_empty() || needles(it).is_some() || it.range().is_some()
}

fn needles(it: &Constraint) -> Option<&[String]> {
    it.patterns.as_ref()?.needles.as_deref()
}

impl ValueIndex {
    pub(crate) fn new<'c>(constraints: impl Iterator<Item = (usize, &'c Constraint)>) -> Self {
        let (mut choices, mut by_needle, mut ranges) =
            (Vec::new(), HashMap::<_, Vec<_>>::default(), Vec::new());
        for (number, it) in constraints {
            if !it.choices.is_empty() {
                choices.extend(it.choices.iter().map(|choice| (number, choice)));
            } else if let Some(needles) = needles(it) {
                needles.iter().for_each(|needle| by_needle.entry(needle).or_default().push(number));
            } else if let Some([low, high]) = it.range() {
                ranges.push(Range { low, high, reach: high, number });
            }
        }
        ranges.sort_by(|one, other| one.low.total_cmp(&other.low));
        note_reach(&mut ranges);
        let (needles, by_needle): (Vec<_>, Vec<_>) = by_needle.into_iter().unzip();
        let needles = (!needles.is_empty()).then(|| {
            AhoCorasick::new(needles)
                .expect("the limit on patterns is far below that of the automaton")
        });
        Self { choices: LiteralIndex::new(choices), needles, by_needle, ranges }
    }

    /// Adds the numbers of all that allow `datum`, and perhaps of some others.
    pub(crate) fn add_candidates(&self, datum: &Datum, found: &mut Vec<usize>) {
        found.extend(self.choices.candidates(datum));
        if let Some((needles, text)) = self.needles.as_ref().zip(datum.text()) {
            let mut met =
                Vec::from_iter(needles.find_overlapping_iter(text).map(|it| it.pattern()));
            met.sort_unstable();
            met.dedup();
            found.extend(met.into_iter().flat_map(|needle| &self.by_needle[needle]));
        }
        if !self.ranges.is_empty()
            && let Some(value) = datum.number()
        {
            add_around(&self.ranges, value, found);
        }
    }
}

fn note_reach(tree: &mut [Range]) -> f64 {
    let (below, [root, above @ ..]) = tree.split_at_mut(tree.len() / 2) else {
        return f64::NEG_INFINITY;
    };
    root.reach = root.high.max(note_reach(below)).max(note_reach(above));
    root.reach
}

fn add_around(tree: &[Range], value: f64, found: &mut Vec<usize>) {
    let (below, [root, above @ ..]) = tree.split_at(tree.len() / 2) else { return };
    if value <= root.reach {
        add_around(below, value, found);
        if root.low <= value {
            found.extend((value <= root.high).then_some(root.number));
            add_around(above, value, found);
        }
    }
}
