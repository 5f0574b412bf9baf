//! Files that are handed over by name, as a browser has them, and that stand in for a disk.
//!
//! A ZIP file among them is a folder, so the IDS files, dictionaries and configuration in it count too.

mod contents;
mod links;
mod run;

use std::{
    collections::{BTreeMap, BTreeSet},
    io,
    path::{Component, Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result, ensure};
use ifcref_report::{ModelPath, shown};
use ifcref_spf::{Members, Source};

pub use self::{
    contents::{Contents, Listed, Role},
    run::Job,
};
use crate::{
    DictionaryPath, Input, Models,
    config::{Config, FILE_NAME},
    file_names, git,
    input::Origin,
    standards::{FileKind, IDS},
    walk::is_metadata,
    zips::member_path,
};

/// The folder that the files seem to lie in. What is above it is unknown.
const TOP: &str = "/handed-over";

/// Gives at most so many bytes of the file that has this number.
type Reader = Box<dyn Fn(usize, u64) -> io::Result<Vec<u8>> + Send + Sync>;

/// Where a file is: its number among those handed over, or in the ZIP file that its path begins with.
#[derive(Clone, Copy)]
struct Entry {
    number: usize,
    size: u64,
}

/// Files and their folders. Each is read only when it is needed.
pub struct Bundle {
    entries: BTreeMap<PathBuf, Entry>,
    zips: BTreeMap<PathBuf, Members>,
    /// These are only there for links to lead to.
    left_out: BTreeSet<PathBuf>,
    reader: Reader,
}

/// Each configuration, by the folder that it is in.
type Configs = BTreeMap<PathBuf, Config>;

impl Bundle {
    /// Takes the path and size of each file. `read` gives the start of one by its place among them.
    pub fn new<'f>(
        files: impl IntoIterator<Item = (&'f str, u64)>,
        left_out: impl IntoIterator<Item = &'f str>,
        read: impl Fn(usize, u64) -> io::Result<Vec<u8>> + Send + Sync + 'static,
    ) -> Arc<Self> {
        let (mut entries, mut zips) = (BTreeMap::new(), BTreeMap::new());
        for (number, (name, size)) in files.into_iter().enumerate() {
            let path = member_path(name);
            // A ZIP file in a folder is a linked file. One that cannot be opened is a model, whose finding says why.
            let is_folder = file_names::is_zip(&path) && is_at_top(&path);
            let bytes = is_folder.then(|| read(number, size).ok()).flatten();
            let Some(mut members) = bytes.and_then(Members::from_bytes) else {
                entries.insert(path, Entry { number, size });
                continue;
            };
            let contents = Vec::from_iter(members.names().contents());
            members.share_limit(contents.iter().map(|it| it.0));
            for (number, name) in contents {
                entries.insert(
                    path.join(member_path(&name)),
                    Entry { number, size: members.size(number) },
                );
            }
            zips.insert(path, members);
        }
        let left_out = left_out.into_iter().map(member_path).collect();
        Arc::new(Self { entries, zips, left_out, reader: Box::new(read) })
    }

    /// The path that a file was handed over with.
    pub(crate) fn given(absolute: &Path) -> &Path {
        absolute.strip_prefix(TOP).unwrap_or(absolute)
    }

    /// The ZIP file that a file is in.
    fn zip_of(&self, path: &Path) -> Option<(&PathBuf, &Members)> {
        self.zips.get_key_value(Path::new(path.iter().next()?))
    }

    /// At most so many bytes of a file.
    pub(crate) fn read(&self, path: &Path, most: u64) -> Result<Vec<u8>> {
        let entry = self.entries.get(path).context("it is not among the files")?;
        match self.zip_of(path) {
            Some((_, members)) => Ok(members.start_of(entry.number, most)?),
            None => Ok((self.reader)(entry.number, most.min(entry.size))?),
        }
    }

    pub(crate) fn source(&self, path: &Path) -> Result<Source> {
        match self.zip_of(path).zip(self.entries.get(path)) {
            Some(((_, members), entry)) => Ok(members.source(entry.number)),
            None => self.read(path, u64::MAX).map(Source::from_bytes),
        }
    }

    fn in_use(&self) -> impl Iterator<Item = &Path> {
        let paths =
            self.entries.keys().filter(|it| !self.left_out.contains(*it) && !is_metadata(it));
        paths.map(PathBuf::as_path)
    }

    /// The file at an absolute path of a configuration, or those of a kind in the folder there.
    pub(crate) fn files_at(&self, named: &Path, kind: FileKind) -> impl Iterator<Item = &Path> {
        let mut whole = PathBuf::new();
        named.components().for_each(|part| {
            if part == Component::ParentDir { _ = whole.pop() } else { whole.push(part) }
        });
        self.in_use().filter(move |path| {
            let rest = absolute(path).strip_prefix(&whole).map(Path::to_owned);
            rest.is_ok_and(|rest| rest.as_os_str().is_empty() || (kind.is_in_folder)(&rest))
        })
    }

    fn config_files(&self) -> impl Iterator<Item = &Path> {
        self.in_use().filter(|it| it.ends_with(FILE_NAME))
    }

    fn config(&self, path: &Path) -> Result<Config> {
        let bytes = self
            .read(path, IDS.most_bytes)
            .with_context(|| format!("cannot read {}", shown(path)))?;
        Config::from_text(&git::decoded(&bytes, path)?, &absolute(path), &shown(path))
    }

    /// `read` may leave out a configuration that has a mistake.
    fn configs(&self, read: impl Fn(&Path) -> Result<Option<Config>>) -> Result<Configs> {
        let mut of_top = Config::default();
        of_top.folder = Some(TOP.into());
        let mut configs = Configs::from([(PathBuf::new(), of_top)]);
        for path in self.config_files() {
            configs.extend(path.parent().map(Path::to_owned).zip(read(path)?));
        }
        Ok(configs)
    }

    /// The IDS files that no configuration names. They govern every model, unless they lie below one that names others.
    fn unnamed_ids(&self, configs: &Configs) -> impl Iterator<Item = &Path> {
        let named = configs.values().flat_map(Config::all_ids);
        let named =
            BTreeSet::from_iter(named.flat_map(|it| Vec::from_iter(self.files_at(&it, IDS))));
        self.in_use().filter(move |&path| {
            let is_passed_over =
                || !is_at_top(path) && nearest(configs, path).all_ids().next().is_some();
            (IDS.is_in_folder)(path) && !named.contains(path) && !is_passed_over()
        })
    }

    /// What a search of the folders would find, with any STEP file that was handed over by itself, and then what it would exclude.
    fn models(
        &self,
        configs: &Configs,
        dictionaries: &BTreeSet<&Path>,
    ) -> (Vec<&Path>, Vec<&Path>) {
        let candidates = || self.in_use().filter(|it| !dictionaries.contains(it));
        let is_model = |path: &&Path| match is_at_top(path) {
            true => file_names::may_hold_models(path),
            false => nearest(configs, path).is_model(&absolute(path)) && !file_names::is_zip(path),
        };
        let mut models = Vec::from_iter(candidates().filter(is_model));
        if models.is_empty() {
            models.extend(candidates().filter(|it| file_names::is_step(it)));
        }
        models.into_iter().partition(|path| !nearest(configs, path).excludes(&absolute(path)))
    }

    /// The models to work on. `dictionaries` are those that no configuration names, by path, with the names of their systems.
    fn inputs(self: &Arc<Self>, dictionaries: &BTreeMap<String, Option<String>>) -> Result<Models> {
        let mut configs = self.configs(|path| self.config(path).map(Some))?;
        let mut of_systems = self.named_dictionaries(&configs);
        of_systems.extend(dictionaries.keys().map(Path::new));
        let (models, excluded) = self.models(&configs, &of_systems);
        ensure!(!models.is_empty(), NO_MODEL);
        let ids = Vec::from_iter(self.unnamed_ids(&configs).map(absolute));
        let dictionaries = dictionaries.iter().map(|(path, name)| DictionaryPath {
            name: name.clone(),
            path: absolute(path.as_ref()),
        });
        let dictionaries = Vec::from_iter(dictionaries);
        configs.values_mut().for_each(|it| it.extend(&ids, &dictionaries));
        let configs =
            BTreeMap::from_iter(configs.into_iter().map(|(folder, it)| (folder, Arc::new(it))));
        let input = |path: &Path| {
            let archive = self.zip_of(path).map(|it| absolute(it.0));
            let place = ModelPath {
                given: path.to_owned(),
                absolute: absolute(path),
                repository: None,
                archive,
            };
            Input::at(place, Origin::Bundle(self.clone()), nearest(&configs, path).clone())
        };
        Ok(Models {
            inputs: models.into_iter().map(input).collect(),
            excluded: excluded.into_iter().map(absolute).collect(),
        })
    }
}

const NO_MODEL: &str = "there is no model among the files; a model's name ends in .ifc or .ifczip";

fn absolute(given: &Path) -> PathBuf {
    Path::new(TOP).join(given)
}

fn is_at_top(path: &Path) -> bool {
    path.iter().count() == 1
}

fn nearest<'c, T>(by_folder: &'c BTreeMap<PathBuf, T>, path: &Path) -> &'c T {
    path.ancestors().find_map(|it| by_folder.get(it)).expect("the top has a configuration")
}
