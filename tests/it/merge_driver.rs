//! `ifcref merge` as git's driver.

use crate::{
    merge_properties::{changes, errors},
    merging::pavilion,
    modeller::{Modeller, PAVILION},
    support::{Folder, needs_git},
};

const NAME: &str = "models/-a's.ifc";

fn commit(repository: &Folder, text: &str) {
    repository.write(NAME, text);
    repository.git("add --all");
    repository.git("commit --no-verify -m next");
}

/// On the branch `ours`, with `theirs` beside it. Without a `base`, each adds the model.
fn branches(base: Option<&str>, ours: &[&str], theirs: &[&str]) -> Folder {
    let repository = Folder::repository();
    repository.run("hook install --drivers");
    repository.git("config core.hooksPath nowhere");
    repository.git("add --all");
    repository.git("commit -m drivers");
    base.inspect(|text| commit(&repository, text));
    repository.git("branch ours");
    repository.git("checkout -b theirs");
    theirs.iter().for_each(|text| commit(&repository, text));
    repository.git("checkout ours");
    ours.iter().for_each(|text| commit(&repository, text));
    repository
}

/// The base, ours, and two commits of theirs, of which the second edits what the first has added.
fn history() -> [String; 4] {
    let base = Modeller::new();
    let [ours, first] = ["'Ours'", "'Theirs'"].map(|name| {
        let mut side = base.clone();
        side.add_bench(name, 1);
        side.text()
    });
    let second = first.replace("(1.5,0.,0.)", "(2.5,0.,0.)");
    [base.text(), ours, first, second]
}

#[test]
fn it_merges_rebases_and_picks_commits_whose_ids_collide() {
    needs_git!();
    let [base, ours, first, second] = history();
    let commands: [&[&str]; 3] = [
        &["merge --no-edit theirs"],
        &["cherry-pick theirs~ theirs"],
        &["checkout theirs", "rebase ours"],
    ];
    for steps in commands {
        let repository = branches(Some(&base), &[&ours], &[&first, &second]);
        steps.iter().for_each(|it| drop(repository.git(it)));
        let result = repository.read(NAME);
        assert_eq!(changes(&ours, &result), changes(&base, &second), "{steps:?}");
        assert_eq!(changes(&second, &result), changes(&base, &ours), "{steps:?}");
        assert!(errors(&result).is_empty());
    }
}

#[test]
fn a_conflict_is_left_unmerged_with_a_command_that_decides_it() {
    needs_git!();
    let [ours, theirs] = ["EI 60", "EI 90"].map(|it| pavilion(&[("EI 30", it)]));
    for base in [Some(PAVILION), None] {
        let repository = branches(base, &[&ours], &[&theirs]);
        let said = repository.try_git("merge --no-edit theirs").out;
        assert!(repository.git("ls-files --unmerged").out.contains(NAME));
        assert_eq!(repository.read(NAME), ours);
        let command = said.lines().find_map(|line| line.strip_prefix("  ifcref ")).unwrap();
        assert!(command.starts_with(r"merge ':1:models/-a'\''s.ifc' "), "{command}");
        let unquoted = command.replace(r"'\''", "\"").replace('\'', "").replace('"', "'");
        assert_eq!(repository.run(&unquoted).status, 0);
        assert!(changes(&theirs, &repository.read(NAME)).is_empty());
    }
}

#[test]
fn a_conflict_that_two_merges_decided_in_two_ways_is_not_hidden() {
    needs_git!();
    let [ours, theirs] = ["EI 60", "EI 90"].map(|it| pavilion(&[("EI 30", it)]));
    let repository = branches(Some(PAVILION), &[&ours], &[&theirs]);
    repository.git("merge --no-edit -s ours theirs");
    repository.git("checkout theirs");
    repository.git("merge --no-edit -s ours ours~");
    assert!(repository.try_git("merge --no-edit ours").out.contains("FireRating"));
}

#[test]
fn pointers_of_git_lfs_are_refused_with_a_command_that_merges_their_objects() {
    needs_git!();
    let texts =
        [PAVILION.to_owned(), pavilion(&[("EI 30", "EI 60")]), pavilion(&[("_LEFT", "_RIGHT")])];
    let ids = ["a", "b", "c"].map(|digit| digit.repeat(64));
    let [base, ours, theirs] = ids
        .each_ref()
        .map(|id| format!("version https://git-lfs.github.com/spec/v1\noid sha256:{id}\nsize 1\n"));
    let repository = branches(Some(&base), &[&ours], &[&theirs]);
    for (id, text) in ids.iter().zip(texts) {
        repository.write(format!(".git/lfs/objects/{0}/{0}/{id}", &id[..2]), text);
    }
    assert!(repository.try_git("merge --no-edit theirs").out.contains("is in Git LFS"));
    repository.run(&format!("merge :1:{NAME} :2:{NAME} :3:{NAME} -o {NAME}"));
    assert_eq!(repository.read(NAME), pavilion(&[("EI 30", "EI 60"), ("_LEFT", "_RIGHT")]));
}
