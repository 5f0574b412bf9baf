//! ifcref-baseline.json

use std::{collections::BTreeSet, fs};

use crate::{
    repository::{WR1, exported_again, faulty, sound},
    support::{Folder, linking, model, needs_git},
};

const BASELINE: &str = "ifcref-baseline.json";
const STORED_MODEL: &str = include_str!("../../testdata/stored-v1/models/faults.ifc");
const STORED_BASELINE: &str = include_str!("../../testdata/stored-v1/ifcref-baseline.json");
const STORED_CONFIG: &str = include_str!("../../testdata/stored-v1/ifcref.toml");

fn accepted(folder: Folder) -> Folder {
    let run = folder.run("validate --write-baseline");
    assert_eq!(run.status, 0, "{run:?}");
    folder
}

/// How many findings are new, hidden and fixed.
fn tally(folder: &Folder, arguments: &str) -> [u64; 3] {
    let run = folder.run(&format!("validate --format json {arguments}"));
    let count = |key: &str| run.json()["summary"][key].as_u64().unwrap();
    [run.findings().len() as u64, count("hidden"), count("mended")]
}

/// A model with one fault this many times, and nothing to tell them apart.
fn alike(times: usize) -> String {
    let record = |id| format!("#{id}=IFCLIBRARYREFERENCE($,$,$,'Oak',$,$);\n");
    model(&(1..=times).map(record).collect::<String>())
}

/// What users have stored must work for good: never regenerate `testdata/stored-v1`.
#[test]
fn files_of_version_1_keep_working() {
    let folder = Folder::with("ifcref.toml", STORED_CONFIG);
    folder.write(BASELINE, STORED_BASELINE);
    folder.write("archive/old.ifc", faulty());
    folder.write("models/a-draft.ifc", faulty());
    let stored = STORED_BASELINE.matches("\"count\"").count() as u64;
    for seed in 0..8 {
        folder.write("models/faults.ifc", exported_again(STORED_MODEL, seed));
        assert_eq!(tally(&folder, ""), [0, stored, 0], "seed {seed}");
    }
}

#[test]
fn another_export_gives_the_same_file() {
    let folder = accepted(Folder::pavilion());
    let (baseline, original) = (folder.read(BASELINE), folder.read("pavilion.ifc"));
    for seed in 0..4 {
        folder.write("pavilion.ifc", exported_again(&original, seed).replace('\n', "\r\n"));
        assert_eq!(tally(&folder, ""), [0, 3, 0]);
        folder.run("validate --write-baseline");
        assert_eq!(folder.read(BASELINE), baseline);
    }
    assert_eq!(tally(&folder, "--no-baseline"), [3, 0, 0]);
}

#[test]
fn findings_are_counted() {
    let folder = accepted(Folder::with("a.ifc", alike(2)));
    for (times, expected, status) in [(2, [0, 2, 0], 0), (3, [1, 2, 0], 1), (1, [0, 1, 1], 0)] {
        folder.write("a.ifc", alike(times));
        assert_eq!((tally(&folder, ""), folder.run("validate").status), (expected, status));
    }
    assert!(folder.run("validate").out.contains("1 hidden, 1 fixed"));
    assert_eq!(tally(&folder, "--write-baseline"), [0, 1, 1]);
    assert_eq!(tally(&folder, ""), [0, 1, 0]);
}

#[test]
fn it_does_not_matter_which_context_comes_first() {
    let contexts = model(
        "#1=IFCCARTESIANPOINT((0.,0.,0.));
        #2=IFCCARTESIANPOINT((5.,0.,0.));
        #3=IFCAXIS2PLACEMENT3D(#1,$,$);
        #4=IFCAXIS2PLACEMENT3D(#2,$,$);
        #5=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#3,$);
        #6=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Plan',3,1.E-05,#3,$);
        #7=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Other',3,1.E-05,#4,$);",
    );
    let folder = accepted(Folder::with("a.ifc", &contexts));
    let tallies = (0..10).map(|seed| {
        folder.write("a.ifc", exported_again(&contexts, seed));
        tally(&folder, "")
    });
    assert_eq!(tallies.collect::<BTreeSet<_>>(), [[0, 1, 0], [0, 2, 0]].into());
}

#[test]
fn an_archive_has_a_baseline_too() {
    let folder = Folder::new();
    let archive = |location| {
        folder.write("a.stp", linking(location));
        assert_eq!(folder.run("fmt a.stp -o a.ifczip").status, 0);
    };
    archive("gone.pdf");
    folder.run("validate --write-baseline");
    assert_eq!(tally(&folder, ""), [0, 1, 0]);
    archive("other.pdf");
    assert_eq!(tally(&folder, ""), [1, 0, 1]);
}

#[test]
fn a_fault_that_moves_to_another_element_is_new() {
    let folder = accepted(Folder::pavilion());
    let roof_mended = folder.read("pavilion.ifc").replace("(#65,$,#8,0.)", "(#65,$,#8,0.2)");
    folder.write("pavilion.ifc", roof_mended.replace("(#25,$,#8,0.25)", "(#25,$,#8,0.)"));
    assert_eq!(tally(&folder, ""), [1, 2, 1]);
}

#[test]
fn a_narrowed_run_neither_mends_nor_forgets_the_rest() {
    let folder = Folder::pavilion();
    folder.write("other.ifc", faulty());
    let folder = accepted(folder);
    let baseline = folder.read(BASELINE);
    for (narrowing, hidden) in
        [("--select link", 1), ("--select refs", 3), ("--ignore refs", 1), ("other.ifc", 1)]
    {
        assert_eq!(tally(&folder, narrowing), [0, hidden, 0], "{narrowing}");
        folder.run(&format!("validate --write-baseline {narrowing}"));
        assert_eq!(folder.read(BASELINE), baseline, "{narrowing}");
    }
}

#[test]
fn a_model_that_is_cut_off_is_not_accepted_and_loses_nothing() {
    let folder = accepted(Folder::with("a.ifc", faulty()));
    let baseline = folder.read(BASELINE);
    for broken in [&faulty()[..faulty().find("#1").unwrap()], "not a model"] {
        folder.write("a.ifc", broken);
        assert_eq!(folder.run("validate --write-baseline").status, 1);
        assert_eq!(folder.read(BASELINE), baseline);
        assert_eq!(tally(&folder, ""), [1, 0, 0]);
    }
}

#[test]
fn models_that_are_mended_or_gone_are_dropped() {
    let folder = Folder::with("a.ifc", faulty());
    folder.write("b.ifc", faulty());
    let folder = accepted(folder);
    fs::remove_file(folder.path("a.ifc")).unwrap();
    folder.write("b.ifc", sound());
    assert!(!accepted(folder).read(BASELINE).contains(".ifc"));
}

#[test]
fn it_goes_to_the_top_and_holds_in_a_copy_without_git() {
    needs_git!();
    let repository = Folder::repository();
    repository.write("sub/Tür 1.ifc", linking("../docs/gone.pdf"));
    repository.run_in("sub", "validate --write-baseline");
    let copy = Folder::with(BASELINE, repository.read(BASELINE));
    copy.write("sub/Tür 1.ifc", linking("./../docs/gone.pdf"));
    assert_eq!(tally(&copy, ""), [0, 1, 0]);
}

#[test]
fn it_survives_a_windows_editor() {
    let folder = accepted(Folder::with("a.ifc", faulty()));
    let saved = format!("\u{FEFF}{}", folder.read(BASELINE).replace('\n', "\r\n"));
    let as_utf16 = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [saved.into_bytes(), as_utf16] {
        folder.write(BASELINE, bytes);
        assert_eq!(tally(&folder, ""), [0, 1, 0]);
    }
}

#[test]
fn one_that_cannot_be_read_is_an_error_and_is_kept() {
    let folder = Folder::with("a.ifc", faulty());
    for (text, cause) in [
        ("", "is damaged"),
        ("{\n<<<<<<< HEAD\n", "merge conflict"),
        (r#"{"version": 2, "files": []}"#, "newer ifcref"),
    ] {
        folder.write(BASELINE, text);
        let run = folder.run("validate --write-baseline");
        assert!(run.status == 2 && run.err.contains(cause), "{run:?}");
        assert_eq!(folder.read(BASELINE), text);
        assert_eq!(folder.codes("--no-baseline"), [WR1]);
    }
}

#[test]
fn a_repeated_id_is_never_accepted_even_if_a_stored_baseline_has_it() {
    let records = "#4=IFCMATERIAL('Oak',$,$);\n#4=IFCMATERIAL('Ash',$,$);";
    let folder = Folder::with("a.ifc", crate::support::model(records));
    let run = folder.run("validate --write-baseline");
    assert!(run.status == 1 && run.err.contains("a.ifc is not recorded"), "{run:?}");
    let entry = r#"{"code":"syntax/duplicate-id","count":1}"#;
    folder
        .write("ifcref-baseline.json", format!(r#"{{"version":1,"files":{{"a.ifc":[{entry}]}}}}"#));
    assert_eq!(folder.codes(""), ["syntax/duplicate-id"]);
}

#[test]
fn a_model_that_is_cut_anywhere_is_not_accepted() {
    let whole = crate::support::model("#1=IFCMATERIAL('Oak',$,$);\n/* a note */");
    let folder = Folder::new();
    let ends = whole.find("DATA").unwrap()..whole.find("END-ISO").unwrap() + 5;
    ends.for_each(|end| folder.write(format!("{end}.ifc"), &whole[..end]));
    folder.run("validate --write-baseline");
    for file in folder.run("validate --format json").json()["files"].as_array().unwrap() {
        assert!(!file["diagnostics"].as_array().unwrap().is_empty(), "{file}");
    }
}

#[test]
fn a_conflict_after_the_closing_line_is_not_accepted_as_stray_text() {
    for markers in ["<<<<<<< ours\n=======\n\n>>>>>>> theirs\n", ">>>>>>> theirs\n"] {
        let folder = Folder::with("a.ifc", crate::repository::sound() + markers);
        folder.run("validate --write-baseline");
        assert_eq!(folder.codes(""), ["syntax/merge-conflict"]);
    }
}
