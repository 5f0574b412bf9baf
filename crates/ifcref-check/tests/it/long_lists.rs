//! A bad list takes few findings and few edits, however long it is.

use ifcref_check::{Fix, Report, Request, Selection, check};
use ifcref_model::Model;
use ifcref_spf::Source;

fn checked(data: &str) -> (String, Report) {
    let text = format!(
        "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;"
    );
    let select = ["schema", "syntax/integer-for-real"].map(|it| it.parse().unwrap()).into();
    let (source, selection) =
        (Source::from_bytes(text.clone()), Selection { select, ..Default::default() });
    (text, check(&Model::read(&source), Request::new("", &selection)))
}

#[test]
fn past_a_thousand_different_faults_the_rest_make_one_finding() {
    let ids = Vec::from_iter((2..3002).map(|id| format!("#{id}"))).join(",");
    let (_, report) = checked(&format!("#1=IFCPOLYLINE(({ids},#2));"));
    let repeats = Vec::from_iter(report.findings.iter().map(|it| it.repeats().len()));
    assert_eq!(repeats, [vec![1], vec![0; 999], vec![1999]].concat());
}

#[test]
fn integers_for_reals_share_an_edit_unless_something_else_lies_between() {
    let cases: [(&str, &[&str]); 3] = [
        ("IFCCARTESIANPOINTLIST2D(((1,2.5),\n(-3.,-4)))", &["1.,2.5),\n(-3.,-4."]),
        ("IFCCARTESIANPOINTLIST2D(((1,2e5),(3,/**/4)))", &["1.", "3.", "4."]),
        ("IFCSTRUCTURALLOADCONFIGURATION($,$,((1),(2)))", &["1.),(2."]),
    ];
    for (record, wanted) in cases {
        let (text, report) = checked(&format!("#1={record};"));
        let fix = report.findings.iter().find_map(|it| it.fix());
        let Some((_, Fix::Replace(edits))) = fix else { panic!("{record} has no fix") };
        assert_eq!(Vec::from_iter(edits.iter().map(|(_, new)| new)), wanted);
        for (span, new) in edits {
            assert_eq!(text[span.range()].replace('.', ""), new.replace('.', ""));
        }
    }
}

#[test]
fn the_halves_of_a_number_with_a_decimal_comma_are_no_integers() {
    let (_, report) = checked("#1=IFCCARTESIANPOINTLIST2D(((1,2),(3,5,4.),(6,7)));");
    let messages = Vec::from_iter(report.findings.iter().map(|it| it.message()));
    assert_eq!(messages, ["reals are written as integers, without a decimal point (4 numbers)"]);
}
