//! The quick reader of plain records gives what the full parser does.

use fastrand::Rng;
use ifcref_spf::{Document, ParseOptions, Source, Tag, Value};

use crate::file;

const TOKENS: [&str; 31] = [
    "#7",
    "#12345678",
    "#123456789",
    "#",
    "0",
    "-12",
    "1234567890123456789",
    "1.",
    "-0.25",
    "1.5E-07",
    "1.E400",
    "1e3",
    "-",
    "1.#INF",
    "$",
    "*",
    ".T.",
    ".F.",
    ".SOLID.",
    ".t.",
    "''",
    "'it''s'",
    r"'\X2\00FC\X0\'",
    r"'\X\FC'",
    "'ü'",
    "\"0F\"",
    "NAN(1)",
    "'a);\n#9=A('",
    "()",
    " 3",
    "",
];

fn values(rng: &mut Rng, depth: usize) -> String {
    let value = |rng: &mut Rng| match rng.u8(..if depth < 3 { 8 } else { 6 }) {
        6 => format!("({})", values(rng, depth + 1)),
        7 => format!(
            "{}({})",
            rng.choice(["B", "MEASURE", "MEASURES"]).unwrap(),
            values(rng, depth + 1)
        ),
        _ => rng.choice(TOKENS).unwrap().to_owned(),
    };
    (0..rng.usize(1..3)).map(|_| value(rng)).collect::<Vec<_>>().join(",")
}

fn describe(value: Value) -> String {
    let parts =
        value.members().into_iter().flatten().chain(value.typed().map(|(_, content)| content));
    let parts: Vec<_> = parts.map(describe).collect();
    format!(
        "{:?}",
        (
            value.span(),
            value.to_parameter(),
            value.typed().map(|(tag, _)| tag),
            value.size(),
            parts
        )
    )
}

fn everything(records: &str) -> String {
    let source = Source::from_bytes(file(records));
    let options =
        ParseOptions { tag: |keyword| Tag(keyword.len() as u16), ..ParseOptions::default() };
    let document = Document::read(&source, options);
    let records = document.records().map(|record| {
        let values: Vec<_> = record.values().map(describe).collect();
        (record.id(), record.start(), record.tag(), record.condition(), record.arity(), values)
    });
    format!(
        "{:#?}",
        (records.collect::<Vec<_>>(), document.faults(), document.deviations().collect::<Vec<_>>())
    )
}

#[test]
fn a_record_reads_the_same_after_a_comment_as_after_spaces() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let record = |_| {
            let (line_end, id) =
                (rng.choice(["\n", "\n", "\r\n", ""]).unwrap(), rng.u32(..) >> rng.u8(2..32));
            let keyword =
                rng.choice(["=A", "=AB", "= AB", "=MEASUREMENT_1", "=MEASUREMENTS", "=a"]).unwrap();
            let end = rng.choice([";", ";", ";", ";", " ;", "", ",$);"]).unwrap();
            format!("{line_end}#{id}{keyword}(GAP_0,{}){end}", values(rng, 0))
        };
        let records: String = (0..20).map(record).collect();
        // Only the full parser reads a record that holds a comment.
        let [quick, full] = ["    ", "/**/"].map(|gap| everything(&records.replace("GAP_", gap)));
        assert_eq!(quick, full, "seed {seed}");
    }
}
