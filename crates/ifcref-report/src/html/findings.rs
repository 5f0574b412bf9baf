//! What the page is told of findings.

use foldhash::HashMap;
use ifcref_check::{Causes, Finding};
use ifcref_model::Instance;
use serde_json::{Value, json};

use crate::{
    Checked, Run, Summary,
    excerpt::Excerpt,
    findings::{
        CauseJson, Rules, Totals,
        task::{Requirements, Task},
    },
};

/// How many findings of one code and specification the page holds for each file. With more it would grow too large to send or open.
const KEPT_OF_EACH_CODE: usize = 5000;
/// Past that, each of the largest causes still gets a few.
const KEPT_OF_EACH_CAUSE: usize = 10;
const EXCERPT_WIDTH: usize = 140;

/// The causes of one model's findings, and which findings the page holds.
pub(super) struct Kept<'c> {
    checked: &'c Checked<'c>,
    causes: Causes<'c>,
    /// For each finding.
    is_kept: Vec<bool>,
}

impl<'c> Kept<'c> {
    pub(super) fn new(checked: &'c Checked<'c>, run: &Run) -> Self {
        let (causes, mut of_code) = (checked.causes(), HashMap::<_, usize>::default());
        let mut of_cause = vec![0; causes.all.len()];
        let is_kept = |(finding, &cause): (&Finding, &u32)| {
            let cause = cause as usize;
            let of_code = of_code
                .entry((finding.code(), finding.origin().map(|it| it.specification)))
                .or_default();
            (*of_code, of_cause[cause]) = (*of_code + 1, of_cause[cause] + 1);
            run.shows_all
                || *of_code <= KEPT_OF_EACH_CODE
                || cause * KEPT_OF_EACH_CAUSE < KEPT_OF_EACH_CODE
                    && of_cause[cause] <= KEPT_OF_EACH_CAUSE
        };
        let is_kept = checked.report.findings.iter().zip(&causes.of_finding).map(is_kept).collect();
        Self { checked, causes, is_kept }
    }

    /// Up to the last that has a finding in the page.
    pub(super) fn causes(&self, run: &Run, rules: &mut Rules, totals: &Totals) -> Value {
        let kept =
            self.causes.of_finding.iter().zip(&self.is_kept).filter(|(_, is_kept)| **is_kept);
        let number = kept.map(|(&cause, _)| cause as usize + 1).max().unwrap_or(0);
        let mut requirements = Requirements::default();
        let described = self.causes.all[..number].iter().map(|cause| {
            let mut value = json!(CauseJson::new(cause));
            value["title"] = for_others(cause.first, cause.title(), run).into();
            value["rule"] = rules.number(cause.first.code(), self.checked.model.release()).into();
            let results = &self.checked.report.specifications;
            value["specification"] =
                cause.first.origin().map(|it| totals.place(&results[it.specification])).into();
            value["required"] = cause
                .first
                .origin()
                .and_then(|_| requirements.of(self.checked, cause.first))
                .into();
            value
        });
        described.collect()
    }

    pub(super) fn findings(&self, run: &Run) -> impl Iterator<Item = Value> {
        let (checked, model) = (self.checked, self.checked.model);
        let all = checked.findings().zip(&self.causes.of_finding).zip(&self.is_kept);
        all.filter(|(_, is_kept)| **is_kept).map(move |(((finding, position), cause), _)| {
            let excerpts = Excerpt::of_finding(model, finding, position, EXCERPT_WIDTH);
            let Task { element, its_type, storey, found } = Task::new(checked, finding);
            let objects = finding.objects(model).filter(|&it| Some(it) != element);
            let element = element.and_then(|it| {
                let (entity, name) = (it.entity_name(), it.name_start());
                Some(json!({"global_id": it.global_id()?, "entity": entity, "name": name, "type": its_type, "storey": storey}))
            });
            json!({
                "cause": cause,
                "message": for_others(finding, finding.message(), run),
                "help": finding.help(),
                "line": position.line,
                "column": position.column,
                "element": element,
                "objects": objects.filter_map(Instance::global_id).collect::<Value>(),
                "found": finding.origin().and(found),
                "fixable": finding.is_fixable().then_some(true),
                "excerpts": excerpts.iter().enumerate().map(|(rank, it)| excerpt(it, rank == 0)).collect::<Value>(),
            })
        })
    }
}

/// Only a finding about a delivery names a path of the run. One that a model holds is shown as it is.
fn for_others(finding: &Finding, text: String, run: &Run) -> String {
    if finding.counterpart().is_some() { run.without_folders(&text, &[]) } else { text }
}

/// Each specification's total, and its result in each model.
pub(super) fn specifications(summary: &Summary, run: &Run) -> Value {
    let described = summary.specifications.all.iter().map(|total| {
        let (mut value, first) = (json!(total.json()), total.first());
        value["ids"] = run.relative(first.file.path.as_ref()).to_string_lossy().into();
        value["description"] = first.specification().description.clone().into();
        let of_model = total.0.iter().map(|(model, it)| {
            json!({"model": model, "passes": it.passes(), "applicable": it.applicable, "failed": it.failed})
        });
        value["results"] = of_model.collect();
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
