//! The header entities, and the schema that they name.

pub(crate) mod codes;

use ifcref_model::Model;
use ifcref_schema::{Fit, Release};
use ifcref_spf::{Condition, FaultKind, Kind, Record, Span, Value, limits};

use crate::{
    Code, Draft,
    checks::bsi,
    family::{Context, Family, Visitor, explanations_of},
    sink::Sink,
    words,
};

pub(crate) struct Header;

impl Family for Header {
    fn explanations(&self, _release: Release) -> Vec<(Code, String)> {
        explanations_of(codes::EXPLAINED)
    }

    fn start<'m: 'c, 'c>(
        &self,
        context: Context<'m, 'c>,
        sink: &mut Sink,
    ) -> Option<Box<dyn Visitor<'m> + 'c>> {
        if context.model.document().source().refusal().is_none() {
            sink.extend(check(context.model));
            // That rule reports a schema that is not built in too.
            if !context.selection.may_report(bsi::OFFICIAL_SCHEMA) {
                sink.extend(coverage(context.model));
            }
        }
        None
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Field {
    Text(&'static str),
    Texts(&'static str),
}
use Field::{Text, Texts};

const REQUIRED: [(&str, &[Field]); 3] = [
    ("FILE_DESCRIPTION", &[Texts("description"), Text("implementation_level")]),
    (
        "FILE_NAME",
        &[
            Text("name"),
            Text("time_stamp"),
            Texts("author"),
            Texts("organization"),
            Text("preprocessor_version"),
            Text("originating_system"),
            Text("authorization"),
        ],
    ),
    ("FILE_SCHEMA", &[Texts("schema_identifiers")]),
];
const OPTIONAL: [&str; 4] =
    ["FILE_POPULATION", "SCHEMA_POPULATION", "SECTION_LANGUAGE", "SECTION_CONTEXT"];

fn check<'m>(model: &Model) -> Vec<Draft<'m>> {
    let document = model.document();
    let mut findings = Vec::new();
    let mut seen = [false; REQUIRED.len()];
    for record in document.header() {
        let keyword = record.keyword().to_ascii_uppercase();
        let shown = words::excerpt(keyword.as_bytes());
        let mut unexpected = |problem: &str, help: &'static str| {
            let finding = Draft::new(
                codes::HEADER_UNEXPECTED,
                record.head(),
                format!("{shown} {problem}"),
                help,
            );
            findings.push(Draft { target: Some(shown.as_str().into()), ..finding });
        };
        match REQUIRED.iter().position(|(name, _)| *name == keyword) {
            Some(rank) if seen[rank] && document.is_in_conflict(record.start()) => {}
            Some(rank) if seen[rank] => unexpected("stands twice in the header", "delete one"),
            Some(rank) => {
                if seen[rank..].contains(&true) {
                    unexpected(
                        "is out of order",
                        "the order is FILE_DESCRIPTION, FILE_NAME, FILE_SCHEMA",
                    );
                }
                seen[rank] = true;
                findings.extend(fields(record, REQUIRED[rank].0, REQUIRED[rank].1));
            }
            None if OPTIONAL.contains(&keyword.as_str()) || keyword.starts_with('!') => {}
            None => unexpected(
                "is not a header entity",
                "delete it, or begin its name with `!` to mark it as your own",
            ),
        }
    }

    // Damage before the first instance may have swallowed what is missing.
    let body = document.records().next().map_or(usize::MAX, Record::start);
    let is_damaged =
        document.faults().iter().take_while(|fault| fault.span.start < body).any(|fault| {
            matches!(
                fault.kind,
                FaultKind::Truncated
                    | FaultKind::StrayText
                    | FaultKind::UnclosedComment
                    | FaultKind::TextAfterEnd
            )
        });
    let missing: Vec<_> =
        REQUIRED.iter().zip(seen).filter(|(_, seen)| !seen).map(|((name, _), _)| name).collect();
    if let Some(span) = document.header_keyword().filter(|_| !missing.is_empty() && !is_damaged) {
        let message = format!("the header lacks {}", words::joined(missing, "and"));
        findings.push(Draft::new(
            codes::HEADER_MISSING,
            span,
            message,
            "export the model again, or copy the line from another export",
        ));
    }

    findings
}

/// What a finding about the fields of a header entity says is wrong.
pub(crate) enum FieldFault {
    Count,
    Kind,
    Length,
}

/// That of the finding at an offset.
pub(crate) fn field_fault_at(model: &Model, offset: usize) -> Option<FieldFault> {
    let record = model.document().header().take_while(|record| record.start() <= offset).last()?;
    let (_, fields) =
        REQUIRED.iter().find(|(name, _)| record.keyword().eq_ignore_ascii_case(name))?;
    Some(if record.arity() != fields.len() {
        FieldFault::Count
    } else if record.values().zip(*fields).all(|pair| is_right(&pair)) {
        FieldFault::Length
    } else {
        FieldFault::Kind
    })
}

fn is_right(&(value, field): &(Value, &Field)) -> bool {
    let is_text = |value: Value| value.kind() == Kind::String;
    match field {
        Text(_) => is_text(value),
        Texts(_) => value.size() > Some(0) && value.members().into_iter().flatten().all(is_text),
    }
}

fn fields<'m>(record: Record, entity: &str, fields: &[Field]) -> Option<Draft<'m>> {
    let name = |field: &Field| match *field {
        Text(name) | Texts(name) => name,
    };
    if record.condition() != Condition::Sound {
        return None;
    }
    if record.arity() != fields.len() {
        let message = format!(
            "{entity} has {}, but takes {}",
            words::count(record.values().count(), "field"),
            fields.len()
        );
        let help = format!("its fields are {}", words::joined(fields.iter().map(name), "and"));
        return Some(Draft {
            target: Some(entity.into()),
            ..Draft::new(codes::HEADER_FIELD, record.head(), message, help)
        });
    }
    let mut wrong = record.values().zip(fields).filter(|pair| !is_right(pair));
    let Some((value, field)) = wrong.next() else {
        return record
            .values()
            .zip(fields)
            .find_map(|(value, field)| too_long(value, entity, name(field)));
    };
    let (needed, help) = match field {
        Text(_) => ("a string", "write '' for a field that is empty"),
        Texts(_) => ("a list of one or more strings", "write ('') for a list that is empty"),
    };
    let message = format!(
        "{entity} has {} as its {}, which must be {needed}",
        words::literal(value),
        name(field)
    );
    let finding = Draft {
        target: Some(entity.into()),
        ..Draft::new(codes::HEADER_FIELD, value.span(), message, help)
    };
    Some(wrong.fold(finding.labelled(name(field)), |finding, (value, field)| {
        finding.see(value.span(), format!("{} is wrong too", name(field)))
    }))
}

fn too_long<'m>(field: Value, entity: &str, name: &'static str) -> Option<Draft<'m>> {
    const SCHEMA_NAME_CHARACTERS: usize = 1024;
    let most =
        if entity == "FILE_SCHEMA" { SCHEMA_NAME_CHARACTERS } else { limits::HEADER_CHARACTERS };
    let mut lengths = field
        .members()
        .unwrap_or(field.alone())
        .filter_map(|it| Some((it, it.string()?.chars().count())));
    let (string, length) = lengths.find(|&(_, length)| length > most)?;
    let message = format!(
        "{entity} has a string of {length} characters in its {name}, which takes at most {most}"
    );
    let help = if field.size().is_some() {
        "split it into several strings of the list"
    } else {
        "shorten it"
    };
    let finding = Draft::new(codes::HEADER_FIELD, string.span(), message, help);
    Some(Draft { target: Some(entity.into()), ..finding.labelled(name) })
}

/// Says what was not checked, where the file's schema is not built in.
fn coverage<'m>(model: &Model) -> Option<Draft<'m>> {
    let span = model.document().header_value("FILE_SCHEMA", 0).map_or(Span::default(), Value::span);
    let declared = model.declared_schema().map(|name| words::excerpt(name.as_bytes()));
    let cause = declared.as_ref().map_or("the header names no schema".to_owned(), |name| {
        format!("the schema {name} is not built in")
    });
    let help =
        "IFC2X3, IFC4 and IFC4X3_ADD2 are built in; `--schema` checks the file as one of them";
    Some(match (model.release(), model.fit()) {
        (_, Some(Fit::Exact)) => return None,
        (None, _) if declared.is_none() && model.instance_count() == 0 => return None,
        (Some(release), Some(Fit::Edition)) => Draft::new(
            codes::OTHER_EDITION,
            span,
            format!("{} is checked as {release}, its current edition", declared?),
            "findings may come from differences between the editions; export as IFC4X3_ADD2 if you can",
        ),
        (Some(release), _) => {
            let checked = format!("syntax, ids, and references as in {release}");
            Draft::new(
                codes::UNCHECKED,
                span,
                format!(
                    "{cause}, so entities, attributes and rules were not checked: only {checked}"
                ),
                help,
            )
        }
        (None, _) => Draft::new(
            codes::UNCHECKED,
            span,
            format!(
                "{cause}, so entities, attributes and rules were not checked: only syntax, ids and links"
            ),
            match declared {
                Some(_) => {
                    "this is no fault of the file; to leave it unsaid, ignore `schema/unchecked`"
                }
                None => help,
            },
        ),
    })
}
