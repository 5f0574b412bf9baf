//! The formats, and the writer of each.

use std::{
    io::{self, Write},
    time::SystemTime,
};

use crate::{
    Checked, Layout, Medium, Out, Printer, Reporter, Summary, findings, html::Page, register,
};

/// A format for findings, as `ifcref validate --format` names them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReportFormat {
    /// For people: source lines, help, and counts by code.
    Human,
    /// One line for each finding.
    Concise,
    /// One JSON document.
    Json,
    /// Annotations for GitHub Actions.
    Github,
    /// SARIF 2.1.0, for code scanning.
    Sarif,
    /// One self-contained page, with the findings and a register of links.
    Html,
    /// BCF 2.1, a ZIP archive of topics for modelling programs.
    Bcf,
}

/// The writer of a format. Unless it `shows_all`, one for people shows only the first findings of each code.
///
/// BCF dates its topics `now`.
pub fn reporter(
    format: ReportFormat,
    shows_all: bool,
    now: SystemTime,
    out: &Out,
) -> Box<dyn Reporter> {
    match format {
        ReportFormat::Human => Box::new(findings::human::Human::new(shows_all, out)),
        ReportFormat::Concise => Box::new(findings::concise::Concise),
        ReportFormat::Json => Box::new(findings::json::Json::default()),
        ReportFormat::Github => Box::new(findings::github::Github),
        ReportFormat::Sarif => Box::new(findings::sarif::Sarif::default()),
        ReportFormat::Html => Box::new(Page::new(shows_all)),
        ReportFormat::Bcf => Box::new(findings::bcf::Bcf::new(now)),
    }
}

/// Writes a whole report, as `ifcref validate --all` writes it to a file.
pub fn write_report<'c>(
    out: impl Write + Send,
    format: ReportFormat,
    now: SystemTime,
    models: impl Iterator<Item = Checked<'c>>,
) -> io::Result<()> {
    let (mut out, mut summary) = (Out::new(out, Medium::default()), Summary::default());
    let mut reporter = reporter(format, true, now, &out);
    reporter.begin(&mut out)?;
    for checked in models {
        summary.add(&checked);
        reporter.file(&mut out, &checked)?;
    }
    reporter.finish(&mut out, &summary)?;
    out.flush()
}

/// A format for the register of references.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RegisterFormat {
    /// For people, fitted to the terminal.
    Table,
    /// One JSON document.
    Json,
    /// One JSON object on each line.
    Jsonl,
    /// For spreadsheets.
    Csv,
    /// Each distinct location on a line of its own.
    Locations,
    /// One self-contained page.
    Html,
}

/// The writer of a format, for a run over so many `models`.
pub fn printer(format: RegisterFormat, layout: Layout, models: usize) -> Box<dyn Printer> {
    match format {
        RegisterFormat::Table => Box::new(register::table::Table::new(layout, models > 1)),
        RegisterFormat::Json => Box::new(register::json::Document::default()),
        RegisterFormat::Jsonl => Box::new(register::json::Lines),
        RegisterFormat::Csv => Box::new(register::csv::Csv(layout)),
        RegisterFormat::Locations => Box::new(register::locations::Locations::default()),
        RegisterFormat::Html => Box::new(Page::default()),
    }
}
