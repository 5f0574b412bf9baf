//! The service's policy for headers.

use ifcref_model::Model;
use ifcref_spf as spf;

use super::*;
use crate::code::Kind;

pub(super) const RULES: &[Rule] = &[
    rule_of_file(
        "originating-system",
        "The header gives the originating system as \"Company - Application - Version\".",
        originating_system,
    ).of_service(Kind::Practice, "It tells a receiver, and buildingSMART's statistics, which exporter to turn to about a fault."),
    rule_of_file(
        "time-stamp",
        "The header's time stamp is an ISO 8601 date and time.",
        time_stamp,
    ).of_service(Kind::Practice, "It is how programs tell which of two exports is the later one."),
    rule_of_file(
        "view-definition",
        "The header's description consists of entries such as ViewDefinition [ReferenceView], and names a model view definition that the release has.",
        view_definition,
    ).of_service(Kind::Practice, "The view says which part of IFC an importer has to expect."),
];

/// The strings of the description, as one text.
fn description(model: &Model) -> String {
    let strings =
        model.document().header_value("FILE_DESCRIPTION", 0).and_then(spf::Value::members);
    Vec::from_iter(strings.into_iter().flatten().filter_map(spf::Value::string)).join(" ")
}

/// The views in a description that is all entries of the form `Keyword [text]`, or else the rest from where it is not.
///
/// As in the service, a name keeps the spaces around it.
fn views_in_entries(mut rest: &str) -> Result<Vec<&str>, &str> {
    let is_made_of = |text: &str, marks: &[u8]| {
        !text.is_empty() && text.bytes().all(|it| it.is_ascii_alphanumeric() || marks.contains(&it))
    };
    let mut views = Vec::new();
    while !rest.trim_ascii().is_empty() {
        let entry = rest.trim_ascii_start();
        let (keyword, after) = entry.split_once('[').ok_or(entry)?;
        let (keyword, (text, after)) =
            (keyword.trim_ascii_end(), after.split_once(']').ok_or(entry)?);
        let is_right = match keyword {
            "ViewDefinition" | "Comment" => text.split(',').all(|name| is_made_of(name, b" _.-")),
            _ => is_made_of(keyword, b"_") && !text.contains('[') && !text.trim_ascii().is_empty(),
        };
        if !is_right {
            return Err(entry);
        } else if keyword == "ViewDefinition" {
            views.extend(text.split(','));
        }
        rest = after;
    }
    Ok(views)
}

/// The names in each `ViewDefinition [A, B]` of the description. One that stands within quotes is no entry of it.
pub(super) fn view_definitions(model: &Model) -> Vec<String> {
    let description = description(model);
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

fn originating_system(run: Run) -> Outcome {
    let value = run.model.document().header_value("FILE_NAME", 5)?;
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

/// A version as Python's packages have them: numbers with dots between them, then marks of a pre-release, a later
/// release, a state of development and a build, in that order.
fn is_version(text: &str) -> bool {
    const SEPARATORS: [char; 3] = ['.', '-', '_'];
    fn after_number(text: &str) -> Option<&str> {
        Some(text.trim_start_matches(|it: char| it.is_ascii_digit()))
            .filter(|rest| rest.len() < text.len())
    }
    fn after_mark<'t>(text: &'t str, marks: &[&str]) -> &'t str {
        let after_separator = |text: &'t str| text.strip_prefix(SEPARATORS).unwrap_or(text);
        let rest = marks.iter().find_map(|mark| after_separator(text).strip_prefix(mark));
        rest.map(after_separator).map_or(text, |rest| after_number(rest).unwrap_or(rest))
    }
    let text = text.to_ascii_lowercase();
    let text = text.strip_prefix('v').unwrap_or(&text);
    let (public, build) = text.split_once('+').unwrap_or((text, "0"));
    let public = after_number(public).and_then(|rest| rest.strip_prefix('!')).unwrap_or(public);
    let numbers =
        std::iter::successors(after_number(public), |rest| after_number(rest.strip_prefix('.')?));
    let Some(rest) = numbers.last() else { return false };
    let rest = after_mark(rest, &["alpha", "a", "beta", "b", "preview", "pre", "c", "rc"]);
    let rest = rest
        .strip_prefix('-')
        .and_then(after_number)
        .unwrap_or_else(|| after_mark(rest, &["post", "rev", "r"]));
    let is_word =
        |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_alphanumeric());
    after_mark(rest, &["dev"]).is_empty() && build.split(SEPARATORS).all(is_word)
}

fn time_stamp(run: Run) -> Outcome {
    let value = run.model.document().header_value("FILE_NAME", 1)?;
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

fn view_definition(run: Run) -> Outcome {
    let value = run
        .model
        .document()
        .header_value("FILE_DESCRIPTION", 0)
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
    let description = description(run.model);
    let views = match views_in_entries(&description) {
        Ok(views) => views,
        Err(_) if view_definitions(run.model).is_empty() => Vec::new(),
        Err(rest) => {
            let message = format!(
                "the description is not of the form \"Keyword [text]\" from {} on, so the service finds no view in it",
                quoted(rest)
            );
            let help = "write each entry as in 'Option [Drawing scale: 100]'; a Comment takes only letters, digits, spaces and _ . , -";
            return run.fault_of_file(value.span(), message, help);
        }
    };
    let allows_add_ons = views.iter().any(|view| view.contains("CoordinationView"));
    let message = match views
        .iter()
        .find(|view| !(known.contains(view) || allows_add_ons && view.contains("AddOnView")))
    {
        Some(view) if known.contains(&view.trim()) => {
            let message = format!(
                "the description names the view {}, where the service counts the spaces as a part of the name",
                quoted(view)
            );
            return run.fault_of_file(value.span(), message, "delete the spaces around the name");
        }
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
