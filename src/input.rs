//! One model to work on, and how to open it.

use std::{
    io,
    path::{Component, Path, PathBuf},
    sync::{Arc, OnceLock},
};

use anyhow::{Context, Result, bail};
use ifcref::{Model, ReadOptions, Source};

use crate::{
    cli::Reading,
    config::{Config, Configs},
    file_names,
    git::{self, Blob, Sparse},
    terminal,
};

pub(crate) enum Origin {
    File,
    Stdin,
    /// What git's index has under the path.
    Index(Blob),
}

pub(crate) struct Input {
    /// As the user would write it.
    pub(crate) path: PathBuf,
    /// Without `.` and `..`, for looking up what applies to it.
    pub(crate) absolute: PathBuf,
    pub(crate) origin: Origin,
    pub(crate) config: Arc<Config>,
    pub(crate) sparse: Arc<Sparse>,
    /// The top of the repository that is being checked. For a model in a submodule, that may be the outer one.
    pub(crate) repository: Option<PathBuf>,
    /// About how much text it holds.
    pub(crate) bytes: u64,
    /// It is not in the commit, and is looked at only for the links that the commit breaks.
    pub(crate) is_bystander: bool,
    /// A pipe can be read only once.
    stream: OnceLock<Arc<Source>>,
}

/// A guess at how much an archive expands, for bounding memory.
const TYPICAL_EXPANSION: u64 = 10;

impl Input {
    pub(crate) fn new(path: PathBuf, configs: &mut Configs) -> Result<Self> {
        let origin = if path == Path::new("-") { Origin::Stdin } else { Origin::File };
        let absolute =
            absolute(&path).with_context(|| format!("cannot read {}", terminal::shown(&path)))?;
        let folder = absolute.parent().unwrap_or(&absolute);
        let (config, sparse) = configs.for_folder(folder)?;
        let here = self::absolute(Path::new(".")).ok();
        let repository = here
            .as_deref()
            .and_then(git::top_above)
            .filter(|top| folder.starts_with(top))
            .or_else(|| git::top_above(folder))
            .map(Path::to_owned);
        let size = path.metadata().map_or(0, |metadata| metadata.len());
        let bytes = size * if file_names::is_compressed(&path) { TYPICAL_EXPANSION } else { 1 };
        Ok(Self {
            path,
            absolute,
            origin,
            config,
            sparse,
            repository,
            bytes,
            is_bystander: false,
            stream: OnceLock::new(),
        })
    }

    pub(crate) fn shown(&self) -> String {
        terminal::shown(&self.path)
    }

    pub(crate) fn folder(&self) -> &Path {
        self.absolute.parent().unwrap_or(&self.absolute)
    }

    /// Whether it is a plain file, which can be read again and saved over.
    pub(crate) fn is_file(&self) -> bool {
        matches!(self.origin, Origin::File) && self.path.is_file()
    }

    pub(crate) fn open(&self, reading: Reading) -> Result<Arc<Source>> {
        self.open_with(reading, |path| Source::open(path))
    }

    /// Opens it so that it can be saved over.
    pub(crate) fn load(&self, reading: Reading) -> Result<Arc<Source>> {
        if !self.is_file() && (self.path.exists() || matches!(self.origin, Origin::Stdin)) {
            bail!("cannot edit {} in place, as it is not a plain file", self.shown());
        }
        self.open_with(reading, |path| Source::load(path))
    }

    fn open_with(
        &self,
        reading: Reading,
        open: fn(&Path) -> io::Result<Source>,
    ) -> Result<Arc<Source>> {
        if let Some(source) = self.stream.get() {
            return Ok(source.clone());
        }
        let source = match &self.origin {
            Origin::File if self.path.is_dir() => {
                Err(anyhow::anyhow!("it is a folder, not a model"))
            }
            Origin::File => open(&self.path).map_err(Into::into),
            Origin::Stdin => Source::from_reader(io::stdin().lock()).map_err(Into::into),
            Origin::Index(blob) => blob.read(),
        };
        let source = source.with_context(|| format!("cannot read {}", self.shown()))?;
        let source = Arc::new(match (reading.encoding, self.config.encoding) {
            (Some(encoding), _) => source.with_encoding(encoding),
            // Some of a team's models may be UTF-8 already.
            (None, Some(encoding)) => source.with_fallback_encoding(encoding),
            (None, None) => source,
        });
        if !self.is_file() && !matches!(self.origin, Origin::Index(_)) {
            self.stream.get_or_init(|| source.clone());
        }
        Ok(source)
    }

    /// Fails if another program wrote to the file meanwhile, as what was read may then be a mixture.
    pub(crate) fn ensure_unchanged(&self, source: &Source) -> Result<()> {
        if source.is_outdated() {
            bail!(
                "{} changed while it was being read; if a program is saving it, run again when that is done",
                self.shown()
            );
        }
        Ok(())
    }
}

impl Reading {
    pub(crate) fn model(self, source: &Source) -> Model<'_> {
        Model::read_with(source, self.options(false))
    }

    pub(crate) fn references(self, source: &Source) -> Model<'_> {
        Model::read_with(source, self.options(true))
    }

    fn options(self, references_only: bool) -> ReadOptions {
        let mut options = ReadOptions::default();
        (options.release, options.references_only) = (self.schema, references_only);
        options.drop_signature = self.drop_signature;
        options
    }
}

/// Resolves the folders of a path, but not its last name: a symlinked model belongs where the link is.
pub(crate) fn absolute(path: &Path) -> io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    let resolved = match (path.parent(), path.components().next_back()) {
        (Some(folder), Some(Component::Normal(name))) => {
            dunce::canonicalize(folder).map(|folder| folder.join(name))
        }
        _ => dunce::canonicalize(&path),
    };
    Ok(resolved.unwrap_or(path))
}

/// A path below `folder`, with `/` between its names on every platform.
pub(crate) fn relative_name(path: &Path, folder: &Path) -> Option<String> {
    let names: Vec<_> =
        path.strip_prefix(folder).ok()?.iter().map(|name| name.to_string_lossy()).collect();
    Some(names.join("/"))
}

/// The relative path that leads from `folder` to `path`, if there is one.
pub(crate) fn seen_from(folder: &Path, path: &Path) -> PathBuf {
    let mut climbs = folder.ancestors().enumerate();
    let found = climbs.find_map(|(steps, above)| {
        Some(PathBuf::from_iter(vec![".."; steps]).join(path.strip_prefix(above).ok()?))
    });
    found.unwrap_or_else(|| path.to_owned())
}
