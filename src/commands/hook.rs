//! `ifcref hook`

use clap::Subcommand;
use ifcref_project::{drivers, hook};

use crate::terminal;

#[derive(Clone, Copy, Subcommand)]
pub(crate) enum Action {
    /// Check staged models before each commit and merge in this repository
    #[command(after_help = "Examples:\n  ifcref hook install\n  ifcref hook install --drivers")]
    Install {
        /// Also let `git diff` show what changed in a model, and `git merge` merge models
        #[arg(long)]
        drivers: bool,
    },
    /// Remove the hooks and drivers that `install` wrote
    #[command(after_help = "Example:\n  ifcref hook uninstall")]
    Uninstall,
}

pub(crate) fn run(action: Action) -> anyhow::Result<()> {
    match action {
        Action::Install { drivers } => {
            // Another program's hook is no obstacle to the drivers.
            if drivers {
                drivers::install(terminal::NOTIFY)?;
            }
            hook::install(terminal::NOTIFY)
        }
        Action::Uninstall => {
            drivers::uninstall(terminal::NOTIFY);
            hook::uninstall(terminal::NOTIFY)
        }
    }
}
