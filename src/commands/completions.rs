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

pub(crate) fn run(arguments: &Arguments, mut cli: Command) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut cli, "ifcref", &mut script);
    Ok(io::stdout().write_all(&script)?)
}
