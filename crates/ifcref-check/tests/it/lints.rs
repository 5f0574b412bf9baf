//! Each reference lint, and what comes close to it.

use ifcref_check::{Selection, catalogue};
use ifcref_schema::Release::{self, Ifc2x3, Ifc4};

use crate::sketch::flagged;

#[track_caller]
fn assert_flags(release: Release, code: &str, cases: &[(&[u64], &str)]) {
    for (ids, sketch) in cases {
        let sketch = sketch.replace("Class(", "IfcClassificationReference(");
        assert_eq!(flagged(release, code, &sketch), *ids, "{sketch}");
    }
}

#[test]
fn blank() {
    let cases: &[(&[u64], &str)] = &[
        (&[1], "IfcLibraryReference('')"),
        (&[1], "IfcLibraryReference($, ' ', '')"),
        (&[], "IfcLibraryReference('', '', 'A')"),
        (&[], "IfcLibraryReference('', ?)"),
        // That is IfcExternalReference.WR1.
        (&[], "IfcLibraryReference()"),
    ];
    Release::ALL.iter().for_each(|&release| assert_flags(release, "ref/blank", cases));
}

#[test]
fn cycle_in_a_classification() {
    let cases: &[(&[u64], &str)] = &[
        (&[1], "Class(ReferencedSource=#1)"),
        (
            &[2],
            "Class(ReferencedSource=#3); Class(ReferencedSource=#3); Class(ReferencedSource=#2)",
        ),
        (&[], "Class(ReferencedSource=#2); Class(ReferencedSource=IfcClassification())"),
    ];
    assert_flags(Ifc4, "ref/cycle", cases);
}

#[test]
fn cycle_among_documents() {
    let cases: [(&[u64], &[_]); 3] =
        [(&[4], &[(1, 1)]), (&[6], &[(1, 2), (2, 3), (3, 1)]), (&[], &[(1, 2), (1, 3), (2, 3)])];
    for (ids, pointers) in cases {
        let pointers = pointers.iter().map(|(from, to)| {
            let values = format!("RelatingDocument=#{from}, RelatedDocuments=(#{to})");
            format!("IfcDocumentInformationRelationship({values});")
        });
        let sketch = "IfcDocumentInformation();".repeat(3) + &pointers.collect::<String>();
        Release::ALL.iter().for_each(|&it| assert_flags(it, "ref/cycle", &[(ids, &sketch)]));
    }
}

#[test]
fn no_source() {
    let cases: &[(&[u64], &str)] = &[
        (&[1], "Class($, 'A')"),
        (&[], "Class($, 'A', ReferencedSource=IfcClassification())"),
        (&[], "Class($, 'A', ReferencedSource=#999)"),
        (&[], "IfcLibraryReference($, 'A')"),
    ];
    Release::ALL.iter().for_each(|&release| assert_flags(release, "ref/no-source", cases));
}

#[test]
fn bsdd_mismatch() {
    let cases = [
        (true, "uri/org/dict/1.0/class/A", "'B'", "$"),
        (true, "uri/org/dict/1.0/class/A", "'A'", "'2.0'"),
        (true, "uri/org/dict/1.0/class/A/?lang=de", "'B'", "$"),
        (false, "uri/org/dict/1.0/class/A", "'a'", "'1.0'"),
        (false, "uri/org/dict/1.0/class/A%20B#top", "'A B'", "''"),
        (false, "uri/org/dict/latest/class/A", "$", "'2.0'"),
        (false, "uri/org/dict/1.0/prop/A", "'B'", "'2.0'"),
        (false, "org/dict/1.0/class/A", "'B'", "'2.0'"),
    ];
    for (differs, path, key, edition) in cases {
        let system = format!("IfcClassification(Edition={edition})");
        let sketch = format!("Class('https://example.org/{path}', {key}, $, {system})");
        assert_flags(Ifc4, "ref/bsdd-mismatch", &[(if differs { &[1] } else { &[] }, &sketch)]);
    }
}

#[test]
fn validity() {
    let cases = [
        (Ifc4, true, "'2024-03-01'", "'2024-02-29'"),
        (Ifc4, false, "'2024-03-01'", "'2024-03-01'"),
        (Ifc4, false, "'2024-03-01'", "$"),
        (Ifc4, false, "'March'", "'February'"),
        (Ifc2x3, true, "IfcCalendarDate(1,10,2024)", "IfcCalendarDate(30,9,2024)"),
        (Ifc2x3, false, "IfcCalendarDate(30,9,2024)", "IfcCalendarDate(1,10,2024)"),
    ];
    for (release, is_reversed, from, until) in cases {
        let sketch = format!("IfcDocumentInformation(ValidFrom={from}, ValidUntil={until})");
        assert_flags(release, "ref/validity", &[(if is_reversed { &[1] } else { &[] }, &sketch)]);
    }
}

#[test]
fn unused() {
    let part = "IfcDocumentReference(ReferencedDocument=#2); IfcDocumentInformation()";
    let cases: &[(&[u64], &str)] = &[
        (&[1], part),
        (&[], &format!("{part}; IfcRelAssociatesDocument(RelatingDocument=#1)")),
        (&[], &format!("{part}; IfcRelAssociatesDocument(RelatingDocument=#2)")),
        (&[], "Class(); IfcExternalReferenceRelationship(RelatingReference=#1)"),
        (&[2], "Class(); Class(ReferencedSource=#1)"),
    ];
    assert_flags(Ifc4, "ref/unused", cases);
}

#[test]
fn duplicate() {
    let cases: &[(&[u64], &str)] = &[
        (&[2], "IfcDocumentReference('a.pdf', 'A'); IfcDocumentReference('a.pdf', 'B')"),
        (&[2], "Class('a.html', 'A'); Class('a.html', 'A')"),
        (&[2], "Class($, 'A', $, #3); Class($, 'A', $, #3); IfcClassification()"),
        (&[], "IfcDocumentReference('a.pdf'); IfcLibraryReference('a.pdf')"),
        (&[], "IfcDocumentReference(''); IfcDocumentReference('')"),
        (&[], "Class('a.html', 'A'); Class('a.html', 'B')"),
        (&[], "Class($, 'A', $, IfcClassification()); Class($, 'A', $, IfcClassification())"),
        (&[], "IfcLibraryReference($, 'OTHER'); IfcLibraryReference($, 'OTHER')"),
        (&[], "IfcLibraryReference('a', Language='en'); IfcLibraryReference('a', Language='de')"),
    ];
    assert_flags(Ifc4, "ref/duplicate", cases);
}

#[test]
fn only_expired_unused_and_duplicate_are_off_by_default() {
    let codes = catalogue().into_iter().map(|explanation| explanation.code);
    let off = codes.filter(|&code| {
        !code.is_bsi() && !code.is_ids() && !Selection::default().reports_all(code)
    });
    assert_eq!(
        off.map(|code| code.to_string()).collect::<Vec<_>>(),
        ["ref/expired", "ref/unused", "ref/duplicate"]
    );
}
