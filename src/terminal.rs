//! Standard output and standard error.

use std::{
    fmt::Display,
    io::{self, BufWriter, IsTerminal, Write},
    path::Path,
};

use anstream::{AutoStream, ColorChoice};
use ifcref::{Report, Severity};
use ifcref_check::words::printable;
use indicatif::{ProgressBar, ProgressStyle};

use crate::{Status, config::ConfigError};

pub(crate) type Out = BufWriter<io::Stdout>;

pub(crate) fn stdout() -> Out {
    BufWriter::with_capacity(1 << 16, io::stdout())
}

/// Follows NO_COLOR, CLICOLOR_FORCE and whether standard output is a terminal.
pub(crate) fn has_colour() -> bool {
    // Making the stream turns escape codes on in a Windows console.
    AutoStream::auto(io::stdout()).current_choice() == ColorChoice::AlwaysAnsi
}

/// The width of the terminal, or what COLUMNS says; `None` in a pipe.
pub(crate) fn width() -> Option<usize> {
    let stated = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    stated
        .or_else(|| terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into()))
        .filter(|&width| width > 0)
}

pub(crate) fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy()).into_owned()
}

/// Prints a line on standard error. If that is closed, there is nobody to tell.
pub(crate) fn notice(message: impl Display) {
    writeln!(io::stderr(), "ifcref: {}", printable(&message.to_string())).ok();
}

/// Names a file's first few errors, for commands whose output is something else.
pub(crate) fn first_errors(path: &str, report: &Report) {
    for (finding, at) in
        report.findings().filter(|(finding, _)| finding.severity() == Severity::Error).take(3)
    {
        notice(format_args!(
            "{path}:{}:{}: {}: {}",
            at.line,
            at.column,
            finding.code(),
            finding.message()
        ));
    }
}

pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

pub(crate) fn failure(error: &anyhow::Error) -> Status {
    match error.downcast_ref::<ConfigError>() {
        Some(ConfigError(rendered)) => drop(write!(io::stderr(), "{rendered}")),
        None => notice(format_args!("error: {error:#}")),
    }
    Status::Failed
}

/// A bar on standard error, which shows only on a terminal.
pub(crate) fn progress(length: usize, what: &'static str) -> ProgressBar {
    if !io::stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{prefix} {wide_bar} {pos}/{len}")
        .expect("the template is valid");
    ProgressBar::new(length as u64).with_style(style).with_prefix(what)
}
