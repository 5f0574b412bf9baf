//! Standard output and standard error.

use std::{
    fmt::Display,
    io::{self, IsTerminal, Write},
    path::Path,
};

use anstream::{AutoStream, ColorChoice};
use anyhow::{Context, Result, ensure};
use ifcref::{Report, Severity};
use ifcref_check::words::printable;
use ifcref_links::local_paths::absolute;
use ifcref_project::{ConfigError, Input, Notify, file_names};
use ifcref_report::{Medium, Out, shown};
use indicatif::{ProgressBar, ProgressStyle};

use crate::status::Status;

/// Hands the libraries' notices to [`notice`].
pub(crate) const NOTIFY: Notify = &|message| notice(message);

pub(crate) fn stdout() -> Out<'static> {
    let stated_width = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
    let width = stated_width
        .or_else(|| terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into()));
    let medium = Medium {
        is_terminal: io::stdout().is_terminal(),
        // This follows NO_COLOR and CLICOLOR_FORCE, and turns escape codes on in a Windows console.
        has_colour: AutoStream::auto(io::stdout()).current_choice() == ColorChoice::AlwaysAnsi,
        width: width.filter(|&width| width > 0),
        file: None,
    };
    Out::new(io::stdout(), medium)
}

/// Lets `print` write to standard output or, whole or not at all, to `file`.
pub(crate) fn with_output(
    file: Option<&Path>,
    inputs: &[Input],
    print: impl FnOnce(Out<'static>) -> Result<()>,
) -> Result<()> {
    let Some(path) = file.filter(|path| *path != Path::new("-")) else { return print(stdout()) };
    let is_input = |input: &Input| {
        input.is_file() && same_file::is_same_file(&input.path.given, path).unwrap_or(false)
    };
    let would_replace_model =
        file_names::is_step(path) || path.is_file() && inputs.iter().any(is_input);
    ensure!(
        !would_replace_model,
        "the report must not be written to {}, which is a model's name",
        shown(path)
    );
    let medium = Medium { file: Some(absolute(path)?), ..Medium::default() };
    ifcref_spf::replace_file(path, |file| print(Out::new(file.try_clone()?, medium)))
        .with_context(|| format!("cannot write {}", shown(path)))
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
    // The standard library gives this error of Windows no kind.
    const PIPE_NOT_CONNECTED: i32 = 233;
    error.downcast_ref::<io::Error>().is_some_and(|error| {
        error.kind() == io::ErrorKind::BrokenPipe
            || cfg!(windows) && error.raw_os_error() == Some(PIPE_NOT_CONNECTED)
    })
}

pub(crate) fn failure(error: &anyhow::Error) -> Status {
    match error.downcast_ref::<ConfigError>() {
        Some(rendered) => drop(write!(io::stderr(), "{rendered}")),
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
