//! Each structural fault gives one finding, at its value.

use ifcref::{Model, Selection, Source};

use crate::support::{model, model_in};

/// Each finding's code, and the text that it points at.
fn findings(text: &str) -> Vec<(String, &str)> {
    let source = Source::from_bytes(text);
    let model = Model::read(&source);
    let report = ifcref::validate(&model, &Selection::default());
    report
        .findings()
        .map(|(finding, at)| (finding.code().to_string(), &text[at.start..at.end]))
        .collect()
}

const POINT: &str = "#9=IFCCARTESIANPOINT((0.,0.));";

#[test]
fn one_fault_one_finding() {
    let long_label = format!("'{}'", "a".repeat(256));
    let long_name = format!("#1=IFCMATERIAL({long_label},$,$);");
    for (records, code, at) in [
        ("#1=IFCWAL();\n#2=IFCPOLYLINE((#1,#9));", "schema/unknown-entity", "#1=IFCWAL"),
        ("#1=IFCCURVE();", "schema/abstract-entity", "#1=IFCCURVE"),
        ("#1=(IFCCIRCLE(1.)IFCMATERIAL('a',$,$));", "schema/complex-instance", "#1"),
        ("#1=IFCMATERIAL('Oak');", "schema/attribute-count", "#1=IFCMATERIAL"),
        ("#1=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,0,5,0,25);", "syntax/decimal-comma", "0,5"),
        ("#1=IFCCARTESIANPOINT((1,5,2,25));", "syntax/decimal-comma", "1,5"),
        ("#1=IFCCARTESIANPOINT((1,2.));", "syntax/integer-for-real", "1"),
        ("#1=IFCMATERIAL($,'a','b');", "schema/missing-value", "$"),
        ("#1=IFCPOLYLINE((#9,$));", "schema/missing-value", "$"),
        ("#1=IFCSIUNIT($,.LENGTHUNIT.,.MILLI.,.METRE.);", "schema/derived", "$"),
        ("#1=IFCMATERIAL('Oak',*,$);", "schema/derived", "*"),
        ("#1=IFCMATERIAL(12,$,$);", "schema/wrong-type", "12"),
        ("#1=IFCMATERIAL(IFCLABEL('Oak'),$,$);", "schema/wrong-type", "IFCLABEL('Oak')"),
        ("#1=IFCPROPERTYSINGLEVALUE('a',$,'bare',$);", "schema/wrong-type", "'bare'"),
        ("#1=IFCPROPERTYSINGLEVALUE('a',$,IFCINTEGER(1.5),$);", "schema/wrong-type", "1.5"),
        ("#1=IFCARBITRARYOPENPROFILEDEF(.CURVE.,$,#9);", "schema/wrong-type", "#9"),
        ("#1=IFCSIUNIT(*,.LENGTHUNIT.,$,.METER.);", "schema/enumeration", ".METER."),
        ("#1=IFCPROPERTYSINGLEVALUE('a',$,IFCBOOLEAN(.U.),$);", "schema/enumeration", ".U."),
        (&long_name, "schema/width", &long_label),
        ("#1=IFCCARTESIANPOINT(());", "schema/aggregate-size", "()"),
        ("#1=IFCGEOMETRICSET((#9,#09));", "schema/duplicate-member", "#09"),
        (
            r"#1=IFCPROPERTYENUMERATION('e',(IFCLABEL('A'),IFCLABEL('\X\41')),$);",
            "schema/duplicate-member",
            r"IFCLABEL('\X\41')",
        ),
        ("#1=IFCPOLYLINE((#9,#8));", "schema/missing-instance", "#8"),
        ("#1=IFCMATERIALLAYER($,1.,$,$,$,$,$);", "schema/inverse-count", "#1=IFCMATERIALLAYER"),
        (
            "#1=IFCGROUP('4000000000000000000000',$,$,$,$);",
            "schema/global-id",
            "'4000000000000000000000'",
        ),
        ("#1=IFCGROUP('short',$,$,$,$);", "schema/global-id", "'short'"),
    ] {
        assert_eq!(
            findings(&model(&format!("{POINT}\n{records}"))),
            [(code.to_owned(), at)],
            "{records}"
        );
    }
}

#[test]
fn what_is_right_has_no_finding() {
    let escaped = format!(r"#1=IFCMATERIAL('\X2\{}\X0\',$,$);", "00FC".repeat(255));
    for records in [
        &escaped,
        "#1=(IFCNAMEDUNIT(*,.LENGTHUNIT.)IFCSIUNIT(.MILLI.,.METRE.));",
        "#1=IFCPOLYLINE((#9,#9));",
    ] {
        assert_eq!(findings(&model(&format!("{records}\n{POINT}"))), [], "{records}");
    }
}

#[test]
fn a_complex_instance_of_one_lineage_is_checked_as_its_entity() {
    let text = model("#1=(IFCSIUNIT($,.GRAM.)IFCNAMEDUNIT(*,.LENGTHUNIT.));");
    assert_eq!(findings(&text), [("IfcNamedUnit.WR1".to_owned(), ".GRAM.")]);
}

#[test]
fn unique_rules_report_each_later_instance() {
    let group = |id| format!("#{id}=IFCGROUP('0000000000000000000001',$,$,$,$);\n");
    assert_eq!(
        findings(&model(&[1, 2, 3].map(group).concat())),
        vec![("IfcRoot.UR1".to_owned(), "'0000000000000000000001'"); 2]
    );
    let applications = "#1=IFCORGANIZATION($,'O',$,$,$);\n#2=IFCAPPLICATION(#1,'1','App','a');\n#3=IFCAPPLICATION(#1,'2','App','b');\n#4=IFCAPPLICATION(#1,'2','App','c');";
    assert_eq!(findings(&model(applications)), [("IfcApplication.UR2".to_owned(), "'App'")]);
}

#[test]
fn a_damaged_referrer_excuses_only_what_it_names() {
    let layers = "#1=IFCMATERIALLAYER($,1.,$);\n#2=IFCMATERIALLAYER($,1.,$);\n#3=IFCMATERIALLAYERSET((#1,'Wall);";
    let text = model_in("IFC2X3", layers);
    let found = findings(&text);
    assert_eq!(
        found.iter().map(|(code, _)| code).collect::<Vec<_>>(),
        ["schema/inverse-count", "syntax/unclosed-string"]
    );
    assert_eq!(found[0].1, "#2=IFCMATERIALLAYER");
}

#[test]
fn header_faults() {
    let plain = model("");
    for (from, to, code) in [
        ("FILE_DESCRIPTION((''),'2;1');\n", "", "header/missing-entity"),
        ("ENDSEC;\nDATA", "FILE_INFO('a');\nENDSEC;\nDATA", "header/unexpected-entity"),
        ("'2;1')", "'2;1','more')", "header/bad-field"),
        ("(''),(''),", "($),$,", "header/bad-field"),
    ] {
        assert_eq!(
            findings(&plain.replacen(from, to, 1))
                .into_iter()
                .map(|(code, _)| code)
                .collect::<Vec<_>>(),
            [code],
            "{to}"
        );
    }
}
