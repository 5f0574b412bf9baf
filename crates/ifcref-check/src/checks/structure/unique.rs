//! The standard's UNIQUE rules.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::{HashMap, quality::FixedState};
use ifcref_model::{Instance, Model, Normalized};
use ifcref_schema::{Name, UniqueRule, a};
use ifcref_spf::Handle;
use ifcref_words::{FOUND, OTHER, Sentence};
use rayon::prelude::*;

use crate::{Code, Draft, words};

/// A hash of the values that one instance must not share.
#[derive(Clone, Copy)]
pub(super) struct Key {
    hash: u64,
    holder: Handle,
    owner: Name,
    /// The rule's place among its owner's.
    rule: u8,
}

fn identities<'m>(
    it: Instance<'m>,
    rule: &UniqueRule,
) -> impl Iterator<Item = Option<Normalized<'m>>> {
    rule.attributes
        .iter()
        .map(move |&attribute| Normalized::comparable(it.get(attribute).written()?))
}

fn declared(model: &Model, owner: Name, rule: u8) -> Option<&'static UniqueRule> {
    model.schema().entity(owner)?.unique_rules.get(usize::from(rule))
}

/// Adds an instance's key for each of the `rules` whose attributes it has.
#[inline(never)]
pub(super) fn add_keys(it: Instance, rules: &[(Name, u8)], keys: &mut Vec<Key>) {
    keys.extend(rules.iter().filter_map(|&rule| Key::new(it, rule)));
}

impl Key {
    #[inline]
    fn new(it: Instance, (owner, rule): (Name, u8)) -> Option<Self> {
        let mut hasher = FixedState::default().build_hasher();
        for identity in identities(it, declared(it.model(), owner, rule)?) {
            identity?.hash(&mut hasher);
        }
        Some(Self { hash: hasher.finish(), holder: it.handle(), owner, rule })
    }
}

/// A finding for each instance that has the values of an earlier one.
pub(super) fn repeats<'m>(
    model: &'m Model<'m>,
    mut keys: Vec<Key>,
) -> impl Iterator<Item = Draft<'m>> {
    keys.par_sort_unstable_by_key(|key| (key.hash, key.holder));
    let mut pairs = Vec::new();
    for alike in keys.chunk_by(|one, next| one.hash == next.hash).filter(|alike| alike.len() > 1) {
        let mut firsts = HashMap::default();
        for key in alike {
            let Some(rule) = declared(model, key.owner, key.rule) else { continue };
            let values: Vec<_> = identities(model.at(key.holder), rule).collect();
            let first = *firsts.entry((key.owner, key.rule, values)).or_insert(key.holder);
            pairs.extend((first != key.holder).then_some((key.holder, first, key.owner, rule)));
        }
    }
    pairs.sort_by_key(|(holder, ..)| *holder);
    pairs.into_iter().filter_map(move |(holder, first, owner, rule)| {
        repeat(model.at(holder), model.at(first), owner, rule)
    })
}

fn repeat<'m>(
    it: Instance<'m>,
    first: Instance<'m>,
    owner: Name,
    rule: &UniqueRule,
) -> Option<Draft<'m>> {
    if [it, first].iter().all(|side| it.model().document().is_in_conflict(side.record().start())) {
        return None;
    }
    let attribute = rule.attributes[0];
    let shown = |&attribute: &_| words::shown(it.get(attribute));
    let others = rule.attributes[1..].iter().map(|other| format!("{other} {}", shown(other)));
    let values = words::joined([format!("{attribute} {FOUND}")].into_iter().chain(others), "and");
    let predicate = Sentence::new(format!("has the same {values} as {OTHER}"))
        .found(shown(&attribute))
        .other(words::mention(first));
    let help = match attribute {
        a::GlobalId => {
            "give one of them a new GlobalId; copying elements between files often repeats it"
                .to_owned()
        }
        _ => format!("merge the two, or give one another {attribute}"),
    };
    let finding = Draft::about(Code::of_unique_rule(owner, rule.label), it, predicate, help)
        .at(it.get(attribute).written()?);
    Some(finding.see(first.get(attribute).written()?.span(), "first used here"))
}
