//! No change to a valid model makes the library panic, and none that loses its end passes.

use ifcref::{Model, ReadOptions, Selection, Source};

const SAMPLE: &str = include_str!("../../testdata/pavilion/pavilion.ifc");

fn valid_model() -> Vec<u8> {
    SAMPLE
        .replace("#65,$,#8,0.)", "#65,$,#8,0.3)")
        .replace("'3.2','Fire report'", "'3.2',$")
        .into_bytes()
}

/// The codes of its findings, after using every part of the reference view.
fn exercise(bytes: &[u8]) -> Vec<String> {
    let source = Source::from_bytes(bytes);
    let mut options = ReadOptions::default();
    options.references_only = true;
    for reference in Model::read_with(&source, options).references() {
        std::hint::black_box((
            reference.attachments(),
            reference.users(),
            reference.ancestry(),
            reference.document().map(|it| it.owner()),
        ));
    }
    let model = Model::read(&source);
    let report = ifcref::validate(&model, &Selection::default());
    let code = |(finding, at): (&ifcref::Finding, ifcref::Position)| {
        assert!(at.start <= at.end && at.end <= bytes.len(), "{at:?}");
        assert!(!finding.message().contains(char::is_control), "{}", finding.message());
        finding.code().to_string()
    };
    report.findings().map(code).collect()
}

#[test]
fn a_truncation_is_one_error_and_nothing_else() {
    let model = valid_model();
    assert_eq!(exercise(&model), [""; 0]);
    let (mut rng, end) = (fastrand::Rng::with_seed(1), model.trim_ascii_end().len());
    for length in (0..300).map(|_| rng.usize(13..end)).chain(end - 30..end) {
        assert_eq!(exercise(&model[..length]), ["syntax/truncated"], "cut at {length}");
    }
}

#[test]
fn changed_bytes_give_findings_or_a_result() {
    let mut faulty = 0;
    for seed in 0..500 {
        let (mut rng, mut model) = (fastrand::Rng::with_seed(seed), valid_model());
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..model.len());
            model[at] = if rng.bool() {
                rng.u8(..)
            } else {
                rng.choice(*b"'(),;#=$*./\\0123456789").unwrap()
            };
        }
        faulty += usize::from(!exercise(&model).is_empty());
    }
    assert!(faulty > 400, "only {faulty} changes were noticed");
}
