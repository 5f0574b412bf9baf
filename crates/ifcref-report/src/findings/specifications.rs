//! How models do by the specifications of IDS files.

use std::{
    collections::BTreeMap,
    io::{self, Write},
    sync::Arc,
};

use anstyle::{AnsiColor, Style};
use foldhash::HashMap;
use ifcref_check::SpecificationResult;
use ifcref_ids::Cardinality;
use ifcref_words::{self as words, count};
use serde::Serialize;

use super::summary::ModelSummary;
use crate::Out;

#[derive(Serialize)]
pub(crate) struct SpecificationJson<'r> {
    ids: &'r str,
    name: &'r str,
    identifier: Option<&'r str>,
    passes: bool,
    applicable: usize,
    failed: usize,
}

impl<'r> SpecificationJson<'r> {
    pub(crate) fn new(result: &'r SpecificationResult) -> Self {
        let (it, &SpecificationResult { applicable, failed, .. }) =
            (result.specification(), result);
        let (ids, identifier) = (&result.file.path, it.identifier.as_deref());
        Self { ids, name: &it.name, identifier, passes: result.passes(), applicable, failed }
    }
}

/// Each specification's results in the models of a run.
#[derive(Default)]
pub(crate) struct Totals {
    /// In the order in which they were first met.
    pub(crate) all: Vec<Total>,
    /// By the file's address and the specification's place in it.
    places: HashMap<(usize, usize), usize>,
}

/// One specification's result in each model that is held to it, by the model's place in the run. It is not empty.
pub(crate) struct Total(pub(crate) BTreeMap<usize, SpecificationResult>);

impl Totals {
    /// Replaces any earlier results of the model.
    pub(crate) fn set(&mut self, model: usize, results: &[SpecificationResult]) {
        for result in results {
            let place = *self.places.entry(key(result)).or_insert_with(|| {
                self.all.push(Total(BTreeMap::new()));
                self.all.len() - 1
            });
            self.all[place].0.insert(model, result.clone());
        }
    }

    /// The place of the total that has this result.
    pub(crate) fn place(&self, result: &SpecificationResult) -> Option<usize> {
        self.places.get(&key(result)).copied()
    }

    /// The totals of each IDS file.
    pub(crate) fn by_file(&self) -> impl Iterator<Item = &[Total]> {
        self.all.chunk_by(|one, next| Arc::ptr_eq(&one.first().file, &next.first().file))
    }

    /// A heading for each IDS file, and a line for each specification. With `models`, one for each where it applies.
    pub(super) fn write(&self, out: &mut Out, models: Option<&[ModelSummary]>) -> io::Result<()> {
        for of_file in self.by_file() {
            writeln!(out, "\n{}:", words::printable(&of_file[0].first().file.path))?;
            let width = of_file.iter().map(|total| total.elements().len()).max().unwrap_or(0);
            for total in of_file {
                let colour = if total.passes() { AnsiColor::Green } else { AnsiColor::Red };
                let style = if out.medium.has_colour { colour.on_default() } else { Style::new() };
                let name = words::excerpt(total.first().specification().name.as_bytes());
                let aside = total.failing_models().filter(|_| models.is_none()).unwrap_or_default();
                let (word, elements) = (word(total.passes()), total.elements());
                writeln!(out, "  {style}{word}{style:#}  {elements:width$}  {name}{aside}")?;
                for (&model, result) in total.0.iter().filter(|(_, it)| it.applicable > 0) {
                    if let Some(models) = models {
                        writeln!(
                            out,
                            "          {:width$}    in {}",
                            self::elements(result),
                            models[model].path
                        )?;
                    }
                }
            }
        }
        Ok(())
    }
}

fn key(result: &SpecificationResult) -> (usize, usize) {
    (Arc::as_ptr(&result.file).addr(), result.place)
}

pub(crate) fn word(passes: bool) -> &'static str {
    if passes { "passed" } else { "failed" }
}

/// `2 of 6 fail`
pub(crate) fn elements(result: &SpecificationResult) -> String {
    match (result.applicable, result.failed) {
        (0, _) => "applies to nothing".to_owned(),
        (applicable, _) if result.specification().cardinality == Cardinality::Prohibited => {
            format!("{} prohibited", count(applicable, "element"))
        }
        (applicable, 0) => format!("{applicable} of {applicable} pass"),
        (applicable, failed) => format!("{failed} of {applicable} fail"),
    }
}

impl Total {
    pub(crate) fn first(&self) -> &SpecificationResult {
        self.0.values().next().expect("a total begins with a result")
    }

    pub(crate) fn passes(&self) -> bool {
        self.0.values().all(SpecificationResult::passes)
    }

    fn sum(&self) -> SpecificationResult {
        let sum = |count: fn(&SpecificationResult) -> usize| self.0.values().map(count).sum();
        SpecificationResult {
            applicable: sum(|it| it.applicable),
            failed: sum(|it| it.failed),
            ..self.first().clone()
        }
    }

    pub(crate) fn json(&self) -> SpecificationJson<'_> {
        let SpecificationResult { applicable, failed, .. } = self.sum();
        SpecificationJson {
            passes: self.passes(),
            applicable,
            failed,
            ..SpecificationJson::new(self.first())
        }
    }

    pub(crate) fn elements(&self) -> String {
        let sum = self.sum();
        // Where no element fails, a model can only have failed for having none.
        let applicable = if sum.failed == 0 && !self.passes() { 0 } else { sum.applicable };
        elements(&SpecificationResult { applicable, ..sum })
    }

    fn failing_models(&self) -> Option<String> {
        let (failing, sum) = (self.0.values().filter(|it| !it.passes()).count(), self.sum());
        let others = Some(sum.applicable).filter(|&all| all > 0 && sum.failed == 0);
        let others =
            others.map(|all| format!("; elsewhere, {all} of {all} pass")).unwrap_or_default();
        (self.0.len() > 1 && failing > 0)
            .then(|| format!(" (in {failing} of {} models{others})", self.0.len()))
    }
}
