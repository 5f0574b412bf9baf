//! The formats for code hosts, and what the page is given. `.ci/reports` tries the page in a browser.

use std::{fs::File, io::Write};

use serde_json::{Value, json};

use crate::support::{Folder, IFCREF, Run, linking, model, needs_git};

fn sarif(folder: &Folder, paths: &str) -> Value {
    folder.run(&format!("validate --format sarif {paths}")).json()["runs"][0].take()
}

fn page_data(page: &str) -> Value {
    let (_, data) = page.split_once(r#"type="application/json">"#).unwrap();
    serde_json::from_str(data.split_once('<').unwrap().0).unwrap()
}

/// Where the page links the one reference of a model.
fn href(folder: &Folder, path: &str) -> Option<String> {
    let page = folder.run(&format!("extract --refs --format html {path}")).out;
    let row = &page_data(&page)["files"][0]["rows"][0];
    assert!(row["location"].is_string());
    row["href"].as_str().map(str::to_owned)
}

fn archive(folder: &Folder, text: &str) {
    let mut archive = zip::ZipWriter::new(File::create(folder.path("a.ifczip")).unwrap());
    archive.start_file("in.ifc", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(text.as_bytes()).unwrap();
    archive.finish().unwrap();
}

#[test]
fn sarif_cites_explained_rules_and_related_places() {
    let run = sarif(&Folder::pavilion(), "pavilion.ifc");
    let results = run["results"].as_array().unwrap();
    let levels: Vec<_> = results.iter().map(|result| &result["level"]).collect();
    assert_eq!(levels, ["error", "error", "warning"]);
    for result in results {
        let rule = &run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize];
        assert_eq!(rule["id"], result["ruleId"]);
        let explained = Folder::new().run(&format!("explain {}", rule["id"].as_str().unwrap()));
        assert!(explained.out.contains(rule["fullDescription"]["text"].as_str().unwrap()));
    }
    let related = &results[1]["relatedLocations"][0];
    assert_eq!(related["message"]["text"], "already named \"Fire report\"");
    assert_eq!(related["physicalLocation"]["region"]["startColumn"], 51);
}

#[test]
fn sarif_regions_count_characters_and_span_lines() {
    let folder = Folder::with("a.ifc", model("/*😀*/#1=IFCDIRECTION((1.,1.,\n1.,1.));"));
    let run = sarif(&folder, "--select schema a.ifc");
    assert_eq!(run["columnKind"], "unicodeCodePoints");
    assert_eq!(
        run["results"][0]["locations"][0]["physicalLocation"]["region"],
        json!({"startLine": 8, "startColumn": 22, "endLine": 9, "endColumn": 7})
    );
}

#[test]
fn sarif_names_files_by_uri() {
    let folder = Folder::with("sub/ü 1#.ifc", linking("gone.pdf"));
    let artifact = |path: &std::path::Path| {
        let mut command = folder.command(IFCREF);
        command.current_dir(folder.path("sub")).args(["validate", "--format=sarif"]).arg(path);
        let mut log = Run::of(&mut command, b"").json();
        log["runs"][0]["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"].take()
    };
    assert_eq!(artifact("ü 1#.ifc".as_ref()), json!({"uri": "%C3%BC%201%23.ifc"}));
    let absolute = artifact(&folder.path("sub"))["uri"].as_str().unwrap().to_owned();
    assert!(absolute.starts_with("file:///") && absolute.ends_with("/sub/%C3%BC%201%23.ifc"));
    folder.write(".git/HEAD", "");
    let from_top = json!({"uri": "sub/%C3%BC%201%23.ifc", "uriBaseId": "%SRCROOT%"});
    assert_eq!(artifact("ü 1#.ifc".as_ref()), from_top);
}

#[test]
fn sarif_messages_hold_no_link_or_placeholder() {
    let text = linking("gone.pdf").replace("'Wall'", "'[a](b) {0}'");
    let run = sarif(&Folder::with("a.ifc", text), "a.ifc");
    assert!(run["results"][0]["message"]["text"].as_str().unwrap().contains("[a] (b) {{0}}"));
}

#[test]
fn sarif_tells_of_a_file_that_cannot_be_read() {
    let run = sarif(&Folder::new(), "absent.ifc");
    assert_eq!(run["invocations"][0]["executionSuccessful"], true);
    let text = run["results"][0]["message"]["text"].as_str().unwrap();
    assert!(text.starts_with("cannot read absent.ifc"), "{text}");
}

#[test]
fn nothing_points_into_an_archive() {
    let folder = Folder::new();
    archive(&folder, &linking("gone.pdf"));
    let result = &sarif(&folder, "a.ifczip")["results"][0];
    assert_eq!(result["locations"][0]["physicalLocation"].get("region"), None);
    assert!(result["message"]["text"].as_str().unwrap().contains("at line 9 of in.ifc"));
    let annotation = folder.run("validate --format github a.ifczip").out;
    assert!(annotation.starts_with("::warning file=a.ifczip,title=link/missing-file::"));
    assert!(annotation.contains("%0Aat line 9 of in.ifc%0A"));
    assert_eq!(href(&folder, "a.ifczip"), None);
}

#[test]
fn model_text_cannot_leave_its_annotation() {
    let text = linking("gone.pdf").replace("'Wall'", r"'5%0A\X\0A::error::x\X\1B'");
    let out = Folder::with("a.ifc", text).run("validate --format github a.ifc").out;
    assert_eq!(out.lines().count(), 1);
    assert!(out.starts_with("::warning file=a.ifc,line=9,col=25,title=link/missing-file::"));
    assert!(out.contains(r"5%250A\n::error::x\u{1b}"), "{out}");
}

#[cfg(unix)]
#[test]
fn a_file_name_cannot_leave_its_property() {
    let folder = Folder::with("sub/a,line=1::%0A\r\n::b.ifc", linking("gone.pdf"));
    folder.write(".git/HEAD", "");
    let mut command = folder.command(IFCREF);
    command.current_dir(folder.path("sub")).args(["validate", "--format=github"]);
    let out = Run::of(&mut command, b"").out;
    assert_eq!(out.lines().count(), 1);
    let start = "::warning file=sub/a%2Cline=1%3A%3A%250A%0D%0A%3A%3Ab.ifc,line=9,";
    assert!(out.starts_with(start), "{out}");
}

#[test]
fn only_web_and_relative_locations_become_links() {
    let folder = Folder::new();
    for name in ["m/Room #3.pdf", "m/50%20.pdf", "m/tex/a.png"] {
        folder.write(name, "");
    }
    for (location, expected) in [
        ("HTTPS://example.org/a?b#c", Some("HTTPS://example.org/a?b#c")),
        ("docs/a%20b.pdf#page=3", Some("./m/docs/a%20b.pdf#page=3")),
        (r"..\\docs\\a.pdf", Some("./m/../docs/a.pdf")),
        ("Room #3.pdf", Some("./m/Room%20%233.pdf")),
        ("50%20.pdf", Some("./m/50%2520.pdf")),
        ("//tex/a.png", Some("./m/tex/a.png")),
        ("./javascript:a.pdf", Some("./m/javascript%3Aa.pdf")),
        ("JavaScript:alert(1)//a.pdf", None),
        (r"java\X\09script:alert(1)//a.pdf", None),
        (r"\X\01javascript:alert(1)//a.pdf", None),
        ("data:text/html,a", None),
        ("//host/a.pdf", None),
        ("//host.invalid/a.pdf", None),
        (r"\\\\host\\a.pdf", None),
        (r"/\\host/a.pdf", None),
        (r"C:\\a.pdf", None),
        ("/a.pdf", None),
        ("file:///a.pdf", None),
        ("ask the architect", None),
    ] {
        folder.write("m/a.ifc", linking(location));
        assert_eq!(href(&folder, "m/a.ifc").as_deref(), expected, "{location}");
    }
}

#[test]
fn links_of_a_staged_model_lead_to_the_work_tree() {
    needs_git!();
    let folder = Folder::with("m/a.ifc", linking("docs/a.pdf"));
    folder.write("m/docs/a.pdf", "");
    for arguments in [["init", "-q"], ["add", "."]] {
        assert_eq!(Run::of(folder.command("git").args(arguments), b"").status, 0);
    }
    let data = page_data(&folder.run("validate --staged --format html").out);
    assert_eq!(data["files"][0]["rows"][0]["href"], "./m/docs/a.pdf");
}

#[test]
fn model_text_cannot_end_the_data_of_a_page() {
    let folder = Folder::with("a.ifc", linking("</script><!--"));
    let data = page_data(&folder.run("validate --format html a.ifc").out);
    assert_eq!(data["files"][0]["rows"][0]["location"], "</script><!--");
}

#[test]
fn a_page_is_ascii_so_that_it_survives_recoding() {
    let folder = Folder::with("ü.ifc", linking("Tür 😀.pdf"));
    let page = folder.run("validate --format html ü.ifc").out;
    assert!(page.is_ascii());
    assert_eq!(page_data(&page)["files"][0]["rows"][0]["location"], "Tür 😀.pdf");
}

#[test]
fn a_register_says_what_it_lacks() {
    let folder = Folder::with("cut.ifc", linking("a.pdf").split_once("#3").unwrap().0);
    let run = folder.run("extract --refs --format html cut.ifc absent.ifc");
    assert_eq!(run.status, 2);
    let data = page_data(&run.out);
    let error = |file: usize| data["files"][file]["about"]["error"].as_str().unwrap();
    assert!(error(0).starts_with("the list may be incomplete"));
    assert!(error(1).starts_with("cannot read absent.ifc"));
}

#[test]
fn a_page_leaves_out_a_flood_unless_all_is_asked_for() {
    let records: String = (1..=5001).map(|id| format!("#{id}=IFCDIRECTION((0.,0.));\n")).collect();
    let folder = Folder::with("a.ifc", model(&records));
    for (flag, kept) in [("", 5000), ("--all", 5001)] {
        let data = page_data(&folder.run(&format!("validate --format html {flag} a.ifc")).out);
        assert_eq!(data["files"][0]["findings"].as_array().unwrap().len(), kept);
        assert_eq!(data["files"][0]["about"]["causes"][0]["findings"], 5001);
    }
}

#[test]
fn sarif_keeps_within_githubs_limit_with_errors_first() {
    let warnings: String =
        (1..=25_000).map(|id| format!("#{id}=IFCDOCUMENTREFERENCE($,$,'',$,$);\n")).collect();
    let folder = Folder::with("a.ifc", model(&(warnings + "#30000=IFCMATERIAL($,$,$);")));
    let run = folder.run("validate --format sarif a.ifc gone.ifc");
    let log = run.json();
    let results = log["runs"][0]["results"].as_array().unwrap();
    let errors =
        results.iter().filter(|it| it["level"] == "error").map(|it| it["ruleId"].as_str().unwrap());
    assert_eq!(
        (results.len(), Vec::from_iter(errors)),
        (25_000, vec!["schema/missing-value", "unreadable-file"])
    );
    assert!(run.err.contains("leaves out 2 findings"), "{}", run.err);
}

#[test]
fn sarif_fingerprints_differ_and_survive_an_export() {
    let fingerprints = |content: String| {
        let log = Folder::with("a.ifc", content).run("validate --format sarif").json();
        let results = log["runs"][0]["results"].as_array().unwrap().iter();
        std::collections::BTreeSet::from_iter(
            results.map(|it| it["partialFingerprints"]["primaryLocationLineHash"].to_string()),
        )
    };
    let content =
        model("#1=IFCMATERIAL($,$,$);\n#2=IFCMATERIAL($,$,$);\n#3=IFCMATERIAL($,'Oak',$);");
    assert_eq!(fingerprints(content.clone()).len(), 3);
    assert_eq!(fingerprints(crate::repository::exported_again(&content, 1)), fingerprints(content));
}

#[test]
fn a_report_goes_to_a_file_but_never_over_a_model() {
    let folder = Folder::pavilion();
    for command in ["validate", "validate --format json", "extract --format csv"] {
        let (printed, saved) = (folder.run(command), folder.run(&format!("{command} -o report")));
        assert_eq!(
            (saved.status, saved.out, folder.read("report")),
            (printed.status, String::new(), printed.out)
        );
        let before = folder.read("pavilion.ifc");
        assert_eq!(
            (folder.run(&format!("{command} -o pavilion.ifc")).status, folder.read("pavilion.ifc")),
            (2, before)
        );
    }
    folder.run("extract --format html -o textures/page.html");
    assert!(folder.read("textures/page.html").contains(r#""href":"./../docs/fire-report.txt""#));
}
