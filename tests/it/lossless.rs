//! An edit never writes a guess, and keeps all that it does not mean to change.

use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1251};
use ifcref::{Model, ReadOptions, Source, WriteError};

use crate::support::{Folder, encoded, linking, model, needs_git};

const EDITS: [&str; 3] =
    ["validate --fix a.ifc", "fmt a.ifc", "relink a.ifc --from docs --to papers"];
const SIGNATURES: [&str; 2] = ["/*\nSIGNATURE;\nTUlJ\nENDSEC;\n*/\n", "SIGNATURE\nTUlJ\nENDSEC;\n"];

#[track_caller]
fn assert_kept(content: &[u8], arguments: &str, reason: &str) {
    let folder = Folder::with("a.ifc", content);
    let run = folder.run(arguments);
    assert_eq!(folder.bytes("a.ifc"), content, "{arguments}");
    assert!((run.out.clone() + &run.err).contains(reason), "{arguments}: {run:?}");
}

#[test]
fn text_in_a_guessed_code_page_is_never_rewritten() {
    // The second byte of 表 is a backslash in Shift JIS.
    for (name, code_page) in [("План", WINDOWS_1251), ("表示", SHIFT_JIS), ("平面图", GBK)]
    {
        let content = encoded(&linking(&format!(r"docs\\{name}.pdf")), code_page);
        EDITS.iter().for_each(|arguments| assert_kept(&content, arguments, "--encoding"));

        let folder = Folder::with("a.ifc", content);
        assert!(
            folder.run("validate --format json").findings().iter().all(|it| it["fixable"] == false)
        );
        folder.write("ifcref.toml", format!("encoding = '{}'", code_page.name()));
        folder.run("validate --fix");
        assert!(folder.read("a.ifc").is_ascii());
        assert_eq!(folder.run("extract --format locations").out, format!("docs/{name}.pdf\n"));
    }
}

#[test]
fn what_is_certain_is_fixed_beside_a_guess() {
    // In Windows-1251, the bytes of "Рё" happen to be UTF-8 too.
    let records = |path| model(&format!("#1=IFCMATERIAL('План','Рё','{path}');"));
    let folder = Folder::with("a.ifc", encoded(&records(r"C:\a"), WINDOWS_1251));
    folder.run("validate --fix");
    assert_eq!(folder.bytes("a.ifc"), encoded(&records(r"C:\\a"), WINDOWS_1251));
}

#[test]
fn the_configured_code_page_spares_models_that_are_utf8() {
    let folder = Folder::with("a.ifc", linking("План.pdf"));
    folder.write("ifcref.toml", "encoding = 'windows-1251'");
    assert_eq!(folder.run("extract --format locations").out, "План.pdf\n");
    folder.write("ifcref.toml", "encoding = 'klingon'");
    assert!(folder.run("validate").err.contains("unknown code page `klingon`"));
}

#[test]
fn a_path_that_may_hold_an_escape_is_not_rewritten() {
    let content = linking(r"docs\job\S\plan.pdf");
    assert_kept(content.as_bytes(), EDITS[0], "syntax/lone-backslash");
    EDITS[1..].iter().for_each(|arguments| assert_kept(content.as_bytes(), arguments, "two ways"));
}

#[test]
fn no_selection_switches_the_guard_off() {
    let content = linking(r"docs\a.pdf")
        .replace("#3=", "#4=IFCCARTESIANPOINT((1,5,2,5));\n#5=IFCCARTESIANPOINT((1,0.));\n#3=");
    for arguments in EDITS
        .iter()
        .chain(&["validate --fix --ignore syntax/decimal-comma", "validate --fix --select link"])
    {
        assert_kept(content.as_bytes(), arguments, "syntax errors");
    }
    let (source, mut skimming) = (Source::from_bytes(content), ReadOptions::default());
    skimming.references_only = true;
    for options in [ReadOptions::default(), skimming] {
        assert!(matches!(Model::read_with(&source, options).edit(), Err(WriteError::Damaged)));
    }
}

#[test]
fn a_signed_file_changes_only_with_the_flag() {
    for signature in SIGNATURES {
        let content = linking(r"docs\a.pdf") + signature;
        for arguments in EDITS {
            assert_kept(content.as_bytes(), arguments, "--drop-signature");
            let (signed, plain) =
                (Folder::with("a.ifc", &content), Folder::with("a.ifc", linking(r"docs\a.pdf")));
            signed.run(&format!("{arguments} --drop-signature"));
            plain.run(arguments);
            assert_eq!(signed.read("a.ifc"), plain.read("a.ifc"), "{arguments}");
        }
        let source = Source::from_bytes(content);
        let model = Model::read(&source);
        let mut writer = model.edit().unwrap();
        writer.set(1, 2, "Other").unwrap();
        assert!(matches!(writer.write_to(Vec::new()), Err(WriteError::Signed)));
    }
}

#[test]
fn a_signed_file_with_nothing_to_change_is_no_fault() {
    let content = linking("https://example.org/") + SIGNATURES[0];
    for arguments in
        EDITS.iter().flat_map(|edit| [edit.to_string(), format!("{edit} --drop-signature")])
    {
        let folder = Folder::with("a.ifc", &content);
        assert_eq!(
            (folder.run(&arguments).status, folder.read("a.ifc")),
            (0, content.clone()),
            "{arguments}"
        );
    }
}

#[test]
fn a_wrapped_file_is_fixed_in_place() {
    let wrap = |text: String| {
        text.replace("IFCDOCUMENTREF", "IFCDOCUMENT\nREF").replace("END-ISO", "END-\nISO")
    };
    let folder = Folder::with("a.ifc", wrap(linking("docs\\\\a\n.pdf")));
    folder.write("docs/a.pdf", "");
    assert_eq!(folder.run("validate --strict --fix").status, 0);
    assert_eq!(folder.read("a.ifc"), wrap(linking("docs/a.pdf")));
}

#[test]
fn git_applies_the_diff_in_any_encoding() {
    needs_git!();
    let text = linking("docs\\План.pdf");
    let utf16: Vec<u8> =
        format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (content, flags) in [
        (encoded(&text, WINDOWS_1251), "--encoding windows-1251"),
        (encoded(&text.replace('\n', "\r\n"), SHIFT_JIS), "--encoding shift_jis"),
        (format!("\u{FEFF}{}", text.trim_end()).into(), ""),
        (text.replace('\n', "\r").into(), ""),
        (text.replace("Wall", "\u{1b}[2J").into(), ""),
        (crate::compressed::gzip(text.as_bytes()), ""),
        (utf16.clone(), ""),
        (utf16, "--select syntax/lone-backslash"),
    ] {
        let [patched, fixed] = [(); 2].map(|()| Folder::with("Pläne 1/a.ifc", &content));
        patched.run(&format!("validate --diff -o fix.patch {flags} ./"));
        assert!(!patched.bytes("fix.patch").contains(&0x1B));
        patched.git("apply fix.patch");
        fixed.run(&format!("validate --fix {flags}"));
        assert_ne!(fixed.bytes("Pläne 1/a.ifc"), content);
        assert_eq!(patched.bytes("Pläne 1/a.ifc"), fixed.bytes("Pläne 1/a.ifc"), "{flags}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn access_lists_and_attributes_are_kept_and_not_inherited() {
    const ACCESS: &str = "system.posix_acl_access";
    // As Linux stores it: the owner and user 1234 may write, and the group and others get nothing.
    let entries = [
        (1u16, 6u16, u32::MAX),
        (2, 6, 1234),
        (4, 0, u32::MAX),
        (16, 6, u32::MAX),
        (32, 0, u32::MAX),
    ];
    let mut list = 2u32.to_le_bytes().to_vec();
    for (tag, rights, id) in entries {
        list.extend([&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat());
    }
    let folder = Folder::with("a.ifc", linking("docs/a.pdf"));
    folder.write("shared/b.ifc", linking("docs/a.pdf"));
    let (listed, plain) = (folder.path("a.ifc"), folder.path("shared/b.ifc"));
    if xattr::set(&listed, ACCESS, &list)
        .and_then(|()| xattr::set(&listed, "user.status", b"issued"))
        .is_err()
    {
        return eprintln!("skipped: this file system has no extended attributes");
    }
    xattr::set(folder.path("shared"), "system.posix_acl_default", &list).unwrap();
    assert_eq!(folder.run("relink . --from docs --to papers").status, 0);
    assert_eq!(folder.read("a.ifc"), linking("papers/a.pdf"));
    assert_eq!(xattr::get(&listed, ACCESS).unwrap(), Some(list));
    assert_eq!(xattr::get(&listed, "user.status").unwrap().unwrap(), b"issued");
    assert_eq!(xattr::get(&plain, ACCESS).unwrap(), None);
}
