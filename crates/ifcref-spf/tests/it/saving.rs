//! A save replaces a file whole or not at all.

use std::{fs, io, path::Path};

use ifcref_spf::{Source, WriteError, replace_file};

use crate::{contents, file, read, sources::archive};

fn edit(path: &Path, meanwhile: impl FnOnce()) -> Result<(), WriteError> {
    let source = Source::load(path).unwrap();
    let document = read(&source);
    let mut writer = crate::edit(&document);
    writer.set(1, 0, "new")?;
    meanwhile();
    writer.save(path)
}

#[test]
fn a_write_that_fails_leaves_the_original_and_no_litter() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ifc");
    fs::write(&path, "original").unwrap();
    let outcome = replace_file(&path, |file| {
        io::Write::write_all(file, b"half").and::<()>(Err(io::ErrorKind::StorageFull.into()))
    });
    assert_eq!(outcome.unwrap_err().kind(), io::ErrorKind::StorageFull);
    assert_eq!(fs::read_to_string(&path).unwrap(), "original");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_file_that_changed_is_not_overwritten_even_with_its_old_size_and_time() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ifc");
    fs::write(&path, file("#1=A('one');")).unwrap();
    let time = path.metadata().unwrap().modified().unwrap();
    let outcome = edit(&path, || {
        fs::write(&path, file("#1=A('two');")).unwrap();
        fs::File::options().write(true).open(&path).unwrap().set_modified(time).unwrap();
    });
    assert!(matches!(outcome, Err(WriteError::Changed)));
    assert_eq!(fs::read_to_string(&path).unwrap(), file("#1=A('two');"));
}

#[cfg(unix)]
#[test]
fn permissions_and_symlinks_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (real, link) = (folder.path().join("real.ifc"), folder.path().join("link.ifc"));
    fs::write(&real, file("#1=A('old');")).unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.ifc", &link).unwrap();
    edit(&link, || {}).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&real).unwrap(), file("#1=A('new');"));
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn an_archive_keeps_its_other_members() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ifczip");
    fs::write(
        &path,
        archive(&[("docs/a.pdf", b"manual"), ("a.ifc", file("#1=A('old');").as_bytes())]),
    )
    .unwrap();
    edit(&path, || {}).unwrap();
    let source = Source::open(&path).unwrap();
    assert_eq!(contents(&read(&source))[0].2, [Some("new".into())]);
    let mut saved = zip::ZipArchive::new(fs::File::open(&path).unwrap()).unwrap();
    assert_eq!(io::read_to_string(saved.by_name("docs/a.pdf").unwrap()).unwrap(), "manual");
}
