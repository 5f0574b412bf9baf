//! Which models a folder stands for, and in which order.

use crate::{
    repository::{faulty, sound},
    support::{Folder, model, needs_git},
};

#[test]
fn models_are_found_by_extension_and_listed_by_name() {
    let folder = Folder::new();
    for name in
        ["z.ifc", "b/Tür 1.IFC", "a.IfcZip", ".old/c.ifc", "._z.ifc", "d.stp", "e.ifc/f.txt"]
    {
        folder.write(name, sound());
    }
    assert_eq!(folder.checked(""), [".old/c.ifc", "a.IfcZip", "b/Tür 1.IFC", "z.ifc"]);
    assert_eq!(folder.checked("z.ifc d.stp b b/../z.ifc"), ["z.ifc", "d.stp", "b/Tür 1.IFC"]);
}

#[test]
fn gitignore_is_respected_unless_a_file_is_named() {
    needs_git!();
    for folder in [Folder::new(), Folder::repository()] {
        folder.write(".gitignore", "out/\n*.bak.ifc\n[z-a]\n");
        for name in ["sub/a.ifc", "sub/a.bak.ifc", "out/b.ifc"] {
            folder.write(name, sound());
        }
        assert_eq!(folder.checked(""), ["sub/a.ifc"]);
        assert_eq!(folder.checked("out/b.ifc"), ["out/b.ifc"]);
        assert_eq!(folder.run_in("sub", "validate").status, 0);
    }
}

#[test]
fn a_repositorys_gitignore_reaches_into_subfolders() {
    needs_git!();
    let repository = Folder::repository();
    repository.write(".gitignore", "*.bak.ifc\n");
    repository.write("sub/a.bak.ifc", faulty());
    let run = repository.run_in("sub", "validate");
    assert!(run.status == 0 && run.err.contains("there is no .ifc"), "{run:?}");
}

#[test]
fn the_report_is_the_same_for_any_number_of_threads() {
    let folder = Folder::new();
    for number in 0..30 {
        // Large models come before small ones, which are done sooner.
        let points = 2..if number % 5 == 0 { 3000 } else { 3 };
        let points: String =
            points.map(|id| format!("#{id}=IFCCARTESIANPOINT((0.,0.));\n")).collect();
        folder.write(format!("{number:02}.ifc"), model(&format!("#1=IFCWAL();\n{points}")));
    }
    let [one, many] =
        [1, 8].map(|n| folder.run(&format!("validate --format concise --threads {n}")));
    assert_eq!(one.out.lines().count(), 30);
    assert!(one.out.lines().is_sorted());
    assert_eq!((one.out, one.err), (many.out, many.err));
}

#[test]
fn a_file_that_cannot_be_read_does_not_stop_the_others() {
    let run = Folder::with("b.ifc", faulty()).run("validate --format concise a.ifc b.ifc");
    assert!(run.status == 2 && run.err.contains("cannot read a.ifc"), "{run:?}");
    assert!(run.out.starts_with("b.ifc:8:"), "{run:?}");
}

#[test]
fn symlinked_folders_are_not_followed_and_broken_models_are_reported() {
    let folder = Folder::with("a.ifc", sound());
    if !folder.symlink(".", "loop") {
        return;
    }
    assert_eq!(folder.checked(""), ["a.ifc"]);
    assert!(folder.symlink("gone", "b.ifc"));
    assert!(folder.run("validate").err.contains("cannot read b.ifc"));
}
