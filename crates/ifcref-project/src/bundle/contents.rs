//! Says what each file of a bundle is taken for.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::Path,
};

use ifcref_words::count;
use memchr::memmem;
use serde::Serialize;

use super::{Bundle, Configs, NO_MODEL, is_at_top, nearest};
use crate::{
    config::Config,
    file_names,
    requirements::read_ids,
    standards::{DICTIONARY, IDS},
};

/// So much of an IFC file is enough to tell a library of codes from a building.
const GLANCE: u64 = 1 << 16;

/// What a file is taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs)]
pub enum Role {
    Model,
    Ids,
    Dictionary,
    Configuration,
}

/// A file that takes part in a check.
#[derive(Debug, Serialize)]
pub struct Listed {
    /// With `/` between its parts.
    pub path: String,
    /// What it is taken for.
    pub role: Role,
    /// In bytes.
    pub size: u64,
    /// A few words on what it holds.
    pub gist: Option<String>,
    /// Why it cannot be used.
    pub error: Option<String>,
    /// Whether it is a dictionary that no configuration names, so that a [job](super::Job) must.
    pub is_unnamed: bool,
    /// For a table, which does not name its system, the likeliest name.
    pub system: Option<String>,
}

/// What a bundle holds.
#[derive(Debug, Serialize)]
pub struct Contents {
    /// Models first.
    pub files: Vec<Listed>,
    /// How many other files each file or folder at the top stands for. Links can lead to those.
    pub others: BTreeMap<String, usize>,
    /// Whether a configuration asks for buildingSMART's rules.
    pub bsi: bool,
    /// Whether one asks for the models to be checked as a delivery.
    pub delivery: bool,
    /// Why there is nothing to check.
    pub obstacle: Option<&'static str>,
}

fn name(path: &Path) -> String {
    Vec::from_iter(path.iter().map(|it| it.to_string_lossy())).join("/")
}

impl Bundle {
    /// Reads all but the models.
    pub fn contents(&self) -> Contents {
        let configs = self.configs(|path| Ok(self.config(path).ok())).unwrap_or_default();
        let named = self.named_dictionaries(&configs);
        let mut files =
            Vec::from_iter(named.iter().map(|path| self.listed(path, Role::Dictionary)));
        let is_unclaimed = |&path: &&Path| {
            let has_own = || nearest(&configs, path).dictionaries().next().is_some();
            (DICTIONARY.is_in_folder)(path)
                && !named.contains(path)
                && (is_at_top(path) || !has_own())
        };
        // A library of codes is a model to be checked if there is no other.
        let has_building = self.models(&configs, &named).0.iter().any(|it| !self.is_library(it));
        let candidates = self.in_use().filter(is_unclaimed);
        let candidates =
            candidates.filter(|it| !file_names::is_step(it) || has_building && self.is_library(it));
        let unnamed =
            BTreeMap::from_iter(candidates.filter_map(|path| Some((path, self.dictionary(path)?))));
        let (models, _) =
            self.models(&configs, &named.iter().chain(unnamed.keys()).copied().collect());
        files.extend(
            unnamed.into_values().chain(models.iter().map(|it| self.listed(it, Role::Model))),
        );

        let named = configs
            .values()
            .flat_map(Config::all_ids)
            .flat_map(|it| Vec::from_iter(self.files_at(&it, IDS)));
        for path in BTreeSet::from_iter(named.chain(self.unnamed_ids(&configs))) {
            let read = self.read(path, IDS.most_bytes + 1).and_then(|bytes| read_ids(path, &bytes));
            let gist =
                read.as_ref().ok().map(|it| count(it.ids.specifications.len(), "specification"));
            files.push(Listed {
                gist,
                error: read.err().map(|it| format!("{it:#}")),
                ..self.listed(path, Role::Ids)
            });
        }
        for path in self.config_files() {
            let error = self.config(path).err().map(|it| format!("{it:#}"));
            files.push(Listed { error, ..self.listed(path, Role::Configuration) });
        }
        files.sort_by(|one, other| (one.role, &one.path).cmp(&(other.role, &other.path)));

        let (listed, mut others) =
            (BTreeSet::from_iter(files.iter().map(|it| Path::new(&it.path))), BTreeMap::new());
        for top in self
            .entries
            .keys()
            .filter(|it| !listed.contains(it.as_path()))
            .filter_map(|it| it.iter().next())
        {
            *others.entry(name(top.as_ref())).or_default() += 1;
        }
        let asks = |key: fn(&Config) -> bool| configs.values().any(key);
        let obstacle = models.is_empty().then_some(NO_MODEL);
        Contents {
            others,
            bsi: asks(|it| it.bsi),
            delivery: asks(|it| it.delivery),
            obstacle,
            files,
        }
    }

    pub(super) fn named_dictionaries(&self, configs: &Configs) -> BTreeSet<&Path> {
        let named = configs.values().flat_map(Config::dictionaries);
        named.flat_map(|it| Vec::from_iter(self.files_at(&it.path, DICTIONARY))).collect()
    }

    fn listed(&self, path: &Path, role: Role) -> Listed {
        let size = self.entries.get(path).map_or(0, |it| it.size);
        Listed {
            path: name(path),
            role,
            size,
            gist: None,
            error: None,
            is_unnamed: false,
            system: None,
        }
    }

    /// Whether most of the records that an IFC file begins with are codes.
    fn is_library(&self, path: &Path) -> bool {
        let start = self.read(path, GLANCE).unwrap_or_default();
        let [codes, records] =
            ["IFCCLASSIFICATIONREFERENCE", ");"].map(|it| memmem::find_iter(&start, it).count());
        2 * codes > records
    }

    /// `None` for a file that cannot be read as one.
    fn dictionary(&self, path: &Path) -> Option<Listed> {
        let systems =
            ifcref_dictionary::read(&self.read(path, DICTIONARY.most_bytes + 1).ok()?, None)
                .ok()?;
        let codes = count(systems.iter().map(|it| it.entries.len()).sum(), "code");
        let own = systems.iter().find_map(|it| it.name.as_deref());
        // As for the command, a folder of tables is one system.
        let is_of_tables = |folder: &&Path| {
            let mut files = self.in_use().filter(|it| it.starts_with(folder));
            files.all(|it| (DICTIONARY.is_in_folder)(it) && !file_names::is_step(it))
        };
        let folder = path.parent().filter(is_of_tables).and_then(Path::file_stem);
        Some(Listed {
            gist: Some(own.map_or(codes.clone(), |name| format!("{codes} of {name}"))),
            is_unnamed: true,
            system: folder
                .or(path.file_stem())
                .filter(|_| own.is_none())
                .map(|it| name(it.as_ref())),
            ..self.listed(path, Role::Dictionary)
        })
    }
}
