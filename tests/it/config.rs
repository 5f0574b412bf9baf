//! ifcref.toml

use crate::{
    repository::{WR1, faulty},
    support::{Folder, linking, walls_need},
};

const MISSING: &str = "link/missing-file";

/// One error in `a.ifc` and one warning in `sub/b.ifc`.
fn configured(config: &str) -> Folder {
    let folder = Folder::with("ifcref.toml", config);
    folder.write("a.ifc", faulty());
    folder.write("sub/b.ifc", linking("drawings/plan.pdf"));
    folder
}

#[test]
fn keys_choose_the_findings_and_flags_override_them() {
    let cases: [(&str, &str, &[&str]); 15] = [
        ("", "", &[WR1, MISSING]),
        ("select = ['link']", "", &[MISSING]),
        ("select = ['link']", "--select rules", &[WR1]),
        ("ignore = ['link']", "", &[WR1]),
        ("\u{FEFF}# Türen\r\nignore = ['link']\r\n", "", &[WR1]),
        ("ignore = ['link']", "--ignore rules", &[MISSING]),
        ("ignore = ['link']", "--select link/missing-file", &[MISSING]),
        ("per-file-ignores = { 'b.*' = ['refs'] }", "", &[WR1]),
        ("per-file-ignores = { '/b.*' = ['refs'] }", "", &[WR1, MISSING]),
        ("links.ignore = ['drawings/*']", "", &[WR1]),
        ("links.ignore = ['papers/*']", "", &[WR1, MISSING]),
        ("exclude = ['sub/']", "", &[WR1]),
        (r"exclude = ['sub\*.ifc']", "", &[WR1]),
        ("exclude = ['sub']", "sub/b.ifc", &[MISSING]),
        ("exclude = ['sub']", "--force-exclude sub/b.ifc", &[]),
    ];
    for (config, flags, codes) in cases {
        assert_eq!(configured(config).codes(flags), codes, "{config} {flags}");
    }
}

#[test]
fn deny_and_strict_make_errors() {
    for (config, flags, status) in [
        ("", "", 0),
        ("deny = ['link']", "", 1),
        ("deny = ['link']", "--deny syntax", 0),
        ("strict = true", "", 1),
        ("strict = true", "--no-strict", 0),
        ("strict = false", "--strict", 1),
    ] {
        let run = configured(config).run_in("sub", &format!("validate {flags}"));
        assert_eq!(run.status, status, "{config} {flags}");
    }
}

#[test]
fn each_model_has_the_nearest_file_alone() {
    let folder = configured("ignore = ['rules', 'link']");
    folder.write("sub/ifcref.toml", "");
    assert_eq!(folder.codes(""), [MISSING]);
    assert_eq!(folder.run_in("sub", "validate ../a.ifc").status, 0);
}

#[test]
fn a_mistake_is_shown_with_its_place_and_a_suggestion() {
    for (config, place, advice) in [
        ("\nignor = []", "2:1", "did you mean `ignore`?"),
        ("deny = ['link/mising-file']", "1:9", "did you mean `link/missing-file`?"),
        ("[links]\ntimeuot = 3", "2:1", "did you mean `timeout`?"),
        ("links.timeout = 0", "1:17", "from 1 to 600"),
        ("select = 'link'", "1:10", "square brackets"),
        ("exclude = ['a[']", "1:12", "globs"),
        ("exclude = ['!a']", "1:12", "negated"),
        ("select = [", "1:", "TOML"),
        ("tür = ü", "1:", "TOML"),
    ] {
        let run = configured(config).run("validate");
        assert_eq!((run.status, run.out.as_str()), (2, ""), "{config}");
        assert!(run.err.contains(&format!("ifcref.toml:{place}")), "{}", run.err);
        assert!(run.err.contains(advice), "{}", run.err);
    }
}

#[test]
fn it_cannot_turn_on_the_network_or_widen_what_is_read() {
    for config in
        ["online = true", "links.online = true", "links.allow_private = true", "root = '..'"]
    {
        let run = configured(config).run("validate");
        assert!(run.status == 2 && run.err.contains("cannot be set in a configuration"), "{run:?}");
    }
}

#[test]
fn no_key_takes_away_what_a_flag_asks_for() {
    const IDS: &str = "ids/attribute";
    for (config, flags, code, is_reported) in [
        ("ignore = ['ids']", "--ids a.ids", IDS, true),
        ("ignore = ['ids/attribute']", "--ids a.ids", IDS, true),
        ("ignore = ['default']", "--ids a.ids", IDS, true),
        ("ignore = ['default']", "--ids a.ids", MISSING, false),
        ("select = ['ids/property']", "--ids a.ids", IDS, true),
        ("per-file-ignores = { '*' = ['ids'] }", "--ids a.ids", IDS, true),
        ("ids = 'a.ids'\nper-file-ignores = { '*' = ['ids'] }", "", IDS, false),
        ("ids = 'a.ids'\nignore = ['ids/attribute']", "--select ids", IDS, true),
        ("ignore = ['syntax']", "--ids a.ids a.ids", "syntax/not-step", true),
        ("ignore = ['bsi/view-definition']", "--bsi", "bsi/view-definition", true),
        ("select = ['bsi/IFC101']", "--bsi", "bsi/view-definition", true),
        ("deny = ['bsi']", "--no-bsi", "bsi/view-definition", false),
        ("select = ['bsi', 'link']", "--no-bsi", "bsi/view-definition", false),
        ("deny = ['bsi']", "--select link", "bsi/view-definition", false),
        ("select = ['syntax']", "--deny link", MISSING, true),
        ("ignore = ['link/missing-file']", "--select link", MISSING, true),
        ("ignore = ['link']", "--select default", MISSING, false),
        ("per-file-ignores = { 'b.*' = ['refs'] }", "--deny link/missing-file", MISSING, true),
    ] {
        let folder = configured(config);
        folder.write("a.ids", walls_need("Tag"));
        let codes = folder.codes(&format!("{flags} sub"));
        assert_eq!(codes.iter().any(|it| it == code), is_reported, "{config} {flags}: {codes:?}");
    }
    let run = configured("deny = ['link']").run("validate --select link/missing-file");
    assert_eq!(run.status, 1, "{run:?}");
}

#[test]
fn isolated_reads_no_configuration_and_no_baseline() {
    let folder = configured("");
    folder.run("validate --write-baseline");
    folder.write("sub/ifcref.toml", "not TOML");
    folder.write("ifcref.toml", "exclude = ['a.ifc']");
    assert_eq!(folder.codes("--isolated"), [WR1, MISSING]);
    for command in ["extract", "fmt --check sub", "show sub/b.ifc 1"] {
        assert_eq!(folder.run(command).status, 2, "{command}");
        assert_eq!(folder.run(&format!("{command} --isolated")).status, 0, "{command}");
    }
    assert_eq!(folder.run("validate --isolated --write-baseline").status, 2);
}

#[test]
fn the_summary_counts_each_excluded_model_once() {
    let folder = configured("exclude = ['sub']");
    assert!(folder.run("validate").out.contains("1 model excluded by ifcref.toml."));
    for (paths, excluded) in [(". sub", 1), ("--force-exclude sub/b.ifc", 1), (". sub/b.ifc", 0)] {
        let report = folder.run(&format!("validate --format json {paths}")).json();
        assert_eq!(report["summary"]["excluded"], excluded, "{paths}");
    }
}
