use std::sync::Arc;

use ifcref_links::{Files, Kind, LinkStatus, ProblemKind, relink};

use crate::{DOCUMENT, codes};

const MEMBERS: &[&str] = &[
    "m/house.ifc",
    "m/README",
    "m/docs/Manual.pdf",
    "m/docs/Fire Plan.pdf",
    "m/docs/Room #3.pdf",
    "m/docs/100%.pdf",
    "m/docs/a%20b.pdf",
    "m/docs/Tu\u{308}r.pdf",
    "m/Docs/other.pdf",
    "m/vendor.com/sheet.pdf",
    "m/twin.pdf",
    "m/TWIN.pdf",
    r"shared\spec.pdf",
];

#[test]
fn locations_get_their_codes_and_fixes() {
    let files = Arc::new(Files::archive(MEMBERS));
    let links = files.links_from("m");
    for (location, expected, fix) in [
        ("docs/Manual.pdf#page=3", "", None),
        ("docs/Manual.pdf?v=2", "", None),
        ("docs/Fire%20Plan.pdf", "", None),
        ("docs/Room #3.pdf#page=1", "", None),
        ("docs/Room%20%233.pdf", "", None),
        ("docs/100%.pdf", "", None),
        ("docs/a%20b.pdf", "", None),
        ("docs/Tür.pdf", "", None),
        ("docs/T%FCr.pdf", "", None),
        ("Docs/other.pdf", "", None),
        ("//docs/Manual.pdf", "", None),
        ("file:docs/Manual.pdf", "", None),
        ("docs/../../shared/spec.pdf", "", None),
        ("docs/", "", None),
        ("docs/#4.pdf", "missing-file", None),
        ("docs%2FManual.pdf", "missing-file", None),
        ("../../m/docs/Manual.pdf", "missing-file", None),
        ("house.ifc/a.pdf", "missing-file", None),
        (r"docs\gone.pdf", "missing-file backslash", Some("docs/gone.pdf")),
        (r"//docs\Manual.pdf#a\b", "backslash", Some(r"//docs/Manual.pdf#a\b")),
        ("./DOCS/fire%20plan.PDF#page=3", "wrong-case", Some("./docs/Fire%20Plan.pdf#page=3")),
        ("docs/fire plan.pdf", "wrong-case", Some("docs/Fire Plan.pdf")),
        ("docs/other.pdf", "wrong-case", Some("Docs/other.pdf")),
        ("vendor.com/gone.pdf", "missing-file", None),
        (r"other.com\a.pdf", "missing-file backslash", Some("./other.com/a.pdf")),
        ("Twin.pdf", "wrong-case", None),
        (r"C:\job\docs\Manual.pdf", "absolute-path", None),
        ("/m/docs/Manual.pdf", "absolute-path", None),
        (r"\\server\share\a.pdf", "absolute-path", None),
        ("//server/share/a.pdf", "absolute-path", None),
        ("file://server/share/a.pdf", "absolute-path", None),
        ("https://example.org/a b/ü.pdf?q=5%", "", None),
        ("http://user:pw@[2001:db8::1]:8080/", "", None),
        ("https://bücher.example./", "", None),
        ("http://httpd.example.org//a", "", None),
        (r"https:\\example.org\a?x=\", "backslash", Some(r"https://example.org/a?x=\")),
        ("https://", "malformed-url", None),
        ("https:///a", "malformed-url", None),
        ("https://example..org/", "malformed-url", None),
        ("https://exa mple.org/", "malformed-url", None),
        ("https://example.org:99999/", "malformed-url", None),
        ("https://300.1.1.1/", "malformed-url", None),
        ("https://example.org/50%.pdf", "malformed-url", None),
        ("https://example.org/a\nb", "malformed-url", None),
        ("http://https//example.org/", "malformed-url", None),
    ] {
        let resolution = links.resolve(location, DOCUMENT);
        assert_eq!(
            (&*codes(&resolution), resolution.fix.as_deref()),
            (expected, fix),
            "{location}"
        );
    }
}

#[test]
fn what_was_probably_meant_is_suggested() {
    let files = Arc::new(Files::archive(MEMBERS));
    for (location, meant) in [
        ("old/manual.pdf#page=2", Some("docs/Manual.pdf#page=2")),
        ("spec.pdf", Some("../shared/spec.pdf")),
        ("docs/Manaul.pdf", Some("docs/Manual.pdf")),
        ("docs/Manual.docx", Some("docs/Manual.pdf")),
        (r"C:\job\Manual.pdf", Some("docs/Manual.pdf")),
        ("docs/unrelated.pdf", None),
        ("house.pdf", None),
        ("www.example.org/a", Some("https://www.example.org/a")),
        ("http:/example.org", Some("http://example.org")),
        ("http://https://example.org", Some("https://example.org")),
    ] {
        let resolution = files.links_from("m").resolve(location, DOCUMENT);
        assert_eq!(resolution.problems[0].suggestion.as_deref(), meant, "{location}");
        assert_eq!(resolution.fix, None, "{location}");
    }
}

#[test]
fn locations_of_one_target_share_a_key() {
    let files = Arc::new(Files::archive(MEMBERS));
    let key = |location| files.links_from("m").resolve(location, DOCUMENT).key;
    assert_eq!(key("gone/a b.pdf#page=1"), key(r".\gone\a%20b.pdf"));
    assert_eq!(key("docs/manual.pdf"), "m/docs/Manual.pdf");
    assert_eq!(key("HTTPS://Example.org/A#b"), "https://example.org/A");
    assert_eq!(key("https://example.org/A?q#b"), "https://example.org/A?q");
}

#[test]
fn text_that_names_a_file_is_a_link() {
    let files = Arc::new(Files::archive(MEMBERS));
    let resolution = files.links_from("m").resolve("README", DOCUMENT);
    assert_eq!((resolution.kind, resolution.status), (Kind::Relative, LinkStatus::Ok));
    assert_eq!(files.links_from("m").resolve("LICENSE", DOCUMENT).status, LinkStatus::Text);
}

#[test]
fn the_index_knows_its_bounds() {
    let root = std::path::Path::new(if cfg!(windows) { r"C:\repo" } else { "/repo" });
    let files = Arc::new(
        Files::index(root, ["m/house.ifc", "docs/a.pdf", "submodule"])
            .ignoring(|path, _| path.starts_with("m/drawings")),
    );
    let links = files.links_from("m");
    for (location, status) in [
        ("../docs/a.pdf", LinkStatus::Ok),
        ("../docs/A.pdf", LinkStatus::WrongCase),
        ("../docs/b.pdf", LinkStatus::Missing),
        ("drawings/plan.svg", LinkStatus::Ignored),
        ("../submodule/a.pdf", LinkStatus::Unchecked),
        ("../../other/a.pdf", LinkStatus::Unchecked),
        ("../../../../a.pdf", LinkStatus::Unchecked),
    ] {
        assert_eq!(links.resolve(location, DOCUMENT).status, status, "{location}");
    }
    let absolute = root.join("docs/a.pdf");
    assert_eq!(
        links.resolve(absolute.to_str().unwrap(), DOCUMENT).fix.as_deref(),
        Some("../docs/a.pdf")
    );
}

#[test]
fn very_many_namesakes_are_told_apart_by_their_folder() {
    let files = Arc::new(Files::archive((0..5000).map(|n| format!("new/{n}/sheet.pdf"))));
    let links = files.links_from("");
    for n in 0..5000 {
        let suggestion =
            links.resolve(&format!("old/{n}/sheet.pdf"), DOCUMENT).problems.remove(0).suggestion;
        assert_eq!(suggestion, Some(format!("new/{n}/sheet.pdf")));
    }
}

#[test]
fn any_text_is_judged_and_fixes_keep_the_target() {
    const PIECES: &[&str] = &[
        "/",
        "/",
        "\\",
        "\\",
        "..",
        ".",
        "docs",
        "DOCS",
        "manual.pdf",
        "Manual.pdf",
        "room #3.pdf",
        "tÜr.pdf",
        "#",
        "?",
        "%",
        "%20",
        "%2e",
        ":",
        " ",
        "é",
        "\u{1b}",
        "file:",
        "https://",
        "http:",
        "example.org",
        "C:",
        "@",
        "[",
        "m",
        "repo",
    ];
    let files = Arc::new(Files::index("/repo", MEMBERS));
    let links = files.links_from("m");
    let mut seed = 0x9e37_79b9_7f4a_7c15_u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % bound
    };
    let mut fixes = 0;
    for _ in 0..20_000 {
        let location: String = (0..=below(6)).map(|_| PIECES[below(PIECES.len())]).collect();
        let resolution = links.resolve(&location, DOCUMENT);
        // Padding forces the general path, which must agree with the fast one.
        assert_eq!(links.resolve(&format!(" {location}"), DOCUMENT), resolution);
        assert!(
            resolution
                .problems
                .iter()
                .all(|p| !p.message.contains('\u{1b}') && !p.help.contains('\u{1b}'))
        );
        assert_eq!(
            resolution.problems.iter().any(|p| p.fixable),
            resolution.fix.is_some(),
            "{location:?}"
        );
        if let Some(relinked) = relink(&location, "docs", "new") {
            assert!(relinked.contains("new"), "{location:?}");
        }
        if let Some(fix) = &resolution.fix {
            let fixed = links.resolve(fix, DOCUMENT);
            assert_eq!(
                (&fixed.key, &fixed.fix),
                (&resolution.key, &None),
                "{location:?} -> {fix:?}"
            );
            assert!(
                fixed
                    .problems
                    .iter()
                    .all(|p| matches!(p.kind, ProblemKind::MissingFile | ProblemKind::WrongCase)),
                "{location:?}"
            );
            fixes += 1;
        }
    }
    assert!(fixes > 100, "{fixes}");
}
