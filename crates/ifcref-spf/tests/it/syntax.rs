//! The whole exchange structure, and the deviations that are tolerated.

use ifcref_spf::{Condition, Deviation, InstanceId, Parameter::*, Source};

use crate::{HEADER, contents, faults, file, read};

#[test]
fn every_kind_of_value() {
    let source = Source::from_bytes(file(
        "#18446744073709551615 = /* c */ A($,*,-12,+1.5E2,'a',.T.,\"1F\",#007,((1),()),M(N(2.)));",
    ));
    let document = read(&source);
    let typed = |name: &str, content| Typed(name.to_owned(), Box::new(content));
    let expected = [
        Unset,
        Derived,
        Integer(-12),
        Real(150.),
        "a".into(),
        true.into(),
        Binary("1F".to_owned()),
        Reference(7),
        List(vec![List(vec![Integer(1)]), List(vec![])]),
        typed("M", typed("N", Real(2.))),
    ];
    assert_eq!(contents(&document), [(u64::MAX, "A".to_owned(), expected.map(Some).to_vec())]);
    assert_eq!((faults(&document), document.deviations().count()), (vec![], 0));
}

#[test]
fn complex_instances_have_a_value_for_each_part() {
    let source =
        Source::from_bytes(file("#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));"));
    let document = read(&source);
    let record = document.records().next().unwrap();
    assert_eq!(record.condition(), Condition::Complex);
    assert_eq!(
        record.values().filter_map(|part| part.keyword()).collect::<Vec<_>>(),
        ["LENGTH_UNIT", "NAMED_UNIT", "SI_UNIT"]
    );
}

#[test]
fn edition_3_sections_are_read_past() {
    let source = Source::from_bytes(format!(
        "{HEADER}ANCHOR;\n<it's>=#1;\nENDSEC;\nREFERENCE;\n#9=<other.stp#a;b>;\n@2=<x>;\nENDSEC;\n\
         DATA('one',('TOY'));\n#1=A(#9,@2);\nENDSEC;\nDATA;\n#2=A(#1);\nENDSEC;\nEND-ISO-10303-21;\nSIGNATURE\nMIIG/+a=\nENDSEC;\n"
    ));
    let document = read(&source);
    assert_eq!(faults(&document), []);
    assert_eq!(
        document.skipped_sections().map(|(name, _)| name).collect::<Vec<_>>(),
        ["ANCHOR", "REFERENCE", "SIGNATURE"]
    );
    assert!([1, 2, 9].iter().all(|&id| document.find(InstanceId(id)).is_some()));
    assert_eq!(document.instance_count(), 2);
}

#[test]
fn deviations_are_counted_by_kind() {
    let source =
        Source::from_bytes(file("#1=a(1E-05,.5,-2.e3,.t.);;\n#2=A('ä','ö');") + "\0\0\x1A");
    let document = read(&source);
    let counts: Vec<_> =
        document.deviations().map(|(deviation, tally)| (deviation, tally.count)).collect();
    assert_eq!(
        counts,
        [
            (Deviation::RawUnicode, 2),
            (Deviation::LowerCase, 2),
            (Deviation::LooseReal, 3),
            (Deviation::ExtraSemicolon, 1),
            (Deviation::Padding, 1)
        ]
    );
    assert_eq!(
        contents(&document)[0].2,
        [Real(1e-5), Real(0.5), Real(-2000.), true.into()].map(Some)
    );
    assert_eq!(faults(&document), []);
}

#[test]
fn very_long_values_read_the_same_each_time() {
    let (zeros, rows) = ("0".repeat(2000), "(1),".repeat(2000));
    let raw_values = [
        format!("#{zeros}5000000000"),
        format!("-{zeros}9223372036854775808"),
        format!("{zeros}2.5"),
        format!("({rows}')')"),
    ];
    let head = format!("#1=/*{zeros}*/A");
    let source = Source::from_bytes(file(&format!("{head}({});", raw_values.join(","))));
    let document = read(&source);
    let record = document.record(document.instance_at(HEADER.len() + 1000).unwrap());
    let values = Vec::from_iter(record.values());
    for _ in 0..2 {
        assert_eq!(
            (&document.text()[record.head().range()], record.keyword()),
            (head.as_bytes(), "A")
        );
        assert!(
            values
                .iter()
                .map(|value| value.raw_text())
                .eq(raw_values.iter().map(|it| it.as_bytes()))
        );
        assert_eq!(values[0].reference(), Some(InstanceId(5_000_000_000)));
        assert_eq!(values[1].integer(), Some(i64::MIN));
        assert_eq!(values[2].number(), Some(2.5));
        assert_eq!(values[3].size(), Some(2001));
    }
}
