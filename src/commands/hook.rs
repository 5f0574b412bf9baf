//! `ifcref hook`

use clap::Subcommand;
use ifcref_project::hook;

use crate::terminal;

#[derive(Clone, Copy, Subcommand)]
pub(crate) enum Action {
    /// Check staged models before each commit and merge in this repository
    Install,
    /// Remove the hooks that `install` wrote
    Uninstall,
}

pub(crate) fn run(action: Action) -> anyhow::Result<()> {
    match action {
        Action::Install => hook::install(terminal::NOTIFY),
        Action::Uninstall => hook::uninstall(terminal::NOTIFY),
    }
}
