//! What only shows between the models of a delivery.
//!
//! Each model leaves a small [`Outline`] when it is checked. Once all are in, [`compare`] says what is amiss in
//! which model, and only a model with such [`Disagreements`] is read again, to turn them into findings.

pub(crate) mod codes;
mod elements;
mod outline;
mod position;
mod references;
mod storeys;
mod units;
mod vote;

use std::sync::Arc;

use foldhash::HashMap;
use ifcref_ids::{Cardinality, NoMatch};
use ifcref_model::Model;
use ifcref_schema::{AttributeName, Release};
use ifcref_words::Sentence;

pub use self::outline::Outline;
pub(crate) use self::references::Version;
use self::{
    outline::{Outliner, Source},
    vote::Dissent,
};
use super::ids;
use crate::{
    Code, Counterpart, Draft, FileName, Report, Selection, SpecificationResult,
    family::{Context, Family, Visitor, explanations_of},
    sink::Sink,
};

pub(crate) struct Delivery;

impl Family for Delivery {
    fn explanations(&self, _release: Release) -> Vec<(Code, String)> {
        explanations_of(codes::EXPLAINED)
    }

    /// Other models are compared with this one, whatever is selected for it.
    fn is_needed(&self, context: Context) -> bool {
        context.is_in_delivery
    }

    /// It comes after [`Ids`](ids::Ids), whose results it keeps. A model that is not IFC disagrees with nothing.
    fn start<'m: 'c, 'c>(
        &self,
        context: Context<'m, 'c>,
        _sink: &mut Sink,
    ) -> Option<Box<dyn Visitor<'m> + 'c>> {
        context.model.release()?;
        Some(Box::new(Outliner::new(context)))
    }
}

/// What is amiss in one model, seen beside the others.
#[derive(Default)]
pub struct Disagreements {
    faults: Vec<(Fault, Counterpart)>,
    /// The places of its required specifications that apply to nothing in the whole delivery.
    unmet: Vec<usize>,
}

/// A finding, without its model.
struct Fault {
    code: Code,
    /// The id of the instance at fault.
    instance: u64,
    attribute: Option<AttributeName>,
    /// What tells it from others of its code in a baseline.
    topic: String,
    predicate: Sentence,
    help: &'static str,
}

/// Takes the faults that each comparison finds.
struct Faults<'o> {
    outlines: &'o [Outline],
    of_model: Vec<Disagreements>,
}

impl Faults<'_> {
    /// `a.ifc`, or `a.ifc and 2 other models`.
    fn majority<T>(&self, dissent: &Dissent<T>) -> String {
        let file = ifcref_words::printable(&self.outlines[dissent.other.0].file);
        match dissent.majority.len() - 1 {
            0 => file.into_owned(),
            others => format!("{file} and {}", ifcref_words::count(others, "other model")),
        }
    }

    /// A commit answers for a model that it leaves alone only if it changes all those that the model disagrees with.
    fn push<T>(&mut self, dissent: &Dissent<T>, other: Source, fault: Fault) {
        let is_judged = |model: &usize| !self.outlines[*model].is_context;
        if is_judged(&dissent.own.0) || dissent.majority.iter().all(is_judged) {
            let file = self.outlines[dissent.other.0].file.clone();
            let counterpart = Counterpart { file, line: other.line, instance: other.id };
            self.of_model[dissent.own.0].faults.push((fault, counterpart));
        }
    }
}

/// Compares the models of a delivery, and gives what is amiss in each. Of two that disagree, the later is at fault.
pub fn compare(outlines: &[Outline]) -> Vec<Disagreements> {
    let of_model = outlines.iter().map(|_| Disagreements::default()).collect();
    let mut faults = Faults { outlines, of_model };
    units::compare(&mut faults);
    position::compare(&mut faults);
    storeys::compare(&mut faults);
    elements::compare(&mut faults);
    references::compare(&mut faults);
    for (model, place) in unmet_specifications(outlines) {
        faults.of_model[model].unmet.push(place);
    }
    faults.of_model
}

/// Each required specification that applies nowhere, in the model that has the most objects of the right entity.
fn unmet_specifications(outlines: &[Outline]) -> Vec<(usize, usize)> {
    let mut holders = HashMap::<_, Vec<(usize, usize)>>::default();
    for (model, outline) in outlines.iter().enumerate() {
        for (place, result) in outline.specifications.iter().enumerate() {
            let key = (Arc::as_ptr(&result.file), result.place);
            holders.entry(key).or_default().push((model, place));
        }
    }
    let result = |&(model, place): &(usize, usize)| &outlines[model].specifications[place];
    let is_unmet = |it: &SpecificationResult| {
        it.applicable == 0 && it.specification().cardinality == Cardinality::Required
    };
    let unmet = holders.into_values().filter(|all| all.iter().map(result).all(is_unmet));
    let nearness =
        |holder: &(usize, usize)| outlines[holder.0].candidates(result(holder).specification());
    let mut unmet = Vec::from_iter(unmet.filter_map(|all| all.into_iter().max_by_key(nearness)));
    unmet.sort_unstable();
    unmet
}

impl Disagreements {
    /// Whether the selection reports any of them, or a specification fails for them.
    pub fn change_the_report(&self, selection: &Selection) -> bool {
        !self.unmet.is_empty() || self.faults.iter().any(|(it, _)| selection.may_report(it.code))
    }

    /// The findings, in the model that the `outline` was made of. They are in addition to its own.
    pub fn report(&self, outline: &Outline, model: &Model, selection: &Selection) -> Report {
        let file: FileName = outline.file.clone();
        let mut sink = Sink::new(&file, selection);
        sink.extend(self.faults.iter().filter_map(|(fault, other)| fault.draft(other, model)));
        let mut specifications = outline.specifications.clone();
        let mut reasons = self.unmet.first().and_then(|_| NoMatch::new(model));
        for &place in &self.unmet {
            specifications[place].must_apply = true;
            let specification = (place, specifications[place].specification());
            sink.push(ids::no_match(specification, "delivery", model, &mut reasons));
        }
        let findings = sink.findings;
        Report { notices: Vec::new(), ..Report::new(file, model, findings, specifications) }
    }
}

impl Fault {
    fn draft<'m>(&self, counterpart: &Counterpart, model: &'m Model<'m>) -> Option<Draft<'m>> {
        let it = model.instance(self.instance)?;
        let draft = Draft {
            target: Some(self.topic.as_str().into()),
            counterpart: Some(counterpart.clone()),
            ..Draft::about(self.code, it, self.predicate.clone(), self.help)
        };
        Some(draft.at_any(self.attribute.map(|attribute| it.get(attribute))))
    }
}
