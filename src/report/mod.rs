//! The formats in which `validate` reports.

mod concise;
mod github;
mod human;
mod json;
mod rules;
mod sarif;
pub(crate) mod snippet;
mod summary;

use std::{io, path::Path};

use clap::ValueEnum;
use ifcref::Report;
use ifcref_check::Judge;
pub(crate) use rules::Rules;
pub(crate) use summary::Summary;

use crate::{baseline::Effect, html::Page, input::Input, terminal::Out};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// For people: source lines, help, and counts by code
    Human,
    /// One line for each finding: path:line:column: code: message
    Concise,
    /// One JSON document with every finding
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// One self-contained page, with the findings and a register of links
    Html,
}

/// One model, checked.
pub(crate) struct Checked<'c> {
    pub(crate) input: &'c Input,
    pub(crate) report: &'c Report<'c>,
    /// Says what the state of any of the model's links is.
    pub(crate) judge: &'c Judge<'c>,
    pub(crate) baseline: Effect,
    /// How many findings `--fix` mended.
    pub(crate) fixed: usize,
}

/// Writes one format. It is given the files in order.
pub(crate) trait Reporter: Send {
    fn begin(&mut self, _out: &mut Out) -> io::Result<()> {
        Ok(())
    }

    fn file(&mut self, out: &mut Out, checked: &Checked) -> io::Result<()>;

    /// A file that could not be read. Standard error has already said so.
    fn failure(&mut self, _out: &mut Out, _input: &Input, _error: &str) -> io::Result<()> {
        Ok(())
    }

    fn finish(&mut self, out: &mut Out, summary: &Summary) -> io::Result<()>;
}

impl Format {
    pub(crate) fn reporter(self, shows_all: bool, out: &Out) -> Box<dyn Reporter> {
        match self {
            Self::Human => Box::new(human::Human::new(shows_all, out)),
            Self::Concise => Box::new(concise::Concise),
            Self::Json => Box::new(json::Json::default()),
            Self::Github => Box::new(github::Github),
            Self::Sarif => Box::new(sarif::Sarif::default()),
            Self::Html => Box::new(Page::new(shows_all)),
        }
    }
}

/// Code hosts match findings to files by their path from the top of the repository.
fn path_in_repository(input: &Input) -> Option<&Path> {
    input.absolute.strip_prefix(input.repository.as_ref()?).ok()
}

/// For a model in an archive or with gzip, whose file has no lines to point at: what its lines are lines of.
fn unpacked_name(report: &Report) -> Option<String> {
    let source = report.model().document().source();
    source.is_compressed().then(|| {
        source.archive().map_or("the unpacked file".to_owned(), |archive| archive.model_name())
    })
}
