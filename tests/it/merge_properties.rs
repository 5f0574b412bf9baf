//! What holds for every merge of seeded edits.

use std::collections::BTreeSet;

use fastrand::Rng;
use ifcref::{Conflict, Model, Preferences, Selection, Side, Source};

use crate::modeller::Modeller;

const SEEDS: u64 = 30;

/// `IFCREF_SEEDS` asks for more.
fn seeds() -> impl Iterator<Item = (u64, Rng)> {
    let count = std::env::var("IFCREF_SEEDS").map_or(SEEDS, |it| it.parse().unwrap());
    (0..count).map(|seed| (seed, Rng::with_seed(seed)))
}

pub(crate) fn merged(texts: [&str; 3], prefer: Option<Side>) -> (String, Vec<Conflict>) {
    let sources = texts.map(Source::from_bytes);
    let [base, ours, theirs] = sources.each_ref().map(Model::read);
    let (mut preferences, mut text) = (Preferences::default(), Vec::new());
    preferences.others = prefer;
    let base = Some(&base).filter(|_| !texts[0].is_empty());
    let merged = ifcref::merge(base, &ours, &theirs, &preferences).unwrap();
    merged.write_to(&mut text).unwrap();
    (String::from_utf8(text).unwrap(), merged.conflicts().to_vec())
}

/// One line for each thing that happened to an object.
pub(crate) fn changes(old: &str, new: &str) -> BTreeSet<String> {
    let sources = [old, new].map(Source::from_bytes);
    let diff = ifcref::diff(&Model::read(&sources[0]), &Model::read(&sources[1])).unwrap();
    let of_objects = diff.changes.iter().filter_map(|it| Some((it.global_id.as_ref()?, it)));
    let lines = of_objects.flat_map(|(global_id, it)| {
        let whole = it.details.is_empty().then(|| it.kind.as_str().to_owned());
        it.details
            .iter()
            .map(ToString::to_string)
            .chain(whole)
            .map(move |it| format!("{global_id} {it}"))
    });
    lines.collect()
}

/// All but the pavilion's own two. A dangling reference is one.
pub(crate) fn errors(text: &str) -> Vec<String> {
    const OWN: [&str; 2] = ["IfcPositiveLengthMeasure.WR1", "IfcDocumentReference.WR1"];
    let source = Source::from_bytes(text);
    let model = Model::read(&source);
    let report = ifcref::validate(&model, &Selection::default());
    let errors =
        report.findings().map(|it| it.0).filter(|it| it.severity() == ifcref::Severity::Error);
    errors
        .filter(|it| !OWN.contains(&&*it.code().to_string()))
        .map(|it| it.message().to_owned())
        .collect()
}

/// How many instances its styled items name.
fn styled(text: &str) -> usize {
    text.lines().filter(|it| it.contains("STYLEDITEM")).map(|it| it.matches('#').count()).sum()
}

fn edited(
    from: &Modeller,
    elements: &[String],
    most: usize,
    choices: u32,
    random: &mut Rng,
) -> Modeller {
    let mut modeller = from.clone();
    modeller.is_thrifty = random.bool();
    for _ in 0..random.usize(1..=most) {
        modeller.edit(random.choice(elements).unwrap(), random.u64(..), choices);
    }
    modeller
}

fn base(random: &mut Rng) -> Modeller {
    let pavilion = Modeller::new();
    Some(edited(&pavilion, &pavilion.elements(), 12, 1000, random))
        .filter(|it| it.elements().len() > 1)
        .unwrap_or(pavilion)
}

#[test]
fn edits_to_different_elements_are_all_in_the_result_and_nothing_else_is() {
    for (seed, mut random) in seeds() {
        let base = base(&mut random);
        let elements = base.elements();
        let halves = elements.split_at(elements.len() / 2);
        let mut reuses_ids = false;
        let sides = [halves.0, halves.1].map(|own| {
            let mut side = edited(&base, own, 6, 1000, &mut random);
            if random.u8(..4) == 0 {
                side.renumber(&mut random);
            }
            reuses_ids |= side.is_thrifty;
            side.text()
        });
        let (base, [one, other]) = (base.text(), &sides);
        let wanted = &changes(&base, one) | &changes(&base, other);
        for (ours, theirs) in [(one, other), (other, one)] {
            let (result, conflicts) = merged([&base, ours, theirs], None);
            assert_eq!((conflicts, errors(&result)), (vec![], vec![]), "seed {seed}");
            assert_eq!(changes(&base, &result), wanted, "seed {seed}");
            let [was, one, other, is] = [&base, ours, theirs, &result].map(|it| styled(it));
            assert_eq!(is + was, one + other, "seed {seed}");
            let is_untouched =
                |line: &&str| [ours, theirs].iter().all(|it| it.lines().any(|own| own == *line));
            let lost = base.lines().filter(is_untouched).find(|line| !result.contains(line));
            assert_eq!(lost.filter(|_| !reuses_ids), None, "seed {seed}");
        }
    }
}

#[test]
fn edits_to_the_same_elements_give_one_valid_model_in_either_order() {
    let mut disputed = 0;
    for (seed, mut random) in seeds() {
        let base = base(&mut random);
        let sides =
            [(); 2].map(|()| edited(&base, &base.elements()[..2], 4, 2, &mut random).text());
        let (base, [one, other]) = (base.text(), &sides);
        let (result, conflicts) = merged([&base, one, other], None);
        let (mirrored, of_mirror) = merged([&base, other, one], Some(Side::Theirs));
        assert_eq!((errors(&result), errors(&mirrored)), (vec![], vec![]), "seed {seed}");
        assert_eq!(changes(&result, &mirrored), BTreeSet::new(), "seed {seed}");
        assert_eq!(conflicts.len(), of_mirror.len(), "seed {seed}");
        assert!(conflicts.iter().all(|it| it.entity != "IfcProject"), "seed {seed}: {conflicts:?}");

        // Each element has what ours did to it, and without a conflict what theirs did too.
        let [got, ours, theirs] = [&result, one, other].map(|it| changes(&base, it));
        let is_left = |line: &&String| !got.contains(&format!("{} removed", &line[..22]));
        let is_disputed = |line: &&String| {
            conflicts.iter().any(|it| it.global_id.as_deref() == Some(&line[..22]))
        };
        let is_kept = |line: &String| {
            got.contains(line) || line.contains(" document ") || line.contains(" classification ")
        };
        assert_eq!(ours.iter().filter(is_left).find(|it| !is_kept(it)), None, "seed {seed}");
        assert_eq!(
            theirs.iter().filter(is_left).filter(|it| !is_disputed(it)).find(|it| !is_kept(it)),
            None,
            "seed {seed}"
        );
        assert_eq!(
            got.iter().find(|it| !ours.contains(*it) && !theirs.contains(*it)),
            None,
            "seed {seed}"
        );
        disputed += usize::from(!conflicts.is_empty());
    }
    assert!(disputed > 5);
}

#[test]
fn the_same_edits_on_both_sides_are_made_once_whatever_their_ids() {
    for (seed, mut random) in seeds() {
        let base = base(&mut random);
        let mut side = edited(&base, &base.elements(), 8, 1000, &mut random);
        let (base, ours) = (base.text(), side.text());
        assert_eq!(merged([&base, &ours, &ours], None), (ours.clone(), vec![]), "seed {seed}");
        side.renumber(&mut random);
        for base in [&*base, ""] {
            let (result, conflicts) = merged([base, &ours, &side.text()], None);
            assert_eq!(
                (changes(&ours, &result), conflicts),
                (BTreeSet::new(), vec![]),
                "seed {seed}"
            );
            assert_eq!(
                result.matches("=IFCREL").count(),
                ours.matches("=IFCREL").count(),
                "seed {seed}"
            );
        }
    }
}

/// After a merge, the records that theirs added have other ids than on its branch, which goes on with its own.
#[test]
fn a_branch_can_be_merged_again() {
    for (seed, mut random) in seeds() {
        let base = base(&mut random);
        let elements = base.elements();
        let halves = elements.split_at(elements.len() / 2);
        let [ours, first] =
            [halves.0, halves.1].map(|own| edited(&base, own, 6, 1000, &mut random));
        let own = Vec::from_iter(first.elements().into_iter().filter(|it| !halves.0.contains(it)));
        let second =
            if own.is_empty() { first.clone() } else { edited(&first, &own, 6, 1000, &mut random) };
        let [base, ours, first, second] = [base, ours, first, second].map(|it| it.text());
        let (once, _) = merged([&base, &ours, &first], None);
        let (twice, conflicts) = merged([&first, &once, &second], None);
        assert_eq!((conflicts, errors(&twice)), (vec![], vec![]), "seed {seed}");
        assert_eq!(
            changes(&merged([&base, &ours, &second], None).0, &twice),
            BTreeSet::new(),
            "seed {seed}"
        );
    }
}
