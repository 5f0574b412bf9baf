//! The names in one folder.

use std::{
    collections::HashMap,
    io,
    path::{Path, PathBuf},
};

use crate::{EntryType, FileSystem, limits, path::folded};

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    pub(super) folded: String,
    pub(super) name: String,
    pub(super) entry_type: EntryType,
}

impl Entry {
    fn new(name: String, entry_type: EntryType) -> Self {
        Self { folded: folded(&name), name, entry_type }
    }
}

/// Entries in the order of their folded names.
pub(super) struct Listing(pub(super) Vec<Entry>);

impl Listing {
    fn new(mut entries: Vec<Entry>) -> Self {
        entries.sort_unstable();
        entries.dedup_by(|a, b| a.name == b.name);
        Self(entries)
    }

    pub(super) fn read(system: &dyn FileSystem, folder: &Path) -> io::Result<Self> {
        let entries = system.list(folder)?.into_iter();
        Ok(Self::new(entries.map(|(name, entry_type)| Entry::new(name, entry_type)).collect()))
    }

    fn place_of(&self, folded: &str) -> usize {
        self.0.partition_point(|entry| entry.folded.as_str() < folded)
    }

    pub(super) fn named(&self, folded: &str) -> impl Iterator<Item = &Entry> {
        self.0[self.place_of(folded)..].iter().take_while(move |entry| entry.folded == folded)
    }

    pub(super) fn around(&self, folded: &str) -> &[Entry] {
        let place = self.place_of(folded);
        &self.0
            [place.saturating_sub(limits::NEIGHBOURS)..self.0.len().min(place + limits::NEIGHBOURS)]
    }
}

/// The listing of `root` and of every folder that the paths imply.
pub(super) fn from_paths(
    root: &Path,
    paths: impl IntoIterator<Item: AsRef<str>>,
    separators: &[char],
) -> impl Iterator<Item = (PathBuf, Listing)> {
    let mut folders: HashMap<PathBuf, Vec<Entry>> = HashMap::from([(root.to_owned(), Vec::new())]);
    for path in paths {
        let path = path.as_ref();
        let names: Vec<&str> =
            path.split(separators).filter(|name| !matches!(*name, "" | ".")).collect();
        if names.contains(&"..") || names.len() > limits::PATH_DEPTH {
            continue;
        }
        let mut folder = root.to_owned();
        for (depth, &name) in names.iter().enumerate() {
            let is_file = depth + 1 == names.len() && !path.ends_with(separators);
            let child = folder.join(name);
            if is_file || !folders.contains_key(&child) {
                let entry_type = if is_file { EntryType::File } else { EntryType::Folder };
                folders.entry(folder).or_default().push(Entry::new(name.to_owned(), entry_type));
                if !is_file {
                    folders.insert(child.clone(), Vec::new());
                }
            }
            folder = child;
        }
    }
    folders.into_iter().map(|(folder, entries)| (folder, Listing::new(entries)))
}
