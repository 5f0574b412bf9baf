//! However the text is cut, the result is that of one thread reading it whole.

use fastrand::Rng;
use ifcref_spf::{Condition, Document, InstanceId, ParseOptions, Source, Tag};

use crate::{contents, file, random};

fn everything(source: &Source, chunk_size: usize) -> String {
    let document = Document::read(source, ParseOptions { chunk_size, ..ParseOptions::default() });
    let mut locator = document.locator();
    let places: Vec<_> = document
        .records()
        .map(|record| (locator.position(record.span()), record.condition()))
        .collect();
    let found: Vec<_> = document
        .records()
        .map(|record| document.find(record.id()).map(|handle| document.ordinal(handle)))
        .collect();
    format!(
        "{:?}",
        (
            contents(&document),
            places,
            found,
            document.faults(),
            document.deviations().collect::<Vec<_>>()
        )
    )
}

fn assert_same_in_tiny_chunks(source: &Source, seed: u64) {
    let whole = everything(source, usize::MAX);
    for chunk_size in [3, 17, 100] {
        assert_eq!(everything(source, chunk_size), whole, "seed {seed}, chunks of {chunk_size}");
    }
}

#[test]
fn sound_files_read_the_same_in_tiny_chunks() {
    for seed in 0..100 {
        let source = Source::from_bytes(random::sound_file(&mut Rng::with_seed(seed)));
        let document =
            Document::read(&source, ParseOptions { chunk_size: 17, ..ParseOptions::default() });
        assert_eq!((document.faults(), document.instance_count()), (&[][..], 40), "seed {seed}");
        assert!(document.blocks().len() > 5, "seed {seed} was hardly cut");
        assert_same_in_tiny_chunks(&source, seed);
    }
}

#[test]
fn damaged_files_read_the_same_in_tiny_chunks() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let file = random::sound_file(rng);
        assert_same_in_tiny_chunks(&Source::from_bytes(random::damaged(rng, file)), seed);
    }
}

#[test]
fn skimming_then_decoding_gives_what_a_full_read_does() {
    for seed in 0..100 {
        let source = Source::from_bytes(random::sound_file(&mut Rng::with_seed(seed)));
        let options = ParseOptions {
            tag: |keyword| Tag((keyword == b"A").into()),
            chunk_size: 200,
            ..ParseOptions::default()
        };
        let mut skimmed =
            Document::read(&source, ParseOptions { wanted: Some(&|tag| tag == Tag(1)), ..options });
        assert!(
            skimmed.records().any(|record| record.condition() == Condition::Skimmed),
            "seed {seed}"
        );
        skimmed.decode(
            skimmed
                .blocks()
                .flat_map(|number| skimmed.block(number))
                .map(|(handle, _)| handle)
                .collect(),
        );
        assert_eq!(contents(&skimmed), contents(&Document::read(&source, options)), "seed {seed}");
    }
}

#[test]
fn a_skimmed_file_finds_ids_and_repeats_in_any_order() {
    let rising: Vec<u64> = (1..60).map(|id| id * 3).chain([1 << 40]).collect();
    let orders = [
        rising.clone(),
        rising.iter().rev().copied().collect(),
        [&rising[..31], &rising[30..]].concat(),
    ];
    for (ids, chunk_size) in orders.iter().flat_map(|ids| [1, 50, 1000].map(|size| (ids, size))) {
        let source = Source::from_bytes(file(
            &ids.iter().map(|id| format!("#{id}=A(1);\n")).collect::<String>(),
        ));
        let document = Document::read(
            &source,
            ParseOptions { wanted: Some(&|_| false), chunk_size, ..ParseOptions::default() },
        );
        assert_eq!(document.faults().len(), ids.len() - rising.len());
        for id in (0..200).chain([1 << 40, 1 << 41]) {
            let place = document.find(InstanceId(id)).map(|handle| document.ordinal(handle));
            assert_eq!(place, ids.iter().position(|&own| own == id), "#{id}");
        }
    }
}
