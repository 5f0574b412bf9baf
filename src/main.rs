//! The `ifcref` command.

mod args;
mod commands;
mod exit;
#[cfg(unix)]
mod fatal;
mod format;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
#[cfg(any(unix, windows))]
mod interrupt;
mod progress;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use crate::{commands::Cli, exit::Exit};

fn main() -> ExitCode {
    let cli = Cli::parse_from(wild::args_os().map(args::as_path_if_model));
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    heap::grow_in_large_steps();
    #[cfg(unix)]
    fatal::report_shrinking_files();
    #[cfg(any(unix, windows))]
    interrupt::clean_up_on_signals();
    let mut status = Exit::Clean;
    if let Err(error) = cli.run(&mut status)
        && !terminal::is_closed_pipe(&error)
    {
        status = terminal::failure(&error);
    }
    ExitCode::from(status as u8)
}
