//! The `ifcref` command.

mod baseline;
mod cli;
mod commands;
mod config;
mod diff;
mod excerpt;
#[cfg(unix)]
mod fatal;
mod file_names;
mod git;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
mod html;
mod input;
mod json;
mod ordered;
mod pack;
mod pipeline;
mod register;
mod report;
mod targets;
mod terminal;
mod uri;
mod walk;

use std::process::ExitCode;

use clap::Parser;

use crate::cli::{Cli, Command};

/// How a run ended. The worst outcome of any file is the run's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    #[default]
    Clean = 0,
    /// There are errors in the input.
    Faulty = 1,
    /// The usage is wrong, or a path cannot be read or written.
    Failed = 2,
}

fn main() -> ExitCode {
    let cli = Cli::parse_from(wild::args_os().map(cli::as_path_if_model));
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    heap::grow_in_large_steps();
    #[cfg(unix)]
    fatal::report_shrinking_files();
    let mut status = Status::Clean;
    if let Err(error) = run(cli, &mut status)
        && !terminal::is_closed_pipe(&error)
    {
        status = terminal::failure(&error);
    }
    ExitCode::from(status as u8)
}

/// Commands raise `status` as they go, so that it stands if the output is cut off.
fn run(cli: Cli, status: &mut Status) -> anyhow::Result<()> {
    pipeline::start_threads(cli.threads)?;
    match cli.command {
        Command::Validate(arguments) => commands::validate::run(&arguments, status),
        Command::Extract(arguments) => commands::extract::run(&arguments, status),
        Command::Show(arguments) => commands::show::run(&arguments),
        Command::Explain(arguments) => commands::explain::run(&arguments),
        Command::Fmt(arguments) => commands::fmt::run(&arguments, status),
        Command::Relink(arguments) => commands::relink::run(&arguments, status),
        Command::Pack(arguments) => commands::pack::run(&arguments, status),
        Command::Hook(action) => commands::hook::run(action),
        Command::Completions(arguments) => commands::completions::run(&arguments),
    }
}
