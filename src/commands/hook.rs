//! `ifcref hook`

use std::{
    fs,
    io::{ErrorKind, Write},
    path::Path,
};

use anyhow::{Context, Result, bail};
use clap::Subcommand;

use crate::{git, terminal};

#[derive(Clone, Copy, Subcommand)]
pub(crate) enum Action {
    /// Check staged models before each commit in this repository
    Install,
    /// Remove the hook that `install` wrote
    Uninstall,
}

// Later releases must still know a hook by these two parts.
const OPENING: &str =
    "#!/bin/sh\n# Written by `ifcref hook install`; `ifcref hook uninstall` removes it.\nifcref='";
const CLOSING: &str =
    "'\n[ -x \"$ifcref\" ] || ifcref=ifcref\nexec \"$ifcref\" validate --staged\n";

pub(crate) fn run(action: Action) -> Result<()> {
    // Git answers with core.hooksPath if it is set, and with the shared folder in a worktree.
    let path =
        git::path(&["--git-path", "hooks/pre-commit"]).context("this needs a git repository")?;
    let is_ours = match fs::read(&path) {
        Ok(script) => Some(is_untouched(&String::from_utf8_lossy(&script).replace("\r\n", "\n"))),
        Err(error) if error.kind() == ErrorKind::NotFound => path.is_symlink().then_some(false),
        Err(error) => return Err(error).with_context(|| format!("cannot read {}", path.display())),
    };
    match (action, is_ours) {
        (Action::Install, Some(false)) => {
            bail!(
                "{} is another hook, and is left alone; add the line `ifcref validate --staged || exit` to it",
                path.display()
            )
        }
        (Action::Uninstall, Some(false)) => {
            bail!("{} is not the hook that ifcref wrote, and is left alone", path.display())
        }
        (Action::Uninstall, None) => terminal::notice("there is no hook to remove"),
        (Action::Install, _) => {
            install(&path).with_context(|| format!("cannot write {}", path.display()))?;
            terminal::notice(format_args!("installed {}", path.display()));
        }
        (Action::Uninstall, Some(true)) => {
            fs::remove_file(&path).with_context(|| format!("cannot remove {}", path.display()))?;
            terminal::notice(format_args!("removed {}", path.display()));
        }
    }
    Ok(())
}

fn is_untouched(script: &str) -> bool {
    let program = script.strip_prefix(OPENING).and_then(|rest| rest.strip_suffix(CLOSING));
    program.is_some_and(|program| !program.replace(r"'\''", "").contains('\''))
}

/// The hook names this program in full, since graphical git clients often have a shorter PATH.
fn install(path: &Path) -> std::io::Result<()> {
    let program = dunce::simplified(&std::env::current_exe()?)
        .to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/");
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    ifcref_spf::replace_file(path, |file| {
        #[cfg(unix)]
        file.set_permissions(std::os::unix::fs::PermissionsExt::from_mode(0o755))?;
        write!(file, "{OPENING}{}{CLOSING}", program.replace('\'', r"'\''"))
    })
}
