//! A run that is ended from outside, or by a lack of memory.

use std::{fs, os::unix::process::ExitStatusExt, process::Stdio, thread};

use crate::support::{Folder, IFCREF};

fn files_in(folder: &Folder) -> usize {
    fs::read_dir(folder.path("")).unwrap().count()
}

#[test]
fn a_signal_leaves_the_old_report_and_no_temporary_file() {
    for (name, number) in [("TERM", 15), ("INT", 2)] {
        let folder = Folder::with("report.txt", "old");
        // A signal that the tests were started with ignored stays so.
        if folder
            .command("sh")
            .args(["-c", &format!("kill -{name} $$")])
            .status()
            .unwrap()
            .success()
        {
            crate::support::say_skipped(name);
            continue;
        }
        let mut command = folder.command(IFCREF);
        command.args(["validate", "-", "-o", "report.txt"]).stdin(Stdio::piped());
        let mut child = command.spawn().unwrap();
        // It waits for its model, with the report begun.
        let _model = child.stdin.take();
        while files_in(&folder) < 2 {
            assert!(child.try_wait().unwrap().is_none());
            thread::yield_now();
        }
        folder
            .command("sh")
            .args(["-c", &format!("kill -{name} {}", child.id())])
            .status()
            .unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!((files_in(&folder), &*folder.read("report.txt")), (1, "old"));
    }
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn a_lack_of_memory_is_put_down_to_the_limit_and_the_work_in_hand() {
    let folder = Folder::new();
    let script = r#"ulimit -v 400000; yes "/* */" | "$0" validate --threads 1 - -o report.txt"#;
    let run = crate::support::Run::of(folder.command("sh").args(["-c", script, IFCREF]), b"");
    assert!(run.err.contains("limit of 390 MiB (ulimit -v)"), "{run:?}");
    assert!(run.err.contains("it was reading a model") && !run.err.contains("checking"), "{run:?}");
    assert_eq!((run.status, files_in(&folder)), (2, 0));
}
