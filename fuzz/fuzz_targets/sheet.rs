//! Any bytes are read as a sheet or refused, and rows that are applied break no rule that the model kept.
#![no_main]

use std::{path::Path, sync::LazyLock};

use ifcref_change::{Sheet, Tally, apply};
use ifcref_check::{Request, Selection, check};
use ifcref_model::Model;
use ifcref_spf::Source;

static SOURCE: LazyLock<Source> =
    LazyLock::new(|| Source::from_bytes(include_str!("../../testdata/pavilion/pavilion.ifc")));
static PAVILION: LazyLock<Model> = LazyLock::new(|| Model::read(&SOURCE));

fn faults(model: &Model) -> usize {
    let select = ["syntax", "schema", "rules"].map(|it| it.parse().unwrap()).into();
    check(model, Request::new("", &Selection { select, ..Selection::default() })).findings.len()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(sheet) = Sheet::read(bytes, None) else { return };
    let mut tally = Tally::new(&sheet, &[Path::new("pavilion.ifc")]);
    let applied = apply(&PAVILION, &tally.rows_for(0), &[]).unwrap();
    tally.add(0, &applied);
    for line in [tally.bad_rows(), tally.notices(), applied.actions].concat() {
        assert!(!line.contains(ifcref_words::is_unsafe), "{line:?}");
    }
    if let Some(rewrite) = applied.rewrite.filter(|it| !it.is_empty()) {
        let source = Source::from_bytes(Vec::from_iter(rewrite.pieces().flatten().copied()));
        assert!(faults(&Model::read(&source)) <= faults(&PAVILION));
    }
});
