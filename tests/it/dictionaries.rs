//! `--dictionary`, and the checks on a document's revisions and validity.

use crate::{
    hooks::hooked,
    support::{Folder, Run, encoded, model, model_in, needs_git},
};

const TABLE: &str = "Office codes, 2026\n\nCode,Title,Is replaced by\nW.10,Wände,\nW.20,Doors,\nW.30,Gates,W.35\nW.35,Portals,W.20\n";

fn classified(system: &str, codes: &[(&str, &str)]) -> String {
    let reference = |((code, name), id): (&(&str, &str), usize)| {
        format!("#{id}=IFCCLASSIFICATIONREFERENCE($,'{code}','{name}',#1,$,$);\n")
    };
    let references = String::from_iter(codes.iter().zip(2..).map(reference));
    model(&format!("#1=IFCCLASSIFICATION($,$,$,'{system}',$,$,$);\n{references}"))
}

fn with_every_fault() -> Folder {
    let codes =
        [("W.10", r"W\X\E4NDE "), ("W.20", "Walls"), ("w 20", ""), ("W.30", ""), ("W.21", "")];
    let folder = Folder::with("a.ifc", classified("Office Codes", &codes));
    folder.write("codes.csv", TABLE);
    folder
}

#[test]
fn each_fault_says_what_the_dictionary_has() {
    let folder = with_every_fault();
    let run =
        folder.run("validate --format concise --select schema --dictionary officecodes=codes.csv");
    insta::assert_snapshot!(run.out);
    let rows = folder.run("extract --format jsonl --dictionary officecodes=codes.csv").rows();
    let statuses = Vec::from_iter(rows.iter().filter_map(|row| row["code_status"].as_str()));
    assert_eq!(statuses, ["current", "wrong-title", "spelling", "withdrawn", "unknown"]);
}

#[test]
fn every_form_of_a_dictionary_gives_the_same_findings() {
    let json = r#"{"DictionaryName": "Office codes", "Classes": [{"Code": "W.10", "Name": "Wände"}, {"Code": "W.20", "Name": "Doors"}]}"#;
    let xml = "<BuildingInformation><Classification><System><Name>Office codes</Name><Items><Item><ID>W.10</ID>\
        <Name>W&#228;nde</Name><Children><Item><ID>W.20</ID><Name>Doors</Name></Item></Children></Item></Items>\
        </System></Classification></BuildingInformation>";
    let library = classified("Office codes", &[("W.10", r"W\X\E4nde"), ("W.20", "Doors")]);
    let unicode = "\u{FEFF}Code\tTitle\r\nW.10\tWände\r\n\u{FEFF}W.20\tDoors\r\n";
    let forms: [Vec<u8>; 6] = [
        json.into(),
        format!("\u{FEFF}{xml}").into(),
        library.replace("#1,$,$)", "#1,$,$,)").into(),
        library.into(),
        unicode.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoded("TITLE;CODE\nWände;W.10\nDoors;W.20", encoding_rs::WINDOWS_1252),
    ];
    for form in forms {
        let folder = with_every_fault();
        folder.write("OfficeCodes.txt", &form);
        let codes =
            folder.codes("--dictionary OfficeCodes.txt a.ifc").join(" ").replace("dictionary/", "");
        assert_eq!(
            codes,
            "wrong-title spelling unknown-code unknown-code",
            "{}",
            String::from_utf8_lossy(&form)
        );
    }
}

#[test]
fn a_system_with_nearly_no_known_code_is_doubted_once() {
    let folder = Folder::with(
        "a.ifc",
        classified("Uniformat", &[("1", ""), ("2", ""), ("3", ""), ("4", "")]),
    );
    folder.write("codes.csv", TABLE);
    let findings = folder.run("validate --format json --dictionary Uniformat=codes.csv").findings();
    let [only] = &findings[..] else { panic!("{findings:?}") };
    assert!(only["message"].as_str().unwrap().contains("may be another system than its name says"));
}

#[test]
fn both_ways_to_classify_in_ifc2x3_are_checked() {
    let records = "#1=IFCCLASSIFICATION('s','1',$,'S');#2=IFCCLASSIFICATIONREFERENCE($,'W.30',$,#1);
        #3=IFCCLASSIFICATIONNOTATIONFACET('W.20');#4=IFCCLASSIFICATIONITEM(#3,#1,'Walls');#5=IFCCLASSIFICATIONNOTATION((#3));";
    let folder = Folder::with("a.ifc", model_in("IFC2X3", records));
    folder.write("codes.csv", TABLE);
    assert_eq!(
        folder.codes("--dictionary S=codes.csv"),
        ["dictionary/withdrawn-code", "dictionary/wrong-title"]
    );
}

#[test]
fn a_named_dictionary_is_read_only_for_a_model_that_uses_it() {
    let folder = with_every_fault();
    folder.write("empty.csv", "nothing,here\n1,2");
    let run = folder.run("validate --dictionary Other=empty.csv");
    assert!(
        run.status == 0 && run.err.contains(r#"the system "Other"; they have "Office Codes""#),
        "{run:?}"
    );
    for flag in ["OfficeCodes=empty.csv", "empty.csv"] {
        let run = folder.run(&format!("validate --dictionary {flag}"));
        assert!(
            run.status == 2
                && run.err.contains("it has no codes; a table needs a header with Code"),
            "{run:?}"
        );
    }
    assert_eq!(folder.run("validate --dictionary Other=gone.csv").status, 2);
    assert_eq!(
        folder.run("validate --dictionary Other=codes.csv --format csv -o codes.csv").status,
        2
    );
    assert_eq!(folder.read("codes.csv"), TABLE);
}

#[test]
fn a_baseline_hides_codes_and_keeps_them_through_a_run_without_the_dictionary() {
    let folder = with_every_fault();
    folder.run("validate --dictionary OfficeCodes=codes.csv --write-baseline");
    folder.run("validate --write-baseline");
    assert_eq!(folder.codes("--dictionary OfficeCodes=codes.csv"), [""; 0]);
}

#[test]
fn the_hook_reads_the_index_and_checks_the_models_that_a_new_edition_governs() {
    needs_git!();
    let repository = hooked(&[
        ("ifcref.toml", "deny = ['dictionary']\n[dictionaries]\nS = 'codes'"),
        ("codes/a.csv", TABLE),
        ("a.ifc", &classified("S", &[("W.20", "Doors")])),
    ]);
    repository.write("codes/a.csv", TABLE.replace("Doors", "Hatches"));
    repository.git("add codes");
    repository.write("codes/a.csv", TABLE);
    let run = repository.try_git("commit -m next");
    assert!(run.status == 1 && run.err.contains("Hatches"), "{run:?}");
}

#[test]
fn documents_conflict_and_expire() {
    let document = |id, name, revision, until| {
        format!(
            "#{id}=IFCDOCUMENTINFORMATION('1','{name}',$,$,$,$,$,'{revision}',$,$,$,$,$,$,'{until}',$,$);\n"
        )
    };
    let all = [
        (1, "Plan", "A", "1970-01-01"),
        (2, "plan", "a ", "1970-01-02"),
        (3, "Other", "C", "2000-01-01"),
        (4, "Plan", "B", "soon"),
    ];
    let text = String::from_iter(
        all.map(|(id, name, revision, until)| document(id, name, revision, until)),
    );
    let folder = Folder::with("a.ifc", model(&text));
    assert_eq!(folder.codes(""), ["ref/conflict"]);
    let mut command = folder.command(crate::support::IFCREF);
    command.env("SOURCE_DATE_EPOCH", "90000").args([
        "validate",
        "--format=concise",
        "--select=ref/expired,ref/conflict",
    ]);
    let found = Run::of(&mut command, b"").out;
    let [expired, conflict, ..] = Vec::from_iter(found.lines())[..] else { panic!("{found}") };
    assert!(
        expired.contains("#1") && conflict.contains(r#"#4 "Plan" has the revision "B", but #1"#),
        "{found}"
    );
}

#[test]
fn a_code_that_was_split_names_each_successor() {
    let folder = Folder::with("a.ifc", classified("S", &[("W.40", "")]));
    folder.write("S.csv", format!("{TABLE}W.40,Parts,W.10 or W.20\n"));
    let run = folder.run("validate --format json --dictionary S.csv");
    assert!(run.out.contains("W.10 or W.20"), "{run:?}");
}
