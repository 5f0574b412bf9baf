//! `ifcref hook`, `validate --staged` and `validate --pre-commit`, in real repositories.

use std::fs;

use crate::{
    repository::{WR1, exported_again, faulty, sound},
    support::{Folder, IFCREF, Run, linking, needs_git},
};

const HOOK: &str = ".git/hooks/pre-commit";
const MISSING: &str = "link/missing-file";

/// A repository with the hook installed. The files, if any, were committed before that.
pub(crate) fn hooked(files: &[(&str, &str)]) -> Folder {
    let repository = Folder::repository();
    if !files.is_empty() {
        files.iter().for_each(|(name, content)| repository.write(name, content));
        commit_all(&repository);
    }
    assert_eq!(repository.run("hook install").status, 0);
    repository
}

fn with_manual() -> Folder {
    hooked(&[("models/a.ifc", &linking("../docs/manual.pdf")), ("docs/manual.pdf", "manual")])
}

#[track_caller]
fn commit_all(repository: &Folder) -> Run {
    repository.git("add --all");
    repository.git("commit -m next")
}

#[track_caller]
fn assert_blocked(repository: &Folder, arguments: &str, code: &str) {
    let run = repository.try_git(&format!("{arguments} -m next"));
    assert!(run.status == 1 && run.err.contains(code), "{run:?}");
}

#[test]
fn a_new_violation_blocks_the_first_commit_and_later_ones() {
    needs_git!();
    for repository in [hooked(&[]), hooked(&[("Tür und Tor.IFC", &sound())])] {
        repository.write("Tür und Tor.IFC", faulty());
        repository.git("add --all");
        assert_blocked(&repository, "commit", WR1);
        repository.write("Tür und Tor.IFC", linking("https://example.org/"));
        commit_all(&repository);
    }
}

#[test]
fn a_baselined_violation_passes_after_renumbering_but_a_new_one_does_not() {
    needs_git!();
    let repository = hooked(&[("a.ifc", &faulty())]);
    repository.run("validate --write-baseline");
    repository.write("a.ifc", exported_again(&faulty(), 1));
    assert!(repository.run("validate --staged a.ifc").err.contains("not staged"));
    let run = commit_all(&repository);
    assert!(run.err.contains("1 hidden") && !run.err.contains("not staged"), "{run:?}");

    repository.write("a.ifc", faulty().replace("Oak", "Ash"));
    assert_blocked(&repository, "commit --all", WR1);
}

#[test]
fn the_index_counts_and_not_the_work_tree() {
    needs_git!();
    let repository = hooked(&[]);
    repository.write("a.ifc", faulty());
    repository.git("add a.ifc");
    repository.write("a.ifc", sound());
    assert_blocked(&repository, "commit", WR1);
    fs::remove_file(repository.path("a.ifc")).unwrap();
    assert_blocked(&repository, "commit", WR1);

    repository.write("a.ifc", sound());
    repository.git("add a.ifc");
    repository.write("a.ifc", faulty());
    repository.git("commit -m next");
}

#[test]
fn partial_commits_are_judged_by_what_they_hold() {
    needs_git!();
    let repository = hooked(&[("a.ifc", &sound()), ("notes.txt", "")]);
    repository.write("a.ifc", faulty());
    assert_blocked(&repository, "commit --all", WR1);
    assert_blocked(&repository, "commit a.ifc", WR1);

    repository.write("notes.txt", "more");
    repository.git("add a.ifc");
    assert_eq!(repository.git("commit notes.txt -m next").err, "", "an idle hook is silent");
}

#[test]
fn deleting_or_renaming_a_linked_document_blocks() {
    needs_git!();
    for (change, code) in [
        ("rm docs/manual.pdf", MISSING),
        ("rm --cached docs/manual.pdf", MISSING),
        ("mv docs papers", MISSING),
        ("mv docs/manual.pdf docs/Manual.pdf", "link/wrong-case"),
    ] {
        let repository = with_manual();
        repository.git(change);
        assert_blocked(&repository, "commit", code);
    }
}

#[test]
fn a_document_can_move_together_with_its_link() {
    needs_git!();
    let repository = with_manual();
    repository.git("mv docs papers");
    repository.write("models/a.ifc", linking("../papers/manual.pdf"));
    assert!(commit_all(&repository).err.contains("No findings in 1 file"));
}

#[test]
fn old_faults_of_unchanged_models_do_not_block_a_deletion() {
    needs_git!();
    let repository =
        hooked(&[("a.ifc", &faulty()), ("b.ifc", &linking("gone.pdf")), ("c.txt", "")]);
    repository.git("rm c.txt");
    assert_eq!(repository.git("commit -m next").err, "");
}

#[test]
fn a_link_to_a_file_that_was_never_added_blocks() {
    needs_git!();
    let repository = hooked(&[]);
    repository.write("a.ifc", linking(r"Pl\X2\00E4\X0\ne/plan 1.pdf"));
    repository.write("Pläne/plan 1.pdf", "plan");
    repository.git("add a.ifc");
    assert_blocked(&repository, "commit", MISSING);
    repository.git("add --intent-to-add Pläne");
    assert_blocked(&repository, "commit", MISSING);
    commit_all(&repository);
}

#[test]
fn an_ignored_target_is_no_fault() {
    needs_git!();
    let repository = hooked(&[("sub/.gitignore", "drawings/\n*.svg\n!kept.svg\n")]);
    for location in ["drawings/plan.pdf", "plan.svg"] {
        repository.write("sub/a.ifc", linking(location));
        commit_all(&repository);
    }
    repository.write("sub/a.ifc", linking("kept.svg"));
    assert_blocked(&repository, "commit --all", MISSING);
}

#[test]
fn only_the_configuration_lets_broken_links_through() {
    needs_git!();
    let repository = with_manual();
    repository.git("rm docs/manual.pdf");
    assert_eq!(repository.run("validate --staged --deny ref/blank").status, 1);
    for config in
        ["deny = []", "ignore = ['link']", "exclude = ['models']", "links.ignore = ['docs/*']"]
    {
        repository.write("ifcref.toml", config);
        assert_eq!(repository.run("validate --staged").status, 0, "{config}");
    }
}

#[test]
fn staged_works_from_a_subfolder() {
    needs_git!();
    let repository = with_manual();
    repository.write("b.ifc", faulty());
    repository.git("add b.ifc");
    repository.git("rm docs/manual.pdf");
    repository.git("config diff.relative true");
    let run = repository.run_in("models", "validate --staged --format concise");
    let places: Vec<_> = run.out.lines().map(|line| line.split(':').next().unwrap()).collect();
    assert_eq!(places, [format!("..{}b.ifc", std::path::MAIN_SEPARATOR).as_str(), "a.ifc"]);
}

#[test]
fn staged_with_a_path_checks_unchanged_models_too() {
    needs_git!();
    let repository = hooked(&[("a/x.ifc", &faulty()), ("a-b/y.ifc", &sound())]);
    repository.write("untracked.ifc", faulty());
    assert_eq!(repository.checked("--staged ."), ["a/x.ifc", "a-b/y.ifc"]);
    assert_eq!(repository.checked("--staged a"), ["a/x.ifc"]);
    assert_eq!(repository.run("validate --staged untracked.ifc").status, 2);
}

#[test]
fn a_clients_literal_pathspecs_hide_nothing() {
    needs_git!();
    let repository = hooked(&[]);
    repository.write("a.ifc", faulty());
    repository.git("add a.ifc");
    assert_blocked(&repository, "--literal-pathspecs commit", WR1);
}

#[test]
fn a_renamed_model_keeps_its_baseline_in_that_commit() {
    needs_git!();
    let repository = hooked(&[("a.ifc", &faulty())]);
    repository.run("validate --write-baseline");
    commit_all(&repository);
    repository.git("mv a.ifc b.ifc");
    assert_eq!(repository.run("validate --pre-commit b.ifc").status, 0);
    assert!(repository.git("commit -m next").err.contains("a.ifc is now b.ifc"));

    repository.write("copy.ifc", faulty());
    repository.git("add copy.ifc");
    assert_blocked(&repository, "commit", WR1);
}

#[test]
fn a_model_under_lfs_is_read_from_its_store() {
    needs_git!();
    let (repository, id) = (hooked(&[]), "abcd".repeat(16));
    let pointer = format!("version https://git-lfs.github.com/spec/v1\noid sha256:{id}\nsize 1\n");
    repository.write("a.ifc", pointer);
    repository.git("add a.ifc");
    assert_blocked(&repository, "commit", "LFS");
    repository.write(format!(".git/lfs/objects/ab/cd/{id}"), faulty());
    assert_blocked(&repository, "commit", WR1);

    repository.git("config lfs.storage elsewhere");
    repository.write(format!(".git/elsewhere/objects/ab/cd/{id}"), sound());
    repository.git("commit -m next");
}

#[test]
fn a_deletion_names_the_models_whose_links_it_cannot_see() {
    needs_git!();
    let pointer =
        format!("version https://git-lfs.github.com/spec/v1\noid sha256:{:064}\nsize 1\n", 0);
    let repository = hooked(&[("a.ifc", &pointer), ("manual.pdf", "")]);
    repository.git("rm manual.pdf");
    assert!(repository.git("commit -m next").err.contains("its links are not checked"));
}

#[test]
fn the_frameworks_entry_checks_named_models_and_deletions() {
    needs_git!();
    let repository = with_manual();
    repository.write("b.ifc", linking(r"docs\\manual.pdf"));
    assert_eq!(repository.codes("--pre-commit b.ifc"), ["link/backslash"]);
    assert_eq!(repository.run("validate --pre-commit --fix b.ifc").status, 0);
    assert_eq!(repository.read("b.ifc"), linking("docs/manual.pdf"));

    repository.git("rm docs/manual.pdf");
    assert_eq!(repository.codes("--pre-commit"), [MISSING]);
    assert_eq!(repository.run("validate --pre-commit --fix").status, 1);
}

#[test]
fn the_hook_goes_where_hooks_path_says() {
    needs_git!();
    let repository = Folder::repository();
    repository.git("config core.hooksPath tools/hooks");
    repository.write("sub/a.ifc", faulty());
    assert_eq!(repository.run_in("sub", "hook install").status, 0);
    assert!(repository.path("tools/hooks/pre-commit").exists() && !repository.path(HOOK).exists());
    repository.git("add sub");
    assert_blocked(&repository, "commit", WR1);

    assert_eq!(repository.run("hook uninstall").status, 0);
    repository.git("commit -m next");
}

#[test]
fn worktrees_share_the_hook_and_have_their_own_index() {
    needs_git!();
    let repository = with_manual();
    repository.run("hook uninstall");
    repository.git("worktree add other");
    assert_eq!(repository.run_in("other", "hook install").status, 0);
    assert!(repository.path(HOOK).exists());
    repository.git("-C other rm docs/manual.pdf");
    assert_blocked(&repository, "-C other/models commit", MISSING);
    assert_eq!(repository.run("validate --staged").status, 0);
}

#[test]
fn another_hook_is_never_touched() {
    needs_git!();
    let repository = hooked(&[]);
    assert_eq!(repository.run("hook install").status, 0, "its own hook is renewed");
    let extended = repository.read(HOOK).replace("exec ", "make lint\nexec ");
    for (script, advice) in [
        ("#!/bin/sh\nmake lint\n", "ifcref validate --staged"),
        (&extended, "ifcref validate --staged"),
        ("#!/bin/sh\n# File generated by pre-commit\n", ".pre-commit-config.yaml"),
    ] {
        repository.write(HOOK, script);
        let run = repository.run("hook install");
        assert!(run.status == 2 && run.err.contains(advice), "{run:?}");
        assert_eq!(repository.run("hook uninstall").status, 2);
        assert_eq!(repository.read(HOOK), script);
    }
}

#[test]
fn outside_a_repository_the_error_says_so() {
    let folder = Folder::new();
    for arguments in [["hook", "install"], ["validate", "--staged"]] {
        let mut command = folder.command(IFCREF);
        command.env("GIT_CEILING_DIRECTORIES", folder.path("").parent().unwrap());
        let run = Run::of(command.args(arguments), b"");
        assert!(run.status == 2 && run.err.contains("needs a git repository"), "{run:?}");
    }
}
