//! The formats in which `validate` reports.

pub(crate) mod bcf;
pub(crate) mod concise;
pub(crate) mod github;
pub(crate) mod human;
pub(crate) mod json;
mod rules;
pub(crate) mod sarif;
mod specifications;
mod summary;
pub(crate) mod task;
mod verdict;
pub(crate) mod worklist;

use std::{io, sync::Arc};

use ifcref_check::{Causes, Finding, Keys, LinkResolver, Report};
use ifcref_dictionary::Dictionary;
use ifcref_model::Model;
use ifcref_spf::Position;
pub(crate) use json::CauseJson;
pub(crate) use rules::Rules;
pub(crate) use specifications::{SpecificationJson, Totals};
pub use summary::Summary;
pub(crate) use verdict::VerdictJson;

use crate::{ModelPath, Out};

/// One model, checked.
pub struct Checked<'c> {
    /// Where it is.
    pub path: &'c ModelPath,
    /// The model itself, for its lines and its references.
    pub model: &'c Model<'c>,
    /// What resolved its links, if they were checked.
    pub links: Option<&'c dyn LinkResolver>,
    /// What its codes were looked up in.
    pub dictionaries: &'c [Arc<Dictionary>],
    /// Its findings, without those that a baseline hides.
    pub report: &'c Report,
    /// What its baseline did.
    pub baseline: BaselineEffect,
    /// How many findings `--fix` fixed.
    pub fixed: usize,
    /// Whether the report has only what showed when the delivery's models were compared. Any other findings of the
    /// model have been reported before.
    pub is_late: bool,
}

impl<'c> Checked<'c> {
    /// A model whose links were not checked, and that has no baseline.
    pub fn new(path: &'c ModelPath, model: &'c Model<'c>, report: &'c Report) -> Self {
        Self {
            path,
            model,
            links: None,
            dictionaries: &[],
            report,
            baseline: BaselineEffect::default(),
            fixed: 0,
            is_late: false,
        }
    }

    pub(crate) fn causes(&self) -> Causes<'c> {
        Causes::of(self.report, self.model)
    }

    fn keys(&self) -> Keys<'c> {
        Keys::new(self.path.folder(), self.model, self.links, self.report)
    }

    pub(crate) fn findings(
        &self,
    ) -> impl ExactSizeIterator<Item = (&'c Finding, Position)> + use<'c> {
        self.report.located(self.model)
    }
}

/// What a baseline did to one model's findings.
#[derive(Clone, Copy, Default)]
pub struct BaselineEffect {
    /// How many it hid.
    pub hidden: usize,
    /// How many it has that the model no longer does.
    pub gone: usize,
}

/// Writes one format. It is given the files in order, and then those with late findings again.
pub trait Reporter: Send {
    /// Writes what goes before the first model.
    fn begin(&mut self, _out: &mut Out) -> io::Result<()> {
        Ok(())
    }

    /// Writes one model's findings, which the summary already counts.
    fn file(&mut self, out: &mut Out, checked: &Checked, so_far: &Summary) -> io::Result<()>;

    /// A file that could not be read. Standard error has already said so.
    fn failure(&mut self, _out: &mut Out, _model: &ModelPath, _error: &str) -> io::Result<()> {
        Ok(())
    }

    /// Writes what goes after the last model. It may return a notice for standard error.
    fn finish(&mut self, out: &mut Out, summary: &Summary) -> io::Result<Option<String>>;
}

/// For a model in an archive or with gzip, whose file has no lines to point at: what its lines are lines of.
fn unpacked_name(model: &Model) -> Option<String> {
    let source = model.document().source();
    source.is_compressed().then(|| {
        source.archive().map_or("the unpacked file".to_owned(), |archive| archive.model_name())
    })
}
