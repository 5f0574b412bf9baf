//! Finds the configuration that applies to a folder.

use std::{
    fmt,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::Result;
use foldhash::HashMap;
use ifcref_report::{render_error, shown};

use super::{
    Config,
    parse::{Mistake, parse},
};
use crate::{ReadSettings, git::Sparse, paths::repository_above};

pub(crate) const FILE_NAME: &str = "ifcref.toml";

/// Finds the nearest configuration above each folder, reading each file once.
#[derive(Default)]
pub(crate) struct Configs {
    /// Every folder has the defaults.
    is_isolated: bool,
    by_folder: HashMap<PathBuf, (Arc<Config>, Arc<Sparse>)>,
    sparse_by_top: HashMap<PathBuf, Arc<Sparse>>,
}

impl Configs {
    pub(crate) fn new(settings: ReadSettings) -> Self {
        Self { is_isolated: settings.is_isolated, ..Self::default() }
    }

    /// Also returns what the folder's checkout leaves out, which may be the configuration itself.
    pub(crate) fn for_folder(&mut self, folder: &Path) -> Result<(Arc<Config>, Arc<Sparse>)> {
        if let Some(known) = self.by_folder.get(folder) {
            return Ok(known.clone());
        }
        let sparse = repository_above(folder).map_or_else(Arc::default, |top| self.sparse(top));
        let config = match (folder.join(FILE_NAME), folder.parent()) {
            _ if self.is_isolated => Arc::default(),
            (path, _) if sparse.has_file(&path) => Arc::new(read(&path, &sparse)?),
            (_, Some(parent)) => self.for_folder(parent)?.0,
            (_, None) => Arc::default(),
        };
        self.by_folder.insert(folder.to_owned(), (config.clone(), sparse.clone()));
        Ok((config, sparse))
    }

    fn sparse(&mut self, top: &Path) -> Arc<Sparse> {
        self.sparse_by_top.entry(top.to_owned()).or_insert_with(|| Sparse::of(top).into()).clone()
    }
}

/// A mistake in a configuration or an IDS file, drawn with its source line.
#[derive(Debug)]
pub struct ConfigError(pub(crate) String);

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for ConfigError {}

fn read(path: &Path, sparse: &Sparse) -> Result<Config> {
    Config::from_text(&sparse.read_text(path)?, path, &shown(path))
}

impl Config {
    /// The configuration at an absolute path, which messages call `name`.
    pub(crate) fn from_text(text: &str, path: &Path, name: &str) -> Result<Self> {
        let config = parse(text).map_err(|Mistake { at, message, help }| {
            ConfigError(render_error(name, text, at, &message, &help))
        })?;
        Ok(Self { folder: path.parent().map(Path::to_owned), ..config })
    }
}
