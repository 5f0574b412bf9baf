//! Makes git compare and merge models by their content, in place of their lines.

use std::{
    fs,
    io::{ErrorKind, Write},
};

use anyhow::{Context, Result};

use crate::{Notify, commit, git, hook::own_path};

/// The attributes that name the drivers.
const DRIVERS: [&str; 2] = ["diff", "merge"];
/// Git's patterns heed letter case.
const PATTERNS: [(&str, &str); 2] =
    [("*.[iI][fF][cC]", "a.ifc"), ("*.[iI][fF][cC][zZ][iI][pP]", "a.ifczip")];

/// Names the drivers in the repository's configuration, and assigns them in `.gitattributes`, whose lines all stay.
pub fn install(notify: Notify) -> Result<()> {
    let top = commit::top()?;
    let path = top.join(".gitattributes");
    let mut text = match fs::read(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
        read => read.with_context(|| format!("cannot read {}", path.display()))?,
    };
    let (before, line_end) = (text.len(), if text.contains(&b'\r') { "\r\n" } else { "\n" });
    for (pattern, example) in PATTERNS {
        let mut settings = String::new();
        for driver in DRIVERS {
            match &*git::attribute(driver, &top.join(example))? {
                "ifcref" => {}
                // Git LFS and `binary` set these, and neither is a driver that does anything.
                "unspecified" | "set" | "unset" | "lfs" => settings += &format!(" {driver}=ifcref"),
                other => notify(&format!(
                    "warning: files like {example} have the {driver} driver {other}, which they keep"
                )),
            }
        }
        if !settings.is_empty() {
            let gap = if text.is_empty() || text.ends_with(b"\n") { "" } else { line_end };
            write!(text, "{gap}{pattern}{settings}{line_end}")?;
        }
    }
    let own = own_path()?;
    git::configure(&["diff.ifcref.command", &format!("'{own}' diff-driver --")])?;
    let merge = format!("'{}' merge-driver -- %O %A %B %P", own.replace('%', "%%"));
    git::configure(&["merge.ifcref.driver", &merge])?;
    // Where two branches have several bases, git merges those first. Ours would stand in their conflicts, unmarked, and
    // the conflict would be hidden from the real merge. This takes their own base instead.
    git::configure(&["merge.ifcref.recursive", "binary"])?;
    if text.len() > before {
        ifcref_spf::replace_file(&path, |file| file.write_all(&text))
            .with_context(|| format!("cannot write {}", path.display()))?;
        notify(&format!(
            "added the drivers to {}; commit that, and let each clone run this command",
            path.display()
        ));
    }
    notify(
        "git now merges models, and git diff shows what changed in them; git log and git show need --ext-diff for that",
    );
    Ok(())
}

/// Takes the drivers out of the configuration. `.gitattributes` is the team's, and git passes over a driver that it lacks.
pub fn uninstall(notify: Notify) {
    for driver in DRIVERS {
        if git::configure(&["--remove-section", &format!("{driver}.ifcref")]).is_ok() {
            notify(&format!("removed the {driver} driver from git's configuration"));
        }
    }
}
