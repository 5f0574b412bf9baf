//! IDS files that git keeps behind a symlink or a filter, in a submodule, or outside a sparse checkout.

use crate::support::{Folder, linking, needs_git, walls_need};

const FAILS: [&str; 1] = ["ids/attribute"];
const PASSES: [&str; 0] = [];

/// A repository whose model meets `v1/a.ids`, and not `v2/a.ids`.
fn held_to(ids: &str) -> Folder {
    let repository = Folder::repository();
    repository.write("models/a.ifc", linking("https://example.org/"));
    repository.write("v1/a.ids", walls_need("Name"));
    repository.write("v2/a.ids", walls_need("Tag"));
    repository.write("ifcref.toml", format!("ids = '{ids}'"));
    repository
}

fn commit_all(repository: &Folder) {
    repository.git("add --all");
    repository.git("commit -m next");
}

#[test]
fn a_symlink_is_followed_as_it_is_staged() {
    needs_git!();
    for (ids, link, target) in [
        ("now.ids", "now.ids", "v1/a.ids"),
        ("now/a.ids", "now", "v1"),
        ("now/", "now", "v1"),
        ("models/", "models/now.ids", "../v1/a.ids"),
    ] {
        let repository = held_to(ids);
        if !repository.symlink(target, link) {
            return;
        }
        commit_all(&repository);
        repository.write("v1/a.ids", walls_need("Tag"));
        assert_eq!(repository.codes("--staged ."), PASSES, "{ids}");
        repository.git("add --all");
        assert_eq!(repository.codes("--staged"), FAILS, "{ids}");

        repository.git("reset --hard");
        repository.git(&format!("rm {link}"));
        assert!(repository.symlink(&target.replace("v1", "v2"), link));
        repository.git("add --all");
        assert_eq!(repository.codes("--staged"), FAILS, "{ids}");
    }
}

#[test]
fn a_submodule_is_read_at_the_staged_commit() {
    needs_git!();
    for ids in ["needs/client/a.ids", "needs/client/", "needs/"] {
        let (client, repository) = (Folder::repository(), held_to(ids));
        client.write("a.ids", walls_need("Name"));
        commit_all(&client);
        let url = client.path("").to_string_lossy().into_owned();
        let add = ["-c", "protocol.file.allow=always", "submodule", "add", &url, "needs/client"];
        assert!(repository.command("git").args(add).output().unwrap().status.success());
        commit_all(&repository);
        repository.write("needs/client/a.ids", walls_need("Tag"));
        repository
            .git("-C needs/client -c user.name=a -c user.email=a@example.org commit -am next");
        assert_eq!(repository.codes("--staged ."), PASSES, "{ids}");
        repository.git("add --all");
        assert_eq!(repository.codes("--staged"), FAILS, "{ids}");

        repository.git("submodule deinit --force --all");
        assert_eq!(repository.codes("--staged"), FAILS, "{ids}");
        std::fs::rename(repository.path(".git/modules"), repository.path(".git/gone")).unwrap();
        let run = repository.run("validate --staged");
        assert!(run.status == 2 && run.err.contains("git submodule update --init"), "{run:?}");
    }
}

#[test]
#[cfg(unix)]
fn a_filter_is_undone() {
    let repository = held_to("v2/");
    repository.write(".gitattributes", "*.ids filter=packed");
    repository.git("config filter.packed.clean gzip");
    repository.git("config filter.packed.smudge gunzip");
    repository.git("add --all");
    assert_eq!(repository.codes("--staged"), FAILS);
    repository.write("v2/a.ids", walls_need("Name"));
    assert_eq!(repository.codes("--staged"), FAILS);

    repository.git("checkout v2");
    repository.git("commit -m start");
    repository.git("sparse-checkout set models");
    assert_eq!(repository.codes("--staged ."), FAILS);
}

#[test]
fn what_a_sparse_checkout_leaves_out_is_read_from_the_index() {
    needs_git!();
    for ids in ["v2/a.ids", "v2/", "./", "now.ids"] {
        let repository = held_to(ids);
        if ids == "now.ids" && !repository.symlink("v2/a.ids", ids) {
            return;
        }
        commit_all(&repository);
        repository.git("sparse-checkout set models v1");
        for flags in ["", "--staged .", "--pre-commit models/a.ifc"] {
            assert_eq!(repository.codes(flags), FAILS, "{ids} {flags}");
        }
    }
}
