//! Finds the versions that `diff` and `merge` work on, on disk or in git, and says which belong together.

mod compare;
mod linked;
mod renames;
mod snapshot;

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result, ensure};
use ifcref_links::relative_to;
use ifcref_report::shown;

pub use self::compare::Comparer;
use self::snapshot::Snapshot;
use crate::{Input, Notify, ReadSettings, Search, paths::absolute, zips};

/// One version of one model.
pub struct Version {
    /// What reports call it.
    pub name: String,
    /// How to read it.
    pub input: Input,
    /// The commit that it and its linked files are in, if they are not on disk.
    snapshot: Option<Arc<Snapshot>>,
}

impl Version {
    fn named_by_path(input: Input) -> Self {
        Self { name: input.path.given.to_string_lossy().into_owned(), input, snapshot: None }
    }
}

/// The old version and the new. A model that was added or removed has only one.
pub type Pair = [Option<Version>; 2];

/// The models that a path stands for, by their paths from it.
type Listing = BTreeMap<PathBuf, Version>;

/// The parts of `REV:PATH`, unless it is a path on disk.
fn revision_and_name(path: &Path) -> Option<(&str, &str)> {
    let is_on_disk = path.has_root() || path.exists() || zips::split(path).is_some();
    path.to_str().filter(|_| !is_on_disk)?.split_once(':')
}

/// As in git, the path of `REV:PATH` starts from the top of the repository unless it begins with ./ or ../.
fn located(name: &str, top: &Path) -> Result<PathBuf> {
    let is_from_here = name.split('/').next().is_some_and(|it| it == "." || it == "..");
    Ok(if is_from_here { absolute(Path::new(name))? } else { top.join(name) })
}

/// Finds versions.
pub struct VersionSearch<'s> {
    /// How models are read.
    pub settings: ReadSettings,
    /// Is told what a search passes over.
    pub notify: Notify<'s>,
}

impl VersionSearch<'_> {
    /// Each path is a model, a folder, a ZIP file, or one of them as `REV:PATH`.
    pub fn between(&self, old: &Path, new: &Path) -> Result<Vec<Pair>> {
        ensure!(
            old != Path::new("-") || new != old,
            "only one version can come from standard input"
        );
        Ok(self.matched(self.listing(old)?, self.listing(new)?))
    }

    /// Pairs the models of two bundles, by their paths below what was handed over.
    pub(crate) fn in_bundles(&self, sides: [Vec<Input>; 2]) -> Vec<Pair> {
        let [old, new] = sides.map(|inputs| {
            let top = |it: &Input| it.path.given.iter().next().map(ToOwned::to_owned);
            let skipped = usize::from(inputs.iter().all(|it| top(it) == top(&inputs[0])));
            let listed = |input: Input| {
                (input.path.given.iter().skip(skipped).collect(), Version::named_by_path(input))
            };
            inputs.into_iter().map(listed).collect()
        });
        self.matched(old, new)
    }

    fn matched(&self, mut old: Listing, mut new: Listing) -> Vec<Pair> {
        let whole = Path::new("");
        if old.len() == 1 && new.len() == 1 && (old.contains_key(whole) || new.contains_key(whole))
        {
            return vec![[old.into_values().next(), new.into_values().next()]];
        }
        // Beside a folder, a model stands for the one of its name there.
        let [own, other] =
            if old.contains_key(whole) { [&mut old, &mut new] } else { [&mut new, &mut old] };
        if let Some(single) = own.remove(whole) {
            let name = PathBuf::from(single.input.path.absolute.file_name().unwrap_or_default());
            if other.contains_key(&name) {
                other.retain(|path, _| *path == name);
            }
            own.insert(name, single);
        }
        self.paired(old, new)
    }

    /// The models at `paths`, or else all of the repository, in a commit and in the work tree.
    pub fn against(&self, revision: &str, paths: &[PathBuf]) -> Result<Vec<Pair>> {
        let (snapshot, here) = (Arc::new(Snapshot::of(revision)?), absolute(Path::new("."))?);
        let everything = [Path::new(".").join(relative_to(&here, &snapshot.top))];
        let (mut old, mut new) = (Listing::new(), Listing::new());
        for path in if paths.is_empty() { &everything[..] } else { paths } {
            let committed = snapshot.models_at(&absolute(path)?, self)?;
            let is_there = path.exists() || zips::split(path).is_some();
            ensure!(
                is_there || !committed.is_empty(),
                "{} is neither here nor in {revision}",
                shown(path)
            );
            let present = if is_there { self.on_disk(path)? } else { Vec::new() };
            // Git holds a symlink as its target's path, and the target is compared under its own name.
            let present = present.into_iter().filter(|it| !it.input.path.file().is_symlink());
            old.extend(committed.into_iter().map(|it| (it.input.path.absolute.clone(), it)));
            new.extend(present.map(|it| (it.input.path.absolute.clone(), it)));
        }
        Ok(self.paired(old, new))
    }

    /// A file that git hands a driver for the model at `name`.
    pub fn from_git(&self, name: &Path, file: &Path) -> Result<Version> {
        let mut input = Input::new(Path::new(".").join(name), self.settings)?;
        input.path.given = Path::new(".").join(file);
        Ok(Version { name: name.to_string_lossy().into_owned(), input, snapshot: None })
    }

    /// One model: a file, or `REV:PATH`, or `:N:PATH` for a version of one that is unmerged.
    pub fn one(&self, path: &Path) -> Result<Version> {
        let name = path.to_string_lossy().into_owned();
        let input = match revision_and_name(path) {
            None => Input::new(path.to_owned(), self.settings)?,
            Some(("", rest))
                if let Some((stage @ ("1" | "2" | "3"), own)) = rest.split_once(':') =>
            {
                snapshot::unmerged(stage, own, self.settings)?
            }
            Some(_) => {
                let mut found = self.listing(path)?.into_values();
                let first = found.next().filter(|_| found.next().is_none());
                first.with_context(|| format!("{name} is not one model"))?.input
            }
        };
        Ok(Version { name, input, snapshot: None })
    }

    fn listing(&self, path: &Path) -> Result<Listing> {
        let (base, versions) = match revision_and_name(path) {
            Some((revision, name)) => {
                let snapshot = Arc::new(Snapshot::of(revision)?);
                let base = located(name, &snapshot.top)?;
                let versions = snapshot.models_at(&base, self)?;
                ensure!(!versions.is_empty(), "git has no model at {}", shown(path));
                (base, versions)
            }
            None => (
                absolute(&if path.is_dir() { path.join(".") } else { path.to_owned() })?,
                self.on_disk(path)?,
            ),
        };
        let from_base = |it: &Version| {
            let own = &it.input.path;
            let below = own.given.strip_prefix(path).ok().filter(|_| it.snapshot.is_none());
            below.or(own.absolute.strip_prefix(&base).ok()).unwrap_or(&own.given).to_owned()
        };
        Ok(versions.into_iter().map(|it| (from_base(&it), it)).collect())
    }

    fn on_disk(&self, path: &Path) -> Result<Vec<Version>> {
        let mut trouble = None;
        let (settings, notify, on_error) =
            (self.settings, self.notify, &mut |error| trouble = Some(error));
        let models =
            Search { force_exclude: false, models_only: false, settings, notify, on_error }
                .models(&[path.to_owned()])?;
        // A model in a folder that cannot be searched would look as if it had been removed.
        trouble.map_or(Ok(()), Err)?;
        Ok(models.inputs.into_iter().map(Version::named_by_path).collect())
    }

    fn paired(&self, mut old: Listing, new: Listing) -> Vec<Pair> {
        let mut pairs =
            Vec::from_iter(new.into_iter().map(|(path, it)| [old.remove(&path), Some(it)]));
        pairs.extend(old.into_values().map(|it| [Some(it), None]));
        renames::join(&mut pairs, self.settings);
        pairs
    }
}
