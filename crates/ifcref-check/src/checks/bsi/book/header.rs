//! The service's policy for headers.

use ifcref_model::Model;
use ifcref_spf as spf;

use super::*;
use crate::{checks::bsi::definition::unnumbered, code::Kind};

pub(super) const RULES: &[Rule] = &[
    unnumbered(
        Code::of_service("originating-system", Kind::Practice),
        "The header gives the originating system as \"Company - Application - Version\".",
        "It tells a receiver, and buildingSMART's statistics, which exporter to turn to about a fault.",
        File(originating_system),
    ),
    unnumbered(
        Code::of_service("time-stamp", Kind::Practice),
        "The header's time stamp is an ISO 8601 date and time.",
        "It is how programs tell which of two exports is the later one.",
        File(time_stamp),
    ),
    unnumbered(
        Code::of_service("view-definition", Kind::Practice),
        "The header's description names a model view definition that the release has.",
        "The view says which part of IFC an importer has to expect.",
        File(view_definition),
    ),
];

/// A field of a header entity.
pub(super) fn header_value<'m>(
    model: &'m Model,
    entity: &str,
    position: usize,
) -> Option<spf::Value<'m>> {
    model
        .document()
        .header()
        .find(|record| record.keyword().eq_ignore_ascii_case(entity))?
        .value(position)
}

/// The names in each `ViewDefinition [A, B]` of the description. One that stands within quotes is no entry of it.
pub(super) fn view_definitions(model: &Model) -> Vec<String> {
    let strings = header_value(model, "FILE_DESCRIPTION", 0).and_then(spf::Value::members);
    let description =
        Vec::from_iter(strings.into_iter().flatten().filter_map(spf::Value::string)).join(" ");
    let entries = description
        .match_indices("ViewDefinition")
        .filter(|&(at, _)| !description[..at].ends_with(['\'', '"']));
    let lists = entries.filter_map(|(at, word)| {
        description[at + word.len()..].trim_start().strip_prefix('[')?.split(['[', ']']).next()
    });
    lists
        .flat_map(|list| list.split(','))
        .map(str::trim)
        .filter(|name| !name.is_empty())
        .map(str::to_owned)
        .collect()
}

fn originating_system(run: &mut Run) -> Outcome {
    let value = header_value(run.model, "FILE_NAME", 5)?;
    let text = value.string()?;
    let is_name = |name: &str| !name.is_empty() && name == name.trim() && !name.contains('-');
    let problem = match Vec::from_iter(text.rsplitn(3, " - "))[..] {
        [_, application, company] if !is_name(company) || !is_name(application) => {
            "has a company or application that is empty or holds a hyphen"
        }
        [version, _, _] if !is_version(version) => "does not end in a version number such as 24.1",
        [_, _, _] => return None,
        _ => "is not of the form \"Company - Application - Version\"",
    };
    let help = "the exporter writes this field, so ask its maker for a form such as \"Acme - Modeller - 24.1\"";
    run.fault_of_file(
        value.span(),
        format!("the originating system {} {problem}", quoted(&text)),
        help,
    )
}

/// Numbers with dots between them, and the usual marks of a pre-release or a build.
fn is_version(text: &str) -> bool {
    const MARKS: [&str; 13] =
        ["", "a", "b", "c", "rc", "alpha", "beta", "pre", "preview", "post", "rev", "r", "dev"];
    let text = text.to_ascii_lowercase();
    let text = text.strip_prefix('v').unwrap_or(&text);
    let (public, build) = text.split_once('+').unwrap_or((text, "0"));
    let separators = ['.', '-', '_'];
    let is_word =
        |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_alphanumeric());
    public.starts_with(|first: char| first.is_ascii_digit())
        && public.split(separators).chain(build.split(separators)).all(is_word)
        && public
            .split(|character: char| !character.is_ascii_alphabetic())
            .all(|mark| MARKS.contains(&mark))
}

fn time_stamp(run: &mut Run) -> Outcome {
    let value = header_value(run.model, "FILE_NAME", 1)?;
    let text = value.string().filter(|text| date_and_time(text).is_none())?;
    let message = format!("the time stamp {} is no ISO 8601 date and time", quoted(&text));
    run.fault_of_file(
        value.span(),
        message,
        "write it as in 2024-03-31T14:05:00 or 2024-03-31T14:05:00+02:00",
    )
}

/// `Some` for a real moment as `YYYY-MM-DDThh:mm:ss`, with or without a fraction and a zone.
fn date_and_time(text: &str) -> Option<()> {
    let has_form = |text: &str, form: &str| {
        text.len() == form.len()
            && text.bytes().zip(form.bytes()).all(|(byte, wanted)| {
                if wanted == b'0' { byte.is_ascii_digit() } else { byte == wanted }
            })
    };
    let (moment, rest) =
        text.split_at_checked(19).filter(|(moment, _)| has_form(moment, "0000-00-00T00:00:00"))?;
    let numbers: Vec<u32> =
        moment.split(['-', 'T', ':']).filter_map(|digits| digits.parse().ok()).collect();
    let [year @ 1..=9999, month @ 1..=12, day @ 1..=31, 0..24, 0..60, 0..60] = numbers[..] else {
        return None;
    };
    let days = match month {
        2 => 28 + u32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    let zone = match rest.strip_prefix('.') {
        Some(fraction) => Some(fraction.trim_start_matches(|digit: char| digit.is_ascii_digit()))
            .filter(|zone| zone.len() < fraction.len())?,
        None => rest,
    };
    let is_offset =
        |offset: &str| has_form(offset, "00:00") && offset < "20" && &offset[3..] < "60";
    (day <= days
        && (matches!(zone, "" | "Z") || zone.strip_prefix(['+', '-']).is_some_and(is_offset)))
    .then_some(())
}

fn view_definition(run: &mut Run) -> Outcome {
    let value = header_value(run.model, "FILE_DESCRIPTION", 0)
        .filter(|_| run.model.has_built_in_schema())?;
    let known: &[&str] = match run.release {
        Ifc2x3 => &[
            "CoordinationView_V2.0",
            "SpaceBoundaryAddonView",
            "BasicFMHandoverView",
            "StructuralAnalysisView",
        ],
        Ifc4 => &["ReferenceView_V1.2", "IFC4Precast"],
        _ => &["ReferenceView", "Alignment-basedView"],
    };
    let views = view_definitions(run.model);
    let allows_add_ons = views.iter().any(|view| view.contains("CoordinationView"));
    let message = match views.iter().find(|view| {
        !(known.contains(&view.as_str()) || allows_add_ons && view.contains("AddOnView"))
    }) {
        Some(view) => format!(
            "the description names the view {}, which is no official one of {}",
            quoted(view),
            run.release
        ),
        None if views.is_empty() => "the description names no view definition".to_owned(),
        None => return None,
    };
    let help = format!(
        "export with the view {}, which is written as 'ViewDefinition [{}]'",
        joined(known, "or"),
        known[0]
    );
    run.fault_of_file(value.span(), message, help)
}
