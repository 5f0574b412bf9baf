//! The whole check in memory, with results that outlive the model.

use std::{fmt, sync::Arc};

use ifcref_check::{IdsFile, LinkResolver, Request, archive_files};
use ifcref_links::Files;

use crate::{Code, Model, Selection, Severity, Source, Span, Verdict};

/// Checks the model that `bytes` hold, as `ifcref validate` does. It opens no file and no address.
///
/// Findings name their file as `path`, from whose folder relative links start. Its parts are divided by `/`.
pub fn check(path: &str, bytes: impl Into<Vec<u8>>, options: &CheckOptions) -> Outcome {
    Model::read(&Source::from_bytes(bytes)).check(path, options)
}

impl Model<'_> {
    /// Like [`check`], for a model that has been read.
    pub fn check(&self, path: &str, options: &CheckOptions) -> Outcome {
        let ids = options.ids.iter().map(|it| it.0.clone()).collect();
        let selection = ifcref_check::Selection { ids, ..options.selection.unwrapped() };
        let folder = path.rsplit_once('/').map_or("", |(folder, _)| folder);
        let listed = || Some((Files::archive(options.files.as_ref()?), folder.to_owned()));
        let files = archive_files(self.0.document().source()).or_else(listed);
        let links = files.map(|(files, folder)| Arc::new(files).links_from(folder));
        let links = links.as_ref().map(|links| links as &dyn LinkResolver);
        let report =
            ifcref_check::check(&self.0, Request { links, ..Request::new(path, &selection) });
        Outcome {
            notices: report.all_notices(),
            findings: report.findings.into_iter().map(OwnedFinding).collect(),
            specifications: report.specifications.into_iter().map(SpecificationResult).collect(),
            verdict: report.verdict,
        }
    }
}

/// What [`check`] holds a model against.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// Which codes are reported. With [`Selection::bsi`], the outcome has a verdict.
    pub selection: Selection,
    /// The project's own requirements.
    pub ids: Vec<Ids>,
    /// The paths of the files that links may lead to, from the same root as the model's path.
    ///
    /// Without them, links are checked only for a model in an archive, among its members.
    pub files: Option<Vec<String>>,
}

/// An Information Delivery Specification that has been read. A clone shares it.
#[derive(Clone)]
pub struct Ids(Arc<IdsFile>);

impl Ids {
    /// Reads the bytes of an IDS file, which messages and results name as `path`.
    pub fn read(path: &str, bytes: &[u8]) -> Result<Self, IdsError> {
        IdsFile::read(path, bytes).map(|file| Self(file.into())).map_err(IdsError)
    }
}

impl fmt::Debug for Ids {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Ids").field("path", &self.0.path).finish_non_exhaustive()
    }
}

/// Why an IDS file cannot be read. It displays with the file, line and column.
pub struct IdsError(ifcref_check::IdsError);

impl std::error::Error for IdsError {}

/// All that [`check`] found. It borrows nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// In file order.
    pub findings: Vec<OwnedFinding>,
    /// One for each specification of the IDS files, in their order.
    pub specifications: Vec<SpecificationResult>,
    /// What buildingSMART's Validation Service would say, if its rules were selected.
    pub verdict: Option<Verdict>,
    /// What was read leniently or was not checked.
    pub notices: Vec<String>,
}

impl Outcome {
    /// Whether any finding is an error.
    pub fn has_errors(&self) -> bool {
        self.findings.iter().any(|finding| finding.severity() == Severity::Error)
    }
}

/// One thing that is wrong, as plain data. Its texts hold no control characters, and their wording may change.
#[derive(Clone)]
pub struct OwnedFinding(ifcref_check::Finding);

impl OwnedFinding {
    /// The kind of finding.
    pub fn code(&self) -> Code {
        Code(self.0.code())
    }

    forward! {
        /// Whether it fails a run.
        fn severity(&self) -> Severity;
        /// What is wrong.
        fn message(&self) -> String;
        /// What would fix it.
        fn help(&self) -> String;
        /// What the model has, where that is a value.
        fn found(&self) -> Option<&str>;
        /// What it should have, where that can be said.
        fn required(&self) -> Option<&str>;
        /// The part of the file's [text](Source::text) that is at fault.
        fn span(&self) -> Span;
        /// The line on which that begins, from 1.
        fn line(&self) -> usize;
    }

    /// The path of that file, as it was given.
    pub fn file(&self) -> &str {
        self.0.place().file
    }

    /// The id of the instance at fault, if the fault lies in one.
    pub fn instance(&self) -> Option<u64> {
        Some(self.0.instance()?.id)
    }

    /// The GlobalId of the element that the fault belongs to, or else of the instance.
    pub fn global_id(&self) -> Option<&str> {
        self.0.element().or(self.0.instance())?.global_id()
    }

    /// For a requirement of an IDS, the place of its specification in [`Outcome::specifications`].
    pub fn specification(&self) -> Option<usize> {
        Some(self.0.origin()?.specification)
    }
}

/// How a model does by one specification of an IDS.
#[derive(Clone)]
pub struct SpecificationResult(ifcref_check::SpecificationResult);

impl SpecificationResult {
    /// The specification's name.
    pub fn name(&self) -> &str {
        &self.0.specification().name
    }

    /// How many instances it applies to.
    pub fn applicable(&self) -> usize {
        self.0.applicable
    }

    /// How many of those fail it.
    pub fn failed(&self) -> usize {
        self.0.failed
    }

    /// Whether the model meets it.
    pub fn passes(&self) -> bool {
        self.0.passes()
    }
}

impl fmt::Debug for SpecificationResult {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?}: {} of {} fail", self.name(), self.failed(), self.applicable())
    }
}

format_as_wrapped!(Debug: OwnedFinding, IdsError);
format_as_wrapped!(Display: IdsError);
