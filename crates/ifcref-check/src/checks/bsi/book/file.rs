//! What the service asks of a file before it looks at the model.

use ifcref_spf::{RareSyntax, Span};

use super::*;
use crate::{
    checks::{bsi::grammar, syntax::codes::*},
    code::Kind,
};

/// The code of a schema that the service does not take.
pub(crate) const OFFICIAL_SCHEMA: Code = Code::of_service("IFC101", Kind::Normative);

/// The warnings about syntax that the service refuses.
pub(crate) const REFUSED_SYNTAX: [Code; 10] = [
    BYTE_ORDER_MARK,
    UTF16,
    RAW_UNICODE,
    RAW_CODE_PAGE,
    LONE_BACKSLASH,
    LOWER_CASE,
    LOOSE_REAL,
    INTEGER_FOR_REAL,
    EXTRA_SEMICOLON,
    PADDING,
];

pub(super) const RULES: &[Rule] = &[
    rule_of_file(
        "IFC101",
        "The header names IFC2X3, IFC4 or IFC4X3_ADD2 as the schema.",
        official_schema,
    ).normative(1, "Other editions were drafts or have been withdrawn, and the service checks nothing further in them."),
    rule_of_file(
        "strict-syntax",
        "The file keeps to the part of ISO 10303-21 that the service reads: three header entities, one DATA section, nothing of edition 3, no line break inside a name, number or escape, no print directive or control character, no string that it takes for a comment, and escapes in capitals.",
        strict_syntax,
    ).of_service(Kind::Syntax, "The service stops at the first thing that its parser does not know, as many importers do."),
];

fn official_schema(run: Run) -> Outcome {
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
    let span = run
        .model
        .document()
        .header_value("FILE_SCHEMA", 0)
        .map_or(Span::default(), |value| value.span());
    let message = format!("the header names {named}, which is no official IFC release; {checked}");
    run.fault_of_file(span, message, "export the model as IFC2X3, IFC4 or IFC4X3_ADD2")
}

fn strict_syntax(run: Run) -> Outcome {
    let document = run.model.document();
    let rare_syntax = document.rare_syntax().map(|(kind, span)| {
        let (what, help) = match kind {
            RareSyntax::DataSections => (
                "a second or named DATA section".to_owned(),
                "put all instances in one plain DATA section",
            ),
            RareSyntax::NoData => {
                ("a file without a DATA section".to_owned(), "add `DATA;` and `ENDSEC;`")
            }
            RareSyntax::Section(name) => {
                (format!("the {name} section"), "export the model without it")
            }
            RareSyntax::WrappedToken => (
                "a line break inside a name or number".to_owned(),
                "export without wrapping lines, or run `ifcref fmt`",
            ),
            RareSyntax::RawUnicode => {
                ("unescaped characters beyond ASCII".to_owned(), r"write them as `\X2\…\X0\`")
            }
            RareSyntax::NamedValue => {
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
    let obstacles = grammar::obstacles(document).into_iter().map(|(obstacle, span)| {
        let (what, help) = obstacle.words();
        (span, what.to_owned(), help)
    });
    for (span, what, help) in rare_syntax.chain(further).chain(obstacles) {
        run.fault_of_file(
            span,
            format!("buildingSMART's Validation Service cannot read {what}"),
            help,
        );
    }
    None
}
