//! One model to work on, and how to open it.

use std::{
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Arc, OnceLock},
};

use anyhow::{Context, Result, bail};
use ifcref_check::IdsFile;
use ifcref_model::{Model, ReadOptions};
use ifcref_report::{ModelPath, shown};
use ifcref_schema::Release;
use ifcref_spf::{Encoding, Rewrite, Source};

use crate::{
    Bundle, Stage,
    config::{Config, Configs},
    dictionaries::Dictionaries,
    file_names,
    git::{Blob, Sparse},
    paths::model_path,
    zips::{self, Member},
};

pub(crate) enum Origin {
    File,
    Stdin,
    /// What git's index or a commit has under the path.
    Git(Blob),
    /// One of several models in a .zip.
    Member(Member),
    /// A file of a bundle, under its given path.
    Bundle(Arc<Bundle>),
    /// The base of a model that both sides added.
    Nothing,
}

/// One model to work on.
pub struct Input {
    /// Where it is.
    pub path: ModelPath,
    pub(crate) origin: Origin,
    pub(crate) config: Arc<Config>,
    pub(crate) sparse: Arc<Sparse>,

    /// About how much text it holds.
    pub(crate) bytes: u64,
    /// It is not in the commit, and is looked at only for the links that the commit breaks.
    pub is_links_only: bool,
    /// It is not in the commit, and is read for the rest of its delivery to be compared with.
    pub(crate) is_context: bool,
    /// The IDS files that govern it.
    pub(crate) ids: Vec<Arc<IdsFile>>,
    pub(crate) dictionaries: Arc<Dictionaries>,
    /// A pipe can be read only once.
    stream: OnceLock<Arc<Source>>,
}

/// A guess at how much an archive expands, for bounding memory.
const TYPICAL_EXPANSION: u64 = 10;

fn text_bytes(path: &Path, size: u64) -> u64 {
    size.saturating_mul(if file_names::is_compressed(path) { TYPICAL_EXPANSION } else { 1 })
}

impl Input {
    /// The model at `path`, or `-` for standard input. Only its configuration is read.
    pub fn new(path: PathBuf, settings: ReadSettings) -> Result<Self> {
        if zips::split(&path).is_some() {
            bail!("{} is inside a .zip; unpack that first", shown(&path));
        }
        Self::with_configs(path, &mut Configs::new(settings))
    }

    pub(crate) fn with_configs(path: PathBuf, configs: &mut Configs) -> Result<Self> {
        let origin = if path == Path::new("-") { Origin::Stdin } else { Origin::File };

        let size = path.metadata().map_or(0, |metadata| metadata.len());
        let bytes = text_bytes(&path, size);
        let name = shown(&path);
        let path = model_path(path).with_context(|| format!("cannot read {name}"))?;
        let (config, sparse) = configs.for_folder(path.folder())?;
        Ok(Self { sparse, bytes, ..Self::at(path, origin, config) })
    }

    pub(crate) fn at(path: ModelPath, origin: Origin, config: Arc<Config>) -> Self {
        Self {
            path,
            origin,
            config,
            sparse: Arc::default(),
            bytes: 0,
            is_links_only: false,
            is_context: false,
            ids: Vec::new(),
            dictionaries: Arc::default(),
            stream: OnceLock::new(),
        }
    }

    /// A model of `size` bytes in the ZIP file that this is.
    pub(crate) fn with_member(&self, path: ModelPath, member: Member, size: u64) -> Self {
        Self {
            // A claimed size can be anything, and the scheduler adds them up.
            bytes: text_bytes(&path.given, size).min(crate::limits::BYTES_IN_FLIGHT),
            sparse: self.sparse.clone(),
            ..Self::at(path, Origin::Member(member), self.config.clone())
        }
    }

    pub(crate) fn bundle(&self) -> Option<&Arc<Bundle>> {
        if let Origin::Bundle(bundle) = &self.origin { Some(bundle) } else { None }
    }

    pub(crate) fn member(&self) -> Option<&Member> {
        if let Origin::Member(member) = &self.origin { Some(member) } else { None }
    }

    /// Whether it is standard input.
    pub fn is_stdin(&self) -> bool {
        matches!(self.origin, Origin::Stdin)
    }

    /// Whether it is a plain file, which can be read again and saved over.
    pub fn is_file(&self) -> bool {
        matches!(self.origin, Origin::File) && self.path.given.is_file()
    }

    /// Whether it is the file at `path`, by any name.
    pub fn is_at(&self, path: &Path) -> bool {
        self.is_file()
            && path.is_file()
            && same_file::is_same_file(&self.path.given, path).is_ok_and(|it| it)
    }

    /// Whether it is a file that only points to an object of Git LFS.
    pub fn is_lfs_pointer(&self) -> bool {
        let mut start = [0; ifcref_spf::LFS_POINTER.len()];
        let read = File::open(&self.path.given).and_then(|mut file| file.read_exact(&mut start));
        read.is_ok() && start == ifcref_spf::LFS_POINTER
    }

    /// The code page that the flag or its configuration names.
    pub fn encoding(&self, settings: ReadSettings) -> Option<Encoding> {
        settings.encoding.or(self.config.encoding)
    }

    /// Opens it for reading.
    pub fn open(&self, settings: ReadSettings) -> Result<Arc<Source>> {
        Stage::Reading.during(|| self.open_with(settings, |path| Source::open(path)))
    }

    /// Opens it so that it can be saved over.
    pub fn load(&self, settings: ReadSettings) -> Result<Arc<Source>> {
        if !self.is_file() && (self.path.given.exists() || self.is_stdin()) {
            bail!("cannot edit {} in place, as it is not a plain file", self.path.shown());
        }
        Stage::Reading.during(|| self.open_with(settings, |path| Source::load(path)))
    }

    /// Saves a rewrite of what [`load`](Self::load) gave in its place.
    pub fn save(&self, rewrite: &Rewrite) -> Result<()> {
        let saved = match self.member() {
            Some(member) => member.save(rewrite),
            None => rewrite.save(&self.path.given),
        };
        saved.with_context(|| format!("cannot write {}", self.path.shown()))
    }

    fn open_with(
        &self,
        settings: ReadSettings,
        open: fn(&Path) -> io::Result<Source>,
    ) -> Result<Arc<Source>> {
        if let Some(source) = self.stream.get() {
            return Ok(source.clone());
        }
        let source = match &self.origin {
            Origin::File if self.path.given.is_dir() => {
                Err(anyhow::anyhow!("it is a folder, not a model"))
            }
            Origin::File => open(&self.path.given).map_err(Into::into),
            Origin::Stdin => Source::from_reader(io::stdin().lock()).map_err(Into::into),
            Origin::Git(blob) => blob.read(),
            Origin::Member(member) => member.read(),
            Origin::Bundle(bundle) => bundle.source(&self.path.given),
            Origin::Nothing => Ok(Source::from_bytes([])),
        };
        let source = source.with_context(|| format!("cannot read {}", self.path.shown()))?;
        let source = Arc::new(match (settings.encoding, self.config.encoding) {
            (Some(encoding), _) => source.with_encoding(encoding),
            // Some of a team's models may be UTF-8 already.
            (None, Some(encoding)) => source.with_fallback_encoding(encoding),
            (None, None) => source,
        });
        if !self.is_file() && matches!(self.origin, Origin::File | Origin::Stdin) {
            self.stream.get_or_init(|| source.clone());
        }
        Ok(source)
    }

    /// Fails if another program wrote to the file meanwhile, as what was read may then be a mixture.
    pub fn ensure_unchanged(&self, source: &Source) -> Result<()> {
        if source.is_outdated() || self.member().is_some_and(|member| member.zip.is_outdated()) {
            bail!(
                "{} changed while it was being read; if a program is saving it, run again when that is done",
                self.path.shown()
            );
        }
        Ok(())
    }
}

impl AsRef<Self> for Input {
    fn as_ref(&self) -> &Self {
        self
    }
}

/// How the user wants models read.
#[derive(Clone, Copy, Default)]
pub struct ReadSettings {
    /// The release to read them as, whatever their headers say.
    pub schema: Option<Release>,
    /// The code page of unescaped text.
    pub encoding: Option<Encoding>,
    /// Whether an edit may take out a signature.
    pub drop_signature: bool,
    /// Whether configurations are passed over.
    pub is_isolated: bool,
}

impl ReadSettings {
    /// Reads all of a model.
    pub fn model(self, source: &Source) -> Model<'_> {
        Stage::Reading.during(|| Model::read_with(source, self.options(false)))
    }

    /// Reads only the references of a model, and what they are attached to.
    pub fn references(self, source: &Source) -> Model<'_> {
        Stage::Reading.during(|| Model::read_with(source, self.options(true)))
    }

    fn options(self, references_only: bool) -> ReadOptions {
        let mut options = ReadOptions::default();
        (options.release, options.references_only) = (self.schema, references_only);
        options.drop_signature = self.drop_signature;
        options
    }
}
