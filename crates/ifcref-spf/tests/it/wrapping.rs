//! Line breaks and print directives mean nothing, wherever they stand.

use fastrand::Rng;
use ifcref_spf::{Document, Edits, FaultKind, Parameter, ParseOptions, Rewrite, Signature, Source};

use crate::{contents, faults, file, random, read};

pub(crate) fn wrapped(text: &[u8], column: usize, line_end: &str) -> Vec<u8> {
    let flat: Vec<u8> = text.iter().copied().filter(|byte| !b"\r\n".contains(byte)).collect();
    flat.chunks(column).collect::<Vec<_>>().join(line_end.as_bytes())
}

fn formatted(document: &Document) -> Source {
    let rewrite = Rewrite::formatted(document, &Edits::default(), Signature::Keep).unwrap();
    Source::from_bytes(rewrite.pieces().flatten().copied().collect::<Vec<_>>())
}

#[test]
fn a_file_reads_the_same_at_any_width() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let text = random::sound_file(rng);
        let (column, line_end) = (rng.usize(1..=80), rng.choice(["\n", "\r\n"]).unwrap());

        let (plain, source) = (
            Source::from_bytes(text.as_str()),
            Source::from_bytes(wrapped(text.as_bytes(), column, line_end)),
        );
        let (expected, document) = (
            read(&plain),
            Document::read(&source, ParseOptions { chunk_size: 50, ..ParseOptions::default() }),
        );
        let shown = |fault: &ifcref_spf::Fault| {
            String::from_utf8_lossy(
                &document.text()[fault.span.start.saturating_sub(20)..fault.span.end],
            )
        };
        assert_eq!(document.faults().first().map(shown), None, "seed {seed}");
        assert_eq!(contents(&document), contents(&expected), "seed {seed}");
        let deviations = |document: &Document| {
            document
                .deviations()
                .map(|(deviation, tally)| (deviation, tally.count))
                .collect::<Vec<_>>()
        };
        assert_eq!(deviations(&document), deviations(&expected), "seed {seed}");
        assert_eq!(contents(&read(&formatted(&document))), contents(&expected), "seed {seed}");

        let mut skimmed = Document::read(
            &source,
            ParseOptions { wanted: Some(&|_| false), ..ParseOptions::default() },
        );
        skimmed.decode(
            skimmed
                .blocks()
                .flat_map(|number| skimmed.block(number))
                .map(|(handle, _)| handle)
                .collect(),
        );
        assert_eq!(
            (faults(&skimmed), contents(&skimmed)),
            (vec![], contents(&expected)),
            "seed {seed}"
        );
    }
}

#[test]
fn spans_lie_in_the_file_as_it_is() {
    let source = Source::from_bytes(file("#1\n2=BE\nAM(1.2\n5,.A\r\nB.,#1\n2);"));
    let document = read(&source);
    let record = document.records().next().unwrap();
    let texts: Vec<_> =
        record.values().map(|value| &document.text()[value.span().range()]).collect();
    assert_eq!(texts, [&b"1.2\n5"[..], b".A\r\nB.", b"#1\n2"]);
    assert_eq!((record.id().0, record.keyword()), (12, "BEAM"));
}

#[test]
fn damage_in_a_wrapped_file_spares_the_other_records() {
    let text =
        file("#10=DOCUMENTREFERENCE('a');#11=DOCUMENTREFERENCE(1,,2));#12=DOCUMENTREFERENCE('b');");
    for column in 13..60 {
        let source = Source::from_bytes(wrapped(text.as_bytes(), column, "\n"));
        let document = read(&source);
        assert_eq!((document.faults().len(), document.instance_count()), (1, 3), "column {column}");
    }
}

#[test]
fn a_keyword_on_a_line_of_its_own_is_not_joined_to_damage() {
    let source = Source::from_bytes(file("#1=A(1);").replacen("ENDSEC;", "ENDSEC", 1));
    assert_eq!(faults(&read(&source)), [(FaultKind::MissingSemicolon, 4)]);
}

#[test]
fn words_that_make_no_one_token_lack_a_comma() {
    for record in ["#2=B(1.2\n3.4);", "#2=B(.T.\n.F.);", "#2=B(#1\n#3);"] {
        assert_eq!(
            faults(&read(&Source::from_bytes(file(record)))),
            [(FaultKind::MissingComma, 7)]
        );
    }
}

#[test]
fn a_banner_of_stars_does_not_end_its_comment() {
    let source =
        Source::from_bytes(file("/*****\n/* a note\n*****/\n#1=A(1);/* b *\n/#2=A(2);/* c */"));
    assert_eq!((faults(&read(&source)), read(&source).instance_count()), (vec![], 2));
}

#[test]
fn print_directives_are_space() {
    let source = Source::from_bytes(file(r#"\F\#1\N\=\N\A\N\(\N\'a\S\''\N\,"0F\N\F"\F\)\N\;\N\"#));
    let document = read(&source);
    assert_eq!((faults(&document), document.deviations().count()), (vec![], 0));
    assert_eq!(
        contents(&document)[0].2,
        [Some("a§".into()), Some(Parameter::Binary("0FF".to_owned()))]
    );
}

#[test]
fn edition_3_allows_raw_unicode_and_constants() {
    for (level, is_legal) in [("2;1", false), ("3;1", false), ("4;1", true), ("4;3", true)] {
        let text = file("#1=A('Tür',@PI);#2=(A(#ORIGIN)B(2));")
            .replace("HEADER;", &format!("HEADER;FILE_DESCRIPTION((''),'{level}');"));
        let source = Source::from_bytes(text);
        let document = read(&source);
        assert_eq!(
            (document.faults().len(), document.deviations().count()),
            if is_legal { (0, 0) } else { (2, 1) },
            "{level}"
        );
        assert_eq!(document.records().last().unwrap().parameters().count(), 2);
        if is_legal {
            assert!(
                str::from_utf8(formatted(&document).text()).unwrap().contains("#1=A('Tür',@PI);")
            );
        }
    }
}
