//! Runs every check on a model.

use ifcref_model::{Instance, Model, Owners, Reference};
use ifcref_schema::{Fit, e};
use ifcref_spf::{Condition, Position, Span, WriteError, limits};
use rayon::prelude::*;

use crate::{
    Finding, Judge, Selection, Severity, codes, header, links, lints,
    rules::{self, Plan, Rules},
    sink::Sink,
    structure::{self, Glance, Structure, unique},
    syntax, words,
};

const BLOCKS_PER_WAVE: usize = 64;

/// Tests and fuzzers run the checks that a shortcut would spare, to show that they find nothing.
const CONFIRM_SHORTCUTS: bool = cfg!(debug_assertions);

/// The findings of one model, in file order.
pub struct Report<'m> {
    model: &'m Model<'m>,
    findings: Vec<Finding<'m>>,
    /// Why fixes that would apply are not offered.
    obstacle: Option<WriteError>,
}

impl<'m> Report<'m> {
    /// Each finding, and where it is in the file.
    pub fn findings(&self) -> impl ExactSizeIterator<Item = (&Finding<'m>, Position)> {
        let mut locator = self.model.document().locator();
        self.findings.iter().map(move |finding| (finding, locator.position(finding.span)))
    }

    /// Whether any finding is an error.
    pub fn has_errors(&self) -> bool {
        self.findings.iter().any(|finding| finding.severity == Severity::Error)
    }

    #[doc(hidden)]
    pub fn model(&self) -> &'m Model<'m> {
        self.model
    }

    /// The findings, without the cost of locating them.
    #[doc(hidden)]
    pub fn unlocated(&self) -> &[Finding<'m>] {
        &self.findings
    }

    #[doc(hidden)]
    pub fn retain(&mut self, keep: impl FnMut(&Finding<'m>) -> bool) {
        self.findings.retain(keep);
    }

    /// Why no finding is fixable, where some would be in another file.
    #[doc(hidden)]
    pub fn obstacle(&self) -> Option<&WriteError> {
        self.obstacle.as_ref()
    }

    /// What was read past, although nothing is wrong with it.
    #[doc(hidden)]
    pub fn notices(&self) -> Vec<String> {
        syntax::notices(self.model.document())
    }
}

/// Checks a model's syntax, structure and rules, and lints its references. It does not look at links' targets.
///
/// Of a model that was read with `references_only`, it checks only the instances that were decoded.
pub fn validate<'m>(model: &'m Model<'m>, selection: &Selection) -> Report<'m> {
    validate_with(model, selection, None)
}

/// Like [`validate`], and has `judge` look at each link.
pub fn validate_with<'m>(
    model: &'m Model<'m>,
    selection: &Selection,
    judge: Option<&Judge>,
) -> Report<'m> {
    let run = Run { model, selection, judge, rules: Rules::new(model), glance: Glance::new(model) };
    let mut findings = run.findings();
    if findings.len() > limits::FINDINGS {
        findings.truncate(limits::FINDINGS);
        let message = format!(
            "the file has more than {} findings, and the rest are not listed",
            limits::FINDINGS
        );
        let help = "mend or `--ignore` the most frequent codes, then run again";
        findings.extend(selection.apply(Finding::new(
            codes::LIMIT_FINDINGS,
            Span::default(),
            message,
            help,
        )));
    }
    name_elements(model, &mut findings);
    let obstacle =
        findings.iter().any(Finding::is_fixable).then(|| model.ensure_editable().err()).flatten();
    if obstacle.is_some() {
        findings.iter_mut().for_each(|finding| finding.fix = None);
    }
    findings.sort_by_cached_key(|finding| (finding.span.start, finding.code));
    Report { model, findings, obstacle }
}

/// The errors that can make a list of references incomplete or wrong.
pub fn reference_damage<'m>(model: &'m Model<'m>) -> Report<'m> {
    let (selection, rules, glance) = (Selection::default(), Rules::new(model), Glance::new(model));
    let of_block = |number| {
        let mut structure = Structure::new(model, &rules, Sink::new(&selection));
        for instance in model.block(number).filter(|instance| instance.concerns_references()) {
            if !rules
                .plan(instance)
                .is_some_and(|plan| glance.accepts(instance.record(), &plan.outline))
            {
                structure.values(instance, instance.declaration());
            }
        }
        structure.sink.findings
    };
    let mut sink = Sink::new(&selection);
    sink.extend(syntax::errors(model));
    let mut findings = sink.findings;
    let loses_data =
        [codes::ATTRIBUTE_COUNT, codes::DECIMAL_COMMA, codes::MISSING_INSTANCE, codes::WRONG_TYPE];
    findings.extend(
        model
            .map_blocks(of_block)
            .into_iter()
            .flatten()
            .filter(|finding| loses_data.contains(&finding.code)),
    );
    findings.sort_by_key(|finding| finding.span.start);
    Report { model, findings, obstacle: None }
}

struct Run<'m, 'v> {
    model: &'m Model<'m>,
    selection: &'v Selection,
    judge: Option<&'v Judge<'v>>,
    rules: Rules,
    glance: Glance<'m>,
}

/// What one block gives to the checks that span the whole model.
#[derive(Default)]
struct Harvest<'m> {
    findings: Vec<Finding<'m>>,
    whole_reals: Vec<Span>,
    keys: Vec<unique::Key>,
    links: Vec<links::Faulty<'m>>,
    /// The few instances that global rules and lints look at.
    notable: Vec<Instance<'m>>,
}

impl<'m> Run<'m, '_> {
    fn findings(&self) -> Vec<Finding<'m>> {
        let (model, mut sink) = (self.model, Sink::new(self.selection));
        sink.extend(syntax::errors(model).chain(syntax::habits(model)));
        if model.document().source().refusal().is_none() {
            sink.extend(header::check(model));
        }

        // Going in waves of a fixed size, the run stops at the limit in the same place on any machine.
        let (mut all, mut keys, blocks) =
            (Harvest::default(), Vec::new(), model.document().blocks());
        for first in blocks.clone().step_by(BLOCKS_PER_WAVE) {
            if sink.has_overflowed() {
                return sink.findings;
            }
            let wave =
                (first..blocks.end.min(first + BLOCKS_PER_WAVE)).into_par_iter().with_max_len(1);
            for mut harvest in wave.map(|number| self.block(number)).collect::<Vec<_>>() {
                sink.findings.append(&mut harvest.findings);
                all.whole_reals.append(&mut harvest.whole_reals);
                all.links.append(&mut harvest.links);
                all.notable.append(&mut harvest.notable);
                keys.push(harvest.keys);
            }
        }

        sink.extend(structure::whole_reals(model, all.whole_reals));
        sink.extend(unique::repeats(model, keys.concat()));
        sink.extend(rules::global(&all.notable));
        sink.extend(lints::across(model, self.selection, &all.notable));
        if let Some(judge) = self.judge {
            all.links.extend(
                model
                    .indirect_references()
                    .filter_map(|reference| links::examine(reference, judge)),
            );
        }
        sink.extend(links::findings(all.links));
        sink.findings
    }

    fn block(&self, number: usize) -> Harvest<'m> {
        let is_built_in = matches!(self.model.fit(), Some(Fit::Exact | Fit::Edition));
        let is_ifc = self.model.release().is_some();
        let mut structure = Structure::new(self.model, &self.rules, Sink::new(self.selection));
        let mut harvest = Harvest::default();
        for instance in self.model.block(number) {
            let (record, plan) = (instance.record(), self.rules.plan(instance));
            let is_plain = plan.is_some_and(|plan| self.glance.accepts(record, &plan.outline));
            let offered = structure.sink.offered();
            if (!is_plain || CONFIRM_SHORTCUTS) && record.condition() != Condition::Elsewhere {
                structure.values(instance, plan.map(|plan| plan.entity));
                debug_assert!(!is_plain || structure.sink.offered() == offered, "{instance}");
            }
            let Some(plan) = plan.filter(|plan| is_built_in || is_ifc && plan.is_reference) else {
                continue;
            };
            let is_harmless = is_plain && plan.harmless_sizes.allows(record.total_values());
            if !is_harmless || CONFIRM_SHORTCUTS {
                let faulted = if is_plain { &[][..] } else { &structure.faulted };
                self.rules.check(instance, plan, faulted, &mut structure.sink);
                debug_assert!(!is_harmless || structure.sink.offered() == offered, "{instance}");
            }
            if is_built_in {
                structure.inverses(instance, &plan.bounded_inverses);
            }
            if plan.is_reference || plan.is_notable || !plan.unique.is_empty() {
                self.gather(instance, plan, &mut harvest, &mut structure.sink);
            }
        }
        Harvest { findings: structure.sink.findings, whole_reals: structure.whole_reals, ..harvest }
    }

    /// What is done for only a few instances, and so is kept out of the loop over all.
    #[inline(never)]
    fn gather(
        &self,
        instance: Instance<'m>,
        plan: &Plan,
        harvest: &mut Harvest<'m>,
        sink: &mut Sink<'m, '_>,
    ) {
        let reference = Reference::direct(instance);
        if let Some(faulty) = reference
            .zip(self.judge)
            .and_then(|(reference, judge)| links::examine(reference, judge))
        {
            harvest.links.push(faulty);
        }
        if self.model.fit() != Some(Fit::Nearest) {
            harvest
                .keys
                .extend(plan.unique.iter().filter_map(|&rule| unique::Key::new(instance, rule)));
            harvest.notable.extend(plan.is_notable.then_some(instance));
            reference.into_iter().for_each(|reference| lints::reference(reference, sink));
        }
    }
}

/// Says which element each finding in geometry or a property belongs to.
fn name_elements<'m>(model: &'m Model<'m>, findings: &mut [Finding<'m>]) {
    let part_of = |finding: &Finding<'m>| {
        let part = finding
            .instance
            .filter(|_| finding.code.family() != "link" && model.release().is_some())?;
        (!part.is_any(&[e::IfcObjectDefinition, e::IfcRelationship]) && !part.concerns_references())
            .then_some(part)
    };
    if !findings.iter().any(|finding| part_of(finding).is_some()) {
        return;
    }
    let owners =
        Owners::new(model, findings.iter().filter_map(part_of).map(|part| part.entity()).collect());
    findings.par_iter_mut().with_min_len(1024).for_each(|finding| {
        finding.element = part_of(finding).and_then(|part| owners.of(part));
        if let Some(element) = finding.element {
            finding.message += &format!("; it belongs to {}", words::element(element));
        }
    });
}
