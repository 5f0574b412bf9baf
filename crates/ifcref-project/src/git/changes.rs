//! How the index differs from the last commit.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};

use super::to_path;
use crate::file_names::MODEL_ENDINGS;

const SYMLINK_MODE: &str = "120000";
const SUBMODULE_MODE: &str = "160000";
const NO_MODE: &str = "000000";

/// A file in the index or in a commit.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Entry {
    pub(crate) mode: String,
    pub(crate) id: String,
}

impl Entry {
    pub(crate) fn is_symlink(&self) -> bool {
        self.mode == SYMLINK_MODE
    }

    pub(crate) fn is_submodule(&self) -> bool {
        self.mode == SUBMODULE_MODE
    }

    pub(crate) fn is_plain_file(&self) -> bool {
        self.mode.starts_with("100")
    }
}

/// By path from the top of the repository.
pub(crate) type Tree = BTreeMap<PathBuf, Entry>;

/// The files in what `git ls-tree -r -z` prints.
pub(super) fn parse_tree(listing: &[u8]) -> Tree {
    let entries = super::fields(listing).filter_map(super::index_entry);
    let entry = |(words, name): (Vec<&str>, _)| match words[..] {
        [mode, _kind, id] => Some((name, Entry { mode: mode.to_owned(), id: id.to_owned() })),
        _ => None,
    };
    entries.filter_map(entry).collect()
}

/// The commits that a push adds, as the ids of the one before them and of the last.
pub(crate) struct Range {
    /// `None` for a new branch.
    from: Option<String>,
    pub(crate) to: String,
}

impl Range {
    /// It begins where the two revisions part, so that what only `from` has is not taken for a deletion.
    pub(crate) fn new(from: &str, to: &str) -> Result<Self> {
        let line = |output: Vec<u8>| String::from_utf8_lossy(output.trim_ascii()).into_owned();
        let commit = |revision: &str| {
            let name = format!("{revision}^{{commit}}");
            super::output(&["rev-parse", "--verify", "--end-of-options", &name])
                .map(line)
                .with_context(|| format!("this repository has no commit {revision}"))
        };
        let to = commit(to)?;
        // Git writes zeros for a branch that is not there yet.
        if from.bytes().all(|digit| digit == b'0') {
            return Ok(Self { from: None, to });
        }
        let from = commit(from)?;
        let base = super::output(&["merge-base", &from, &to]).map_or(from, line);
        Ok(Self { from: Some(base), to })
    }
}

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

    /// The last commit of a range stands for the index, and the one before the range for the last commit.
    pub(crate) fn of_range(range: &Range) -> Result<Self> {
        let tree = |commit: &str| {
            super::output(&["ls-tree", "-r", "-z", "--full-tree", commit]).map(|it| parse_tree(&it))
        };
        let (old, index) = (range.from.as_deref().map(tree).transpose()?, tree(&range.to)?);
        let old = old.unwrap_or_default();
        let changed = old.keys().chain(index.keys()).filter(|&it| old.get(it) != index.get(it));
        let replaced = changed.map(|name| (name.clone(), old.get(name).cloned())).collect();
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
pub(crate) fn renamed_models(range: Option<&Range>) -> Result<Vec<(PathBuf, PathBuf)>> {
    let endings = MODEL_ENDINGS.iter().chain(&[".zip"]);
    let models: Vec<_> = endings.map(|ending| format!(":(top,icase)*{ending}")).collect();
    let mut arguments =
        vec!["diff", "-z", "--no-relative", "--name-status", "-M", "--diff-filter=R"];
    match range {
        Some(Range { from: Some(from), to }) => arguments.extend([&**from, &**to]),
        _ => arguments.push("--cached"),
    }
    arguments.push("--");
    arguments.extend(models.iter().map(String::as_str));
    Ok(super::list(&arguments)?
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
