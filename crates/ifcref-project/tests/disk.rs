//! Links that are looked up in real folders.

use std::{fs, sync::Arc};

use ifcref_links::{Files, Holder, LinkStatus, Refusal, Resolution, Role};
use ifcref_project::disk;
use tempfile::TempDir;

const DOCUMENT: Holder = Holder::new(Role::Document);

fn codes(resolution: &Resolution) -> String {
    let codes = resolution.problems.iter().map(|problem| &problem.kind.as_str()["link/".len()..]);
    Vec::from_iter(codes).join(" ")
}

fn project() -> (TempDir, Arc<Files>) {
    let dir = TempDir::new().unwrap();
    for name in
        ["repo/models/house.ifc", "repo/docs/Fire Plan.pdf", "repo/.git/config", "outside.pdf"]
    {
        let path = dir.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, name).unwrap();
    }
    let files = Arc::new(disk::files(dir.path().join("repo")).unwrap());
    (dir, files)
}

#[test]
fn links_resolve_on_disk() {
    let (dir, files) = project();
    let links = files.links_from(dir.path().join("repo/models"));
    let top = dir.path().to_str().unwrap().replace('\\', "/");
    let url = format!("file:///{}", top.trim_start_matches('/'));
    for (location, expected, fix) in [
        ("../docs/Fire Plan.pdf".to_owned(), "", None),
        ("../../outside.pdf".to_owned(), "", None),
        ("../Docs/fire plan.pdf".to_owned(), "wrong-case", Some("../docs/Fire Plan.pdf")),
        (
            format!("{top}/repo/docs/Fire Plan.pdf#page=2"),
            "absolute-path",
            Some("../docs/Fire Plan.pdf#page=2"),
        ),
        (
            format!("{url}/repo/docs/fire%20plan.pdf"),
            "wrong-case absolute-path",
            Some("../docs/Fire%20Plan.pdf"),
        ),
        (format!("{top}/repo/docs/gone.pdf"), "missing-file absolute-path", None),
        (format!("{top}/repo/../outside.pdf"), "absolute-path", None),
    ] {
        let resolution = links.resolve(&location, DOCUMENT);
        assert_eq!(
            (&*codes(&resolution), resolution.fix.as_deref()),
            (expected, fix),
            "{location}"
        );
    }
    let moved = links.resolve("Fire Plan.pdf", DOCUMENT);
    assert_eq!(
        (moved.status, moved.problems[0].suggestion.as_deref()),
        (LinkStatus::Missing, Some("../docs/Fire Plan.pdf"))
    );
}

#[test]
fn only_files_inside_the_root_are_given_out() {
    let (dir, files) = project();
    let links = files.links_from(dir.path().join("repo/models"));
    let file = links.local_file(r"..\docs\fire%20plan.pdf#page=2", DOCUMENT).unwrap();
    assert_eq!((&*file.name, &*file.fragment), ("docs/Fire Plan.pdf", "#page=2"));
    assert_eq!(fs::read_to_string(file.path).unwrap(), "repo/docs/Fire Plan.pdf");

    let outside = dir.path().join("outside.pdf");
    for (location, refusal) in [
        ("https://example.org/a.pdf", Refusal::NotLocal),
        ("gone.pdf", Refusal::Missing),
        ("../docs", Refusal::NotAFile),
        ("../.git/config", Refusal::GitData),
        ("../../outside.pdf", Refusal::ClimbsOut),
        ("%2e%2e/%2E%2E/outside.pdf", Refusal::ClimbsOut),
        (outside.to_str().unwrap(), Refusal::AbsoluteOutside),
    ] {
        assert_eq!(links.local_file(location, DOCUMENT), Err(refusal), "{location}");
    }
    let wider = Arc::new(disk::files(dir.path()).unwrap());
    let file =
        wider.links_from(dir.path().join("repo/models")).local_file("../../outside.pdf", DOCUMENT);
    assert_eq!(file.unwrap().name, "outside.pdf");
}

#[test]
fn symlinks_are_followed_but_not_out_of_the_root() {
    let (dir, files) = project();
    let models = dir.path().join("repo/models");
    for (name, target) in [
        ("in", "../docs"),
        ("out", "../.."),
        ("git.txt", "../.git/config"),
        ("loop.pdf", "loop.pdf"),
        ("dangling.pdf", "x"),
    ] {
        let (target, link) =
            (target.replace('/', std::path::MAIN_SEPARATOR_STR), models.join(name));
        #[cfg(unix)]
        std::os::unix::fs::symlink(target, &link).unwrap();
        #[cfg(windows)]
        match models.join(&target).is_dir() {
            true => std::os::windows::fs::symlink_dir(target, &link).ok(),
            false => std::os::windows::fs::symlink_file(target, &link).ok(),
        };
        if !link.is_symlink() {
            return std::io::Write::write_all(
                &mut std::io::stderr(),
                b"skipped for lack of symlinks: disk\n",
            )
            .unwrap();
        }
    }
    let links = files.links_from(&models);
    assert_eq!(
        links.local_file("in/Fire Plan.pdf", DOCUMENT).unwrap().name,
        "models/in/Fire Plan.pdf"
    );
    assert_eq!(links.resolve("out/outside.pdf", DOCUMENT).status, LinkStatus::Ok);
    assert_eq!(links.local_file("out/outside.pdf", DOCUMENT), Err(Refusal::SymlinkOutside));
    assert_eq!(links.local_file("git.txt", DOCUMENT), Err(Refusal::GitData));
    assert_eq!(links.resolve("loop.pdf", DOCUMENT).status, LinkStatus::Missing);
    assert_eq!(links.resolve("dangling.pdf", DOCUMENT).status, LinkStatus::Missing);
}
