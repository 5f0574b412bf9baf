//! Merges, sparse checkouts, partial clones, filters, submodules and symlinks.

use crate::{
    repository::{WR1, faulty, sound},
    support::{Folder, linking, needs_git},
};

fn committed(files: &[(&str, &str)]) -> Folder {
    let repository = Folder::repository();
    files.iter().for_each(|(name, content)| repository.write(name, content));
    repository.git("add --force --all");
    repository.git("commit -m start");
    repository
}

#[test]
fn a_clean_merge_is_checked() {
    needs_git!();
    let repository = committed(&[("a.pdf", "")]);
    repository.run("hook install");
    repository.git("checkout -b other");
    repository.write("a.ifc", linking("a.pdf"));
    for step in ["add .", "commit -m link", "checkout -", "rm a.pdf", "commit -m delete"] {
        repository.git(step);
    }
    let run = repository.try_git("merge --no-edit other");
    assert!(run.status != 0 && run.err.contains("link/missing-file"), "{run:?}");
    repository.run("hook uninstall");
    assert!(!repository.path(".git/hooks/pre-merge-commit").exists());
}

#[test]
fn a_name_may_begin_with_a_hyphen() {
    needs_git!();
    let repository = committed(&[("-1_basement.ifc", &faulty())]);
    assert_eq!(
        repository.codes("--pre-commit --models-only -1_basement.ifc"),
        repository.codes("")
    );
    assert_eq!(repository.run("fmt --check -1_basement.ifc").status, 0);
}

#[test]
fn a_tracked_model_is_checked_although_it_is_ignored() {
    needs_git!();
    let repository =
        committed(&[(".gitignore", "exports/"), ("exports/a.ifc", &sound()), ("z.ifc", &sound())]);
    repository.write("exports/untracked.ifc", sound());
    assert_eq!(repository.checked(""), ["exports/a.ifc", "z.ifc"]);
}

#[test]
fn a_sparse_checkout_keeps_its_baseline_configuration_and_links() {
    needs_git!();
    let repository = committed(&[
        ("a/m.ifc", &linking("../b/a.pdf")),
        ("b/a.pdf", ""),
        ("b/m.ifc", &faulty()),
        ("c/m.ifc", &faulty()),
        ("c/ifcref.toml", "ignore = ['rules']"),
        ("ifcref.toml", "strict = true"),
    ]);
    repository.run("validate --write-baseline");
    let baseline = repository.read("ifcref-baseline.json");
    for step in ["add .", "commit -m baseline", "sparse-checkout set --no-cone /a/"] {
        repository.git(step);
    }
    assert!(!repository.path("ifcref.toml").exists());
    assert_eq!(
        ["validate", "validate --staged ."].map(|arguments| repository.run(arguments).status),
        [0; 2]
    );
    repository.run("validate --write-baseline");
    assert_eq!(repository.read("ifcref-baseline.json"), baseline);
    repository.write("a/m.ifc", linking("gone.pdf"));
    assert_eq!(repository.run("validate").status, 1);
}

#[test]
fn a_link_to_an_ignored_folder_is_no_fault() {
    needs_git!();
    for (ignored, location, status) in [
        ("drawings/", "./drawings/", 0),
        ("drawings/", "./drawings", 0),
        ("drawings/", "./sheets/", 1),
        ("*\n!*.pdf", "a.pdf", 1),
    ] {
        let repository = committed(&[(".gitignore", ignored), ("a.ifc", &linking(location))]);
        assert_eq!(repository.run("validate --staged .").status, status, "{location}");
    }
}

#[test]
fn deleting_or_changing_the_target_of_a_symlink_is_a_fault() {
    needs_git!();
    for (link, target, location) in
        [("current.pdf", "issued/a.pdf", "current.pdf"), ("docs", "issued", "docs/a.pdf")]
    {
        let repository =
            committed(&[("a.ifc", &linking(location)), ("issued/a.pdf", ""), ("issued/b.pdf", "")]);
        if !repository.symlink(target, link) {
            return;
        }
        repository.git("config core.symlinks true");
        repository.git("add .");
        repository.git("commit -m link");
        assert_eq!(repository.codes("--staged ."), [""; 0]);
        repository.git("rm issued/a.pdf");
        assert_eq!(repository.codes("--staged"), ["link/missing-file"]);

        repository.git("reset --hard");
        repository.git(&format!("rm {link}"));
        assert!(repository.symlink(link, link));
        repository.git("add .");
        assert_eq!(repository.codes("--staged"), ["link/missing-file"]);
    }
}

#[test]
fn a_model_behind_a_filter_is_read_as_the_work_tree_has_it() {
    needs_git!();
    let repository = committed(&[(".gitattributes", "*.ifc filter=secret")]);
    repository.write(
        ".git/config",
        repository.read(".git/config")
            + "[filter \"secret\"]\nclean = base64\nsmudge = base64 -d\n",
    );
    repository.write("models/a.ifc", sound());
    repository.git("add .");
    assert_eq!(repository.run("validate --staged").status, 0);
    repository.write("models/a.ifc", faulty());
    assert_eq!(repository.run_in("models", "validate --staged").status, 0);
    repository.git("add .");
    assert!(repository.codes("--staged").contains(&WR1.to_owned()));
}

#[test]
fn a_partial_clone_downloads_no_untouched_model() {
    needs_git!();
    let origin = committed(&[("a/notes.txt", ""), ("b/m.ifc", &sound())]);
    origin.git("config uploadpack.allowFilter true");
    origin.git("clone --no-local --filter=blob:none --sparse . clone");
    origin.git("-C clone sparse-checkout set a");
    origin.git("-C clone rm a/notes.txt");
    let run = origin.run_in("clone", "validate --staged");
    assert!(run.status == 0 && run.err.contains("has not downloaded"), "{run:?}");
    assert!(origin.git("-C clone rev-list --objects --missing=print HEAD").out.contains('?'));
}

#[test]
fn a_global_hooks_path_gets_a_warning() {
    needs_git!();
    let repository = Folder::repository();
    assert!(!repository.run("hook install").err.contains("global"));
    repository.git("config --global core.hooksPath everyones-hooks");
    let run = repository.run("hook install");
    assert!(run.status == 0 && run.err.contains("every repository"), "{run:?}");
}

#[test]
fn a_submodules_paths_start_from_the_repository_being_checked() {
    needs_git!();
    let repository = committed(&[("ifcref.toml", "links.ignore = ['sub/docs/*']")]);
    repository.git("init sub");
    repository.write("sub/a.ifc", faulty());
    repository.write("sub/b.ifc", linking("docs/a.pdf"));
    assert!(repository.run("validate --format github").out.starts_with("::error file=sub/a.ifc,"));
    assert!(
        repository.run_in("sub", "validate --format github").out.starts_with("::error file=a.ifc,")
    );
    assert_eq!(repository.codes("sub/b.ifc"), [""; 0]);
    repository.run("validate --write-baseline");
    assert!(repository.read("ifcref-baseline.json").contains("\"sub/a.ifc\""));
}
