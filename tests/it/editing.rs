//! `--fix`, `fmt`, `relink` and `pack`.

use std::fs;

use crate::support::{Folder, IFCREF, Run, linking, model, needs_git};

fn members(folder: &Folder, archive: &str) -> Vec<String> {
    let archive = zip::ZipArchive::new(fs::File::open(folder.path(archive)).unwrap()).unwrap();
    archive.file_names().map(|name| name.unwrap().into_owned()).collect()
}

#[test]
fn a_renamed_folder_is_found_relinked_and_packed() {
    let folder = Folder::pavilion();
    assert_eq!(
        folder
            .run(
                "relink pavilion.ifc --from docs/roof-care.txt --to docs/maintenance/roof-care.txt"
            )
            .status,
        0
    );
    fs::rename(folder.path("docs"), folder.path("handover")).unwrap();
    assert_eq!(folder.codes("--select link"), ["link/missing-file"; 3]);

    assert_eq!(folder.run("relink pavilion.ifc --from docs --to handover").status, 0);
    folder.write(
        "pavilion.ifc",
        folder.read("pavilion.ifc").replace("#65,$,#8,0.)", "#65,$,#8,0.3)"),
    );
    assert_eq!(folder.run("validate --fix --strict").status, 0);
    assert_eq!(folder.run("pack pavilion.ifc -o all.ifczip").status, 0);

    let elsewhere = Folder::with("all.ifczip", fs::read(folder.path("all.ifczip")).unwrap());
    assert_eq!(elsewhere.codes("all.ifczip"), [""; 0]);
    assert_eq!(members(&elsewhere, "all.ifczip").len(), 5);
}

#[test]
fn relinking_one_reference_in_a_large_model_changes_one_line() {
    let points: String =
        (10..60_000).map(|id| format!("#{id}= IFCCARTESIANPOINT((1.50,{id}.));\n")).collect();
    let records = format!(
        "{points}#1=IFCDOCUMENTREFERENCE('docs/a.pdf',$,'A',$,$);\n#2=IFCDOCUMENTREFERENCE('docs-old/a.pdf',$,'B',$,$);"
    );
    let before = model(&records).replace('\n', "\r\n");
    let folder = Folder::with("a.ifc", &before);

    let diff = folder.run("relink a.ifc --from docs --to manuals --diff").out;
    assert!(diff.starts_with("--- a/a.ifc\n+++ b/a.ifc\n@@ -59995,7 +59995,7 @@\n"), "{diff}");
    assert_eq!(
        diff.lines().filter(|line| line.starts_with("-#") || line.starts_with("+#")).count(),
        2
    );
    assert!(folder.read("a.ifc") == before);

    folder.run("relink a.ifc --from docs --to manuals");
    assert!(folder.read("a.ifc") == before.replace("'docs/a.pdf'", "'manuals/a.pdf'"));
}

#[test]
fn fix_applies_what_loses_nothing_and_the_diff_shows_it() {
    let folder = Folder::with("docs/Manual.pdf", "");
    let absolute = ifcref_spf::encode_string(
        &ifcref_project::paths::canonical(folder.path("docs/Manual.pdf"))
            .unwrap()
            .to_string_lossy(),
    );
    let text = |one: &str, two: &str, repeated: &str, point: &str| {
        model(&format!(
            "#1=IFCDOCUMENTINFORMATION('D','Manual',$,$,$,$,$,$,$,$,$,$,$,$,$,$,$);
            #2=IFCDOCUMENTREFERENCE({one},$,{repeated},$,#1);
            #3=IFCDOCUMENTREFERENCE({two},$,'Its own name',$,#1);
            #4= {point};"
        ))
    };
    let before = format!(
        "\u{FEFF}{}",
        text(r"'DOCS\manual.pdf#page=2'", &absolute, "'Manual'", "IfcCartesianPoint((1,1e3))")
    );
    let after =
        text("'docs/Manual.pdf#page=2'", "'docs/Manual.pdf'", "$", "IFCCARTESIANPOINT((1.,1.E3))");
    folder.write("a.ifc", &before);

    let diff = folder.run("validate --diff a.ifc").out;
    assert_eq!(folder.read("a.ifc"), before);
    assert_eq!(folder.codes("--fix a.ifc"), ["IfcDocumentReference.WR1"]);
    assert_eq!(folder.read("a.ifc"), after);

    needs_git!();
    folder.write("a.ifc", &before);
    assert_eq!(Run::of(folder.command("git").arg("apply"), diff.as_bytes()).status, 0, "{diff}");
    assert_eq!(folder.read("a.ifc"), after);
}

#[test]
fn a_file_with_syntax_errors_is_never_rewritten() {
    for damage in ["#7=IFCDIRECTION((1.#INF,1e3));", "#7=IFCQUANTITYLENGTH('L',$,$,12,5,$);"] {
        let text = linking(r"docs\a.pdf").replace("#2=", &format!("{damage}\n#2="));
        let folder = Folder::with("a.ifc", &text);
        for command in [
            "fmt a.ifc",
            "relink a.ifc --from docs --to b",
            "pack a.ifc -o a.ifczip",
            "validate --fix a.ifc",
        ] {
            assert_eq!(folder.run(command).status, 1, "{command}");
            assert_eq!(
                (folder.read("a.ifc"), folder.path("a.ifczip").exists()),
                (text.clone(), false),
                "{command}"
            );
        }
    }
}

#[test]
fn fmt_checks_rewrites_and_converts() {
    let strict = model(r"#1=IFCMATERIAL('T\X2\00FC\X0\r',$,$);");
    let folder = Folder::with("a.ifc", model("#1 = IfcMaterial('Tür',\n$, $);"));
    assert_eq!(folder.run("fmt a.ifc -o -").out, strict);
    assert_eq!(
        Run::of(folder.command(IFCREF).args(["fmt", "-"]), folder.read("a.ifc").as_bytes()).out,
        strict
    );
    assert_eq!(
        (folder.run("fmt --check a.ifc").status, folder.run("fmt a.ifc -o b.ifczip").status),
        (1, 0)
    );
    assert_eq!(
        (members(&folder, "b.ifczip"), folder.run("fmt b.ifczip -o -").out),
        (vec!["b.ifc".to_owned()], strict.clone())
    );
    assert_eq!(
        (folder.run("fmt a.ifc").status, folder.read("a.ifc"), folder.run("fmt --check .").status),
        (0, strict, 0)
    );
}

#[test]
fn pack_takes_nothing_from_outside_unless_root_says_so() {
    let folder = Folder::with("secret.txt", "secret");
    let mut locations = vec![
        "../secret.txt".to_owned(),
        ifcref_project::paths::canonical(folder.path("secret.txt"))
            .unwrap()
            .to_string_lossy()
            .replace('\\', "/"),
    ];
    folder.write("project/a.ifc", "");
    if folder.symlink("../secret.txt", "project/innocent.txt") {
        locations.push("innocent.txt".to_owned());
    }
    for location in locations {
        folder.write("project/a.ifc", linking(&location));
        let run = folder.run("pack project/a.ifc -o out.ifczip");
        assert_eq!(
            (run.status, run.err.contains("not included"), members(&folder, "out.ifczip").len()),
            (1, true, 1),
            "{location}"
        );
        assert_eq!(folder.run("pack project/a.ifc --root . -o out.ifczip").status, 0, "{location}");
        assert_eq!(
            (members(&folder, "out.ifczip").len(), folder.codes("out.ifczip").len()),
            (2, 0),
            "{location}"
        );
    }
}

#[test]
fn pack_is_reproducible_and_keeps_namesakes_apart() {
    let pack = || {
        let folder = Folder::with("docs/a.txt", "outer");
        folder.write("models/docs/a.txt", "inner");
        folder.write("models/a.ifc", model("#1=IFCDOCUMENTREFERENCE('docs/a.txt',$,'A',$,$);\n#2=IFCDOCUMENTREFERENCE('../docs/a.txt#top',$,'B',$,$);"));
        assert_eq!(folder.run("pack models/a.ifc --root . -o out.ifczip").status, 0);
        folder
    };
    let (one, two) = (pack(), pack());
    assert_eq!(members(&one, "out.ifczip"), ["a.ifc", "docs/a.txt", "linked-2/docs/a.txt"]);
    assert_eq!(
        one.run("extract --refs --check --format locations out.ifczip").out,
        "docs/a.txt\tok\nlinked-2/docs/a.txt#top\tok\n"
    );
    assert_eq!(
        fs::read(one.path("out.ifczip")).unwrap(),
        fs::read(two.path("out.ifczip")).unwrap()
    );
    assert_eq!(
        (one.run("pack out.ifczip -o again.ifczip").status, members(&one, "again.ifczip").len()),
        (0, 3)
    );
}

#[test]
fn relink_warns_of_a_new_target_that_is_not_there() {
    for (flags, warning) in [
        ("--to gone", Some("\"gone/a.pdf\" is missing")),
        ("--to gone --diff", Some("\"gone/a.pdf\" is missing")),
        ("--to NEW", Some("letter case")),
        ("--to new", None),
        ("--to https://example.org", None),
    ] {
        let folder = Folder::with("a.ifc", crate::support::linking("old/a.pdf"));
        folder.write("new/a.pdf", "");
        let run = folder.run(&format!("relink a.ifc --from old {flags}"));
        assert_eq!((run.status, run.err.contains("warning")), (0, warning.is_some()), "{run:?}");
        assert!(run.err.contains(warning.unwrap_or("changed 1")), "{run:?}");
    }
}

#[test]
fn fixes_that_meet_in_one_value_are_all_made() {
    // The location is raw text with a lone backslash in the wrong case, and the name is raw text that must go.
    let content = model(
        r"#1=IFCDOCUMENTINFORMATION('D','Tür',$,$,$,$,$,$,$,$,$,$,$,$,$,$,$);
        #2=IFCDOCUMENTREFERENCE('Docs\tür.pdf',$,'Tür',$,#1);",
    );
    let folder = Folder::with("a.ifc", &content);
    folder.write("docs/tür.pdf", "");
    folder.run("validate --fix a.ifc");
    let fixed = folder.read("a.ifc");
    assert!(fixed.contains(r"('docs/t\X2\00FC\X0\r.pdf',$,$,$,#1)"), "{fixed}");
    assert!(fixed.contains(r"('D','T\X2\00FC\X0\r',"), "{fixed}");
}
