//! Guesses where a missing file went, in bounded time for each one.

use std::{
    cmp::Reverse,
    collections::{HashMap, VecDeque},
    path::{Path, PathBuf},
};

use super::{EntryType, Files, shared_depth};
use crate::{limits, path::folded};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Suggestion {
    /// The same name in another folder.
    Moved,
    /// Nearly the same name in the same folder.
    Similar,
}

/// Files under their folded `name`, and under `folder/name` to tell many namesakes apart.
pub(super) type ByName = HashMap<String, Vec<PathBuf>>;

impl Files {
    pub(crate) fn suggest(&self, missing: &Path) -> Option<(Suggestion, PathBuf)> {
        let moved = self.namesake(missing).map(|path| (Suggestion::Moved, path));
        moved.or_else(|| Some((Suggestion::Similar, self.similar(missing)?)))
    }

    /// The file of the same name whose path is most like `missing`.
    pub(crate) fn namesake(&self, missing: &Path) -> Option<PathBuf> {
        let by_name = self.by_name.get_or_init(|| self.search());
        let namesakes = name_keys(missing).find_map(|key| by_name.get(&key))?;
        let shared_end = |path: &Path| {
            path.iter().rev().zip(missing.iter().rev()).take_while(|(a, b)| a == b).count()
        };
        namesakes
            .iter()
            .min_by_key(|path| Reverse((shared_end(path), shared_depth(path, missing))))
            .cloned()
    }

    fn similar(&self, missing: &Path) -> Option<PathBuf> {
        let folder = missing.parent()?;
        // `missing` is the model's text, so only a folder that a lookup has reached may be listed.
        let listing = self.listings.read().ok()?.get(folder)?.clone()?;
        let name =
            folded(missing.file_name()?.to_str().filter(|name| name.len() <= limits::NAME_BYTES)?);
        let files =
            listing.around(&name).iter().filter(|entry| entry.entry_type == EntryType::File);
        let (_, entry) =
            files.filter_map(|entry| Some((difference(&name, &entry.folded)?, entry))).min()?;
        Some(folder.join(&entry.name))
    }

    /// Goes breadth first, so that what the bound cuts off is the deepest.
    fn search(&self) -> ByName {
        let mut by_name = ByName::new();
        let mut folders = VecDeque::from([self.root.clone()]);
        let mut budget = limits::SEARCHED_ENTRIES;
        while budget > 0
            && let Some(folder) = folders.pop_front()
        {
            let Some(listing) = self.listing(&folder) else { continue };
            // Build tools mark their output folders with this file, and those can dwarf the rest of a repository.
            if listing.0.iter().any(|entry| entry.name == "CACHEDIR.TAG") {
                continue;
            }
            for entry in listing.0.iter().take(budget) {
                budget -= 1;
                let path = folder.join(&entry.name);
                match entry.entry_type {
                    EntryType::Folder
                        if !entry.name.starts_with('.') && entry.name != "node_modules" =>
                    {
                        folders.push_back(path)
                    }
                    EntryType::File => {
                        for key in name_keys(&path) {
                            let namesakes = by_name.entry(key).or_default();
                            if namesakes.len() < limits::NAMESAKES {
                                namesakes.push(path.clone());
                            }
                        }
                    }
                    EntryType::Folder | EntryType::Symlink => {}
                }
            }
        }
        by_name
    }
}

/// The keys of a path in [`ByName`], the more telling first.
fn name_keys(path: &Path) -> impl Iterator<Item = String> + use<> {
    let mut names = path.iter().rev().map(|name| folded(&name.to_string_lossy()));
    let name = names.next();
    let with_folder =
        names.next().zip(name.as_ref()).map(|(folder, name)| format!("{folder}/{name}"));
    with_folder.into_iter().chain(name)
}

/// How unlike two names are, if they are alike at all: by typing slips, or by the extension alone.
fn difference(wanted: &str, present: &str) -> Option<usize> {
    fn stem(name: &str) -> &str {
        name.rsplit_once('.').map_or(name, |(stem, _)| stem)
    }
    let allowed = limits::NAME_EDITS.min(stem(wanted).len() / 4);
    let is_close =
        wanted.len().abs_diff(present.len()) <= 2 * allowed && present.len() <= limits::NAME_BYTES;
    let slips =
        is_close.then(|| strsim::osa_distance(wanted, present)).filter(|&slips| slips <= allowed);
    // A model often shares its stem with its documents, and is not what they were renamed to.
    let is_model = present.ends_with(".ifc") || present.ends_with(".ifczip");
    slips.or((stem(wanted) == stem(present) && !is_model).then_some(limits::NAME_EDITS + 1))
}
