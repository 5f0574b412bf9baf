//! Written values read back equal, and edits leave the rest alone.

use std::collections::BTreeMap;

use fastrand::Rng;
use ifcref_spf::{
    Deviation, Document, Edits, Header, InstanceId, Parameter, Rewrite, Signature, Source,
    WriteError, Writer,
};

use crate::{
    contents, edit, faults, file, parameters, random, read, sources::utf16, wrapping::wrapped,
};

pub(crate) fn written(writer: &Writer) -> Vec<u8> {
    let mut bytes = Vec::new();
    writer.write_to(&mut bytes).unwrap();
    bytes
}

fn formatted(document: &Document) -> Vec<u8> {
    Rewrite::formatted(document, &Edits::default(), Signature::Drop)
        .unwrap()
        .pieces()
        .flatten()
        .copied()
        .collect()
}

#[test]
fn written_values_read_back_equal() {
    for seed in 0..200 {
        let (rng, mut writer, mut expected) =
            (&mut Rng::with_seed(seed), Writer::new(Header::new("TOY")), Vec::new());
        for last_id in 0..20 {
            let values: Vec<_> =
                (0..rng.usize(..5)).map(|_| random::parameter(rng, last_id, 0)).collect();
            expected.push((
                writer.add("Thing", values.clone()).unwrap(),
                "THING".to_owned(),
                values.into_iter().map(Some).collect::<Vec<_>>(),
            ));
        }
        let source = Source::from_bytes(written(&writer));
        let document = read(&source);
        // Debug tells 0 from -0, as equality does not.
        assert_eq!(format!("{:?}", contents(&document)), format!("{expected:?}"), "seed {seed}");
        assert_eq!((faults(&document), document.deviations().count()), (vec![], 0), "seed {seed}");
    }
}

#[test]
fn an_edit_changes_no_byte_outside_its_span() {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let original = random::sound_file(rng).into_bytes();
        let source = Source::from_bytes(original.clone());
        let document = read(&source);
        let record = rng
            .choice(document.records().filter(|record| record.arity() > 0).collect::<Vec<_>>())
            .unwrap();
        let (position, value) = (rng.usize(..record.arity()), random::parameter(rng, 40, 0));
        let mut writer = edit(&document);
        assert_eq!(written(&writer), original, "seed {seed}");
        writer.set(record.id().0, position, value.clone()).unwrap();

        let source = Source::from_bytes(written(&writer));
        let edited = read(&source);
        let (old, new) = (
            record.value(position).unwrap(),
            edited.record(edited.find(record.id()).unwrap()).value(position).unwrap(),
        );
        assert_eq!(new.to_parameter(), Some(value), "seed {seed}");
        assert_eq!(edited.text()[..new.span().start], original[..old.span().start], "seed {seed}");
        assert_eq!(edited.text()[new.span().end..], original[old.span().end..], "seed {seed}");
    }
}

/// Each instance's id and values, with those of a complex one's parts in a row.
pub(crate) fn flat_contents(document: &Document) -> BTreeMap<u64, Vec<Option<Parameter>>> {
    document
        .records()
        .map(|it| (it.id().0, it.parameters().map(|value| value.to_parameter()).collect()))
        .collect()
}

#[test]
fn whatever_is_accepted_reads_back_sound_in_every_kind_of_record() {
    let text = file("#1=A(1,'a');/* note */\n#2=(A(1,(2,3))B()C(M('x'),$)) ;\n#3=A(@7,'b;\n#9=',2); /* c */ #4=(A(@7)B(1.));\n#5=!OWN();#6=a(.t.,1E3);")
.replace("DATA;", "ANCHOR;<one#3>=#1;ENDSEC;REFERENCE;@7=<a#b>;#7=<it's;>;\n#8=<c>;ENDSEC;DATA;");
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let source = Source::from_bytes(if seed % 2 == 0 {
            text.clone().into()
        } else {
            wrapped(text.as_bytes(), rng.usize(13..40), "\n")
        });
        let document = read(&source);
        let (mut writer, mut expected) = (edit(&document), flat_contents(&document));
        for _ in 0..rng.usize(1..5) {
            let (id, position, mut value) =
                (rng.u64(1..10), rng.usize(..5), random::parameter(rng, 8, 0));
            match rng.u8(..12) {
                0 => {
                    value =
                        (0..rng.usize(62..66)).fold(Parameter::Unset, |inner, _| vec![inner].into())
                }
                1 => value = Parameter::Typed("nan".to_owned(), value.into()),
                _ => {}
            }
            match rng.u8(..5) {
                0 if writer.remove(id).is_ok() => drop(expected.remove(&id)),
                1 if let Ok(id) = writer.add("Data", [value.clone()]) => {
                    drop(expected.insert(id, vec![Some(value)]))
                }
                2.. if writer.set(id, position, value.clone()).is_ok() => {
                    expected.get_mut(&id).unwrap()[position] = Some(value)
                }
                _ => {}
            }
        }
        let mut bytes = Vec::new();
        if writer.write_to(&mut bytes).is_err() {
            refused += 1;
            continue;
        }
        accepted += 1;
        let source = Source::from_bytes(bytes);
        assert_eq!(
            (faults(&read(&source)), flat_contents(&read(&source))),
            (vec![], expected),
            "seed {seed}"
        );
        assert!(read(&source).find(InstanceId(1)).is_some(), "seed {seed}: an anchor names #1");
    }
    assert!(accepted > 400 && refused > 10, "{accepted}, {refused}");
}

#[test]
fn adding_and_removing_keep_the_line_ends_and_the_encoding() {
    let stored = |records: &str| {
        utf16(&format!("\u{FEFF}{}", file(records).replace('\n', "\r\n")), u16::to_le_bytes)
    };
    let source = Source::from_bytes(stored("#1=A('ü');\n  #7=A(1.50);\n#3=A(#7); /* stays */"));
    let document = read(&source);
    let mut writer = edit(&document);
    let added = writer.add("B", [Parameter::Reference(1)]).unwrap();
    writer.remove(7).unwrap();
    assert!(matches!(
        writer.write_to(Vec::new()),
        Err(WriteError::Dangling { holder: 3, target: 7 })
    ));
    writer.set(3, 0, Parameter::Reference(added)).unwrap();
    assert_eq!(written(&writer), stored("#1=A('ü');\n#3=A(#8); /* stays */\n#8=B(#1);"));
}

#[test]
fn what_cannot_be_written_is_refused() {
    let mut writer = Writer::new(Header::new("TOY"));
    for value in [
        f64::NAN.into(),
        Parameter::Enumeration("A.);".to_owned()),
        Parameter::Binary("FF".to_owned()),
    ] {
        assert!(matches!(writer.add("A", [value]), Err(WriteError::Unspellable(_))));
    }
    assert!(matches!(writer.add("A B", []), Err(WriteError::Unspellable(_))));
    assert!(matches!(writer.set(1, 0, "a"), Err(WriteError::NoInstance(1))));
    let id = writer.add("A", [Parameter::Reference(9)]).unwrap();
    assert!(matches!(writer.set(id, 1, "a"), Err(WriteError::NoAttribute { .. })));
    assert!(matches!(writer.write_to(Vec::new()), Err(WriteError::Dangling { target: 9, .. })));
    assert!(matches!(
        Rewrite::new(&read(&Source::from_bytes(file("#1=A(;"))), Edits::default(), Signature::Drop),
        Err(WriteError::Damaged)
    ));
}

#[test]
fn formatting_is_strict_lossless_and_idempotent() {
    for seed in 0..200 {
        let source = Source::from_bytes(random::sound_file(&mut Rng::with_seed(seed)));
        let document = read(&source);
        let once = Source::from_bytes(formatted(&document));
        let strict = read(&once);
        assert_eq!(contents(&strict), contents(&document), "seed {seed}");
        assert_eq!((faults(&strict), strict.deviations().count()), (vec![], 0), "seed {seed}");
        assert_eq!(
            String::from_utf8_lossy(&formatted(&strict)),
            String::from_utf8_lossy(strict.text()),
            "seed {seed}"
        );
    }
}

#[test]
fn formatting_keeps_comments_where_they_stand() {
    let source = Source::from_bytes(file(
        "/* walls */\n\n#1 = a(1.50, /* m */\n  1e3); /* north */ #2=A('x\ny');;",
    ));
    let expected = file("/* walls */\n#1=A(1.50,/* m */1.E3); /* north */\n#2=A('xy');");
    assert_eq!(String::from_utf8(formatted(&read(&source))).unwrap(), expected);
}

#[test]
fn formatting_raises_the_keyword_of_an_edition_3_section_and_keeps_the_rest() {
    let source =
        Source::from_bytes(file("#1=A(1);").replace("DATA;", "aNCHOR;<aBc>=#1;ENDSEC;DATA;"));
    assert_eq!(
        String::from_utf8(formatted(&read(&source))).unwrap(),
        file("#1=A(1);").replace("DATA;", "ANCHOR;<aBc>=#1;ENDSEC;\nDATA;")
    );
}

#[test]
fn fixing_touches_only_the_deviations_asked_for() {
    let source = Source::from_bytes(file("#1 = a('C:\\a', 1E3);"));
    let document = read(&source);
    let fixed: Vec<u8> = Rewrite::new(
        &document,
        Edits::fixing(&document, &[Deviation::LoneBackslash]),
        Signature::Keep,
    )
    .unwrap()
    .pieces()
    .flatten()
    .copied()
    .collect();
    assert_eq!(String::from_utf8(fixed).unwrap(), file("#1 = a('C:\\\\a', 1E3);"));
    assert_eq!(
        parameters(document.record(document.find(InstanceId(1)).unwrap()))[0],
        Some("C:\\a".into())
    );
}

#[test]
fn a_new_instance_does_not_take_the_id_of_a_missing_one() {
    let source = Source::from_bytes(file("#1=A((#2));"));
    assert_eq!(edit(&read(&source)).add("B", []).unwrap(), 3);
}
