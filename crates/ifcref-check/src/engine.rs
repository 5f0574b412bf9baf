//! Runs the families of checks on a model.

use std::{
    collections::BTreeMap,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use foldhash::HashMap;
use ifcref_model::{Model, Owners, concerns_references};
use ifcref_schema::e;
use ifcref_spf::Span;
use ifcref_words::Mention;
use rayon::prelude::*;

use crate::{
    FileName, Finding, LinkResolver, Report, Selection, Verdict,
    checks::{FAMILIES, bsi::UNUSED_INSTANCE, links},
    draft::Draft,
    family::{Block, Context, Family},
    limits,
    sink::{BlockCounts, Sink},
};

/// What a model is checked for.
#[derive(Clone, Copy)]
pub struct Request<'r> {
    /// What findings call the model's file.
    pub file: &'r str,
    /// The codes and the IDS files.
    pub selection: &'r Selection,
    /// What is asked about each link. Without it, links' targets are not checked.
    pub links: Option<&'r dyn LinkResolver>,
    /// Check links and nothing else.
    pub is_links_only: bool,
    /// The model is one of a delivery, so it is outlined, and a required specification may apply in another.
    pub is_in_delivery: bool,
}

impl<'r> Request<'r> {
    /// For all that is selected, but for links' targets.
    pub fn new(file: &'r str, selection: &'r Selection) -> Self {
        Self { file, selection, links: None, is_links_only: false, is_in_delivery: false }
    }
}

/// Checks a model. The command, the hook and the library all come through here, and nothing in it does I/O.
///
/// Of a model that was read with `references_only`, it checks only the instances that were decoded.
pub fn check(model: &Model, request: Request) -> Report {
    let Request { selection, links: resolver, is_links_only, is_in_delivery, .. } = request;
    let file = FileName::from(request.file);
    let families = if is_links_only { &[&links::Links as &dyn Family] } else { FAMILIES };
    let mut sink = Sink::new(&file, selection);
    run_families(
        families,
        Context { model, file: &file, selection, resolver, is_in_delivery },
        &mut sink,
    );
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
    let Sink { mut findings, specifications, outline, .. } = sink;
    let has_verdict = selection.predicts_service() && !is_links_only;
    let verdict = has_verdict.then(|| Verdict::new(model, &findings, selection));
    findings.retain(Finding::is_listed);
    name_owners(model, &mut findings);
    Report { verdict, outline, ..Report::new(file, model, findings, specifications) }
}

fn run_families(families: &[&dyn Family], context: Context, sink: &mut Sink) {
    let Context { model, file, selection, .. } = context;
    let needed = families.iter().filter(|family| family.is_needed(context));
    let visitors = needed.filter_map(|family| family.start(context, sink));
    let visitors: Vec<_> = visitors.map(|visitor| (visitor.entities(), visitor)).collect();
    let counts = BlockCounts::new(model, sink.findings.len());
    let check_block = |number| {
        let mut sink = Sink::new(file, selection).of_block(&counts, number);
        for (entities, visitor) in &visitors {
            if !sink.has_overflowed() || visitor.counts_past_limit() {
                visitor.visit(Block { model, number, entities }, &mut sink);
            }
        }
        sink.update_counts();
        sink.findings
    };

    // Blocks are begun in file order, so that few findings are made only to be dropped for the limit, and few wait
    // for those of an earlier block.
    let first = model.document().blocks().start;
    let (next, queue) =
        (AtomicUsize::new(first), Mutex::new((first, BTreeMap::new(), &mut sink.findings)));
    let check_next_block = |_| {
        let number = next.fetch_add(1, Relaxed);
        let findings = check_block(number);
        let (due, waiting, all) = &mut *queue.lock().unwrap_or_else(PoisonError::into_inner);
        waiting.insert(number, findings);
        while let Some(findings) = waiting.remove(due) {
            append_within_limit(all, findings);
            *due += 1;
        }
    };
    let check_file = || {
        let mut sink = Sink::new(file, selection);
        visitors.iter().for_each(|(_, visitor)| visitor.visit_file(&mut sink));
        sink.findings
    };
    let (of_file, _) = model.join(check_file, || model.map_blocks(check_next_block));
    append_within_limit(&mut sink.findings, of_file);
    for (_, visitor) in visitors {
        if !sink.has_overflowed() || visitor.counts_past_limit() {
            visitor.finish(sink);
        }
    }
}

/// Keeps one more than the limit, which shows that it was passed.
fn append_within_limit(all: &mut Vec<Finding>, more: Vec<Finding>) {
    let room = (limits::FINDINGS + 1).saturating_sub(all.len());
    all.extend(more.into_iter().take(room));
}

/// Says which element each finding in geometry or a property belongs to.
fn name_owners(model: &Model, findings: &mut [Finding]) {
    let wholes = model.schema().families([e::IfcObjectDefinition, e::IfcRelationship]);
    let part_of = |finding: &Finding| {
        // What no object uses has no owner, and seeking one for a point would go through all geometry.
        let may_have_one = finding.link().is_none()
            && finding.code() != UNUSED_INSTANCE
            && model.release().is_some();
        let &Mention { handle, kind, .. } = finding.instance().filter(|_| may_have_one)?;
        (!wholes.contains(kind) && !concerns_references(kind)).then_some((handle, kind))
    };
    if !findings.iter().any(|finding| part_of(finding).is_some()) {
        return;
    }
    let owners = Owners::new(model, findings.iter().filter_map(part_of).map(|it| it.1).collect());
    findings.par_chunks_mut(1024).for_each(|findings| {
        let mut known = HashMap::default();
        for finding in findings {
            let owner = part_of(finding).and_then(|(part, _)| owners.of(model.at(part)));
            finding.owner = owner.map(|owner| {
                known.entry(owner.handle()).or_insert_with(|| Arc::new(Mention::of(owner))).clone()
            });
        }
    });
}

#[cfg(test)]
mod tests {
    use ifcref_spf::Source;

    use super::*;
    use crate::IdsFile;

    #[test]
    fn past_the_limit_the_first_findings_and_all_counts_are_kept() {
        const WALLS: usize = 3 * limits::FINDINGS;
        let wall = |id| format!("#{id}=IFCWALL('{id:022}',$,$,$,$,$,$,$,$);\n");
        let source = Source::from_bytes(format!(
            "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;{}ENDSEC;END-ISO-10303-21;",
            String::from_iter((1..=WALLS).map(wall))
        ));
        let ids = "<ids><specifications><specification><applicability><entity><name>IFCWALL</name></entity></applicability>
            <requirements><material/></requirements></specification></specifications></ids>";
        let ids = vec![IdsFile::read("", ids.as_bytes()).unwrap().into()];
        let selection =
            Selection { select: vec!["ids".parse().unwrap()], ids, ..Default::default() };
        for threads in [1, 4] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let report =
                pool.install(|| check(&Model::read(&source), Request::new("", &selection)));
            let (limit, kept) = report.findings.split_first().unwrap();
            assert_eq!(limit.code(), limits::LIMIT_FINDINGS);
            assert!(
                kept.iter().map(|it| it.instance().unwrap().id).eq(1..=limits::FINDINGS as u64)
            );
            assert_eq!(report.specifications[0].failed, WALLS);
        }
    }
}
