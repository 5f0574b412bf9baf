//! Makes git show what changed in a model, in place of its lines.

use std::{
    fs,
    io::{ErrorKind, Write},
};

use anyhow::{Context, Result};

use crate::{Notify, commit, git, hook::own_path};

const KEY: &str = "diff.ifcref.command";
/// Git's patterns heed letter case.
const PATTERNS: [(&str, &str); 2] =
    [("*.[iI][fF][cC]", "a.ifc"), ("*.[iI][fF][cC][zZ][iI][pP]", "a.ifczip")];

/// Names the driver in the repository's configuration, and assigns it in `.gitattributes`, whose lines all stay.
pub fn install(notify: Notify) -> Result<()> {
    let top = commit::top()?;
    let path = top.join(".gitattributes");
    let mut text = match fs::read(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
        read => read.with_context(|| format!("cannot read {}", path.display()))?,
    };
    let (before, line_end) = (text.len(), if text.contains(&b'\r') { "\r\n" } else { "\n" });
    for (pattern, example) in PATTERNS {
        match &*git::attribute("diff", &top.join(example))? {
            "ifcref" => {}
            // Git LFS and `binary` set these, and neither is a driver that shows anything.
            "unspecified" | "set" | "unset" | "lfs" => {
                let gap = if text.is_empty() || text.ends_with(b"\n") { "" } else { line_end };
                write!(text, "{gap}{pattern} diff=ifcref{line_end}")?;
            }
            other => notify(&format!(
                "warning: files like {example} have the diff driver {other}, which they keep"
            )),
        }
    }
    git::configure(&[KEY, &format!("'{}' diff-driver --", own_path()?)])?;
    if text.len() > before {
        ifcref_spf::replace_file(&path, |file| file.write_all(&text))
            .with_context(|| format!("cannot write {}", path.display()))?;
        notify(&format!(
            "added the diff driver to {}; commit that, and let each clone run this command",
            path.display()
        ));
    }
    notify(
        "git diff now shows what changed in a model; git log and git show need --ext-diff for that",
    );
    Ok(())
}

/// Takes the driver out of the configuration. `.gitattributes` is the team's, and git passes over a driver that it lacks.
pub fn uninstall(notify: Notify) {
    if git::configure(&["--unset", KEY]).is_ok() {
        notify("removed the diff driver from git's configuration");
    }
}
