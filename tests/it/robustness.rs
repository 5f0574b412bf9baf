//! Odd paths, odd streams, and files as editors save them.

use std::{io::Read, process::Stdio};

use crate::support::{Folder, IFCREF, linking, model};

#[test]
fn a_path_that_cannot_be_read_does_not_stop_the_others() {
    let folder = Folder::with("good.ifc", linking("https://example.org/a"));
    std::fs::create_dir(folder.path("folder.ifc")).unwrap();
    let run = folder.run("validate --format json gone.ifc folder.ifc good.ifc");
    assert_eq!(run.status, 2);
    assert!(
        run.err.contains("cannot read gone.ifc") && run.err.contains("it is a folder"),
        "{}",
        run.err
    );
    assert_eq!(run.json()["files"][2]["instances"], 3);
    let run = folder.run("extract --refs --format jsonl gone.ifc good.ifc");
    assert_eq!((run.status, run.rows().len()), (2, 1));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let references: String =
        (1..20_000).map(|id| format!("#{id}=IFCLIBRARYREFERENCE($,$,$,$,$,$);\n")).collect();
    let folder = Folder::with("a.ifc", model(&references));
    for (arguments, status) in [
        ("validate --format concise a.ifc", 1),
        ("extract --refs --format jsonl a.ifc", 0),
        ("fmt a.ifc -o -", 0),
    ] {
        let mut child = folder
            .command(IFCREF)
            .args(arguments.split(' '))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), String::from_utf8_lossy(&output.stderr).as_ref()),
            (Some(status), ""),
            "{arguments}"
        );
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let record = |id: usize| {
        format!(
            "#{id}=IFCDOCUMENTREFERENCE('docs/{}.pdf',$,$,$,$);\n#{}=IFCPOLYLINE((#{id},#1));\n",
            id % 7,
            id + 50_000
        )
    };
    let folder = Folder::with("a.ifc", model(&(1..9000).map(record).collect::<String>()));
    for command in ["validate --format json", "extract --refs --format csv"] {
        let [one, many] =
            [1, 5].map(|threads| folder.run(&format!("{command} --threads {threads} a.ifc")).out);
        assert!(one.len() > 100_000 && one == many, "{command}");
    }
}

#[test]
fn a_model_saved_by_an_editor_gives_the_same_result() {
    let folder = Folder::pavilion();
    let text = folder.read("pavilion.ifc").replace(r"\X2\00E4\X0\", "ä");
    let result = |bytes: Vec<u8>| {
        folder.write("pavilion.ifc", bytes);
        let mut rows = folder.run("extract --refs --format jsonl").rows();
        rows.iter_mut().for_each(|row| drop(row["line"].take()));
        (folder.codes("--ignore syntax/raw-unicode,syntax/raw-code-page,syntax/utf16,syntax/byte-order-mark"), rows)
    };
    let expected = result(folder.read("pavilion.ifc").into_bytes());
    let marked = format!("\u{FEFF}{text}");
    let mut variants = ["\r\n", "\r", "\r\r\n", "\n\n", " \t\n", ""]
        .map(|line_end| text.replace('\n', line_end).into_bytes())
        .to_vec();
    variants.extend(
        [u16::to_le_bytes, u16::to_be_bytes]
            .map(|unit| marked.encode_utf16().flat_map(unit).collect()),
    );
    variants.extend([
        marked.into_bytes(),
        text.chars().map(|character| character as u8).collect(),
        format!("\n {text}").into_bytes(),
    ]);
    for (number, variant) in variants.into_iter().enumerate() {
        assert_eq!(result(variant), expected, "variant {number}");
    }
}

#[test]
fn a_long_path_is_checked_and_written() {
    let deep = "a-folder-with-a-long-name/".repeat(12);
    let folder = Folder::with(&format!("{deep}a.ifc"), linking(r"docs\\a.pdf"));
    folder.write(format!("{deep}docs/a.pdf"), "");
    assert_eq!(folder.codes(""), ["link/backslash"]);
    let run = folder.run(&format!("validate --fix -o {deep}report.txt"));
    assert!(folder.read(&format!("{deep}report.txt")).contains("Fixed 1 finding"), "{run:?}");
    assert_eq!(folder.read(&format!("{deep}a.ifc")), linking("docs/a.pdf"));
}

#[test]
fn an_edit_goes_through_a_symlink() {
    let folder = Folder::with("real.ifc", model("").replace("DATA;", "data;"));
    if folder.symlink("real.ifc", "link.ifc") {
        assert_eq!(folder.run("validate --fix link.ifc").status, 0);
        assert_eq!(
            (folder.path("link.ifc").is_symlink(), folder.read("real.ifc")),
            (true, model(""))
        );
    }
}

#[cfg(windows)]
#[test]
fn a_file_that_another_program_holds_is_named_as_such() {
    use std::os::windows::fs::OpenOptionsExt;
    let text = model("").replace("DATA;", "data;");
    let folder = Folder::with("a.ifc", &text);
    // The other program shares nothing, reading, or reading and writing.
    for share_mode in [0, 1, 3] {
        let held = std::fs::File::options()
            .read(true)
            .share_mode(share_mode)
            .open(folder.path("a.ifc"))
            .unwrap();
        let run = folder.run("validate --fix a.ifc");
        assert!(run.status == 2 && run.err.contains("another program has it open"), "{run:?}");
        drop(held);
        assert_eq!(
            (folder.read("a.ifc"), folder.path("").read_dir().unwrap().count()),
            (text.clone(), 1)
        );
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::{ffi::OsStr, fs, os::unix::ffi::OsStrExt};

    use super::*;
    use crate::support::Run;

    #[test]
    fn a_fifo_is_read_once_and_never_edited() {
        let folder = Folder::new();
        assert_eq!(Run::of(folder.command("mkfifo").arg("a.ifc"), b"").status, 0);
        assert!(folder.run("validate --fix a.ifc").err.contains("not a plain file"));
        let path = folder.path("a.ifc");
        let writer = std::thread::spawn(move || fs::write(path, linking("gone.pdf")));
        assert_eq!(folder.codes("--online a.ifc"), ["link/missing-file"]);
        writer.join().unwrap().unwrap();
    }

    #[test]
    fn a_name_that_is_not_utf8_is_still_checked() {
        let folder = Folder::new();
        folder.write(OsStr::from_bytes(b"T\xFCr/T\xFCr.ifc"), linking("a.pdf"));
        folder.write(OsStr::from_bytes(b"T\xFCr/a.pdf"), "");
        let report = folder.run("validate --format json").json();
        assert_eq!(
            (report["files"][0]["path"].as_str(), &report["summary"]["warnings"]),
            (Some("T\u{FFFD}r/T\u{FFFD}r.ifc"), &0.into())
        );
    }

    #[test]
    fn a_write_that_runs_out_of_room_leaves_the_original() {
        let text = model(&"/* padding */\n".repeat(1000)).replace("DATA;", "data;");
        let folder = Folder::with("a.ifc", &text);
        let run = Run::of(
            folder.command("sh").args([
                "-c",
                "trap '' XFSZ; ulimit -f 4; exec \"$0\" validate --fix a.ifc",
                IFCREF,
            ]),
            b"",
        );
        assert_eq!((run.status, run.err.contains("cannot write a.ifc")), (2, true), "{run:?}");
        assert_eq!(
            (folder.read("a.ifc"), fs::read_dir(folder.path("")).unwrap().count()),
            (text, 1)
        );
    }

    #[test]
    fn a_file_that_shrinks_while_mapped_ends_in_a_clear_error() {
        let references: String = (1..60_000)
            .map(|id| format!("#{id}=IFCLIBRARYREFERENCE($,$,$,'{id:0100}',$,$);\n"))
            .collect();
        let folder = Folder::with("a.ifc", model(&references));
        let mut child = folder
            .command(IFCREF)
            .args(["validate", "--all", "a.ifc"])
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // The full pipe holds the report back while the file is cut.
        child.stdout.as_mut().unwrap().read_exact(&mut [0; 10]).unwrap();
        folder.write("a.ifc", "");
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), String::from_utf8_lossy(&output.stderr).contains("shrank")),
            (Some(2), true)
        );
    }
}
