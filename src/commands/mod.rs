//! The command line, with one file for each command.

mod apply;
mod completions;
mod diff;
mod editing;
mod explain;
mod extract;
mod fmt;
mod hook;
mod merge;
mod pack;
mod relink;
mod show;
mod validate;

use std::num::NonZeroUsize;

use clap::{CommandFactory, Parser, Subcommand};

use crate::exit::Exit;

/// Checks IFC building models against the schema, buildingSMART's rules and IDS, edits their references, and compares and merges versions
#[derive(Parser)]
#[command(
    name = "ifcref",
    version,
    max_term_width = 110,
    after_help = "\
Examples:
  ifcref validate house.ifc           Check one model
  ifcref validate                     Check every model below this folder
  ifcref validate --bsi --ids a.ids   Add buildingSMART's rules and a project's IDS
  ifcref extract --refs house.ifc     List its documents, classifications and libraries
  ifcref apply rows.xlsx house.ifc    Attach, change and remove them, as a sheet says
  ifcref diff old.ifc new.ifc         Say what changed between two versions
  ifcref merge base.ifc a.ifc b.ifc   Merge two people's changes
  ifcref explain IfcRoot.UR1          Say what a code means
  ifcref hook install                 Check models on every commit

Exit status: 0 nothing to report, 1 errors, changes or conflicts, 2 wrong usage or a path that cannot be read or written."
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,

    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", display_order = 100)]
    threads: Option<NonZeroUsize>,
}

#[derive(Subcommand)]
enum Command {
    Validate(validate::Arguments),
    Extract(extract::Arguments),
    Apply(apply::Arguments),
    Diff(diff::Arguments),
    #[command(hide = true)]
    DiffDriver(diff::DriverArguments),
    Merge(merge::Arguments),
    #[command(hide = true)]
    MergeDriver(merge::DriverArguments),
    Show(show::Arguments),
    Explain(explain::Arguments),
    Fmt(fmt::Arguments),
    Relink(relink::Arguments),
    Pack(pack::Arguments),
    /// Install or remove the git hook that checks models before each commit, and the diff and merge drivers
    #[command(subcommand, after_help = "Examples:\n  ifcref hook install\n  ifcref hook uninstall")]
    Hook(hook::Action),
    Completions(completions::Arguments),
}

impl Cli {
    /// Commands raise `status` as they go, so that it stands if the output is cut off.
    pub(crate) fn run(self, status: &mut Exit) -> anyhow::Result<()> {
        ifcref_project::threads::start(self.threads)?;
        match self.command {
            Command::Validate(arguments) => validate::run(&arguments, status),
            Command::Extract(arguments) => extract::run(&arguments, status),
            Command::Apply(arguments) => apply::run(&arguments, status),
            Command::Diff(arguments) => diff::run(&arguments, status),
            Command::DiffDriver(arguments) => diff::run_as_driver(&arguments),
            Command::Merge(arguments) => merge::run(&arguments, status),
            Command::MergeDriver(arguments) => merge::run_as_driver(&arguments, status),
            Command::Show(arguments) => show::run(&arguments, status),
            Command::Explain(arguments) => explain::run(&arguments),
            Command::Fmt(arguments) => fmt::run(&arguments, status),
            Command::Relink(arguments) => relink::run(&arguments, status),
            Command::Pack(arguments) => pack::run(&arguments, status),
            Command::Hook(action) => hook::run(action),
            Command::Completions(arguments) => completions::run(&arguments, &Self::command()),
        }
    }
}
