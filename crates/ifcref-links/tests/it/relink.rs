use std::sync::Arc;

use ifcref_links::{Files, location_of, relink};

use crate::DOCUMENT;

#[test]
fn relink_replaces_whole_names() {
    for (location, from, to, expected) in [
        ("docs/a.pdf", "docs/", "new", Some("new/a.pdf")),
        ("docs/a.pdf", "docs", "new/", Some("new/a.pdf")),
        ("docs/a.pdf", "docs", "", Some("a.pdf")),
        ("docs/a.pdf", "./docs", "new", Some("new/a.pdf")),
        ("docs/a.pdf#page=2", "docs/a.pdf", "b.pdf", Some("b.pdf#page=2")),
        ("./docs/a.pdf", "docs", "new", Some("./new/a.pdf")),
        ("//docs/a.png", "docs", "new", Some("//new/a.png")),
        ("./docs/a.pdf", "docs", "https://example.org/d", Some("https://example.org/d/a.pdf")),
        ("My%20Docs/a%20b.pdf", "My Docs", "new", Some("new/a%20b.pdf")),
        ("Job #3/a.pdf", "Job #3", "new", Some("new/a.pdf")),
        (
            r"c:\job\docs\a.pdf",
            "C:/job",
            "https://example.org",
            Some("https://example.org/docs/a.pdf"),
        ),
        (r"\\SERVER\share\a.pdf", r"\\server\share", "docs", Some("docs/a.pdf")),
        (
            "http://Example.org/a?b",
            "http://example.org",
            "https://example.net",
            Some("https://example.net/a?b"),
        ),
        ("http://example.org/a", "http://", "https://", Some("https://example.org/a")),
        ("http://example.org/a", "http:", "https:", Some("https://example.org/a")),
        ("http://example.org/a?b", "http://example.org/a?b", "a.pdf", Some("a.pdf")),
        ("/srv/a.pdf", "/", "../", Some("../srv/a.pdf")),
        ("http://example.org.example/a", "http://example.org", "x", None),
        ("docs2/a.pdf", "docs", "new", None),
        ("Docs/a.pdf", "docs", "new", None),
        ("old/docs/a.pdf", "docs", "new", None),
        ("docs/a.pdf", "docs", "docs", None),
        ("docs/a.pdf", "", "new", None),
    ] {
        assert_eq!(relink(location, from, to).as_deref(), expected, "{location}: {from} -> {to}");
    }
}

#[test]
fn a_written_location_leads_back_to_its_file() {
    let names = [
        "m/a b.pdf",
        "m/README",
        "m/a#b.pdf",
        "m/a%20b.pdf",
        "m/5%.pdf",
        "m/www.example.org/a.pdf",
        "m/ a.pdf ",
        "Tür.pdf",
    ];
    let files = Arc::new(Files::archive(names));
    for name in names {
        for fragment in ["", "#page=2"] {
            let location = location_of("m", name, fragment);
            let file = files.links_from("m").local_file(&location, DOCUMENT).unwrap();
            assert_eq!((&*file.name, &*file.fragment), (name, fragment), "{location}");
        }
    }
}
