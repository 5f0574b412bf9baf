//! How models do by the specifications of IDS files.

use std::{
    io::{self, Write},
    sync::Arc,
};

use anstyle::{AnsiColor, Style};
use foldhash::HashMap;
use ifcref_check::SpecificationResult;
use ifcref_ids::Cardinality;
use ifcref_words::{self as words, count};
use serde::Serialize;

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

/// Each specification's results, summed over the models of a run.
#[derive(Default)]
pub(super) struct Totals {
    /// In the order in which they were first met.
    totals: Vec<Total>,
    /// By the file's address and the specification's place in it.
    places: HashMap<(usize, usize), usize>,
}

struct Total {
    sum: SpecificationResult,
    models: usize,
    failed_models: usize,
}

impl Totals {
    pub(super) fn add(&mut self, results: &[SpecificationResult]) {
        for result in results {
            let place = *self
                .places
                .entry((Arc::as_ptr(&result.file).addr(), result.place))
                .or_insert_with(|| {
                    let sum = SpecificationResult { applicable: 0, failed: 0, ..result.clone() };
                    self.totals.push(Total { sum, models: 0, failed_models: 0 });
                    self.totals.len() - 1
                });
            let total = &mut self.totals[place];
            total.sum.applicable += result.applicable;
            total.sum.failed += result.failed;
            total.models += 1;
            total.failed_models += usize::from(!result.passes());
        }
    }

    /// A heading for each IDS file, and a line for each specification.
    pub(super) fn write(&self, out: &mut Out) -> io::Result<()> {
        for of_file in self.totals.chunk_by(|one, next| Arc::ptr_eq(&one.sum.file, &next.sum.file))
        {
            writeln!(out, "\n{}:", words::printable(&of_file[0].sum.file.path))?;
            let width = of_file.iter().map(|total| total.elements().len()).max().unwrap_or(0);
            for total in of_file {
                let (word, colour) = if total.failed_models == 0 {
                    ("passed", AnsiColor::Green)
                } else {
                    ("failed", AnsiColor::Red)
                };
                let style = if out.medium.has_colour { colour.on_default() } else { Style::new() };
                let name = words::excerpt(total.sum.specification().name.as_bytes());
                let models = Some(total).filter(|it| it.models > 1 && it.failed_models > 0);
                let models = models.map_or(String::new(), |it| {
                    let others =
                        Some(it.sum.applicable).filter(|&all| all > 0 && it.sum.failed == 0);
                    let others = others.map(|all| format!("; elsewhere, {all} of {all} pass"));
                    let (failed, models) = (it.failed_models, it.models);
                    format!(" (in {failed} of {models} models{})", others.unwrap_or_default())
                });
                writeln!(
                    out,
                    "  {style}{word}{style:#}  {:width$}  {name}{models}",
                    total.elements()
                )?;
            }
        }
        Ok(())
    }
}

impl Total {
    fn elements(&self) -> String {
        let SpecificationResult { applicable, failed, .. } = self.sum;
        match (applicable, failed) {
            // Where no element fails, a model can only have failed for having none.
            (_, 0) if applicable == 0 || self.failed_models > 0 => "applies to nothing".to_owned(),
            _ if self.sum.specification().cardinality == Cardinality::Prohibited => {
                format!("{} prohibited", count(applicable, "element"))
            }
            (_, 0) => format!("{applicable} of {applicable} pass"),
            _ => format!("{failed} of {applicable} fail"),
        }
    }
}
