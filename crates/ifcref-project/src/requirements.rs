//! Finds and reads the IDS files that govern each model.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Result, anyhow, ensure};
use foldhash::{HashMap, HashSet};
use ifcref_check::{IdsError, IdsFile};
use ifcref_ids::Message;
use ifcref_report::render_error;

use crate::{
    CodeFlags, ConfigError, Input, Notify,
    paths::absolute,
    standards::{Found, IDS, Shelf},
};

/// Gives each input its IDS files. Each file is read once, and warned of once.
pub fn load_ids(
    inputs: &mut [Input],
    flags: &CodeFlags,
    shelf: Shelf,
    notify: Notify,
) -> Result<()> {
    let mut loader =
        Loader { shelf, notify, by_path: HashMap::default(), by_file: HashMap::default() };
    // A wrong path is an error even where there is no model to check.
    flags.ids.iter().try_for_each(|path| loader.files_at(path, path).map(drop))?;
    for input in inputs.iter_mut().filter(|input| !input.is_links_only || input.is_context) {
        let mut seen = HashSet::default();
        for path in flags.ids_paths(input) {
            let given = if flags.ids.is_empty() { shelf.given(&path) } else { path.clone() };
            input.ids.extend(
                loader
                    .files_at(&path, &given)?
                    .into_iter()
                    .filter(|file| seen.insert(Arc::as_ptr(file))),
            );
        }
    }
    ensure!(
        !flags.selects_ids()
            || inputs.is_empty()
            || inputs.iter().any(|input| !input.ids.is_empty() || input.is_links_only),
        "no IDS file governs these models; name one with --ids, or with `ids` in ifcref.toml"
    );
    Ok(())
}

struct Loader<'l> {
    shelf: Shelf<'l>,
    notify: Notify<'l>,
    /// What each file or folder stands for.
    by_path: HashMap<PathBuf, Vec<Arc<IdsFile>>>,
    /// By absolute path.
    by_file: HashMap<PathBuf, Arc<IdsFile>>,
}

impl Loader<'_> {
    /// The files that `named` stands for. Reports call it `path`.
    fn files_at(&mut self, named: &Path, path: &Path) -> Result<Vec<Arc<IdsFile>>> {
        if let Some(known) = self.by_path.get(named) {
            return Ok(known.clone());
        }
        let found = IDS.find(named, path, self.shelf, self.notify)?;
        let files = found.iter().map(|it| self.file(it)).collect::<Result<Vec<_>>>()?;
        self.by_path.insert(named.to_owned(), files.clone());
        Ok(files)
    }

    fn file(&mut self, found: &Found) -> Result<Arc<IdsFile>> {
        let whole = absolute(&found.path).unwrap_or_else(|_| found.path.clone());
        if let Some(known) = self.by_file.get(&whole) {
            return Ok(known.clone());
        }
        let file = read_ids(&found.path, &found.read()?)?;
        file.notices.iter().for_each(|notice| (self.notify)(notice));
        Ok(self.by_file.entry(whole).or_insert(file.into()).clone())
    }
}

pub(crate) fn read_ids(path: &Path, bytes: &[u8]) -> Result<IdsFile> {
    IdsFile::read(&path.to_string_lossy(), bytes).map_err(|error| match error {
        IdsError::Unclear { path, text, message: Message { at, message, help } } => {
            anyhow!(ConfigError(render_error(&path, &text, at, &message, &help)))
        }
        other => other.into(),
    })
}
