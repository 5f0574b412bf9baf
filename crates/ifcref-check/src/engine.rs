//! Runs the families of checks on a model.

use std::sync::Arc;

use ifcref_model::{Instance, Model, Owners, prelude::*};
use ifcref_schema::e;
use ifcref_spf::Span;
use rayon::prelude::*;

use crate::{
    Finding, FindingExt, Judge, Report, Selection,
    checks::{FAMILIES, links},
    draft::Draft,
    family::{Block, Context, Family},
    limits,
    sink::Sink,
};

const BLOCKS_PER_WAVE: usize = 64;

/// Checks a model's syntax, structure and rules, and lints its references. It does not look at links' targets.
///
/// Of a model that was read with `references_only`, it checks only the instances that were decoded.
pub fn validate<'m>(model: &'m Model<'m>, selection: &Selection) -> Report<'m> {
    run(FAMILIES, model, selection, None).with_verdict(selection)
}

/// Like [`validate`], and has `judge` look at each link.
pub fn validate_with<'m>(
    model: &'m Model<'m>,
    selection: &Selection,
    judge: Arc<dyn Judge>,
) -> Report<'m> {
    run(FAMILIES, model, selection, Some(judge)).with_verdict(selection)
}

/// Has `judge` look at each link, and checks nothing else.
pub fn validate_links<'m>(
    model: &'m Model<'m>,
    selection: &Selection,
    judge: Arc<dyn Judge>,
) -> Report<'m> {
    run(&[&links::Links], model, selection, Some(judge))
}

fn run<'m>(
    families: &[&dyn Family],
    model: &'m Model<'m>,
    selection: &Selection,
    judge: Option<Arc<dyn Judge>>,
) -> Report<'m> {
    let mut sink = Sink::new(model, selection);
    run_families(families, Context { model, selection, judge: judge.as_deref() }, &mut sink);
    if sink.has_overflowed() {
        let mut kept = std::mem::take(&mut sink.findings);
        kept.truncate(limits::FINDINGS);
        let message = format!(
            "the file has more than {} findings, and the rest are not listed",
            limits::FINDINGS
        );
        let help = "fix or `--ignore` the most frequent codes, then run again";
        sink.push(Draft::new(limits::LIMIT_FINDINGS, Span::default(), message, help));
        kept.append(&mut sink.findings);
        sink.findings = kept;
    }
    name_elements(model, &mut sink.findings);
    Report::new(model, sink.findings, judge).with_specifications(sink.specifications)
}

fn run_families<'m>(families: &[&dyn Family], context: Context<'m, '_>, sink: &mut Sink<'m, '_>) {
    let Context { model, selection, .. } = context;
    let is_selected = |family: &&&dyn Family| {
        family.codes(context.release()).into_iter().any(|code| selection.may_report(code))
    };
    let visitors =
        families.iter().filter(is_selected).filter_map(|family| family.start(context, sink));
    let visitors: Vec<_> = visitors.map(|visitor| (visitor.entities(), visitor)).collect();
    let check_block = |number| {
        let mut sink = Sink::new(model, selection);
        for (entities, visitor) in &visitors {
            visitor.visit(Block { model, number, entities }, &mut sink);
        }
        sink.findings
    };

    // Blocks are checked in groups of a fixed size, so a run that reaches the limit stops in the same place on any
    // machine.
    let blocks = model.document().blocks();
    for first in blocks.clone().step_by(BLOCKS_PER_WAVE) {
        if sink.has_overflowed() {
            return;
        }
        let wave = (first..blocks.end.min(first + BLOCKS_PER_WAVE)).into_par_iter().with_max_len(1);
        for mut findings in wave.map(check_block).collect::<Vec<_>>() {
            sink.findings.append(&mut findings);
        }
    }
    visitors.into_iter().for_each(|(_, visitor)| visitor.finish(sink));
}

/// Says which element each finding in geometry or a property belongs to.
fn name_elements<'m>(model: &'m Model<'m>, findings: &mut [Finding<'m>]) {
    let part_of = |finding: &Finding<'m>| {
        let part =
            finding.instance().filter(|_| finding.link().is_none() && model.release().is_some())?;
        (!part.is_any(&[e::IfcObjectDefinition, e::IfcRelationship]) && !part.concerns_references())
            .then_some(part)
    };
    if !findings.iter().any(|finding| part_of(finding).is_some()) {
        return;
    }
    let owners =
        Owners::new(model, findings.iter().filter_map(part_of).map(Instance::entity).collect());
    findings.par_iter_mut().with_min_len(1024).for_each(|finding| {
        finding.element = part_of(finding).and_then(|part| owners.of(part)).map(Instance::handle);
    });
}
