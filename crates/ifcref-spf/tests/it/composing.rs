//! Many edits to one file.

use std::collections::BTreeSet;

use fastrand::Rng;
use ifcref_spf::{
    Document, Edits, Header, Parameter, Parameter::Reference, ParseOptions, Rewrite, Signature,
    Source, Span, WriteError, Writer,
};

use crate::{
    edit, faults, file, random, read,
    wrapping::wrapped,
    writing::{flat_contents, written},
};

#[test]
fn edits_apply_in_any_order_unless_they_overlap() {
    let source = Source::from_bytes(file("#1=A(1);"));
    let (document, mut refused) = (read(&source), 0);
    for seed in 0..500 {
        let (rng, mut edits, mut distinct) =
            (&mut Rng::with_seed(seed), Edits::default(), BTreeSet::new());
        for _ in 0..3 {
            let start = rng.usize(..6);
            let (end, text) = (start + rng.usize(..4), rng.choice(["x", "y"]).unwrap());
            (0..rng.u8(1..3)).for_each(|_| edits.replace(Span { start, end }, text));
            distinct.insert((start, end, text));
        }
        // An even number stands for the place before a byte, and an odd one for the byte.
        let claims =
            Vec::from_iter(distinct.iter().flat_map(|&(start, end, _)| match start == end {
                true => 2 * start..2 * start + 1,
                false => 2 * start + 1..2 * end,
            }));
        let overlaps = BTreeSet::from_iter(&claims).len() < claims.len();
        let formatted = Rewrite::formatted(&document, &edits, Signature::Keep);
        assert_eq!(formatted.is_err(), overlaps, "seed {seed}");
        match Rewrite::new(&document, edits, Signature::Keep) {
            Ok(rewrite) if !overlaps => {
                let mut expected = source.text().to_vec();
                for (start, end, text) in distinct.into_iter().rev() {
                    expected.splice(start..end, text.bytes());
                }
                assert_eq!(Vec::from_iter(rewrite.pieces()).concat(), expected, "seed {seed}");
            }
            Err(WriteError::Overlap { line: 1 }) if overlaps => refused += 1,
            _ => panic!("seed {seed}: {distinct:?}"),
        }
    }
    assert!((100..400).contains(&refused), "{refused}");
}

#[test]
fn lists_read_back_as_they_were_edited() {
    let mut removals = 0;
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let source = Source::from_bytes(match seed % 4 {
            0 => wrapped(
                file("#1=(A((#1, 2.50,#22))B($,('a b', .T.)));#22=A((1,1,(1)));").as_bytes(),
                rng.usize(13..40),
                "\n",
            ),
            _ => random::sound_file(rng).into(),
        });
        let document = read(&source);
        let (mut writer, mut expected) = (edit(&document), flat_contents(&document));
        let own = Parameter::List(vec![1.into(), "a".into()]);
        expected.insert(writer.add("A", [own.clone()]).unwrap(), vec![Some(own)]);
        for _ in 0..150 {
            let ((&id, values), position) = (rng.choice(&mut expected).unwrap(), rng.usize(..3));
            let new = random::parameter(rng, 1, 2);
            match values.get_mut(position).and_then(Option::as_mut) {
                Some(Parameter::List(members)) if !members.is_empty() && rng.u8(..3) > 0 => {
                    let old = rng.choice(&*members).unwrap().clone();
                    members.retain(|member| format!("{member:?}") != format!("{old:?}"));
                    let twice = [(); 2]
                        .map(|()| writer.remove_from_list(id, position, old.clone()).unwrap());
                    assert_eq!(twice, [true, false], "seed {seed}");
                    removals += 1;
                }
                Some(value) if rng.u8(..10) == 0 => {
                    writer.set(id, position, new.clone()).unwrap();
                    *value = new;
                }
                value => match (writer.add_to_list(id, position, new.clone()), value) {
                    (Ok(()), Some(Parameter::List(members))) => members.push(new),
                    (Ok(()), Some(unset @ Parameter::Unset)) => *unset = vec![new].into(),
                    (Err(WriteError::NoAttribute { .. }), None) => {}
                    (Err(WriteError::NoList { .. }), Some(value)) => {
                        assert!(
                            !matches!(value, Parameter::List(_) | Parameter::Unset),
                            "seed {seed}"
                        )
                    }
                    other => panic!("seed {seed}: {other:?}"),
                },
            }
        }
        let edited = Source::from_bytes(written(&writer));
        assert_eq!(
            (faults(&read(&edited)), flat_contents(&read(&edited))),
            (vec![], expected),
            "seed {seed}"
        );
    }
    assert!(removals > 1000, "{removals}");
}

#[test]
fn a_list_keeps_its_other_bytes() {
    let source = Source::from_bytes(file("#1=A(( 01, 2 /* , */ ,3,\n +4 ));"));
    let document = read(&source);
    for (removed, added, expected) in [
        (&[1][..], None, "( 2 /* , */ ,3,\n +4 )"),
        (&[3], None, "( 01, 2 /* , */ ,\n +4 )"),
        (&[4], Some(5), "( 01, 2 /* , */ ,3 ,5)"),
        (&[1, 2, 3, 4], Some(5), "(  /* , */  5)"),
        (&[5], Some(5), "( 01, 2 /* , */ ,3,\n +4 )"),
    ] {
        let mut writer = edit(&document);
        added.inspect(|&member: &i64| writer.add_to_list(1, 0, member).unwrap());
        removed
            .iter()
            .for_each(|&member: &i64| assert!(writer.remove_from_list(1, 0, member).unwrap()));
        assert_eq!(
            String::from_utf8(written(&writer)).unwrap(),
            file(&format!("#1=A({expected});"))
        );
    }
}

#[test]
fn an_instance_goes_once_no_list_has_it() {
    let source = Source::from_bytes(file("#1=A();\n#2=A();\n#3=B((#1,#2));"));
    let document = read(&source);
    let mut writer = edit(&document);
    let is_dangling = |writer: &Writer| {
        matches!(writer.preview(), Err(WriteError::Dangling { holder: 3, target: 1 }))
    };
    writer.remove(1).unwrap();
    writer.remove_from_list(3, 0, Reference(2)).unwrap();
    assert!(is_dangling(&writer));
    writer.remove_from_list(3, 0, Reference(1)).unwrap();
    assert_eq!(written(&writer), file("#2=A();\n#3=B(());").as_bytes());
    writer.add_to_list(3, 0, Reference(1)).unwrap();
    assert!(is_dangling(&writer));
    writer.remove(3).unwrap();
    assert_eq!(written(&writer), file("#2=A();").as_bytes());
}

#[test]
fn a_global_id_is_well_formed_repeatable_and_unused() {
    for seed in 0..50_u64 {
        let three =
            |mut writer: Writer| [(); 3].map(|()| writer.make_global_id(&seed.to_le_bytes()));
        let blank = || Writer::new(Header::new("TOY"));
        let ids = three(blank());
        assert_eq!(three(blank()), ids);
        assert!(!ids.contains(&blank().make_global_id(b"another seed")));
        assert_eq!(BTreeSet::from_iter(&ids).len(), 3);
        for id in &ids {
            assert!(id.len() == 22 && id.starts_with(['0', '1', '2', '3']), "{id}");
            assert!(id.chars().all(|it| it.is_ascii_alphanumeric() || "_$".contains(it)), "{id}");
        }
        let escaped = format!(r"\X\3{}", ids[0]);
        let source =
            Source::from_bytes(file(&format!("#1=A('{escaped}');#2=(A(1)B('{}'));", ids[1])));
        let skimming = ParseOptions { wanted: Some(&|_| false), ..ParseOptions::default() };
        for document in [read(&source), Document::read(&source, skimming)] {
            assert_eq!(three(edit(&document))[0], ids[2], "seed {seed}");
        }
        let mut writer = blank();
        let id = writer.add("A", [ids[0].as_str().into(), Parameter::Unset]).unwrap();
        writer.set(id, 1, ids[1].as_str()).unwrap();
        assert_eq!(three(writer)[0], ids[2], "seed {seed}");
    }
}
