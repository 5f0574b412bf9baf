//! `validate --pre-commit` as the pre-commit framework calls it before a push.

use crate::{
    repository::{WR1, faulty, sound},
    support::{Folder, IFCREF, Run, linking, needs_git, walls_need},
};

fn push(repository: &Folder, from: &str, to: &str, files: &[&str]) -> Run {
    let mut command = repository.command(IFCREF);
    command.args(["validate", "--pre-commit", "--models-only", "--format", "concise"]).args(files);
    Run::of(command.env("PRE_COMMIT_FROM_REF", from).env("PRE_COMMIT_TO_REF", to), b"")
}

/// The tag `start` has a model with its manual and its IDS, and the branch `next` what `change` does, a commit back.
fn history(change: impl Fn(&Folder)) -> Folder {
    let repository = Folder::repository();
    repository.write("a.ifc", linking("a.pdf"));
    repository.write("a.pdf", "manual");
    repository.write("a.ids", walls_need("Name"));
    repository.write("ifcref.toml", "ids = { 'a.ids' = ['a.ifc'] }");
    for step in ["add --all", "commit -m start", "tag start", "checkout -b next"] {
        repository.git(step);
    }
    change(&repository);
    for step in ["add --all", "commit -m change", "commit --allow-empty -m more"] {
        repository.git(step);
    }
    repository
}

#[test]
fn what_any_pushed_commit_breaks_fails_whatever_is_checked_out() {
    needs_git!();
    for (repository, code) in [
        (history(|it| drop(it.git("rm a.pdf"))), "link/missing-file"),
        (history(|it| it.write("a.ids", walls_need("Tag"))), "ids/attribute"),
    ] {
        for checkout in ["next", "start"] {
            repository.git(&format!("checkout {checkout}"));
            let run = push(&repository, "start", "next", &[]);
            assert!(run.status == 1 && run.out.contains(code), "{run:?}");
            assert_eq!(push(&repository, "next~", "next", &[]).status, 0);
        }
    }
}

#[test]
fn models_are_read_as_they_are_pushed() {
    needs_git!();
    let repository = history(|it| it.write("b.ifc", faulty()));
    repository.write("b.ifc", sound());
    assert!(push(&repository, "start", "next", &["b.ifc"]).out.contains(WR1));
    repository.git("checkout --force start");
    assert!(push(&repository, "start", "next", &[]).out.contains(WR1));
    let run = push(&repository, "--nothing", "next", &[]);
    assert!(run.status == 2 && run.err.contains("has no commit --nothing"), "{run:?}");
}
