//! `ifcref apply`, and the sheets that `extract` writes for it.

use crate::support::{Folder, Run, encoded, linking, model, model_in};

const WALL: &str = "0000000000000000000001";
const DOOR: &str = "1qeaToa6Wu62evTj0YZcwq";
const ROOF: &str = "1aSwosNhxFv34t20DKR4hD";
const NORTH_WALL: &str = "0sWxQS2d96VhnUiXdyROLi";

fn apply(folder: &Folder, sheet: impl AsRef<[u8]>, arguments: &str) -> Run {
    folder.write("rows.csv", sheet);
    folder.run(&format!("apply rows.csv {arguments}"))
}

fn exported(folder: &Folder) -> String {
    folder.run("extract --by-object --format csv").out
}

#[test]
fn an_unedited_sheet_changes_no_byte() {
    let folder = Folder::pavilion();
    let text = folder
        .read("pavilion.ifc")
        .replace("'Roof care'", r"' =1+1;-2 \X\0A\X\09'")
        .replace("'2.3'", "'02.30'");
    folder.write("pavilion.ifc", &text);
    for sheet in ["rows.csv", "rows.xlsx"] {
        assert_eq!(folder.run(&format!("extract --by-object -o {sheet}")).status, 0);
        let run = folder.run(&format!("apply {sheet} pavilion.ifc"));
        assert!(
            run.status == 0 && run.out.is_empty() && run.err.contains("nothing to change"),
            "{run:?}"
        );
        assert_eq!(folder.read("pavilion.ifc"), text);
    }
}

#[test]
fn it_says_what_it_did_and_can_preview_or_write_a_copy() {
    let folder = Folder::with("a.ifc", linking("old.pdf"));
    let sheet = exported(&folder).replace("old.pdf", "new.pdf");
    let preview = apply(&folder, &sheet, "a.ifc --diff").out;
    assert!(preview.contains("\n+#2=IFCDOCUMENTREFERENCE('new.pdf',"), "{preview}");
    let run = apply(&folder, &sheet, "a.ifc -o b.ifc");
    assert_eq!(
        run.out,
        "b.ifc: changed the location of document \"Manual\" \"old.pdf\" from \"old.pdf\" to \"new.pdf\"\n"
    );
    assert_eq!(
        [folder.read("a.ifc"), folder.read("b.ifc")],
        [linking("old.pdf"), linking("new.pdf")]
    );
    assert_eq!(apply(&folder, &sheet, "a.ifc -o rows.csv").status, 2);
    assert_eq!(folder.read("rows.csv"), sheet);
}

#[test]
fn each_bad_row_is_named_and_no_model_changes() {
    let folder = Folder::pavilion();
    folder.write("a.ifc", linking("a.pdf"));
    let sheet = format!(
        "object_global_id,kind,name,valid_until,action\n{WALL},document,Good,,\n{DOOR},drawing,A,,\n\
         {DOOR},document,,,remove\nnobody,document,A,,\n,document,A,,\n{ROOF},document,A,soon,\n{ROOF},document,A,,add"
    );
    let run = apply(&folder, sheet, "a.ifc pavilion.ifc");
    assert_eq!((run.status, &*run.out, folder.read("a.ifc")), (1, "", linking("a.pdf")));
    insta::assert_snapshot!(run.err);
}

#[test]
fn a_row_is_for_the_model_that_its_file_names() {
    let folder = Folder::with("arch/a.ifc", linking("arch.pdf"));
    folder.write("hvac/a.ifc", linking("hvac.pdf"));
    let sheet = exported(&folder).replace(".pdf", ".txt");
    let run = apply(&folder, &sheet, "arch");
    assert!(run.err.contains("passed over 1 row of other models"), "{run:?}");
    assert_eq!(apply(&folder, &sheet, ".").status, 0);
    assert_eq!(
        [folder.read("arch/a.ifc"), folder.read("hvac/a.ifc")],
        [linking("arch.txt"), linking("hvac.txt")]
    );
}

#[test]
fn the_guard_on_edits_holds_for_all_models() {
    let folder = Folder::with("a.ifc", linking("a.pdf"));
    folder.write("b.ifc", linking("a.pdf").replace("END-ISO-10303-21;", ""));
    let run =
        apply(&folder, format!("object_global_id,kind,name\n{WALL},document,New"), "a.ifc b.ifc");
    assert!(run.status == 1 && run.err.contains("b.ifc is left as it is"), "{run:?}");
    assert_eq!(folder.read("a.ifc"), linking("a.pdf"));
}

#[test]
fn sheets_are_read_as_people_save_them() {
    let plain =
        format!("object_global_id,kind,name,location\n{WALL},document,Türen für Büros,'=a.pdf\n");
    let tabs = plain.replace(',', "\t");
    let sheets: [Vec<u8>; 6] = [
        plain.clone().into(),
        encoded(&plain.replace(',', ";").replace('\n', "\r\n"), encoding_rs::WINDOWS_1252),
        format!("\u{FEFF}{tabs}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        format!(
            "Manuals, 2026\n\n{}\n,,,\n",
            plain.replace("object_global_id", "Object Global ID")
        )
        .into(),
        format!("sep=;\n{}", plain.replace(',', ";").replace("document", " Document ")).into(),
        plain.replace('\n', "\r").into(),
    ];
    for sheet in sheets {
        let folder = Folder::with("a.ifc", linking("a.pdf"));
        let run = apply(&folder, &sheet, "a.ifc");
        let record = r"=IFCDOCUMENTREFERENCE('=a.pdf',$,'T\X2\00FC\X0\ren f\X2\00FC\X0\r B\X2\00FC\X0\ros',$,$);";
        assert!(
            folder.read("a.ifc").contains(record),
            "{run:?} for {}",
            String::from_utf8_lossy(&sheet)
        );
    }
}

#[test]
fn what_a_spreadsheet_made_of_a_code_is_never_written() {
    let folder = Folder::pavilion();
    let text = folder.read("pavilion.ifc").replace("'2.3'", "'21.10'");
    folder.write("pavilion.ifc", &text);
    let sheet = exported(&folder);
    for damaged in ["21.1", "\"21,1\"", "21-Oct", "21.10.2026", "2026-10-21"] {
        apply(&folder, sheet.replace(",21.10,", &format!(",{damaged},")), "pavilion.ifc");
        assert_eq!(folder.read("pavilion.ifc"), text, "{damaged}");
    }
    for edition in ["2026.0", "\"2,026\"", "2 026"] {
        apply(&folder, sheet.replace(",2026,", &format!(",{edition},")), "pavilion.ifc");
        assert_eq!(folder.read("pavilion.ifc"), text, "{edition}");
    }
    for damaged in ["21.1", "21-Oct", "2.11E+21"] {
        let sheet = format!(
            "object_global_id,kind,system,identification\n{DOOR},classification,Element codes,{damaged}"
        );
        assert_eq!(apply(&folder, sheet, "pavilion.ifc").status, 1, "{damaged}");
    }
}

#[test]
fn rows_that_disagree_on_a_revision_are_an_error() {
    let folder = Folder::pavilion();
    folder
        .write("pavilion.ifc", folder.read("pavilion.ifc").replace("(#85),#108", "(#85,#69),#108"));
    let sheet = exported(&folder);
    let run = apply(&folder, sheet.replacen(",B,", ",C,", 1), "pavilion.ifc");
    assert!(
        run.status == 1 && run.err.contains("its revision is \"B\", but \"C\" in row"),
        "{run:?}"
    );
    assert_eq!(apply(&folder, sheet.replace(",B,", ",C,"), "pavilion.ifc").status, 0);
    assert!(folder.read("pavilion.ifc").contains("$,'C',#1"));
}

#[test]
fn a_reference_of_a_type_is_removed_only_there() {
    let sheet = format!(
        "object_global_id,kind,identification,action\n{NORTH_WALL},classification,2.1,remove"
    );
    let run = apply(&Folder::pavilion(), sheet, "pavilion.ifc");
    assert!(
        run.status == 1 && run.err.contains("through IfcWallType \"Timber wall 300\""),
        "{run:?}"
    );
}

#[test]
fn a_dictionary_fills_in_the_title_and_the_system() {
    let folder = Folder::with("a.ifc", linking("a.pdf"));
    folder.write("codes.csv", "Code,Title\nW1,Walls");
    let sheet = format!("object_global_id,kind,identification\n{WALL},classification,W1");
    assert_eq!(apply(&folder, sheet, "a.ifc --dictionary Office=codes.csv").status, 0);
    let row =
        folder.run("extract --by-object --kind classification --format jsonl").rows().remove(0);
    assert_eq!([&row["name"], &row["classification"]["system"]], ["Walls", "Office"]);
}

#[test]
fn without_lists_what_has_nothing_even_through_its_type() {
    let folder = Folder::pavilion();
    let names = |arguments: &str| {
        let rows = folder.run(&format!("extract --format jsonl {arguments}")).rows();
        Vec::from_iter(rows.iter().map(|row| row["object"]["name"].as_str().unwrap().to_owned()))
    };
    assert_eq!(
        names("--without classification --entity IfcBuildingElement"),
        ["Floor slab", "Entrance door"]
    );
    assert_eq!(names("--without document --entity walltype"), ["Timber wall 300"]);
    assert_eq!(
        names("--by-object --entity IfcSlab,IfcDoor"),
        ["Entrance door", "Green roof", "Green roof"]
    );
    assert_eq!(folder.run("extract --entity IfcWall --format jsonl").rows().len(), 1);
    assert!(folder.run("extract --entity IfcWal").err.contains("did you mean IfcWall?"));

    folder.run("extract --without document -o rows.xlsx");
    assert!(
        folder.run("apply rows.xlsx pavilion.ifc").err.contains("no row of the sheet is filled in")
    );
}

#[test]
fn a_pump_of_ifc2x3_is_known_by_its_type() {
    let records = "#1=IFCFLOWMOVINGDEVICE('a',$,'Pump',$,$,$,$,$);#2=IFCFLOWMOVINGDEVICE('b',$,'Fan',$,$,$,$,$);
        #3=IFCPUMPTYPE('c',$,'P',$,$,$,$,$,$,.CIRCULATOR.);#4=IFCRELDEFINESBYTYPE('d',$,$,$,(#1),#3);";
    let folder = Folder::with("a.ifc", model_in("IFC2X3", records));
    folder.write("b.ifc", model("#1=IFCPUMP('e',$,'New pump',$,$,$,$,$,$);"));
    let rows = folder.run("extract --without document --entity IfcPump --format jsonl").rows();
    assert_eq!(Vec::from_iter(rows.iter().map(|row| &row["object"]["name"])), ["Pump", "New pump"]);
}

#[test]
fn the_code_page_of_a_sheet_is_not_forced_on_the_model() {
    let text = linking("a.pdf").replace("Manual", "План");
    let folder = Folder::with("a.ifc", &text);
    let sheet = format!("object_global_id,kind,location,name\n{WALL},document,a.pdf,План\n");
    let sheet = encoded(&sheet, encoding_rs::WINDOWS_1251);
    let run = apply(&folder, sheet, "a.ifc --sheet-encoding windows-1251");
    assert!(text.contains("План") && run.err.contains("nothing to change"), "{run:?}");
}
