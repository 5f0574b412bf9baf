//! `ifcref diff` on folders, archives and commits, and as git's diff driver.

use std::path::MAIN_SEPARATOR_STR;

use serde_json::{Value, json};

use crate::{
    hooks::hooked,
    support::{Folder, linking, needs_git},
};

/// For each model: its two names, and its changes' details or else their kinds.
fn compared(folder: &Folder, arguments: &str) -> Value {
    let report = folder.run(&format!("diff --format json {arguments}")).json();
    let told = |it: &Value| it["details"][0].get("name").unwrap_or(&it["change"]).clone();
    let file = |it: &Value| {
        json!([
            it["old"],
            it["new"],
            Value::from_iter(it["changes"].as_array().unwrap().iter().map(told))
        ])
    };
    report["files"].as_array().unwrap().iter().map(file).collect()
}

fn other_model() -> String {
    linking("").replace("0000000000000000000001", "0000000000000000000009")
}

#[test]
fn folders_and_archives_are_paired_by_path_and_then_by_their_elements() {
    let folder = Folder::new();
    for (name, content) in
        [("old/a.ifc", &*linking("m.txt")), ("old/gone.ifc", &other_model()), ("old/m.txt", "1")]
    {
        folder.write(name, content);
    }
    folder.write("new/b.ifc", linking("m.txt"));
    folder.write("new/m.txt", "2");
    let changed = ["m.txt has other content"];
    let [old, new, gone, packed] = ["old/a.ifc", "new/b.ifc", "old/gone.ifc", "old.zip/a.ifc"]
        .map(|it| it.replace('/', MAIN_SEPARATOR_STR));
    assert_eq!(
        compared(&folder, "old new"),
        json!([[old, new, changed], [gone, null, ["removed"]]])
    );
    folder.run("pack old -o old.zip");
    folder.run("pack new/b.ifc -o new.ifczip");
    assert_eq!(
        compared(&folder, "old.zip/a.ifc new.ifczip"),
        json!([[packed, "new.ifczip", changed]])
    );
    assert_eq!(folder.run("diff old.zip old").status, 0);
    assert_eq!(folder.run("diff old nowhere").status, 2);
}

#[test]
fn a_commit_is_compared_with_its_own_linked_files() {
    needs_git!();
    let document =
        "#4=IFCDOCUMENTINFORMATION('1','Plan',$,'../m.txt',$,$,$,'B',$,$,$,$,$,$,$,$,$);\n#3=";
    let model = linking("").replace("#3=", document).replace("(#1),#2", "(#1),#4");
    let repository = hooked(&[("models/a.ifc", &model), ("m.txt", "one\n")]);
    repository.write("m.txt", "one\r\n");
    assert_eq!(repository.run("diff --against HEAD").status, 0);
    repository.git("mv models/a.ifc models/b.ifc");
    repository.write("m.txt", "two\n");
    let changed = ["../m.txt has other content, but its revision is still \"B\""];
    let expected = json!([["HEAD:models/a.ifc", "models/b.ifc", changed]]);
    assert_eq!(compared(&repository, "--against HEAD"), expected);
    assert_eq!(compared(&repository, "HEAD:models models"), expected);
    assert_eq!(repository.run("diff HEAD:models/a.ifc :models/b.ifc").status, 0);
    for wrong in ["--against nobody", "HEAD:b.ifc models/b.ifc", "--against HEAD nowhere"] {
        assert_eq!(repository.run(&format!("diff {wrong}")).status, 2, "{wrong}");
    }
}

#[test]
fn the_driver_shows_changes_and_keeps_the_users_attributes() {
    needs_git!();
    let attributes = "*.pdf binary\r\n*.ifczip diff=zip";
    let repository = hooked(&[("-A b.IFC", &linking("")), (".gitattributes", attributes)]);
    for _ in 0..2 {
        assert!(repository.run("hook install --drivers").err.contains("have the diff driver zip"));
    }
    assert_eq!(
        repository.read(".gitattributes"),
        format!(
            "{attributes}\r\n*.[iI][fF][cC] diff=ifcref merge=ifcref\r\n*.[iI][fF][cC][zZ][iI][pP] merge=ifcref\r\n"
        )
    );
    repository.write("-A b.IFC", linking("").replace('#', "#7").replace("'Wall'", "'Screen'"));
    assert!(repository.git("diff").out.contains("Name Wall → Screen"));
    repository.write("-A b.IFC", "cut");
    assert!(repository.git("diff").err.contains("-A b.IFC: it is no IFC model"));
    repository.write("ifcref.toml", "bsy = true");
    assert!(repository.git("diff").err.contains("did you mean `bsi`"));
    repository.run("hook uninstall");
    assert!(repository.git("diff").out.contains("+cut"));
}
