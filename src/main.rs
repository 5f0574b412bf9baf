//! The `ifcref` command.

mod args;
mod commands;
#[cfg(unix)]
mod fatal;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
mod status;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use crate::{commands::Cli, status::Status};

fn main() -> ExitCode {
    let cli = Cli::parse_from(wild::args_os().map(args::as_path_if_model));
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    heap::grow_in_large_steps();
    #[cfg(unix)]
    fatal::report_shrinking_files();
    let mut status = Status::Clean;
    if let Err(error) = cli.run(&mut status)
        && !terminal::is_closed_pipe(&error)
    {
        status = terminal::failure(&error);
    }
    ExitCode::from(status as u8)
}
