//! Puts the reader's faults into words.

pub(crate) mod codes;
mod deviations;

use ifcref_model::Model;
use ifcref_schema::Release;
use ifcref_spf::{Document, Fault, FaultKind, Span, limits};
use ifcref_words::Mention;

use crate::{
    Code, Draft,
    draft::attribute_at,
    family::{Context, Family, Visitor, explanations_of},
    limits::LIMIT_RECORD,
    sink::Sink,
    words,
};

pub(crate) struct Syntax;

impl Family for Syntax {
    fn codes(&self, _release: Release) -> Vec<Code> {
        codes::EXPLAINED.iter().map(|&(code, _)| code).chain([LIMIT_RECORD]).collect()
    }

    fn explanations(&self, _release: Release) -> Vec<(Code, String)> {
        explanations_of(codes::EXPLAINED)
    }

    fn start<'m: 'c, 'c>(
        &self,
        context: Context<'m, 'c>,
        sink: &mut Sink,
    ) -> Option<Box<dyn Visitor<'m> + 'c>> {
        sink.extend(errors(context.model).chain(deviations::findings(context.model)));
        None
    }
}

pub(crate) const DECIMAL_COMMA_HELP: &str = "write the number with a point; the exporter is following regional settings that it should ignore";

pub(crate) fn errors<'m>(model: &'m Model<'m>) -> impl Iterator<Item = Draft<'m>> {
    let refusal = model.document().source().refusal().map(|refusal| {
        let help = "ifcref reads STEP text (.ifc, .stp), also with gzip (.stpZ) or in a ZIP archive (.ifczip)";
        Draft::new(codes::NOT_STEP, Span::default(), words::printable(refusal), help)
    });
    refusal
        .into_iter()
        .chain(model.document().faults().iter().map(move |fault| error(model, fault)))
}

fn error<'m>(model: &'m Model<'m>, fault: &Fault) -> Draft<'m> {
    let document = model.document();
    let text = words::excerpt(&document.text()[fault.span.range()]);
    let (code, problem, help) = describe(fault.kind, &text);
    let instance = model.instance_at(fault.span.start).filter(|_| fault.in_record);
    let (message, has_subject) = match instance {
        Some(it) if fault.kind == FaultKind::Truncated => {
            (format!("{problem}, in {}", Mention::of(it).as_subject()), false)
        }
        Some(_) => (format!(": {problem}"), true),
        None => (problem, false),
    };
    let is_in_value = matches!(
        code,
        codes::BAD_NUMBER | codes::BAD_VALUE | codes::BAD_ESCAPE | codes::DECIMAL_COMMA
    );
    let attribute = instance
        .filter(|_| is_in_value)
        .and_then(|instance| attribute_at(instance, fault.span.start));
    let finding =
        Draft { instance, attribute, has_subject, ..Draft::new(code, fault.span, message, help) };
    match fault.kind {
        FaultKind::DuplicateId { first } => {
            finding.see((first..first + 1).into(), "first used here")
        }
        _ => finding,
    }
}

fn describe(kind: FaultKind, text: &str) -> (Code, String, &'static str) {
    use FaultKind::*;
    let record = |problem: &str, help| (codes::BAD_RECORD, problem.to_owned(), help);
    match kind {
        Truncated => (
            codes::TRUNCATED,
            "the file is truncated: it ends before `END-ISO-10303-21;`".into(),
            "export or copy the model again, and check that the disk is not full",
        ),
        MergeConflict => (
            codes::MERGE_CONFLICT,
            "the file has an unresolved merge conflict".into(),
            "keep one side and delete the marker lines, or export the model again",
        ),
        UnclosedString => {
            (codes::UNCLOSED_STRING, "a string is not closed".into(), "end it with an apostrophe")
        }
        StrayApostrophe => (
            codes::UNCLOSED_STRING,
            format!("a string lacks a quote or has an apostrophe that is not doubled, at `{text}`"),
            "put text between apostrophes, and write an apostrophe inside it as ''",
        ),
        UnclosedComment => {
            (codes::UNCLOSED_COMMENT, "a comment is not closed".into(), "end it with `*/`")
        }
        BadEscape => (
            codes::BAD_ESCAPE,
            format!("the string {text} has an escape that cannot be decoded"),
            r"write `\X2\`, four hexadecimal digits for each character, then `\X0\`; double any backslash that is meant as one",
        ),
        NotANumber => (
            codes::BAD_NUMBER,
            format!(
                "`{text}` is not a number, but what a program prints for an infinite or undefined result"
            ),
            "look for geometry of zero size in the authoring tool, and export again",
        ),
        NumberTooLarge => (
            codes::BAD_NUMBER,
            format!("the number {text} is too large to be read"),
            "correct it in the authoring tool",
        ),
        DecimalComma => {
            (codes::DECIMAL_COMMA, format!("`{text}` has a decimal comma"), DECIMAL_COMMA_HELP)
        }
        TypedValueCount => (
            codes::BAD_VALUE,
            format!("`{text}` must hold exactly one value"),
            "write one value, or $ in place of it all",
        ),
        BadValue => (
            codes::BAD_VALUE,
            format!("`{text}` is not a value"),
            "write text between plain apostrophes, an enumeration item between dots, and $ for no value",
        ),
        EmptyValue => (
            codes::BAD_VALUE,
            "a value is missing beside a comma".into(),
            "write $ for no value, or delete the comma",
        ),
        UndefinedValueName => (
            codes::BAD_VALUE,
            format!("`{text}` names a value, but the file has no REFERENCE section"),
            "write the value itself",
        ),
        Constant => (
            codes::BAD_VALUE,
            format!("`{text}` names a constant, which only edition 3 of ISO 10303-21 allows"),
            "write the value itself",
        ),
        MissingComma => (
            codes::BAD_RECORD,
            format!("a comma is missing before `{text}`"),
            "separate values with commas",
        ),

        UnclosedList => record("a parenthesis is not closed", "add the missing `)`"),
        TextAfterRecord => (
            codes::BAD_RECORD,
            format!("`{text}` follows the record's closing parenthesis"),
            "balance the parentheses, and end the record with `;`",
        ),
        UnfinishedRecord => record(
            "the record breaks off before its end",
            "restore the rest of it, or export the model again",
        ),
        BadRecordStart => (
            codes::BAD_RECORD,
            format!("the record does not begin properly, at `{text}`"),
            "begin it as in `#12=IFCWALL(`",
        ),
        MissingSemicolon => {
            (codes::MISSING_SEMICOLON, "the closing semicolon is missing".into(), "add `;`")
        }
        BadId => (
            codes::BAD_ID,
            format!("{text} cannot be an id"),
            "use a number from 1 to 18446744073709551615",
        ),
        DuplicateId { .. } => (
            codes::DUPLICATE_ID,
            "duplicate id: an earlier record already has it".into(),
            "give one of the two a new id, and correct the references to it",
        ),
        StrayText => (
            codes::STRAY_TEXT,
            format!("`{text}` is not a record"),
            "delete it, or put it between `/*` and `*/`",
        ),
        TextAfterEnd => (
            codes::STRAY_TEXT,
            "text follows `END-ISO-10303-21;` and is not read".into(),
            "delete it; if two models were joined, keep each in a file of its own",
        ),
        MissingKeyword(keyword) => {
            (codes::SECTION, format!("`{keyword}` is missing before this"), SECTION_ORDER)
        }
        MisplacedKeyword => (codes::SECTION, format!("`{text}` is out of place"), SECTION_ORDER),
        TooDeep => (
            LIMIT_RECORD,
            format!("lists are nested more than {} deep", limits::NESTING_DEPTH),
            "no schema needs this; the record is probably damaged",
        ),
        TooLong => (
            LIMIT_RECORD,
            format!("the record is longer than {} bytes", limits::RECORD_BYTES),
            "split the geometry in the authoring tool",
        ),
    }
}

const SECTION_ORDER: &str = "a file runs: `ISO-10303-21;` `HEADER;` three header entities, `ENDSEC;` `DATA;` the records, `ENDSEC;` `END-ISO-10303-21;`";

pub(crate) fn notices(document: &Document) -> Vec<String> {
    let mut sections: Vec<&str> = document.skipped_sections().map(|(name, _)| name).collect();
    sections.sort_unstable();
    sections.dedup();
    let mut notices: Vec<_> = sections
        .iter()
        .map(|name| format!("the {name} section was read past and is not checked"))
        .collect();
    if document.has_named_values() {
        notices.push(
            "values that are given by name, such as constants, are not looked up or checked"
                .to_owned(),
        );
    }
    if let Some(archive) = document.source().archive()
        && let others @ [_, ..] = &Vec::from_iter(archive.other_models())[..]
    {
        let others = words::some_of(others, |(_, name)| words::quoted(name));
        notices.push(format!(
            "only {} was read; the archive also holds {others}",
            words::quoted(&archive.model_name())
        ));
    }
    notices
}
