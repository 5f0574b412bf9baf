//! SARIF 2.1.0. Results are written as the files come, and the rules that they cite after them.

use std::io::{self, Write};

use ifcref::{Finding, Position, Report};
use ifcref_check::Explanation;
use ifcref_spf::Span;
use serde_json::{Value, json};

use super::{Checked, Reporter, Rules, Summary, path_in_repository};
use crate::{
    input::Input,
    json::{self, Members},
    terminal::Out,
    uri,
};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

#[derive(Default)]
pub(super) struct Sarif {
    results: Members,
    rules: Rules,
    notifications: Vec<Value>,
}

impl Reporter for Sarif {
    fn begin(&mut self, out: &mut Out) -> io::Result<()> {
        write!(out, r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":[{{"#)?;
        write!(out, r#""columnKind":"unicodeCodePoints","results":["#)
    }

    fn file(&mut self, out: &mut Out, checked: &Checked) -> io::Result<()> {
        let (places, release) = (Places::new(checked), checked.report.model().release());
        for notice in checked.report.notices() {
            self.notify("note", checked.input, &notice);
        }
        checked.report.unlocated().iter().try_for_each(|finding| {
            let rule = self.rules.number(finding.code(), release);
            self.results.push(out, &result(finding, rule, &places))
        })
    }

    fn failure(&mut self, _out: &mut Out, input: &Input, error: &str) -> io::Result<()> {
        self.notify("error", input, error);
        Ok(())
    }

    fn finish(&mut self, out: &mut Out, summary: &Summary) -> io::Result<()> {
        let rules: Vec<_> = self.rules.explanations().iter().map(rule).collect();
        let driver =
            json!({"name": "ifcref", "semanticVersion": env!("CARGO_PKG_VERSION"), "rules": rules});
        let invocation = json!({
            "executionSuccessful": summary.unreadable == 0,
            "toolExecutionNotifications": self.notifications,
        });
        write!(out, "\n],\"tool\":")?;
        json::write(out, &json!({"driver": driver}))?;
        write!(out, ",\n\"invocations\":")?;
        json::write(out, &[invocation])?;
        writeln!(out, "}}]}}")
    }
}

impl Sarif {
    fn notify(&mut self, level: &str, input: &Input, text: &str) {
        self.notifications.push(json!({
            "level": level,
            "message": message(text),
            "locations": [{"physicalLocation": {"artifactLocation": artifact(input)}}],
        }));
    }
}

fn rule(Explanation { code, severity, text, .. }: &Explanation) -> Value {
    // GitHub makes this the title of an alert, and "Axis is 3D." alone would not say of what.
    let first_sentence = text.find(". ").map_or(&**text, |stop| &text[..=stop]);
    json!({
        "id": code.to_string(),
        "shortDescription": message(&format!("{code}: {first_sentence}")),
        "fullDescription": message(text),
        "help": message(text),
        "defaultConfiguration": {"level": severity.as_str()},
        "properties": {"tags": [if code.is_rule() { "rules" } else { code.family() }]},
    })
}

fn result(finding: &Finding, rule: usize, places: &Places) -> Value {
    let mut location = places.location(finding.span(), finding.label());
    if let Some(instance) = finding.instance() {
        let name = format!("#{}", instance.id());
        location["logicalLocations"] = json!([{"name": name, "kind": "object"}]);
    }
    let related = finding.related().zip(1..).map(|((span, label), id)| {
        let mut location = places.location(span, Some(label));
        location["id"] = json!(id);
        location
    });
    let within = places.member.map_or(String::new(), |member| {
        format!("\nat line {} of {member}", places.position(finding.span().start).line)
    });
    json!({
        "ruleId": finding.code().to_string(),
        "ruleIndex": rule,
        "level": finding.severity().as_str(),
        "message": message(&format!("{}{within}\nhelp: {}", finding.message(), finding.help())),
        "locations": [location],
        "relatedLocations": related.collect::<Value>(),
        "properties": {"fixable": finding.is_fixable()},
    })
}

/// Even in plain text, SARIF reads `{0}` as a placeholder and `[text](target)` as a link.
fn message(text: &str) -> Value {
    json!({"text": text.replace('{', "{{").replace('}', "}}").replace("](", "] (")})
}

fn artifact(input: &Input) -> Value {
    if let Some(path) = path_in_repository(input) {
        return json!({"uri": uri::of_path(path), "uriBaseId": "%SRCROOT%"});
    }
    let path = uri::of_path(&input.path);
    let scheme = match path.as_bytes() {
        [b'/', b'/', ..] => "file:",
        [b'/', ..] => "file://",
        _ => "",
    };
    json!({"uri": format!("{scheme}{path}")})
}

/// Where one model's findings point.
struct Places<'c> {
    artifact: Value,
    /// The model's name in its archive. An archive has no lines to point at.
    member: Option<&'c str>,
    /// Sorted by the offset in the text.
    positions: Vec<(usize, Position)>,
}

impl<'c> Places<'c> {
    fn new(checked: &Checked<'c>) -> Self {
        let archive = checked.report.model().document().source().archive();
        Self {
            artifact: artifact(checked.input),
            member: archive.map(|(member, _)| member),
            positions: Self::locate(checked.report),
        }
    }

    /// All at once, since a locator starts over whenever it has to go back.
    fn locate(report: &Report) -> Vec<(usize, Position)> {
        let spans = (report.unlocated().iter())
            .flat_map(|finding| finding.related().map(|(span, _)| span).chain([finding.span()]));
        let mut offsets: Vec<_> = spans.flat_map(|span| [span.start, span.end]).collect();
        offsets.sort_unstable();
        let mut locator = report.model().document().locator();
        offsets.into_iter().map(|at| (at, locator.position((at..at).into()))).collect()
    }

    fn position(&self, offset: usize) -> Position {
        self.positions[self.positions.partition_point(|&(at, _)| at < offset)].1
    }

    fn location(&self, span: Span, label: Option<&str>) -> Value {
        let mut location = json!({"physicalLocation": {"artifactLocation": self.artifact}});
        if self.member.is_none() {
            let (start, end) = (self.position(span.start), self.position(span.end));
            location["physicalLocation"]["region"] = json!({
                "startLine": start.line,
                "startColumn": start.column,
                "endLine": end.line,
                "endColumn": end.column,
            });
        }
        if let Some(label) = label {
            location["message"] = message(label);
        }
        location
    }
}
