//! How the index differs from the last commit.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
};

use anyhow::Result;

use super::to_path;
use crate::file_names::MODEL_ENDINGS;

const SYMLINK_MODE: &str = "120000";
const NO_MODE: &str = "000000";

/// A file in the index or in a commit.
#[derive(Clone)]
pub(crate) struct Entry {
    pub(crate) mode: String,
    pub(crate) id: String,
}

impl Entry {
    pub(crate) fn is_symlink(&self) -> bool {
        self.mode == SYMLINK_MODE
    }

    pub(crate) fn is_plain_file(&self) -> bool {
        self.mode.starts_with("100")
    }
}

/// By path from the top of the repository.
pub(crate) type Tree = BTreeMap<PathBuf, Entry>;

pub(crate) struct Changes {
    /// What would be committed.
    pub(crate) index: Tree,
    /// What the last commit has under each path that changes.
    pub(crate) replaced: BTreeMap<PathBuf, Option<Entry>>,
}

impl Changes {
    pub(crate) fn read() -> Result<Self> {
        let mut index = Tree::new();
        for entry in super::list(&["ls-files", "-z", "--stage", "--full-name", "--", ":/"])? {
            let Some((words, name)) = super::index_entry(&entry) else { continue };
            // A file with a merge conflict has no one content.
            let (mode, id) =
                if let [mode, id, "0"] = words[..] { (mode, id) } else { (NO_MODE, "") };
            index.insert(name, Entry { mode: mode.to_owned(), id: id.to_owned() });
        }
        let mut replaced = BTreeMap::new();
        for [details, name] in
            diff(&["--raw", "--no-abbrev", "--no-renames", "--diff-filter=AMTD"])?.as_chunks().0
        {
            if let [mode, _, id, ..] =
                String::from_utf8_lossy(&details[1..]).split(' ').collect::<Vec<_>>()[..]
            {
                replaced.insert(
                    to_path(name),
                    (mode != NO_MODE).then(|| Entry { mode: mode.to_owned(), id: id.to_owned() }),
                );
            }
        }
        // `git add --intent-to-add` lists a file in the index, yet leaves it out of the commit.
        let listed =
            diff(&["--name-only", "--no-renames", "--diff-filter=A", "--ita-visible-in-index"])?;
        for name in
            listed.iter().map(|name| to_path(name)).filter(|name| !replaced.contains_key(name))
        {
            index.remove(&name);
        }
        Ok(Self { index, replaced })
    }

    pub(crate) fn last_commit(&self) -> Tree {
        let kept = self.index.iter().filter(|(name, _)| !self.replaced.contains_key(*name));
        let old = self.replaced.iter().filter_map(|(name, old)| Some((name, old.as_ref()?)));
        kept.chain(old).map(|(name, entry)| (name.clone(), entry.clone())).collect()
    }

    pub(crate) fn deleted(&self) -> impl Iterator<Item = &Path> {
        self.replaced.keys().filter(|name| !self.index.contains_key(*name)).map(PathBuf::as_path)
    }

    /// Whether a link that held before may now lead nowhere.
    pub(crate) fn can_break_links(&self) -> bool {
        let breaks = |(name, old): (&PathBuf, &Option<Entry>)| {
            old.as_ref().is_some_and(|old| {
                old.is_symlink() || self.index.get(name).is_none_or(Entry::is_symlink)
            })
        };
        self.replaced.iter().any(breaks)
    }
}

/// Old and new names. Only models are compared, since finding renames means reading the files.
pub(crate) fn renamed_models() -> Result<Vec<(PathBuf, PathBuf)>> {
    let models = MODEL_ENDINGS.map(|ending| format!(":(top,icase)*{ending}"));
    let mut arguments = vec!["--name-status", "-M", "--diff-filter=R", "--"];
    arguments.extend(models.iter().map(String::as_str));
    Ok(diff(&arguments)?
        .as_chunks()
        .0
        .iter()
        .map(|[_score, old, new]| (to_path(old), to_path(new)))
        .collect())
}

/// In a partial clone, the objects of the last commit that reading would download.
pub(crate) fn not_downloaded() -> BTreeSet<String> {
    let is_partial = super::output(&[
        "config",
        "--get-regexp",
        r"^(remote\..*\.promisor|extensions\.partialclone)$",
    ])
    .is_ok();
    let objects = is_partial.then(|| {
        super::output(&["rev-list", "--objects", "--no-walk", "--missing=print", "HEAD"]).ok()
    });
    let objects = objects.flatten().unwrap_or_default();
    String::from_utf8_lossy(&objects)
        .lines()
        .filter_map(|line| Some(line.strip_prefix('?')?.to_owned()))
        .collect()
}

fn diff(arguments: &[&str]) -> Result<Vec<Vec<u8>>> {
    super::list(&[&["diff", "-z", "--cached", "--no-relative"], arguments].concat())
}
