//! The formats, and the writer of each.

use std::io::{self, Write};

use crate::{
    Checked, Layout, Medium, Out, Printer, Reporter, Run, Summary,
    findings::{self, worklist::Worklist},
    html::Page,
    register,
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
    /// A list of work, with a row for each finding.
    Csv,
    /// That list as an Excel workbook, with sheets for the causes and the run.
    Xlsx,
}

/// The writer of a format.
pub fn reporter(format: ReportFormat, run: Run, out: &Out) -> io::Result<Box<dyn Reporter>> {
    Ok(match format {
        ReportFormat::Human => Box::new(findings::human::Human::new(run, out)),
        ReportFormat::Concise => Box::new(findings::concise::Concise),
        ReportFormat::Json => Box::new(findings::json::Json::new(run)),
        ReportFormat::Github => Box::new(findings::github::Github),
        ReportFormat::Sarif => Box::new(findings::sarif::Sarif::default()),
        ReportFormat::Html => Box::new(Page::new(run)),
        ReportFormat::Bcf => Box::new(findings::bcf::Bcf::new(run)),
        ReportFormat::Csv => Box::new(Worklist::Csv),
        ReportFormat::Xlsx => Box::new(Worklist::workbook(run)?),
    })
}

/// Writes a whole report to what is no terminal.
pub fn write_report<'c>(
    out: impl Write + Send,
    format: ReportFormat,
    run: Run,
    models: impl Iterator<Item = Checked<'c>>,
) -> io::Result<()> {
    let (mut out, mut summary) = (Out::new(out, Medium::default()), Summary::default());
    let mut reporter = reporter(format, run, &out)?;
    reporter.begin(&mut out)?;
    for checked in models {
        summary.add(&checked);
        reporter.file(&mut out, &checked, &summary)?;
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
    /// The same table as an Excel workbook.
    Xlsx,
    /// Each distinct location on a line of its own.
    Locations,
    /// One self-contained page.
    Html,
}

/// The writer of a format, for a run over so many `models`.
pub fn printer(
    format: RegisterFormat,
    layout: Layout,
    models: usize,
    run: Run,
) -> io::Result<Box<dyn Printer>> {
    Ok(match format {
        RegisterFormat::Table => Box::new(register::table::Table::new(layout, models > 1)),
        RegisterFormat::Json => Box::new(register::json::Document::default()),
        RegisterFormat::Jsonl => Box::new(register::json::Lines),
        RegisterFormat::Csv => Box::new(register::sheet::Spreadsheet::csv(layout)),
        RegisterFormat::Xlsx => Box::new(register::sheet::Spreadsheet::workbook(layout, run.now)?),
        RegisterFormat::Locations => Box::new(register::locations::Locations::default()),
        RegisterFormat::Html => Box::new(Page::new(run)),
    })
}
