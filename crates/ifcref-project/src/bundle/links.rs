//! Looks links up among the files of a bundle.

use std::{
    collections::{BTreeMap, BTreeSet},
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::Result;
use ifcref_links::{EntryType, FileSystem, Files};

use super::{Bundle, TOP, absolute, is_at_top};
use crate::{Input, config::FILE_NAME, file_names, standards::IDS};

/// What is in each folder whose content is known.
struct Folders(BTreeMap<PathBuf, BTreeMap<String, EntryType>>);

impl FileSystem for Folders {
    fn list(&self, folder: &Path) -> io::Result<Vec<(String, EntryType)>> {
        Ok(self.0.get(folder).ok_or(io::ErrorKind::Unsupported)?.clone().into_iter().collect())
    }

    fn leads_to_folder(&self, _: &Path) -> io::Result<bool> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(path.to_owned())
    }

    fn is_file(&self, path: &Path) -> bool {
        let own = path.parent().zip(path.file_name().and_then(|it| it.to_str()));
        own.and_then(|(folder, name)| self.0.get(folder)?.get(name)) == Some(&EntryType::File)
    }
}

impl Bundle {
    /// What a model's links can lead to.
    pub(crate) fn files_around(&self, input: &Input) -> Result<Arc<Files>> {
        let given = &input.path.given;
        if let Some(((_, members), entry)) = self.zip_of(given).zip(self.entries.get(given)) {
            let names = members.names().link_targets_of(entry.number).map(|(_, name)| name);
            return Ok(Files::archive(names)
                .with_legacy_names(members.names().has_legacy_names())
                .into());
        }
        let loose = || self.entries.keys().filter(|it| self.zip_of(it).is_none());
        let mut folders = BTreeMap::<_, BTreeMap<_, _>>::new();
        for file in loose().chain(self.zips.keys()) {
            for path in file.ancestors().filter(|it| it.file_name().is_some()) {
                let folder = absolute(path.parent().unwrap_or(path));
                let kind = if path == file { EntryType::File } else { EntryType::Folder };
                folders.entry(folder).or_default().insert(
                    path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
                    kind,
                );
            }
        }
        // Whoever hands over just models, or just one folder, has not said what lies beside them.
        let is_for_checking = |path: &Path| {
            (IDS.is_in_folder)(path)
                || path.ends_with(FILE_NAME)
                || input.dictionaries.files.iter().any(|it| it == path)
        };
        let others = || loose().filter(|it| !is_for_checking(it));
        let tops = BTreeSet::from_iter(others().filter_map(|it| it.iter().next()));
        if tops.len() < 2 || others().all(|it| is_at_top(it) && file_names::is_ifc(it)) {
            folders.remove(Path::new(TOP));
        }
        Ok(Files::disk(Folders(folders), input.path.folder().to_owned())?.into())
    }

    /// The content of the file that a link of a model leads to.
    pub(crate) fn linked_file(&self, input: &Input, target: &Path) -> Option<Vec<u8>> {
        let in_zip = self.zip_of(&input.path.given).map(|(zip, _)| zip.join(target));
        let path = in_zip.as_deref().unwrap_or(Self::given(target));
        self.read(path, self.entries.get(path)?.size).ok()
    }
}
