//! What the service asks of a file before it looks at the model.

use ifcref_spf::{Deviation, Document, Rarity, Span};

use super::{header::header_value, *};
use crate::{
    checks::{bsi::definition::unnumbered, syntax::codes::*},
    code::Kind,
};

/// The code of a schema that the service does not take.
pub(crate) const OFFICIAL_SCHEMA: Code = Code::of_service("IFC101", Kind::Normative);

/// The warnings about syntax that the service's parser refuses.
pub(crate) const REFUSED_SYNTAX: [Code; 9] = [
    BYTE_ORDER_MARK,
    UTF16,
    RAW_UNICODE,
    RAW_CODE_PAGE,
    LONE_BACKSLASH,
    LOWER_CASE,
    LOOSE_REAL,
    EXTRA_SEMICOLON,
    PADDING,
];

pub(super) const RULES: &[Rule] = &[
    unnumbered(
        OFFICIAL_SCHEMA,
        "The header names IFC2X3, IFC4 or IFC4X3_ADD2 as the schema.",
        "Other editions were drafts or have been withdrawn, and the service checks nothing further in them.",
        File(official_schema),
    )
    .version(1),
    unnumbered(
        Code::of_service("strict-syntax", Kind::Syntax),
        "The file keeps to the part of ISO 10303-21 that the service reads: three header entities, one DATA section, nothing of edition 3, no line break inside a name or number, and escapes in capitals.",
        "The service stops at the first thing that its parser does not know, as many importers do.",
        File(strict_syntax),
    ),
];

fn official_schema(run: &mut Run) -> Outcome {
    let declared = run.model.declared_schema();
    broken_if(
        !Release::ALL
            .iter()
            .any(|release| declared.is_some_and(|name| name.eq_ignore_ascii_case(release.name()))),
    )?;
    let named =
        declared.map_or("no schema".to_owned(), |name| format!("the schema {}", quoted(name)));
    let checked = match run.model.has_built_in_schema() {
        true => format!("it is checked as {} all the same", run.release),
        false => "its entities, attributes and rules were not checked".to_owned(),
    };
    let span =
        header_value(run.model, "FILE_SCHEMA", 0).map_or(Span::default(), |value| value.span());
    let message = format!("the header names {named}, which is no official IFC release; {checked}");
    run.fault_of_file(span, message, "export the model as IFC2X3, IFC4 or IFC4X3_ADD2")
}

fn strict_syntax(run: &mut Run) -> Outcome {
    let document = run.model.document();
    let rarities = document.rarities().map(|(rarity, span)| {
        let (what, help) = match rarity {
            Rarity::DataSections => (
                "a second or named DATA section".to_owned(),
                "put all instances in one plain DATA section",
            ),
            Rarity::Section(name) => (format!("the {name} section"), "export the model without it"),
            Rarity::WrappedToken => (
                "a line break inside a name or number".to_owned(),
                "run `ifcref fmt`, or export without wrapping lines",
            ),
            Rarity::RawUnicode => {
                ("unescaped characters beyond ASCII".to_owned(), r"write them as `\X2\…\X0\`")
            }
            Rarity::NamedValue => {
                ("values that are given by name".to_owned(), "write the values themselves")
            }
        };
        (span, what, help)
    });
    let required = ["FILE_DESCRIPTION", "FILE_NAME", "FILE_SCHEMA"];
    let further = document
        .header()
        .find(|record| !required.iter().any(|name| record.keyword().eq_ignore_ascii_case(name)));
    let further =
        further.map(|record| (record.head(), "a further header entity".to_owned(), "delete it"));
    let escape = lower_case_escape(document).map(|span| {
        (
            span,
            "an escape with lower-case digits".to_owned(),
            "write them in capitals; `--fix` does",
        )
    });
    for (span, what, help) in rarities.chain(further).chain(escape) {
        run.fault_of_file(
            span,
            format!("buildingSMART's Validation Service cannot read {what}"),
            help,
        );
    }
    None
}

/// Of the loose escapes, these are the ones that the service refuses.
fn lower_case_escape(document: &Document) -> Option<Span> {
    let (_, loose) =
        document.deviations().find(|(deviation, _)| *deviation == Deviation::LooseEscape)?;
    let (text, from) = (document.text(), loose.first.start);
    memchr::memmem::find_iter(&text[from..], br"\X").find_map(|place| {
        let (start, most) = match text[from + place + 2..] {
            [b'\\', ..] => (from + place + 3, 2),
            [b'2' | b'4', b'\\', ..] => (from + place + 4, usize::MAX),
            _ => return None,
        };
        let length =
            text[start..].iter().take(most).take_while(|byte| byte.is_ascii_hexdigit()).count();
        text[start..][..length]
            .iter()
            .any(u8::is_ascii_lowercase)
            .then(|| (start..start + length).into())
    })
}
