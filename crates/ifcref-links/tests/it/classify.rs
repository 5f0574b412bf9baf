use ifcref_links::{Holder, Kind, Role, classify};

use crate::DOCUMENT;

const LABEL: Holder = DOCUMENT.typed_as_label(true);
const CLASSIFICATION: Holder = Holder::new(Role::Classification);

#[test]
fn clear_cases_are_the_same_for_every_holder() {
    let cases: &[(Kind, &[&str])] = &[
        (
            Kind::Web,
            &[
                "https://example.org",
                " HTTP://example.org/a b ",
                "http:/example.org",
                "htps://example.org",
            ],
        ),
        (
            Kind::Uri,
            &[
                "urn:iso:std:iso:16739",
                "mailto:a@example.org",
                "ftp://example.org/a.pdf",
                "data:image/png;base64,AA",
            ],
        ),
        (Kind::FileUrl, &["file:///C:/a.pdf", "FILE://server/a.pdf", "file:a.pdf"]),
        (
            Kind::Relative,
            &[
                "a.pdf",
                "Data Sheet.PDF#page=3",
                r"docs\a.pdf",
                "./x",
                "../x",
                "//tex/a.png",
                "//../a.png",
                "#3.pdf",
            ],
        ),
        (
            Kind::Absolute,
            &["/srv/a.pdf", r"\docs\a.pdf", "~/a.pdf", r"%USERPROFILE%\a.pdf", "$HOME/a"],
        ),
        (Kind::Drive, &[r"C:\a.pdf", "z:/docs"]),
        (Kind::Unc, &[r"\\server\share", "//files.example.org/share/a.pdf"]),
        (Kind::Fragment, &["#section-3"]),
        (
            Kind::Text,
            &[
                "",
                " ",
                "-",
                "/",
                "n/a",
                "N/A",
                "and/or",
                "12/03/2020",
                "A-101/B",
                "Rev.A",
                "J.Smith",
                "23.40.20",
            ],
        ),
        (
            Kind::Text,
            &[
                "Ss_25_10",
                "Uniclass:Ss_25",
                "ISO 9001:2015",
                "CAIXA ECONÔMICA FEDERAL",
                "a@example.org",
                "A.1.b",
            ],
        ),
        (
            Kind::Text,
            &[
                "Note: see a.pdf",
                "see https://example.org/a.pdf",
                "File: cabinet 3",
                "Site office / shelf 2",
                "HTTP",
            ],
        ),
    ];
    for holder in [DOCUMENT, LABEL, CLASSIFICATION, Holder::new(Role::Texture)] {
        for (kind, locations) in cases {
            for location in *locations {
                assert_eq!(classify(location, holder), *kind, "{location:?} in {holder:?}");
            }
        }
    }
}

#[test]
fn unclear_text_is_a_link_only_where_one_is_expected() {
    for (location, kind) in [
        ("docs/sheets", Kind::Relative),
        ("plan.xyz", Kind::Relative),
        ("/srv/docs", Kind::Absolute),
        ("www.example.org", Kind::Web),
        ("example.org/a.pdf", Kind::Web),
    ] {
        assert_eq!(classify(location, DOCUMENT), kind, "{location}");
        assert_eq!(classify(location, LABEL), Kind::Text, "{location}");
        assert_eq!(classify(location, CLASSIFICATION), Kind::Text, "{location}");
    }
}
