//! What the page is told of findings.

use foldhash::HashMap;
use ifcref_check::{Report, Severity};
use serde_json::{Value, json};

use crate::{Checked, Summary, excerpt::Excerpt, findings::SpecificationJson, html::Rules};

/// How many findings of one code and specification the page holds for each file. With more it would grow too large to send or open.
const KEPT_OF_EACH_CODE: usize = 5000;
const EXCERPT_WIDTH: usize = 140;

pub(super) fn of(
    checked: &Checked,
    rules: &mut Rules,
    shows_all: bool,
) -> impl Iterator<Item = Value> {
    let (model, mut seen) = (checked.model, HashMap::<_, usize>::default());
    let kept = checked.findings().filter(move |(finding, _)| {
        let seen =
            seen.entry((finding.code(), finding.origin().map(|it| it.specification))).or_default();
        *seen += 1;
        shows_all || *seen <= KEPT_OF_EACH_CODE
    });
    kept.map(move |(finding, position)| {
let excerpts = Excerpt::of_finding(model, finding, position, EXCERPT_WIDTH);
        json!({
            "rule": rules.number(finding.code(), model.release()),
            "severity": finding.severity().as_str(),
            "message": finding.message(),
            "help": finding.help(),
            "line": position.line,
            "column": position.column,
            "specification": finding.origin().map(|origin| origin.specification),
            "fixable": finding.is_fixable().then_some(true),
            "excerpts": excerpts.iter().enumerate().map(|(rank, it)| excerpt(it, rank == 0)).collect::<Value>(),
        })
    })
}

pub(super) fn specifications(report: &Report) -> Value {
    let described = report.specifications.iter().map(|result| {
        let mut value = json!(SpecificationJson::new(result));
        value["description"] = result.specification().description.clone().into();
        value
    });
    described.collect()
}

/// Cuts the text at its marks, since JavaScript does not count in bytes.
fn excerpt(excerpt: &Excerpt, is_first: bool) -> Value {
    let mut marks: Vec<_> = excerpt.marks.iter().enumerate().collect();
    marks.sort_by_key(|(_, mark)| mark.range.start);
    let (mut parts, mut done) = (Vec::new(), 0);
    for (rank, mark) in marks {
        let start = excerpt.text.floor_char_boundary(mark.range.start).max(done);
        let end = excerpt.text.floor_char_boundary(mark.range.end).max(start);
        let role = if is_first && rank == 0 { "fault" } else { "related" };
        parts.push(json!(excerpt.text[done..start]));
        parts.push(json!({"text": excerpt.text[start..end], "role": role, "label": mark.label}));
        done = end;
    }
    parts.push(json!(excerpt.text[done..]));
    json!({"line": excerpt.line, "parts": parts})
}

pub(super) fn rules(rules: &Rules, summary: &Summary) -> Value {
    let total = |severity, code| summary.by_code.get(&(severity, code)).unwrap_or(&0);
    let explained = rules.explanations().into_iter().map(|rule| {
        json!({
            "code": rule.code.to_string(),
            "text": rule.text,
            "error": total(Severity::Error, rule.code),
            "warning": total(Severity::Warning, rule.code),
        })
    });
    explained.collect()
}
