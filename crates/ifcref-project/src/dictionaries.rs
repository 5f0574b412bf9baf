//! The dictionaries that each model is held to. One whose system is named is read only when a model uses that.

use std::{
    collections::{BTreeMap, BTreeSet},
    ffi::OsString,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, OnceLock, PoisonError},
};

use anyhow::{Result, anyhow};
use foldhash::{HashMap, HashSet};
use ifcref_dictionary::{Dictionary, Entry, System};
use ifcref_model::Model;
use ifcref_report::shown;
use ifcref_schema::e;
use ifcref_spf::Encoding;
use ifcref_words::{folded, joined, quoted};
use rayon::prelude::*;

use crate::{
    Input, Notify, ReadSettings,
    standards::{DICTIONARY, Found, Shelf},
};

/// How many of the models' systems a notice names.
const NAMED_SYSTEMS: usize = 10;

/// A file or a folder of files, and the name that its system has in models.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DictionaryPath {
    pub(crate) name: Option<String>,
    pub(crate) path: PathBuf,
}

/// `[NAME=]PATH`. The name of a file that exists is a path, even with a `=` in it.
impl From<OsString> for DictionaryPath {
    fn from(text: OsString) -> Self {
        let named = text
            .to_str()
            .filter(|text| !Path::new(text).exists())
            .and_then(|it| it.split_once('='));
        match named {
            Some((name, path)) => {
                Self { name: (!name.trim().is_empty()).then(|| name.to_owned()), path: path.into() }
            }
            None => Self { name: None, path: text.into() },
        }
    }
}

/// The dictionaries that one flag or configuration names.
#[derive(Default)]
pub(crate) struct Dictionaries {
    /// By their folded names.
    systems: BTreeMap<String, Sources>,
    /// The paths of all their files.
    pub(crate) files: Vec<PathBuf>,
    encoding: Option<Encoding>,
    /// The names of the systems that the models have, once a model has been looked at.
    sought: Mutex<Option<BTreeSet<String>>>,
}

/// Where the codes of one system come from.
#[derive(Default)]
struct Sources {
    name: String,
    /// The first file or folder that the user named for it.
    path: PathBuf,
    /// Those of the files that had to be read to learn their system.
    entries: Vec<Entry>,
    unread: Vec<Found>,
    whole: OnceLock<Result<Arc<Dictionary>, String>>,
}

/// Gives each input the dictionaries of the `flag`, or else of its configuration.
pub fn load_dictionaries(
    inputs: &mut [Input],
    flag: &[DictionaryPath],
    settings: ReadSettings,
    shelf: Shelf,
    notify: Notify,
) -> Result<()> {
    let mut known = HashMap::<Vec<DictionaryPath>, Arc<Dictionaries>>::default();
    let mut load = |paths: Vec<DictionaryPath>, encoding| -> Result<_> {
        if let Some(known) = known.get(&paths) {
            return Ok(known.clone());
        }
        let mut dictionaries = Dictionaries { encoding, ..Dictionaries::default() };
        for DictionaryPath { name, path } in &paths {
            let given = if flag.is_empty() { shelf.given(path) } else { path.clone() };
            dictionaries.add(
                name.as_deref(),
                &given,
                DICTIONARY.find(path, &given, shelf, notify)?,
            )?;
        }
        Ok(known.entry(paths).or_insert(dictionaries.into()).clone())
    };
    // A wrong path is an error even where there is no model to check.
    load(flag.to_vec(), settings.encoding)?;
    for input in inputs.iter_mut().filter(|input| !input.is_links_only) {
        input.dictionaries = load(input.dictionary_paths(flag), input.encoding(settings))?;
    }
    Ok(())
}

/// A notice for each dictionary whose system no model has, with the names of those that they do have.
pub fn unused_dictionaries(inputs: &[Input]) -> Vec<String> {
    let mut seen = HashSet::default();
    let all = inputs.iter().map(|it| &it.dictionaries).filter(|it| seen.insert(Arc::as_ptr(it)));
    all.flat_map(|it| it.unused()).collect()
}

impl Input {
    pub(crate) fn dictionary_paths(&self, flag: &[DictionaryPath]) -> Vec<DictionaryPath> {
        if flag.is_empty() { self.config.dictionaries().collect() } else { flag.to_vec() }
    }

    /// Whether any dictionary is named for it.
    pub fn has_dictionaries(&self) -> bool {
        !self.dictionaries.systems.is_empty()
    }

    /// The dictionaries of the model's systems, and of those `besides`, where `None` stands for any.
    pub fn dictionaries_for(
        &self,
        model: &Model,
        besides: &BTreeSet<Option<&str>>,
    ) -> Result<Vec<Arc<Dictionary>>> {
        if !self.has_dictionaries() {
            return Ok(Vec::new());
        }
        let (all, systems) =
            (&*self.dictionaries, model.all_of(model.schema().family(e::IfcClassification)));
        let mut names =
            BTreeSet::from_iter(systems.iter().filter_map(|it| Some(it.name()?.into_owned())));
        names.extend(besides.iter().flatten().map(|&name| name.to_owned()));
        let keys = HashSet::from_iter(names.iter().map(|name| folded(name)));
        all.sought
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .get_or_insert_default()
            .append(&mut names);
        let used =
            all.systems.iter().filter(|(key, _)| keys.contains(*key) || besides.contains(&None));
        used.map(|(_, sources)| sources.dictionary(all.encoding)).collect()
    }
}

fn read(file: &Found, encoding: Option<Encoding>) -> Result<Vec<System>> {
    ifcref_dictionary::read(&file.read()?, encoding.map(Encoding::name))
        .map_err(|cause| anyhow!("cannot read the dictionary {}: {cause}", shown(&file.path)))
}

/// Reads files on all threads. The error is that of the first.
fn read_all(files: &[Found], encoding: Option<Encoding>) -> Result<Vec<Vec<System>>> {
    let all: Vec<_> = files.par_iter().with_max_len(1).map(|file| read(file, encoding)).collect();
    all.into_iter().collect()
}

impl Dictionaries {
    fn add(&mut self, name: Option<&str>, path: &Path, files: Vec<Found>) -> Result<()> {
        self.files.extend(files.iter().map(|file| file.path.clone()));
        if let Some(name) = name {
            self.sources(name, path).unread.extend(files);
            return Ok(());
        }
        // A table does not name its system.
        let stem = if files.iter().any(|file| file.path == path) {
            path.file_stem()
        } else {
            path.file_name()
        };
        let stem = stem.unwrap_or_default().to_string_lossy();
        for System { name, entries } in read_all(&files, self.encoding)?.into_iter().flatten() {
            self.sources(name.as_deref().unwrap_or(&stem), path).entries.extend(entries);
        }
        Ok(())
    }

    fn sources(&mut self, name: &str, path: &Path) -> &mut Sources {
        let first =
            || Sources { name: name.to_owned(), path: path.to_owned(), ..Sources::default() };
        self.systems.entry(folded(name)).or_insert_with(first)
    }

    fn unused(&self) -> Vec<String> {
        let sought = self.sought.lock().unwrap_or_else(PoisonError::into_inner);
        let Some(names) = &*sought else { return Vec::new() };
        let more =
            (names.len() > NAMED_SYSTEMS).then(|| format!("{} more", names.len() - NAMED_SYSTEMS));
        let theirs =
            joined(names.iter().take(NAMED_SYSTEMS).map(|it| quoted(it)).chain(more), "and");
        let advice = match names.is_empty() {
            true => "they have no classification system".to_owned(),
            false => format!(
                "they have {theirs}. If it is one of those, give the dictionary that name, as --dictionary NAME=PATH does"
            ),
        };
        let unused = self.systems.values().filter(|it| it.whole.get().is_none());
        let notice = |Sources { name, path, .. }: &Sources| {
            format!(
                "the dictionary {} is not used, as no model has the system {}; {advice}",
                shown(path),
                quoted(name)
            )
        };
        unused.map(notice).collect()
    }
}

impl Sources {
    /// The threads that work on models are not rayon's, or there is only one, so waiting here stops no reader.
    fn dictionary(&self, encoding: Option<Encoding>) -> Result<Arc<Dictionary>> {
        let whole = self.whole.get_or_init(|| {
            let mut entries = self.entries.clone();
            for mut systems in read_all(&self.unread, encoding).map_err(|it| format!("{it:#}"))? {
                // Of a file with several systems, the name picks one.
                let is_meant =
                    |it: &System| it.name.as_deref().map(folded) == Some(folded(&self.name));
                if systems.iter().any(is_meant) {
                    systems.retain(is_meant);
                }
                entries.extend(systems.into_iter().flat_map(|system| system.entries));
            }
            Ok(Dictionary::new(self.name.clone(), entries).into())
        });
        whole.clone().map_err(|cause| anyhow!(cause))
    }
}
