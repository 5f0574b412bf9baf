//! One fault gives one finding, and the rest is still read.

use ifcref_spf::{Document, FaultKind::*, Parameter, ParseOptions, Source};

use crate::{HEADER, contents, faults, file, read};

#[test]
fn each_kind_of_damage_is_named_and_spares_its_neighbours() {
    let too_deep = format!("#2=B({}{});", "(".repeat(100), ")".repeat(100));
    for (damaged, kind) in [
        ("#2=B(1.#INF,-1.#IND,1.#QNAN);", NotANumber),
        ("#2=B((0.,-nan(ind),0.));", NotANumber),
        ("#2=B(nan(ind));", NotANumber),
        ("#2=B(M(-inf),1.);", NotANumber),
        ("#2=B(NaN.0,Infinity);", NotANumber),
        ("#2=B(1.E999);", NumberTooLarge),
        ("#2=B(9223372036854775808);", NumberTooLarge),
        ("#2=B(M(12,5));", DecimalComma),
        ("#2=B(M());", TypedValueCount),
        ("#2=B(1.2.3,$);", BadValue),
        ("#2=B(“Oak”,$);", BadValue),
        ("#2=B(.NOT DEFINED.);", BadValue),
        ("#2=B(1,,2);", EmptyValue),
        ("#2=B(1,);", EmptyValue),
        ("#2=B(#1 #3);", MissingComma),
        ("#2=B(@PI,#E);", Constant),
        ("#2=B('Oak,$,$);", UnclosedString),
        ("#2=B('Oak,$,'Ash');", StrayApostrophe),
        ("#2=B('it's',$);", StrayApostrophe),
        ("#2=B(Oak',$);", StrayApostrophe),
        (r"#2=B('\X2\00F\X0\');", BadEscape),
        ("#2=B((1,2);", UnclosedList),
        ("#2=B(1));", TextAfterRecord),
        ("#2=B(1,", UnfinishedRecord),
        ("#2=B(1,2", UnfinishedRecord),
        ("#2=B(1)", MissingSemicolon),
        ("#2 B(1);", BadRecordStart),
        ("#2=;", BadRecordStart),
        ("#2=B(#18446744073709551616);", BadId),
        ("#2=B(@1);", UndefinedValueName),
        ("#2=B(1);/* open", UnclosedComment),
        ("#2=B(1);// a remark, that's all", StrayText),
        (&too_deep, TooDeep),
    ] {
        let source =
            Source::from_bytes(file(&format!("#1=A('before');\n{damaged}\n#3=A('after');")));
        let document = read(&source);
        assert_eq!(faults(&document), [(kind, 7)], "{damaged}");
        let records = contents(&document);
        assert_eq!(records.iter().map(|(id, ..)| *id).collect::<Vec<_>>(), [1, 2, 3], "{damaged}");
        assert_eq!(records[2].2, [Some("after".into())], "{damaged}");

        let skimmed = Document::read(
            &source,
            ParseOptions { wanted: Some(&|_| false), ..ParseOptions::default() },
        );
        assert_eq!(
            skimmed.records().map(|record| record.id().0).collect::<Vec<_>>(),
            [1, 2, 3],
            "skimming {damaged}"
        );
    }
}

#[test]
fn values_beside_damage_are_kept() {
    let source =
        Source::from_bytes(file("#1=A('a',(1,1.#INF),3);\n#2=A('b',#1,'open,$);\n#3=A('c');"));
    let records = contents(&read(&source));
    assert_eq!(records[0].2, [Some("a".into()), None, Some(3.into())]);
    assert_eq!(records[1].2, [Some("b".into()), Some(Parameter::Reference(1))]);
}

#[test]
fn a_value_from_a_reference_section_hides_no_fault() {
    let text = file("#1=A(@2,1.#INF);").replace("DATA;", "REFERENCE;@2=<a>;ENDSEC;DATA;");
    assert_eq!(faults(&read(&Source::from_bytes(text))), [(NotANumber, 6)]);
}

#[test]
fn a_commented_record_stays_commented_after_damage() {
    let source = Source::from_bytes(file("#1=A(1));\n/*\n#2=A(2);\n*/\n#3=A(3);"));
    assert_eq!(contents(&read(&source)).iter().map(|(id, ..)| *id).collect::<Vec<_>>(), [1, 3]);
}

#[test]
fn every_truncation_is_one_fault() {
    let whole = file("#1=A('it''s',(1.5,#2),.T.,M(\"0F\"));\n/* note */\n#2=(B()C(1));");
    for length in "ISO-10303-21".len()..whole.trim_end().len() {
        let source = Source::from_bytes(&whole[..length]);
        let kinds: Vec<_> = read(&source).faults().iter().map(|fault| fault.kind).collect();
        assert_eq!(kinds, [Truncated], "{:?}", &whole[..length]);
    }
}

#[test]
fn a_conflict_is_one_fault_even_where_both_sides_share_ids() {
    let source = Source::from_bytes(file(
        "<<<<<<< HEAD\n#1=A('ours');\n||||||| base\n#1=A('old');\n=======\n#1=A('theirs');\n#2=A(2);\n>>>>>>> it's",
    ));
    let document = read(&source);
    assert_eq!(faults(&document), [(MergeConflict, 6)]);
    assert_eq!(document.instance_count(), 4);
}

#[test]
fn a_conflict_inside_a_record_or_around_the_whole_file_is_one_fault() {
    let inside = file("#1=A(\n<<<<<<< HEAD\n'a',\n=======\n'b',\n>>>>>>> b\n$);\n#2=A(2);");
    let around = format!("<<<<<<< HEAD\n{0}=======\n{0}>>>>>>> b\n", file("#1=A(1);"));
    for (text, line) in [(inside, 7), (around, 1)] {
        assert_eq!(faults(&read(&Source::from_bytes(text))), [(MergeConflict, line)]);
    }
}

#[test]
fn sections_must_be_in_order() {
    let end = "ENDSEC;\nEND-ISO-10303-21;";
    for (text, expected) in [
        (format!("{HEADER}#1=A(1);\n{end}"), (MissingKeyword("DATA;"), 5)),
        (format!("{HEADER}DATA;\n#1=A(1);\nEND-ISO-10303-21;"), (MissingKeyword("ENDSEC;"), 7)),
        (format!("ISO-10303-21;\nDATA;\n#1=A(1);\n{end}"), (MissingKeyword("HEADER;"), 2)),
        (
            format!("{}DATA;\n{end}", &HEADER["ISO-10303-21;\n".len()..]),
            (MissingKeyword("ISO-10303-21;"), 1),
        ),
        (format!("{HEADER}DATA\n#1=A(1);\n{end}"), (MissingSemicolon, 5)),
        (format!("Exported today\n{}", file("")), (StrayText, 1)),
        (file("#1=A(1);").repeat(2), (TextAfterEnd, 9)),
    ] {
        assert_eq!(faults(&read(&Source::from_bytes(text.as_str()))), [expected], "{text}");
    }
}

#[test]
fn the_first_record_keeps_a_repeated_id() {
    for id in [5, u64::MAX] {
        let text = file(&format!("#1=A(0);\n#{id}=A(1);\n#{id}=A(2);"));
        let first = text.find(&format!("#{id}=")).unwrap();
        let source = Source::from_bytes(text);
        let document = read(&source);
        assert_eq!(faults(&document), [(DuplicateId { first }, 8)]);
        assert_eq!(
            document.record(document.find(ifcref_spf::InstanceId(id)).unwrap()).start(),
            first
        );
    }
}
