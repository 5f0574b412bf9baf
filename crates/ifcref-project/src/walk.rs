//! Turns the paths on the command line into models.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
};

use anyhow::Result;
use foldhash::HashSet;

use crate::{
    Input, Notify, ReadSettings,
    config::Configs,
    file_names, git,
    paths::{absolute, repository_above},
    zips,
};

/// The models of a run.
#[derive(Default)]
pub struct Models {
    /// Those to work on.
    pub inputs: Vec<Input>,
    /// The absolute path of each that was found, but that a configuration excludes.
    pub excluded: BTreeSet<PathBuf>,
}

impl From<Input> for Models {
    fn from(input: Input) -> Self {
        Self { inputs: vec![input], ..Self::default() }
    }
}

impl Models {
    /// Adds others after these.
    pub fn append(&mut self, other: Self) {
        self.inputs.extend(other.inputs);
        self.excluded.extend(other.excluded);
    }

    /// Makes each model come once. One that is taken in by some path does not count as excluded.
    #[must_use]
    pub fn distinct(mut self) -> Self {
        let mut seen = HashSet::default();
        self.inputs.retain(|input| {
            // Two members of an archive may have names that give one path.
            seen.insert((input.path.absolute.clone(), input.member().map(|it| it.number)))
        });
        for input in &self.inputs {
            self.excluded.remove(&input.path.absolute);
        }
        self
    }
}

/// Turns paths into models.
pub struct Search<'s> {
    /// Apply the configuration's `exclude` even to files that are named.
    pub force_exclude: bool,
    /// Pass over named files that a search of their folder would not take for models.
    pub models_only: bool,
    /// How configurations and the names in archives are read.
    pub settings: ReadSettings,
    /// Is told of a folder that has no model.
    pub notify: Notify<'s>,
    /// Is told of a part of a folder that cannot be searched. The search goes on.
    pub on_error: &'s mut dyn FnMut(anyhow::Error),
}

impl Search<'_> {
    /// Files keep their order, each folder is listed by name, and no model comes twice. No path means this folder.
    pub fn models(&mut self, paths: &[PathBuf]) -> Result<Models> {
        let here = [PathBuf::from(".")];
        let (mut configs, mut models) = (Configs::new(self.settings), Models::default());
        for path in if paths.is_empty() { &here[..] } else { paths } {
            if path.is_dir() {
                for input in models_in(path, &mut configs, self)? {
                    self.add(&mut models, input, None, true)?;
                }
                continue;
            }
            let (file, within) =
                zips::split(path).map_or((&**path, None), |(zip, rest)| (zip, Some(rest)));
            let input = Input::with_configs(file.to_owned(), &mut configs)?;
            if !self.models_only || input.config.is_model(&input.path.absolute) {
                self.add(&mut models, input, within, self.force_exclude)?;
            }
        }
        Ok(models.distinct())
    }

    fn add(
        &mut self,
        models: &mut Models,
        input: Input,
        within: Option<&Path>,
        may_exclude: bool,
    ) -> Result<()> {
        if may_exclude && input.config.excludes(&input.path.absolute) {
            models.excluded.insert(input.path.absolute);
        } else {
            models.append(zips::models_in(input, within, self.settings, self.notify)?);
        }
        Ok(())
    }
}

fn models_in(folder: &Path, configs: &mut Configs, search: &mut Search) -> Result<Vec<Input>> {
    let top = absolute(&folder.join("."))
        .ok()
        .and_then(|folder| Some(repository_above(&folder)?.to_owned()));
    let found = step_files_below(folder, top.is_some(), search)
        .into_iter()
        .map(|path| Input::with_configs(path, configs));
    let (mut models, others): (Vec<_>, Vec<_>) = found
        .collect::<Result<Vec<_>>>()?
        .into_iter()
        .partition(|input| input.config.is_model(&input.path.absolute));
    if models.is_empty() && file_names::is_ifc(folder) {
        // Reading it gives the error that a mistaken name deserves.
        return Ok(vec![Input::with_configs(folder.to_owned(), configs)?]);
    }
    if models.is_empty() {
        let advice = file_names::advice_on_passed_over(
            others.iter().map(|input| input.path.given.as_path()),
        );
        (search.notify)(&format!(
            "there is no .ifc or .ifczip file in the folder {}{advice}",
            folder.display()
        ));
    }
    for (input, top) in models.iter_mut().zip(top.iter().cycle()) {
        // A submodule in the folder belongs to the folder's repository.
        input.path.repository =
            input.path.repository.take().filter(|own| !own.starts_with(top)).or(Some(top.clone()));
    }
    Ok(models)
}

fn step_files_below(
    folder: &Path,
    is_in_repository: bool,
    search: &mut Search,
) -> BTreeSet<PathBuf> {
    let mut walk = ignore::WalkBuilder::new(folder);
    // Outside a repository, a .gitignore far above the folder has nothing to do with it.
    walk.hidden(false).ignore(false).require_git(is_in_repository).parents(is_in_repository);
    walk.filter_entry(|entry| entry.file_name() != ".git" && !is_metadata(entry.path()));
    let mut files = Vec::new();
    for entry in walk.build() {
        match entry {
            Ok(entry)
                if entry.file_type().is_some_and(|kind| kind.is_dir()) || entry.depth() == 0 =>
            {
                // .gitignore says nothing about a file that git already tracks.
                if entry.depth() == 0 && is_in_repository || entry.path().join(".git").exists() {
                    let tracked = git::tracked_below(entry.path())
                        .into_iter()
                        .filter(|name| file_names::may_hold_models(name) && !is_metadata(name));
                    files.extend(
                        tracked
                            .map(|name| entry.path().join(name))
                            .filter(|path| path.symlink_metadata().is_ok()),
                    );
                }
            }
            Ok(entry) => {
                files.extend(file_names::may_hold_models(entry.path()).then(|| entry.into_path()))
            }
            // Git passes over a pattern that it cannot make sense of, too.
            Err(error) if error.io_error().is_none() => {}
            Err(error) => {
                (search.on_error)(anyhow::anyhow!("cannot search {}: {error}", folder.display()))
            }
        }
    }
    let files = files.iter().filter(|path| is_file_or_broken_link(path));
    files.map(|path| path.strip_prefix(".").unwrap_or(path).to_owned()).collect()
}

/// Finder stores metadata in files that are named like the ones they describe.
pub(crate) fn is_metadata(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"))
}

/// A broken symlink is a model that cannot be read, which must be reported. A pipe is left out, as reading it could
/// hang.
fn is_file_or_broken_link(path: &Path) -> bool {
    path.metadata().map_or(true, |metadata| metadata.is_file())
}
