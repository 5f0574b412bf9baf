//! Standard output and standard error.

use std::{
    fmt::Display,
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
};

use anstream::{AutoStream, ColorChoice};
use anyhow::{Context, Result, ensure};
use ifcref_check::{Report, Severity};
use ifcref_model::Model;
use ifcref_project::{
    ConfigError, Input, Notify, diff, ensure_no_input, file_names, paths::absolute,
};
use ifcref_report::{Medium, Out, shown};
use ifcref_spf::{Rewrite, WriteError};
use ifcref_words::printable;

use crate::{exit::Exit, progress};

/// Hands the libraries' notices to [`notice`].
pub(crate) const NOTIFY: Notify = &|message| notice(message);

/// On a terminal, what is printed takes the place of any progress bar so far.
pub(crate) fn stdout() -> Out<'static> {
    if io::stdout().is_terminal() {
        progress::end();
    }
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

/// For a report where standard output is taken.
pub(crate) fn stderr() -> Out<'static> {
    let has_colour = AutoStream::auto(io::stderr()).current_choice() == ColorChoice::AlwaysAnsi;
    Out::new(io::stderr(), Medium { has_colour, ..Medium::default() })
}

/// Prints a model's text. On a terminal, a control character in it is shown and not obeyed.
pub(crate) fn write_text(rewrite: &Rewrite) -> Result<()> {
    let mut out = stdout();
    if out.medium.is_terminal {
        let text = Vec::from_iter(rewrite.pieces()).concat();
        let mut lines = text.split_inclusive(|&byte| byte == b'\n');
        lines.try_for_each(|line| writeln!(out, "{}", diff::shown_line(line)))?;
    } else {
        rewrite.pieces().try_for_each(|piece| out.write_all(piece))?;
    }
    Ok(out.flush()?)
}

/// Like [`write_text`], but a pipe gets the model in its own encoding, and compressed if it was.
pub(crate) fn write_model(rewrite: &Rewrite) -> Result<()> {
    if io::stdout().is_terminal() {
        return write_text(rewrite);
    }
    rewrite.write_as_stored(stdout()).map_err(|error| match error {
        WriteError::Io(error) => error.into(),
        other => other.into(),
    })
}

/// A word of a command that the user is to run, which a shell takes as it is.
pub(crate) fn shell_word(text: &str) -> String {
    let is_plain = text.chars().all(|it| it.is_alphanumeric() || "._-/:".contains(it));
    if is_plain { text.to_owned() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}

/// Lets `print` write to standard output or, whole or not at all, to `file`.
pub(crate) fn with_output(
    file: Option<&Path>,
    inputs: &[Input],
    other_inputs: &[PathBuf],
    print: impl FnOnce(Out<'static>) -> Result<()>,
) -> Result<()> {
    let Some(path) = file.filter(|path| *path != Path::new("-")) else { return print(stdout()) };
    ensure!(
        !file_names::is_step(path),
        "the report must not be written to {}, which is a model's name",
        shown(path)
    );
    ensure_no_input(path, inputs, other_inputs)?;
    let medium = Medium { file: Some(absolute(path)?), ..Medium::default() };
    ifcref_spf::replace_file(path, |file| print(Out::new(file.try_clone()?, medium)))
        .with_context(|| format!("cannot write {}", shown(path)))
}

/// Prints a line on standard error. If that is closed, there is nobody to tell.
pub(crate) fn notice(message: impl Display) {
    progress::aside(|| writeln!(io::stderr(), "ifcref: {}", printable(&message.to_string()))).ok();
}

/// Names a file's first few errors, for commands whose output is something else.
pub(crate) fn first_errors(path: &str, model: &Model, report: &Report) {
    for (finding, at) in
        report.located(model).filter(|(finding, _)| finding.severity() == Severity::Error).take(3)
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

pub(crate) fn failure(error: &anyhow::Error) -> Exit {
    match error.downcast_ref::<ConfigError>() {
        Some(rendered) => drop(progress::aside(|| write!(io::stderr(), "{rendered}"))),
        None => notice(format_args!("error: {error:#}")),
    }
    Exit::Failed
}
