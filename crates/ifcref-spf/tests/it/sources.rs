//! Encodings, archives, and files that are something else.

use std::io::{Cursor, Write};

use ifcref_spf::{Encoding, Source, archive_options};

use crate::{contents, file, read};

pub(crate) fn archive(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        archive.start_file(*name, archive_options(0)).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub(crate) fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn positions_are_those_of_the_stored_file() {
    let text = file("#1=A('ü🏠',7);");
    let marked = format!("\u{FEFF}{text}");
    for (stored, seven) in [
        (text.clone().into_bytes(), &b"7"[..]),
        (text.replace('\n', "\r\n").into_bytes(), b"7"),
        (text.replace('\n', "\r").into_bytes(), b"7"),
        (marked.clone().into_bytes(), b"7"),
        (utf16(&marked, u16::to_le_bytes), b"7\0"),
        (utf16(&text, u16::to_be_bytes), b"\x007"),
    ] {
        let source = Source::from_bytes(stored.clone());
        let document = read(&source);
        assert_eq!(contents(&document)[0].2, [Some("ü🏠".into()), Some(7.into())]);
        let position = document
            .locator()
            .position(document.records().next().unwrap().value(1).unwrap().span());
        assert_eq!(
            (position.line, position.column, &stored[position.start..position.end]),
            (6, 11, seven)
        );
    }
}

#[test]
fn a_named_code_page_may_use_backslash_bytes() {
    let stored = file("#1=A('@@');").bytes().collect::<Vec<_>>();
    let at = stored.iter().position(|&byte| byte == b'@').unwrap();
    for (label, bytes, meant) in
        [("shift_jis", b"\x95\x5C", "表"), ("windows-1251", b"\xE4\xE0", "да")]
    {
        let source = Source::from_bytes([&stored[..at], bytes, &stored[at + 2..]].concat())
            .with_encoding(Encoding::for_label(label).unwrap());
        assert_eq!(contents(&read(&source))[0].2, [Some(meant.into())]);
    }
}

#[test]
fn the_model_in_an_archive_is_found_among_other_members() {
    let model = file("#1=A(1);");
    let source = Source::from_bytes(archive(&[
        ("__MACOSX/._house.IFC", b"\0\x05"),
        ("links/other.ifc", b"not this"),
        ("house.IFC", model.as_bytes()),
    ]));
    assert_eq!(read(&source).instance_count(), 1);
    assert_eq!(
        source.archive().unwrap().other_models().map(|(_, name)| name).collect::<Vec<_>>(),
        ["links/other.ifc"]
    );
}

#[test]
fn what_is_no_step_file_is_named() {
    let sound = archive(&[("a.ifc", file("").as_bytes())]);
    let mut huge = sound.clone();
    let directory = huge.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    huge[directory + 24..][..4].copy_from_slice(&2_000_000_000_u32.to_le_bytes());
    for (bytes, says) in [
        (&b" \r\n"[..], "empty"),
        (b"version https://git-lfs.github.com/spec/v1\n", "LFS"),
        (b"\xEF\xBB\xBF<?xml version=\"1.0\"?>", "XML"),
        (b"<!DOCTYPE html>", "HTML"),
        (b"{\"type\": \"ifcJSON\"}", "JSON"),
        (b"%PDF-1.7", "PDF"),
        (b"\x1F\x8B\x08\0", "gzip"),
        (&[0; 100], "NUL"),
        (b"Dear colleague;\nsee the model.", "ISO-10303-21"),
        (&sound[..sound.len() - 10], "damaged"),
        (&huge, "limit"),
        (&archive(&[("a.pdf", b""), ("b.pdf", b"")]), "no .ifc"),
        (&archive(&[("a.ifcxml", b"<ifcXML/>")]), "XML"),
    ] {
        let source = Source::from_bytes(bytes);
        assert!(
            source.refusal().is_some_and(|refusal| refusal.contains(says)),
            "{says}: {:?}",
            source.refusal()
        );
        assert_eq!(read(&source).instance_count(), 0);
    }
}
