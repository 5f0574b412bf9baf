//! What ifcref asks of git.

mod blob;
mod commit;
mod ignored;

use std::{
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, bail};
pub(crate) use blob::Blob;
pub(crate) use commit::Commit;

/// The top of the work tree that a folder is in, found without running git.
pub(crate) fn top_above(folder: &Path) -> Option<&Path> {
    folder.ancestors().find(|above| above.join(".git").exists())
}

/// Runs in the current folder, since a hook's GIT_DIR and GIT_INDEX_FILE may be relative to it.
fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new("git");
    command.args(arguments).stdin(Stdio::null());
    // Some git clients set these for their hooks, and `:/` would then match nothing.
    for style in ["LITERAL", "GLOB", "NOGLOB", "ICASE"] {
        command.env_remove(format!("GIT_{style}_PATHSPECS"));
    }
    command
}

fn output(arguments: &[&str]) -> Result<Vec<u8>> {
    let output = command(arguments).output().context("cannot run git")?;
    if !output.status.success() {
        bail!(
            "git {} failed: {}",
            arguments[0],
            String::from_utf8_lossy(&output.stderr).lines().next().unwrap_or_default()
        );
    }
    Ok(output.stdout)
}

/// The fields of a command that is given `-z`.
fn list(arguments: &[&str]) -> Result<Vec<Vec<u8>>> {
    let output = output(arguments)?;
    Ok(output.split(|&byte| byte == 0).filter(|field| !field.is_empty()).map(Vec::from).collect())
}

/// Whether a file is untracked, or differs from what is staged.
pub(crate) fn has_unstaged_changes(file: &Path) -> bool {
    let pathspec = format!(":(literal){}", file.display());
    output(&["ls-files", "--modified", "--others", "--", &pathspec])
        .is_ok_and(|list| !list.is_empty())
}

/// The path that `git rev-parse` prints for these arguments.
pub(crate) fn path(arguments: &[&str]) -> Result<PathBuf> {
    let line = output(&[&["rev-parse"], arguments].concat())?;
    Ok(std::path::absolute(to_path(line.strip_suffix(b"\n").unwrap_or(&line)))?)
}

#[cfg(unix)]
fn to_path(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn to_path(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}
