//! ifcref.toml.

mod parse;
mod search;

use std::path::{Path, PathBuf};

use globset::GlobMatcher;
use ifcref_check::Selector;
use ifcref_links::relative_name;
use ifcref_spf::Encoding;

pub(crate) use self::search::{Configs, FILE_NAME};
pub use self::{parse::ENCODING_ADVICE, search::ConfigError};
use crate::{DictionaryPath, file_names};

#[derive(Default)]
pub(crate) struct Config {
    /// Where the file is; `None` for the defaults.
    pub(crate) folder: Option<PathBuf>,
    pub(crate) select: Vec<Selector>,
    pub(crate) ignore: Vec<Selector>,
    pub(crate) deny: Option<Vec<Selector>>,
    pub(crate) strict: bool,
    pub(crate) bsi: bool,
    pub(crate) delivery: bool,
    pub(crate) encoding: Option<Encoding>,
    ids: Vec<Governing>,
    dictionaries: Vec<DictionaryPath>,
    include: Vec<GlobMatcher>,
    exclude: Vec<GlobMatcher>,
    per_file_ignores: Vec<(GlobMatcher, Vec<Selector>)>,
    ignored_links: Vec<GlobMatcher>,
    pub(crate) timeout: Option<u64>,
}

/// An IDS file or folder, with the patterns of the models that it governs, or `None` for all.
type Governing = (PathBuf, Option<Vec<GlobMatcher>>);

impl Config {
    /// Whether a search or a hook takes this file for a model.
    pub(crate) fn is_model(&self, file: &Path) -> bool {
        file_names::is_ifc(file)
            || file_names::may_hold_models(file)
                && self.include.iter().any(|pattern| self.matches(pattern, file))
    }

    /// The IDS files and folders that govern a model.
    pub(crate) fn ids_for(&self, model: &Path) -> impl Iterator<Item = PathBuf> {
        let governs = move |patterns: &Option<Vec<GlobMatcher>>| {
            patterns
                .as_ref()
                .is_none_or(|patterns| patterns.iter().any(|it| self.matches(it, model)))
        };
        let paths = self.ids.iter().filter(move |(_, patterns)| governs(patterns));
        paths.filter_map(|(path, _)| Some(self.folder.as_ref()?.join(path)))
    }

    /// Every IDS file and folder that it names.
    pub(crate) fn all_ids(&self) -> impl Iterator<Item = PathBuf> {
        self.ids.iter().filter_map(|(path, _)| Some(self.folder.as_ref()?.join(path)))
    }

    /// Adds IDS files and dictionaries, by their absolute paths, for all of its models.
    pub(crate) fn extend(&mut self, ids: &[PathBuf], dictionaries: &[DictionaryPath]) {
        self.ids.extend(ids.iter().map(|path| (path.clone(), None)));
        self.dictionaries.extend_from_slice(dictionaries);
    }

    pub(crate) fn dictionaries(&self) -> impl Iterator<Item = DictionaryPath> {
        self.dictionaries.iter().filter_map(|it| {
            Some(DictionaryPath {
                name: it.name.clone(),
                path: self.folder.as_ref()?.join(&it.path),
            })
        })
    }

    pub(crate) fn excludes(&self, model: &Path) -> bool {
        self.exclude.iter().any(|pattern| self.matches(pattern, model))
    }

    pub(crate) fn ignores_in(&self, model: &Path) -> impl Iterator<Item = Selector> {
        let matching =
            self.per_file_ignores.iter().filter(move |(pattern, _)| self.matches(pattern, model));
        matching.flat_map(|(_, selectors)| selectors.iter().copied())
    }

    #[inline]
    pub(crate) fn ignores_link(&self, location: &str) -> bool {
        self.ignored_links.iter().any(|pattern| pattern.is_match(location))
    }

    /// A pattern that matches a folder covers all below it.
    fn matches(&self, pattern: &GlobMatcher, model: &Path) -> bool {
        let name = self.folder.as_ref().and_then(|folder| relative_name(model, folder));
        name.is_some_and(|name| {
            Path::new(&name)
                .ancestors()
                .any(|part| !part.as_os_str().is_empty() && pattern.is_match(part))
        })
    }
}
