//! What ifcref asks of git.

mod blob;
pub(crate) mod changes;
mod ignored;
pub(crate) mod lookup;
mod sparse;
mod store;

use std::{
    io::Write,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    thread,
};

use anyhow::{Context, Result, bail};
pub(crate) use blob::Blob;
pub(crate) use ignored::Ignored;
pub(crate) use sparse::{Sparse, decoded};
pub(crate) use store::Store;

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
    output_of(command(arguments), arguments, &[])
}

/// Runs in the repository that `folder` is in, which need not be the one whose hook is running.
fn output_in(folder: &Path, arguments: &[&str]) -> Result<Vec<u8>> {
    // A stranger's repository may name any program as its monitor.
    let mut command = command(&[&["-c", "core.fsmonitor=false"], arguments].concat());
    for name in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
        command.env_remove(name);
    }
    command.current_dir(folder);
    output_of(command, arguments, &[])
}

fn output_of(mut command: Command, arguments: &[&str], input: &[u8]) -> Result<Vec<u8>> {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut git = command.spawn().context("cannot run git")?;
    let stdin = git.stdin.take().filter(|_| !input.is_empty());
    let output = thread::scope(|scope| {
        // Git answers while it reads, so neither pipe may wait for the other.
        stdin.map(|mut stdin| scope.spawn(move || stdin.write_all(input)));
        git.wait_with_output()
    })?;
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
    Ok(fields(&output(arguments)?).map(Vec::from).collect())
}

fn fields(output: &[u8]) -> impl Iterator<Item = &[u8]> {
    output.split(|&byte| byte == 0).filter(|field| !field.is_empty())
}

/// Takes apart a line of `ls-files --stage`: the words before its tab, and the path.
fn index_entry(entry: &[u8]) -> Option<(Vec<&str>, PathBuf)> {
    let tab = entry.iter().position(|&byte| byte == b'\t')?;
    Some((str::from_utf8(&entry[..tab]).ok()?.split(' ').collect(), to_path(&entry[tab + 1..])))
}

/// The files below a folder that git tracks, by their paths from it. Without git there are none.
pub(crate) fn tracked_below(folder: &Path) -> Vec<PathBuf> {
    fields(&output_in(folder, &["ls-files", "-z"]).unwrap_or_default()).map(to_path).collect()
}

/// Whether the current repository names its objects by SHA-256, and not by SHA-1.
pub(crate) fn uses_sha256() -> bool {
    output(&["rev-parse", "--show-object-format"]).is_ok_and(|name| name.starts_with(b"sha256"))
}

/// Whether a setting comes from the user's or the system's configuration, and so holds for every repository.
pub(crate) fn is_set_globally(key: &str) -> bool {
    output(&["config", "--show-scope", "--get", key])
        .is_ok_and(|line| line.starts_with(b"global") || line.starts_with(b"system"))
}

/// Whether a file is untracked, or differs from what is staged.
pub(crate) fn has_unstaged_changes(file: &Path) -> bool {
    let pathspec = format!(":(literal){}", file.display());
    output(&["ls-files", "--modified", "--others", "--", &pathspec])
        .is_ok_and(|list| !list.is_empty())
}

/// For each file, whether a filter other than LFS changes it on its way into the index.
pub(crate) fn filtered<'f>(files: impl Iterator<Item = &'f PathBuf>) -> Result<Vec<bool>> {
    let names: Vec<u8> = files
        .flat_map(|file| file.as_os_str().as_encoded_bytes().iter().chain(b"\0"))
        .copied()
        .collect();
    if names.is_empty() {
        return Ok(Vec::new());
    }
    let arguments = ["check-attr", "-z", "--stdin", "filter"];
    let answers = output_of(command(&arguments), &arguments, &names)?;
    let values = answers.split(|&byte| byte == 0).skip(2).step_by(3);
    Ok(values.map(|value| !matches!(value, b"unspecified" | b"unset" | b"set" | b"lfs")).collect())
}

/// The value of one of git's attributes for a file, which need not exist.
pub(crate) fn attribute(name: &str, file: &Path) -> Result<String> {
    let answer = list(&["check-attr", "-z", name, "--", &file.to_string_lossy()])?;
    Ok(answer.last().map(|it| String::from_utf8_lossy(it).into_owned()).unwrap_or_default())
}

/// Changes the current repository's own configuration.
pub(crate) fn configure(arguments: &[&str]) -> Result<()> {
    output(&[&["config", "--local"], arguments].concat()).map(drop)
}

/// The id of the object that git knows by this name.
pub(crate) fn object_id(name: &str) -> Option<String> {
    let line = output(&["rev-parse", "--quiet", "--verify", name]).ok()?;
    Some(String::from_utf8_lossy(line.trim_ascii()).into_owned())
}

/// Where the symlink with this blob leads.
pub(crate) fn symlink_target(blob: &str) -> Option<PathBuf> {
    output(&["cat-file", "blob", blob]).ok().map(|bytes| to_path(&bytes))
}

/// The top of the current repository's work tree.
pub(crate) fn top() -> Result<PathBuf> {
    Ok(crate::paths::canonical(path(&["--show-toplevel"])?)?)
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
