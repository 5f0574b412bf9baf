//! `ifcref completions`

use std::io::{self, Write};

use anyhow::Result;
use clap::{Args, Command};
use clap_complete::Shell;

/// Print a script that completes commands and flags in your shell
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifcref completions bash > ~/.local/share/bash-completion/completions/ifcref
  ifcref completions powershell | Out-String | Invoke-Expression")]
pub(crate) struct Arguments {
    /// The shell to write it for
    shell: Shell,
}

pub(crate) fn run(arguments: &Arguments, all: &Command) -> Result<()> {
    // The generators would offer the commands that are only for git to call.
    let offered = all.get_subcommands().filter(|it| !it.is_hide_set()).cloned();
    let cli = Command::new("ifcref").version(env!("CARGO_PKG_VERSION"));
    let mut cli = cli.args(all.get_arguments().cloned()).subcommands(offered);
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut cli, "ifcref", &mut script);
    Ok(io::stdout().write_all(&script)?)
}
