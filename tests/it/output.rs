//! What `-o` writes, and where it refuses to.

use std::fs;

use crate::support::{Folder, linking, walls_need};

#[test]
fn no_input_is_written_over_by_any_name() {
    let folder = Folder::with("a.ifc", linking("linked.zip"));
    folder.write("needs.xml", walls_need("Name"));
    folder.write("ifcref.toml", "ids = 'needs.xml'");
    folder.write("linked.zip", "drawings");
    folder.run("validate --write-baseline");
    let files = ["a.ifc", "needs.xml", "ifcref.toml", "ifcref-baseline.json", "linked.zip"];
    let before = files.map(|name| folder.bytes(name));
    for name in &files[..4] {
        fs::hard_link(folder.path(name), folder.path(format!("{name}.zip"))).unwrap();
        for output in [format!("./{name}"), format!("{name}.zip")] {
            let mut commands = vec!["validate --format json --no-baseline", "validate --diff"];
            if *name != "needs.xml" {
                commands.extend(["extract --format csv", "fmt", "pack"]);
            }
            for command in commands {
                let run = folder.run(&format!("{command} a.ifc -o {output}"));
                assert_eq!(run.status, 2, "{command} {output}: {run:?}");
            }
        }
    }
    assert_eq!(
        folder
            .run("validate --models-only linked.zip --ids needs.xml --format json -o needs.xml")
            .status,
        2
    );
    let run = folder.run("pack a.ifc -o linked.zip");
    assert!(run.status == 2 && run.err.contains("replace this linked file"), "{run:?}");
    assert_eq!(files.map(|name| folder.bytes(name)), before);
}

#[test]
fn a_report_for_another_program_leaves_its_gist_in_the_terminal() {
    let folder = Folder::with("a.ifc", linking("gone.pdf"));
    for extension in ["html", "csv", "xlsx", "bcf"] {
        let run = folder.run(&format!("validate a.ifc -o r.{extension}"));
        assert!(run.err.contains("0 errors and 1 warning in 1 file"), "{run:?}");
        let run = folder.run(&format!("diff a.ifc a.ifc -o r.{extension}"));
        assert!(run.err.contains("no changes"), "{run:?}");
    }
}

#[test]
fn the_extension_chooses_the_format_unless_a_flag_does() {
    let folder = Folder::with("a.ifc", linking("gone.pdf"));
    for (command, output, start) in [
        ("validate", "r.HTML", "<!doctype html"),
        ("validate", "r.json", "{\"version\":1,\"files\""),
        ("validate", "r.sarif.json", "{\"$schema\""),
        ("validate", "r.bcf", "pk"),
        ("validate", "r.txt", "link/missing-file\n"),
        ("validate --format concise", "r.json", "a.ifc:"),
        ("extract", "r.csv", "\u{FEFF}file,"),
        ("extract", "r.jsonl", "{\"file\""),
        ("extract", "r.htm", "<!doctype html"),
        ("fmt", "r.zip", "pk"),
    ] {
        assert_eq!(folder.run(&format!("{command} a.ifc -o {output}")).status, 0);
        let text = String::from_utf8_lossy(&folder.bytes(output)).to_lowercase();
        assert!(text.starts_with(start), "{command} {output}: {text}");
    }
    let run = folder.run("extract a.ifc -o r.sarif");
    assert!(run.status == 2 && run.err.contains("cannot write sarif"), "{run:?}");
    assert!(!folder.path("r.sarif").exists());
}
