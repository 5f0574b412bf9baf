//! A .zip of several models, which stands for them as a folder would.

use std::{
    collections::{BTreeMap, BTreeSet},
    io::Write,
    path::{Path, PathBuf},
    sync::{Arc, PoisonError, RwLock},
};

use anyhow::{Context, Result, ensure};
use ifcref_cache::Cache;
use ifcref_links::{Files, Links};
use ifcref_report::ModelPath;
use ifcref_spf::{Encoding, Members, Rewrite, Source, WriteError};
use ifcref_words::{quoted, some_of};

use crate::{Input, Models, Notify, ReadSettings, file_names, input::Origin};

pub(crate) struct Zip {
    pub(crate) path: PathBuf,
    encoding: Option<Encoding>,
    /// `None` once the file cannot be opened again after an edit.
    members: RwLock<Option<Members>>,
    /// The path of each model from the archive's top, by its number.
    models: BTreeMap<usize, PathBuf>,
    /// What links can point to, by a folder of models. Without legacy names, all have the top's.
    targets: Cache<PathBuf, Arc<Files>>,
}

/// One model of a [`Zip`].
pub(crate) struct Member {
    pub(crate) zip: Arc<Zip>,
    pub(crate) number: usize,
    /// Whether it is the one that is read where the archive is taken for one model.
    pub(crate) is_first: bool,
}

/// Splits a path such as `delivery.zip/site/a.ifc` into the ZIP file and the rest.
pub(crate) fn split(path: &Path) -> Option<(&Path, &Path)> {
    let zip = path.ancestors().skip(1).find(|it| file_names::is_zip(it) && it.is_file())?;
    Some((zip, path.strip_prefix(zip).ok()?))
}

/// A member's name as a path that stays below the archive, whatever it holds.
pub(crate) fn member_path(name: &str) -> PathBuf {
    let parts = name.split('/').filter(|part| !matches!(*part, "" | "."));
    let safe = |part: &str| match part {
        ".." => "__".to_owned(),
        _ if cfg!(windows) => part.replace(':', "_"),
        _ => part.to_owned(),
    };
    parts.map(safe).collect()
}

/// The models that an input stands for: itself, unless it is a .zip of several. Of those, the ones at or below `within`.
pub(crate) fn models_in(
    input: Input,
    within: Option<&Path>,
    settings: ReadSettings,
    notify: Notify,
) -> Result<Models> {
    let (encoding, shown) = (input.encoding(settings), input.path.shown());
    // A file that cannot be read is reported when its turn comes.
    let members = match &input.origin {
        _ if !file_names::is_zip(&input.path.given) => None,
        Origin::Git(blob) => blob.read().ok().and_then(|source| Members::of(source, encoding)),
        _ if input.is_file() => Members::open(&input.path.given, encoding).ok().flatten(),
        _ => None,
    };
    let Some(mut members) = members else { return Ok(input.into()) };
    let contents = members.names().contents().map(|(number, name)| (number, member_path(&name)));
    let (mut models, mut others): (BTreeMap<_, _>, BTreeMap<_, _>) =
        contents.partition(|(_, name)| {
            !file_names::is_zip(name) && input.config.is_model(&input.path.absolute.join(name))
        });
    if models.is_empty() {
        models.extend(others.extract_if(.., |_, name| file_names::is_step(name)));
    }
    let is_wanted = |name: &Path| within.is_none_or(|within| name.starts_with(within));
    if let Some(within) = within {
        let is_there = models.values().any(|name| is_wanted(name));
        ensure!(is_there, "{shown} has no model at {}", ifcref_report::shown(within));
    }
    let first = members.names().first_model().ok();
    let is_one = models.len() == 1
        && models
            .iter()
            .all(|(&number, name)| Some(number) == first && !file_names::is_compressed(name));
    others.retain(|_, name| file_names::is_zip(name) || !is_one && file_names::is_step(name));
    if !others.is_empty() && within.is_none() {
        let names = some_of(&Vec::from_iter(others.values()), |it| quoted(&it.to_string_lossy()));
        notify(&format!("{shown} also holds {names}, which a search does not take for models"));
    }
    if is_one || models.is_empty() {
        return Ok(input.into());
    }

    members.share_limit(models.keys().copied());
    let wanted = models.iter().filter(|(_, name)| is_wanted(name));
    let wanted: BTreeSet<_> =
        wanted.map(|(&number, name)| (name.clone(), number, members.size(number))).collect();
    let zip = Arc::new(Zip {
        path: input.path.absolute.clone(),
        encoding,
        members: Some(members).into(),
        models,
        targets: Cache::default(),
    });
    // An archive that is excluded itself came here by being named, which beats the configuration.
    let (mut found, is_named) = (Models::default(), input.config.excludes(&zip.path));
    for (name, number, size) in wanted {
        let path = ModelPath {
            given: input.path.given.join(&name),
            absolute: zip.path.join(&name),
            repository: input.path.repository.clone(),
            archive: Some(zip.path.clone()),
        };
        if !is_named && within != Some(&name) && input.config.excludes(&path.absolute) {
            found.excluded.insert(path.absolute);
            continue;
        }
        let member = Member { zip: zip.clone(), number, is_first: Some(number) == first };
        found.inputs.push(input.with_member(path, member, size));
    }
    Ok(found)
}

impl Zip {
    /// The absolute path of each of its models.
    pub(crate) fn models(&self) -> impl Iterator<Item = PathBuf> {
        self.models.values().map(|name| self.path.join(name))
    }

    pub(crate) fn with_members<R>(&self, work: impl FnOnce(&Members) -> R) -> Result<R> {
        let members = self.members.read().unwrap_or_else(PoisonError::into_inner);
        members.as_ref().map(work).context("its archive can no longer be read")
    }

    pub(crate) fn is_outdated(&self) -> bool {
        self.with_members(Members::is_outdated).unwrap_or(true)
    }
}

impl Member {
    pub(crate) fn read(&self) -> Result<Source> {
        self.zip.with_members(|members| members.source(self.number))
    }

    /// Its links start from its folder in the archive, and stay inside that.
    pub(crate) fn links(&self) -> Result<Links> {
        let folder = self.zip.models[&self.number].parent().unwrap_or(Path::new(""));
        self.zip.with_members(|members| {
            let (names, is_legacy) = (members.names(), members.names().has_legacy_names());
            let key = if is_legacy { folder.to_owned() } else { PathBuf::new() };
            let files = self.zip.targets.get_or_insert_with(key, || {
                let names = names.link_targets_of(self.number).map(|(_, name)| name);
                Files::archive(names).with_legacy_names(is_legacy).into()
            });
            files.links_from(folder)
        })
    }

    /// Saves the archive with this member changed, and every other as it is by now.
    pub(crate) fn save(&self, rewrite: &Rewrite) -> Result<(), WriteError> {
        let Zip { path, encoding, members, models, .. } = &*self.zip;
        let mut members = members.write().unwrap_or_else(PoisonError::into_inner);
        let old = members.as_ref().ok_or(WriteError::Changed)?;
        let bytes = old.rewritten(self.number, rewrite)?;
        if old.is_outdated() {
            return Err(WriteError::Changed);
        }
        // Windows cannot replace a file that is mapped.
        *members = None;
        let saved = ifcref_spf::replace_file(path, |file| file.write_all(&bytes));
        *members = Members::open(path, *encoding)?;
        members.iter_mut().for_each(|members| members.share_limit(models.keys().copied()));
        Ok(saved?)
    }
}
