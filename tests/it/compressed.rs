//! Models with gzip, and archives whose names are in a legacy code page.

use std::io::{Cursor, Read, Write};

use encoding_rs::{IBM866, SHIFT_JIS};
use flate2::{Compression, GzBuilder, read::GzDecoder};
use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

use crate::support::{Folder, encoded, linking};

pub(crate) fn gzip(content: &[u8]) -> Vec<u8> {
    let mut encoder =
        GzBuilder::new().filename("inner.ifc").write(Vec::new(), Compression::default());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

fn archive(members: &[(&[u8], &str)], options: SimpleFileOptions) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    zip.set_comment("issued").unwrap();
    for (name, content) in members {
        zip.start_file_with_options(options.name(name)).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn gzip_is_read_and_written_back() {
    let folder = Folder::with("a.ifc.gz", gzip(linking(r"docs\\a.pdf").as_bytes()));
    folder.write("docs/a.pdf", "");
    assert_eq!(folder.codes("a.ifc.gz"), ["link/backslash"]);
    assert!(
        folder
            .run("validate --diff a.ifc.gz")
            .out
            .contains("# +#2=IFCDOCUMENTREFERENCE('docs/a.pdf'")
    );
    assert_eq!(folder.run("validate --fix --strict a.ifc.gz").status, 0);

    let (bytes, mut text) = (folder.bytes("a.ifc.gz"), String::new());
    let mut decoder = GzDecoder::new(&bytes[..]);
    decoder.read_to_string(&mut text).unwrap();
    assert_eq!(
        (text, decoder.header().unwrap().filename()),
        (linking("docs/a.pdf"), Some(&b"inner.ifc"[..]))
    );
}

#[test]
fn damaged_and_endless_gzip_is_refused() {
    let whole = gzip(linking("a.pdf").as_bytes());
    let bomb = gzip(&vec![b' '; 1 << 20]).repeat(65);
    for (content, cause) in [(&whole[..whole.len() - 9], "cut short"), (&bomb, "past the limit")] {
        let run = Folder::with("a.stpZ", content).run("validate --format concise a.stpZ");
        assert!(run.status == 1 && run.out.contains(cause), "{run:?}");
    }
}

#[test]
fn legacy_names_are_found_by_the_links_and_kept_byte_for_byte() {
    // "Wärme" in code page 850, and names from Russian and Japanese Windows.
    for (name, raw) in [
        ("Wärme", b"W\x84rme".to_vec()),
        ("План", encoded("План", IBM866)),
        ("表示", encoded("表示", SHIFT_JIS)),
    ] {
        for options in [SimpleFileOptions::default(), SimpleFileOptions::default().large_file(true)]
        {
            let [model, document] =
                [&b".ifc"[..], b".pdf"].map(|ending| [&raw, &b"/"[..], &raw, ending].concat());
            let members = [
                (&b"first.txt"[..], "1"),
                (&model, &linking(&format!("{name}.pdf"))),
                (&document, "plan"),
            ];
            let folder = Folder::with("a.ifczip", archive(&members, options));
            assert_eq!(folder.codes("--select link"), [""; 0], "{name}");
            assert_eq!(folder.run("pack a.ifczip -o out.zip").status, 0);

            assert!(folder.run("validate --fix").out.contains("Fixed 1"));
            let mut zip = ZipArchive::new(Cursor::new(folder.bytes("a.ifczip"))).unwrap();
            assert_eq!(Vec::from_iter(zip.file_names_raw()), members.map(|(name, _)| name));
            assert_eq!(std::io::read_to_string(zip.by_index(2).unwrap()).unwrap(), "plan");
            assert_eq!((zip.comment(), folder.codes("")), (&b"issued"[..], vec![]));
        }
    }
}

#[test]
fn a_name_that_no_code_page_explains_is_given_as_the_cause() {
    let content = archive(
        &[(b"a.ifc", &linking("Σχέδιο.pdf")), (b"\xD3\xF7\xDD\xE4\xE9\xEF.pdf", "")],
        SimpleFileOptions::default(),
    );
    let folder = Folder::with("a.ifczip", content);
    let findings = folder.run("validate --select link --format json").findings();
    assert!(findings[0]["help"].as_str().unwrap().contains("legacy code page"));

    let escaped = linking(r"\X2\03A303C703AD03B403B903BF\X0\.pdf");
    folder.write(
        "a.ifczip",
        archive(
            &[(b"a.ifc", &escaped), (b"\xD3\xF7\xDD\xE4\xE9\xEF.pdf", "")],
            SimpleFileOptions::default(),
        ),
    );
    assert_eq!(folder.codes("--encoding windows-1253"), [""; 0]);
}
