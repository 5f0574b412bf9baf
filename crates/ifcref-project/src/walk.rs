//! Turns the paths on the command line into models.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
};

use anyhow::Result;
use foldhash::HashSet;
use ifcref_links::local_paths::{absolute, repository_above};

use crate::{Input, Notify, config::Configs, file_names, git};

/// Turns paths into models.
pub struct Search<'s> {
    /// Apply the configuration's `exclude` even to files that are named.
    pub force_exclude: bool,
    /// Pass over named files that a search of their folder would not take for models.
    pub models_only: bool,
    /// Is told of a folder that has no model.
    pub notify: Notify<'s>,
    /// Is told of a part of a folder that cannot be searched. The search goes on.
    pub on_error: &'s mut dyn FnMut(anyhow::Error),
}

impl Search<'_> {
    /// Files keep their order, each folder is listed by name, and no model comes twice. No path means this folder.
    pub fn inputs(&mut self, paths: &[PathBuf]) -> Result<Vec<Input>> {
        let here = [PathBuf::from(".")];
        let (mut configs, mut inputs) = (Configs::default(), Vec::new());
        for path in if paths.is_empty() { &here[..] } else { paths } {
            if path.is_dir() {
                inputs.extend(models_in(path, &mut configs, self)?);
                continue;
            }
            let input = Input::with_configs(path.clone(), &mut configs)?;
            let is_passed_over = self.force_exclude && input.config.excludes(&input.path.absolute)
                || self.models_only && !input.config.is_model(&input.path.absolute);
            inputs.extend((!is_passed_over).then_some(input));
        }
        let mut seen = HashSet::default();
        inputs.retain(|input| seen.insert(input.path.absolute.clone()));
        Ok(inputs)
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
    models.retain(|input| !input.config.excludes(&input.path.absolute));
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
                        .filter(|name| file_names::is_step(name) && !is_metadata(name));
                    files.extend(
                        tracked
                            .map(|name| entry.path().join(name))
                            .filter(|path| path.symlink_metadata().is_ok()),
                    );
                }
            }
            Ok(entry) => files.extend(file_names::is_step(entry.path()).then(|| entry.into_path())),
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
fn is_metadata(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"))
}

/// A broken symlink is a model that cannot be read, which must be reported. A pipe is left out, as reading it could
/// hang.
fn is_file_or_broken_link(path: &Path) -> bool {
    path.metadata().map_or(true, |metadata| metadata.is_file())
}
