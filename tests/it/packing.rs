//! `pack` takes all that a model needs, or says what it lacks.

use crate::{
    compressed::gzip,
    support::{Folder, linking},
};

const SIGNATURE: &str = "/* SIGNATURE; TUlJ ENDSEC; */\n";

#[test]
fn linked_models_are_followed_through_cycles() {
    let folder = Folder::with("site/a.ifc", linking("../structure/b.ifc.gz"));
    folder.write("structure/b.ifc.gz", gzip(linking("parts/c.ifc").as_bytes()));
    folder.write(
        "structure/parts/c.ifc",
        linking("../../site/a.ifc")
            .replace("#3=", "#4=IFCDOCUMENTREFERENCE('../../site/d.pdf',$,'D',$,$);\n#3="),
    );
    folder.write("site/d.pdf", "d");
    let run = folder.run("pack site/a.ifc --root . -o out.zip");
    assert!(run.status == 0 && run.err.contains("3 linked files; 0 left out"), "{run:?}");
    assert_eq!(
        folder.members("out.zip"),
        ["a.ifc", "structure/b.ifc.gz", "structure/parts/c.ifc", "d.pdf"]
    );
    assert_eq!(folder.member("out.zip", "structure/b.ifc.gz"), folder.bytes("structure/b.ifc.gz"));
    let inner = String::from_utf8(folder.member("out.zip", "structure/parts/c.ifc")).unwrap();
    assert!(inner.contains("'../../a.ifc'") && inner.contains("'../../d.pdf'"), "{inner}");

    assert_eq!(folder.run("pack out.zip -o again.zip").status, 0);
    assert_eq!(folder.members("again.zip"), folder.members("out.zip"));
}

#[test]
fn it_never_says_that_nothing_is_left_out_when_something_may_be() {
    let pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n";
    for (name, content, cause) in [
        ("b.pdf", pointer.to_owned(), "git lfs pull"),
        ("b.ifc", linking("gone.pdf"), "\"gone.pdf\" in \"b.ifc\": the file does not exist"),
        ("b.ifc", linking("c.pdf").replace("$,'Manual'", "'Manual"), "may be unread"),
        ("b.ifc", "<html>".to_owned(), "HTML page"),
    ] {
        let folder = Folder::with("a.ifc", linking(name));
        folder.write(name, content);
        let run = folder.run("pack a.ifc -o out.zip");
        assert!(
            run.status == 1 && run.err.contains(cause) && !run.err.contains(" 0 left out"),
            "{run:?}"
        );
    }
}

#[test]
fn a_signed_model_keeps_its_bytes() {
    let folder = Folder::with("docs/a.pdf", "a");
    for (name, location, status) in
        [("a.ifc", r".\\docs\\a.pdf", 0), ("models/a.ifc", "../docs/a.pdf", 1)]
    {
        folder.write(name, linking(location) + SIGNATURE);
        let run = folder.run(&format!("pack {name} --root . -o out.zip"));
        assert_eq!((run.status, run.err.contains("signed")), (status, status == 1), "{run:?}");
        assert_eq!(folder.member("out.zip", "a.ifc"), folder.bytes(name));
    }
    assert_eq!(folder.run("pack models/a.ifc --root . --drop-signature -o out.zip").status, 0);
    assert_eq!(folder.member("out.zip", "a.ifc"), linking("docs/a.pdf").as_bytes());
}
