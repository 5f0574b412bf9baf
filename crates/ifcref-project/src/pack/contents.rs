//! The name that each file gets in the archive.

use std::collections::{BTreeMap, BTreeSet};

use ifcref_links::LocalFile;

#[derive(Default)]
pub(super) struct Contents {
    /// Each file's name in the archive, by its path from the root.
    pub(super) names: BTreeMap<String, String>,
    /// In lower case, as the archive may be unpacked where case does not count.
    taken: BTreeSet<String>,
    /// What has a name and is not yet written.
    pub(super) waiting: BTreeMap<String, LocalFile>,
}

/// The folder of a name in the archive, with its last slash.
pub(super) fn folder_of(name: &str) -> &str {
    &name[..name.rfind('/').map_or(0, |slash| slash + 1)]
}

impl Contents {
    /// Notes the name of a file that the caller writes itself.
    pub(super) fn reserve(&mut self, origin: &str, name: &str) {
        self.names.insert(origin.to_owned(), name.to_owned());
        self.taken.insert(name.to_lowercase());
    }

    /// A file keeps its path from the `top` folder or, from outside that, its path from the root.
    pub(super) fn include(&mut self, file: LocalFile, top: &str) -> String {
        if let Some(name) = self.names.get(&file.name) {
            return name.clone();
        }
        let wanted = file.name.strip_prefix(top).unwrap_or(&file.name);
        let mut candidates = [wanted.to_owned()]
            .into_iter()
            .chain((2..).map(|copy| format!("linked-{copy}/{wanted}")));
        let name = candidates
            .find(|name| self.taken.insert(name.to_lowercase()))
            .expect("there is no last candidate");
        self.names.insert(file.name.clone(), name.clone());
        self.waiting.insert(name.clone(), file);
        name
    }
}
