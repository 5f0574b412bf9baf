//! Standard output and standard error.

use std::{
    fmt::Display,
    io::{self, BufWriter, IsTerminal, Write},
    path::{Path, PathBuf},
};

use anstream::{AutoStream, ColorChoice};
use anyhow::{Context, Result, ensure};
use ifcref::{Report, Severity};
use ifcref_check::words::printable;
use indicatif::{ProgressBar, ProgressStyle};

use crate::{
    Status,
    config::ConfigError,
    file_names,
    input::{self, Input},
};

/// Where a command's result goes: standard output, or a file.
pub(crate) struct Out {
    writer: BufWriter<Box<dyn Write + Send>>,
    /// The absolute path of the file.
    file: Option<PathBuf>,
}

pub(crate) fn stdout() -> Out {
    Out::new(io::stdout(), None)
}

/// Lets `print` write to standard output or, whole or not at all, to `file`.
pub(crate) fn with_output(
    file: Option<&Path>,
    inputs: &[Input],
    print: impl FnOnce(Out) -> Result<()>,
) -> Result<()> {
    let Some(path) = file.filter(|path| *path != Path::new("-")) else { return print(stdout()) };
    let is_input = |input: &Input| {
        input.is_file() && same_file::is_same_file(&input.path, path).unwrap_or(false)
    };
    let would_replace_model =
        file_names::is_step(path) || path.is_file() && inputs.iter().any(is_input);
    ensure!(
        !would_replace_model,
        "the report must not be written to {}, which is a model's name",
        shown(path)
    );
    let absolute = input::absolute(path)?;
    ifcref_spf::replace_file(path, |file| print(Out::new(file.try_clone()?, Some(absolute))))
        .with_context(|| format!("cannot write {}", shown(path)))
}

impl Out {
    fn new(writer: impl Write + Send + 'static, file: Option<PathBuf>) -> Self {
        Self { writer: BufWriter::with_capacity(1 << 16, Box::new(writer)), file }
    }

    pub(crate) fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.file.is_none() && io::stdout().is_terminal()
    }

    /// Follows NO_COLOR, CLICOLOR_FORCE and whether it is a terminal.
    pub(crate) fn has_colour(&self) -> bool {
        // Making the stream turns escape codes on in a Windows console.
        self.file.is_none()
            && AutoStream::auto(io::stdout()).current_choice() == ColorChoice::AlwaysAnsi
    }

    /// The width of the terminal, or what COLUMNS says; `None` in a pipe or a file.
    pub(crate) fn width(&self) -> Option<usize> {
        let stated = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse().ok());
        stated
            .or_else(|| {
                terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into())
            })
            .filter(|&width| width > 0 && self.file.is_none())
    }
}

impl Write for Out {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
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
