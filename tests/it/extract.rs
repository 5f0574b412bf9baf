//! `extract --refs`.

use serde_json::{Value, json};

use crate::support::{Folder, IFCREF, Run, linking, model, model_in};

fn rows(folder: &Folder, arguments: &str) -> Vec<Value> {
    folder.run(&format!("extract --refs --format jsonl {arguments}")).rows()
}

fn named<'r>(rows: &'r [Value], key: &str) -> &'r Value {
    rows.iter().find(|row| row["identification"] == key).unwrap()
}

#[test]
fn rows_carry_the_metadata_of_their_kind() {
    let rows = rows(&Folder::pavilion(), "pavilion.ifc");
    let report = named(&rows, "3.2");
    assert_eq!(
        report["source"],
        json!({"id": 107, "entity": "IfcDocumentInformation", "name": "Fire report"})
    );
    assert_eq!(
        report["document"],
        json!({"revision": "B", "owner": "Design office", "format": "text/plain", "valid_from": "2026-03-01",
            "valid_until": "2031-02-28", "status": "FINAL", "confidentiality": "PUBLIC", "related": []})
    );
    let walls = &named(&rows, "2.1")["classification"];
    assert_eq!(
        (&walls["system"], &walls["edition"], &walls["path"]),
        (&json!("Element codes"), &json!("2026"), &json!(["2", "2.1"]))
    );
    let larch = named(&rows, "larch");
    assert_eq!(
        (&larch["name"], &larch["library"]["version"], &larch["library"]["language"]),
        (&json!("Lärche"), &json!("4.2"), &json!("de"))
    );
    assert_eq!(larch["resources"][0]["name"], "Larch");
    assert_eq!(rows.last().unwrap()["used_by"][0]["name"], "Larch boards");
}

#[test]
fn ifc2x3_gives_the_same_answers() {
    let records = "#1=IFCWALL('0000000000000000000001',$,'Wall',$,$,$,$,$);
        #2=IFCDOCUMENTREFERENCE('','p. 3',$);
        #3=IFCDOCUMENTINFORMATION('D1','Manual',$,(#2),$,$,$,'C',$,$,$,$,#6,#5,$,$,$);
        #4=IFCRELASSOCIATESDOCUMENT('0000000000000000000004',$,$,$,(#1,#1),#2);
        #5=IFCCALENDARDATE(9,3,2026);
        #6=IFCDOCUMENTELECTRONICFORMAT('pdf','application','pdf');";
    let row = &rows(&Folder::with("a.ifc", model_in("IFC2X3", records)), "a.ifc")[0];
    assert_eq!(
        (&row["location"], &row["identification"], &row["name"], &row["line"]),
        (&json!(""), &json!("p. 3"), &Value::Null, &json!(9))
    );
    assert_eq!(
        row["objects"],
        json!([{"id": 1, "entity": "IfcWall", "global_id": "0000000000000000000001", "name": "Wall"}])
    );
    assert_eq!(
        (&row["source"]["id"], &row["document"]["valid_from"], &row["document"]["format"]),
        (&json!(3), &json!("2026-03-09"), &json!("application/pdf"))
    );
}

#[test]
fn by_object_includes_what_occurrences_have_from_their_type() {
    let rows = rows(&Folder::pavilion(), "--kind classification --by-object pavilion.ifc");
    let pairs: Vec<_> = rows
        .iter()
        .map(|row| (row["object"]["name"].as_str().unwrap(), row["via_type"]["name"].as_str()))
        .collect();
    let wall = Some("Timber wall 300");
    assert_eq!(
        pairs,
        [
            ("Timber wall 300", None),
            ("North wall", wall),
            ("South wall", wall),
            ("East wall", wall),
            ("West wall", wall),
            ("Green roof", None)
        ]
    );
}

#[test]
fn cycles_end_and_deep_paths_are_cut() {
    let reference = |id: usize, source: usize| {
        format!("#{id}=IFCCLASSIFICATIONREFERENCE($,'c{id}',$,#{source},$,$);\n")
    };
    let chain: String = (2..100).map(|id| reference(id, id - 1)).collect();
    let text = model(&format!(
        "#1=IFCCLASSIFICATION($,$,$,'Deep',$,$,$);\n{chain}{}{}",
        reference(200, 201),
        reference(201, 200)
    ));
    let rows = rows(&Folder::with("a.ifc", text), "a.ifc");
    let deep = &named(&rows, "c99")["classification"];
    assert_eq!(
        (&deep["system"], &deep["path"][0], &deep["path"][32]),
        (&json!("Deep"), &json!("…"), &json!("c99"))
    );
    assert_eq!(named(&rows, "c200")["classification"]["path"], json!(["c201", "c200"]));
}

#[test]
fn damage_is_announced_and_the_rest_is_listed() {
    for damage in [
        "#7=IFCMATERIAL('Oak,$,$);\n#2=",
        "#7=IFCDIRECTION((1.,0.))\n#2=",
        "#7=IFCDIRECTION((1.#INF,0.));\n#2=",
        "#7=IFCRELASSOCIATESDOCUMENT('x',$,$,$,(#8),#2);\n#2=",
    ] {
        let run = Folder::with("a.ifc", linking("a.pdf").replace("#2=", damage))
            .run("extract --refs --format jsonl a.ifc");
        assert_eq!(
            (run.status, run.err.contains("may be incomplete")),
            (1, true),
            "{damage}: {run:?}"
        );
        assert_eq!(run.rows()[0]["objects"][0]["name"], "Wall", "{damage}");
    }
}

#[test]
fn csv_opens_in_excel_and_runs_nothing() {
    let text =
        model(r#"#1=IFCDOCUMENTREFERENCE(' =1+1','-2','T\X\FCr, "alt";@SUM(1)','a\X\0A+b',$);"#);
    let out = Folder::with("a.ifc", text).run("extract --refs --format csv a.ifc").out;
    assert!(out.starts_with("\u{FEFF}file,line,id,entity,kind,location,"), "{out}");
    assert!(
        out.contains("document,' =1+1,'-2,\"Tür, \"\"alt\"\";'@SUM(1)\",\"a\n'+b\",")
            && out.ends_with("\r\n"),
        "{out}"
    );
}

#[test]
fn locations_are_distinct_across_files() {
    let folder = Folder::with("a.ifc", linking("a.pdf"));
    folder.write("b.ifc", linking("a.pdf"));
    folder.write("c.ifc", linking(r"two\X\0Alines"));
    assert_eq!(folder.run("extract --refs --format locations .").out, "a.pdf\ntwo\\nlines\n");
}

#[test]
fn json_is_one_document_over_all_files() {
    let folder = Folder::with("a.ifc", model(""));
    assert_eq!(
        folder.run("extract --refs --format json a.ifc").json(),
        json!({"version": 1, "references": []})
    );
    folder.write("b.ifc", linking("b.pdf"));
    folder.write("c.ifc", linking("c.pdf"));
    assert_eq!(
        folder.run("extract --refs --format json .").json()["references"][1]["location"],
        "c.pdf"
    );
}

#[test]
fn the_table_fits_the_terminal() {
    let folder = Folder::pavilion();
    for columns in [50, 80, 120] {
        let run = Run::of(
            folder
                .command(IFCREF)
                .args(["extract", "--refs", "--check"])
                .env("COLUMNS", columns.to_string()),
            b"",
        );
        assert_eq!(run.out.lines().count(), 12);
        assert!(run.out.lines().all(|line| line.chars().count() <= columns), "{}", run.out);
    }
}

#[test]
fn check_adds_the_status_to_every_format() {
    let folder = Folder::with("a.ifc", linking("docs/gone.pdf"));
    for format in ["table", "json", "jsonl", "csv", "locations"] {
        assert!(
            folder
                .run(&format!("extract --refs --check --format {format} a.ifc"))
                .out
                .contains("missing"),
            "{format}"
        );
        assert!(
            !folder.run(&format!("extract --refs --format {format} a.ifc")).out.contains("missing"),
            "{format}"
        );
    }
}

#[test]
fn a_model_that_names_no_schema_is_known_as_ifc_by_its_skimmed_records() {
    let points: String = (1..9).map(|id| format!("#{id}=IFCCARTESIANPOINT((0.,0.));\n")).collect();
    let padding = format!("/*{}*/", " ".repeat(80));
    let run = Folder::with("a.ifc", model_in("", &(points + &padding))).run("extract --refs a.ifc");
    assert!(run.err.contains("references are read as in IFC"), "{run:?}");
}

#[test]
fn a_row_of_an_object_has_the_link_of_its_document() {
    let wall = "#1=IFCWALL('0000000000000000000001',$,'Wall',$,$,$,$,$";
    let associated = "#4=IFCRELASSOCIATESDOCUMENT('0000000000000000000004',$,$,$,(#1),";
    let ifc4 = format!(
        "{wall},$);\n{associated}#2);\n#2=IFCDOCUMENTREFERENCE($,'7',$,$,#3);
        #3=IFCDOCUMENTINFORMATION('A','Care',$,'care.pdf',$,$,$,$,$,$,$,$,$,$,$,$,$);"
    );
    let ifc2x3 = format!(
        "{wall});\n{associated}#3);\n#2=IFCDOCUMENTREFERENCE('care.pdf',$,$);
        #3=IFCDOCUMENTINFORMATION('A','Care',$,(#2),$,$,$,$,$,$,$,$,$,$,$,$,$);"
    );
    for (schema, records) in [("IFC4", ifc4), ("IFC2X3", ifc2x3)] {
        let folder = Folder::with("a.ifc", crate::support::model_in(schema, &records));
        for format in ["csv", "table", "locations"] {
            let out = folder.run(&format!("extract --by-object --check --format {format}")).out;
            assert!(
                out.lines().any(|it| it.contains("care.pdf") && it.contains("missing")),
                "{out}"
            );
        }
        let row = &folder.run("extract --by-object --check --format jsonl").rows()[0];
        assert!(row["location"].is_null());
        assert_eq!(
            [&row["inherited"]["location"], &row["inherited"]["status"]],
            ["care.pdf", "missing"]
        );
    }
}

#[test]
fn show_names_the_next_holder_of_a_repeated_global_id() {
    let wall = |id| format!("#{id}=IFCWALL('1kTvXnbbzCWw8lcMd1dR4o',$,'Wall {id}',$,$,$,$,$,$);");
    let folder = Folder::with("a.ifc", model(&(wall(5) + &wall(2))));
    let run = folder.run("show a.ifc 1kTvXnbbzCWw8lcMd1dR4o");
    assert!(run.out.contains("Wall 5") && run.err.contains("the next is #2"), "{run:?}");
}

#[test]
fn a_global_id_of_digits_is_not_shown_as_an_id() {
    let folder = Folder::with("a.ifc", linking("a.pdf").replace("00000001'", "00000010'"));
    assert!(folder.run("show a.ifc 0000000000000000000010").out.starts_with("IfcWall"));
}
