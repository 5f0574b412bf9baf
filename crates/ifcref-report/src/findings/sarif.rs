//! SARIF 2.1.0, within what GitHub code scanning accepts.

use std::{
    io::{self, Write},
    path::Path,
};

use foldhash::HashMap;
use ifcref_check::{Explanation, Finding, Severity};
use ifcref_spf::{Position, Span};
use ifcref_words::count;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::{Checked, Reporter, Rules, Summary, unpacked_name};
use crate::{
    ModelPath, Out,
    json::{self, Members},
    uri,
};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// GitHub refuses a run with more.
const MOST_RESULTS: usize = 25_000;
/// The rule of a file that could not be read. GitHub refuses a run whose invocation is not successful.
const UNREADABLE: &str = "unreadable-file";

#[derive(Default)]
pub(crate) struct Sarif {
    /// In the order of the files and within them, with no more than the limit of each severity.
    results: Vec<(Severity, Vec<u8>)>,
    errors: usize,
    warnings: usize,
    rules: Rules,
    notifications: Vec<Value>,
    failures: Vec<Value>,
}

impl Reporter for Sarif {
    fn file(&mut self, _out: &mut Out, checked: &Checked, _so_far: &Summary) -> io::Result<()> {
        let Checked { path: model, report, .. } = *checked;
        let (places, release) = (Places::new(checked), checked.model.release());
        for notice in &report.notices {
            self.notify("note", model, notice);
        }
        for (finding, fingerprint) in report.findings.iter().zip(fingerprints(checked)) {
            let seen = if finding.severity() == Severity::Error {
                &mut self.errors
            } else {
                &mut self.warnings
            };
            *seen += 1;
            if *seen <= MOST_RESULTS {
                let (rule, mut text) = (self.rules.number(finding.code(), release), Vec::new());
                json::write(&mut text, &result(finding, rule, &places, &fingerprint))?;
                self.results.push((finding.severity(), text));
            }
        }
        Ok(())
    }

    fn failure(&mut self, _out: &mut Out, model: &ModelPath, error: &str) -> io::Result<()> {
        self.notify("error", model, error);
        self.failures.push(json!({
            "ruleId": UNREADABLE,
            "level": "error",
            "message": message(error),
            "locations": [{"physicalLocation": {"artifactLocation": artifact(model)}}],
            "partialFingerprints": {"primaryLocationLineHash": format!("{UNREADABLE}:1")},
        }));
        Ok(())
    }

    fn finish(&mut self, out: &mut Out, _summary: &Summary) -> io::Result<Option<String>> {
        let mut rules: Vec<_> = self.rules.explanations().iter().map(rule).collect();
        let notice = self.cap();
        write!(out, r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":[{{"#)?;
        write!(out, r#""columnKind":"unicodeCodePoints","results":["#)?;
        let mut results = Members::default();
        for (_, text) in &self.results {
            results.separate(out).and_then(|()| out.write_all(text))?;
        }
        for failure in &mut self.failures {
            failure["ruleIndex"] = rules.len().into();
            results.push(out, &*failure)?;
        }
        if !self.failures.is_empty() {
            rules.push(described_rule(
                UNREADABLE,
                "io",
                Severity::Error,
                "A model could not be read, so it was not checked.",
            ));
        }
        let driver =
            json!({"name": "ifcref", "semanticVersion": env!("CARGO_PKG_VERSION"), "rules": rules});
        let invocation =
            json!({"executionSuccessful": true, "toolExecutionNotifications": self.notifications});
        write!(out, "\n],\"tool\":")?;
        json::write(out, &json!({"driver": driver}))?;
        write!(out, ",\n\"invocations\":")?;
        json::write(out, &[invocation])?;
        writeln!(out, "}}]}}").map(|()| notice)
    }
}

impl Sarif {
    /// Where there are too many results, keeps errors before warnings, and returns a notice.
    fn cap(&mut self) -> Option<String> {
        let total = self.failures.len() + self.errors + self.warnings;
        if total <= MOST_RESULTS {
            return None;
        }
        self.failures.truncate(MOST_RESULTS);
        self.results.sort_by_key(|(severity, _)| std::cmp::Reverse(*severity));
        self.results.truncate(MOST_RESULTS - self.failures.len());
        let text = format!(
            "GitHub takes at most {MOST_RESULTS} results, so the log leaves out {}, warnings before errors; `--format json` has all",
            count(total - MOST_RESULTS, "finding")
        );

        self.notifications.push(json!({"level": "warning", "message": message(&text)}));
        Some(text)
    }

    fn notify(&mut self, level: &str, model: &ModelPath, text: &str) {
        self.notifications.push(json!({
            "level": level,
            "message": message(text),
            "locations": [{"physicalLocation": {"artifactLocation": artifact(model)}}],
        }));
    }
}

/// For each finding, a text that stays the same when the model is exported again, and that no other finding of the model has.
fn fingerprints<'c>(checked: &Checked<'c>) -> impl Iterator<Item = String> + use<'c> {
    let (mut keys, mut seen) = (checked.keys(), HashMap::<u64, usize>::default());
    checked.report.findings.iter().map(move |finding| {
        let mut key = Vec::new();
        json::write(&mut key, &keys.of(finding)).expect("a vector takes any text");
        let hash =
            Sha256::digest(&key)[..8].iter().fold(0, |hash, &byte| hash << 8 | u64::from(byte));
        let occurrence = seen.entry(hash).or_default();
        *occurrence += 1;
        format!("{hash:016x}:{occurrence}")
    })
}

fn rule(Explanation { code, severity, text, .. }: &Explanation) -> Value {
    described_rule(
        &code.to_string(),
        if code.is_rule() { "rules" } else { code.family() },
        *severity,
        text,
    )
}

fn described_rule(code: &str, tag: &str, severity: Severity, text: &str) -> Value {
    // GitHub makes this the title of an alert, and "Axis is 3D." alone would not say of what.
    let first_sentence = text.find(". ").map_or(text, |stop| &text[..=stop]);
    json!({
        "id": code,
        "shortDescription": message(&format!("{code}: {first_sentence}")),
        "fullDescription": message(text),
        "help": message(text),
        "defaultConfiguration": {"level": severity.as_str()},
        "properties": {"tags": [tag]},
    })
}

fn result(finding: &Finding, rule: usize, places: &Places, fingerprint: &str) -> Value {
    let mut location = places.location(finding.span(), finding.place().label);
    if let Some(instance) = finding.instance() {
        let name = format!("#{}", instance.id);
        location["logicalLocations"] = json!([{"name": name, "kind": "object"}]);
    }
    let related = finding.related().zip(1..).map(|(place, id)| {
        let mut location = places.location(place.span, place.label);
        location["id"] = json!(id);
        location
    });
    let counterpart = finding.counterpart().map(|other| {
        let mut place = json!({"artifactLocation": artifact_at(Path::new(&*other.file))});
        other.line.inspect(|line| place["region"] = json!({"startLine": line}));
        json!({"id": 0, "physicalLocation": place, "message": message("in the other model")})
    });
    let within = places.member.as_ref().map_or(String::new(), |member| {
        format!("\nat line {} of {member}", places.position(finding.span().start).line)
    });
    json!({
        "ruleId": finding.code().to_string(),
        "ruleIndex": rule,
        "level": finding.severity().as_str(),
        "message": message(&format!("{}{within}\nhelp: {}", finding.message(), finding.help())),
        "locations": [location],
        "relatedLocations": related.chain(counterpart).collect::<Value>(),
        "partialFingerprints": {"primaryLocationLineHash": fingerprint},
        "properties": {"fixable": finding.is_fixable()},
    })
}

/// Even in plain text, SARIF reads `{0}` as a placeholder and `[text](target)` as a link.
fn message(text: &str) -> Value {
    json!({"text": text.replace('{', "{{").replace('}', "}}").replace("](", "] (")})
}

fn artifact(model: &ModelPath) -> Value {
    if let Some(path) = model.in_repository() {
        return json!({"uri": uri::of_path(path), "uriBaseId": "%SRCROOT%"});
    }
    artifact_at(&model.given)
}

fn artifact_at(path: &Path) -> Value {
    let path = uri::of_path(path);
    let scheme = match path.as_bytes() {
        [b'/', b'/', ..] => "file:",
        [b'/', ..] => "file://",
        _ => "",
    };
    json!({"uri": format!("{scheme}{path}")})
}

/// Where one model's findings point.
struct Places {
    artifact: Value,
    /// Set for a compressed file, which has no lines to point at.
    member: Option<String>,
    /// Sorted by the offset in the text.
    positions: Vec<(usize, Position)>,
}

impl Places {
    fn new(checked: &Checked) -> Self {
        Self {
            artifact: artifact(checked.path),
            member: unpacked_name(checked.model),
            positions: Self::locate(checked),
        }
    }

    /// Locates all findings in one pass, since a locator starts over whenever it has to go back.
    fn locate(checked: &Checked) -> Vec<(usize, Position)> {
        let spans =
            checked.report.findings.iter().flat_map(|finding| {
                finding.related().map(|place| place.span).chain([finding.span()])
            });
        let mut offsets: Vec<_> = spans.flat_map(|span| [span.start, span.end]).collect();
        offsets.sort_unstable();
        let mut locator = checked.model.document().locator();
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
