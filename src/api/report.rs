//! Findings that lead back to their model's instances, and can be fixed or written as a report.

use std::{
    fmt, io,
    path::Path,
    sync::{Arc, OnceLock},
};

use ifcref_check::{LinkResolver, Request};
use ifcref_project::{clock, paths::model_path};
use ifcref_report::{Checked, Run};

use crate::{Code, Instance, Model, Position, ReportFormat, Selection, Severity, Span, WriteError};

/// Checks a model's syntax, structure and rules, and lints its references. It does not look at links' targets.
///
/// Of a model that was read with `references_only`, it checks only the instances that were decoded.
pub fn validate<'m>(model: &'m Model<'m>, selection: &Selection) -> Report<'m> {
    Report::new(model, selection, None)
}

/// The findings of one model, in file order.
pub struct Report<'m> {
    model: &'m Model<'m>,
    owned: Arc<ifcref_check::Report>,
    findings: Vec<Finding<'m>>,
    links: Option<Box<dyn LinkResolver>>,
}

impl<'m> Report<'m> {
    pub(crate) fn new(
        model: &'m Model<'m>,
        selection: &Selection,
        links: Option<Box<dyn LinkResolver>>,
    ) -> Self {
        let selection = selection.unwrapped();
        let request = Request { links: links.as_deref(), ..Request::new("", &selection) };
        let owned = Arc::new(ifcref_check::check(&model.0, request));
        let finding =
            |place| Finding { model, report: owned.clone(), place, texts: OnceLock::new() };
        Self { model, findings: (0..owned.findings.len()).map(finding).collect(), owned, links }
    }

    /// Each finding, and where it is in the file.
    pub fn findings(&self) -> impl ExactSizeIterator<Item = (&Finding<'m>, Position)> {
        let positions = self.owned.located(&self.model.0).map(|(_, position)| position);
        self.findings.iter().zip(positions)
    }

    /// Whether any finding is an error.
    pub fn has_errors(&self) -> bool {
        self.owned.has_errors()
    }

    /// Applies the fix of each finding that [has one](Finding::is_fixable). No fix loses anything.
    ///
    /// It fails if the file has syntax errors, or if it would change a signed file that was read without
    /// [`drop_signature`](crate::ReadOptions::drop_signature).
    pub fn fix(&self) -> Result<FixedModel<'m>, WriteError> {
        Ok(FixedModel { rewrite: self.owned.fix(&self.model.0)?, count: self.owned.fixable() })
    }
}

impl fmt::Debug for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Report").field("findings", &self.findings).finish_non_exhaustive()
    }
}

/// One thing that is wrong with a model. Its texts hold no control characters.
#[derive(Clone)]
pub struct Finding<'m> {
    model: &'m Model<'m>,
    report: Arc<ifcref_check::Report>,
    place: usize,
    /// Its message and help, once they are asked for.
    texts: OnceLock<Box<[String; 2]>>,
}

impl<'m> Finding<'m> {
    fn owned(&self) -> &ifcref_check::Finding {
        &self.report.findings[self.place]
    }

    fn texts(&self) -> &[String; 2] {
        self.texts.get_or_init(|| [self.owned().message(), self.owned().help()].into())
    }

    /// The kind of finding.
    pub fn code(&self) -> Code {
        Code(self.owned().code())
    }

    /// Whether it fails a run.
    pub fn severity(&self) -> Severity {
        self.owned().severity()
    }

    /// What is wrong. The wording may change between versions.
    pub fn message(&self) -> &str {
        &self.texts()[0]
    }

    /// What would fix it.
    pub fn help(&self) -> &str {
        &self.texts()[1]
    }

    /// The part of the source's [text](crate::Source::text) that is at fault.
    pub fn span(&self) -> Span {
        self.owned().span()
    }

    /// The instance at fault, if the fault lies in one.
    pub fn instance(&self) -> Option<Instance<'m>> {
        Some(Instance(self.model.0.at(self.owned().instance()?.handle)))
    }

    /// The attribute at fault, if the fault lies in one.
    pub fn attribute(&self) -> Option<&'static str> {
        self.owned().attribute()
    }

    /// The element that the instance belongs to, where it is geometry, a property or the like.
    pub fn element(&self) -> Option<Instance<'m>> {
        Some(Instance(self.model.0.at(self.owned().element()?.handle)))
    }

    /// Whether [`Report::fix`] fixes it.
    pub fn is_fixable(&self) -> bool {
        self.owned().is_fixable()
    }
}

impl fmt::Debug for Finding<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.owned().fmt(f)
    }
}

/// A model's text with fixes applied, ready to be written. Bytes that no fix touches stay as they were.
pub struct FixedModel<'m> {
    rewrite: ifcref_spf::Rewrite<'m>,
    count: usize,
}

impl FixedModel<'_> {
    /// How many findings are fixed.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Writes the model's text, in the encoding that it was read in.
    pub fn write_to(&self, out: impl io::Write) -> Result<(), WriteError> {
        self.rewrite.write_to(out)
    }

    /// Saves the model whole or not at all, as [`Writer::save`](crate::Writer::save) does.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), WriteError> {
        self.rewrite.save(path.as_ref())
    }
}

impl fmt::Debug for FixedModel<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("FixedModel").field("count", &self.count).finish_non_exhaustive()
    }
}

/// Writes the reports of models, each with its path, as `ifcref validate --all` writes them to a file.
pub fn write_report(
    out: impl io::Write + Send,
    format: ReportFormat,
    reports: &[(impl AsRef<Path>, &Report)],
) -> io::Result<()> {
    let paths = reports.iter().map(|(path, _)| model_path(path.as_ref().to_owned()));
    let paths = paths.collect::<io::Result<Vec<_>>>()?;
    let checked = paths.iter().zip(reports).map(|(path, (_, it))| Checked {
        links: it.links.as_deref(),
        ..Checked::new(path, &it.model.0, &it.owned)
    });
    ifcref_report::write_report(out, format, Run::new(clock::now(), &paths), checked)
}
