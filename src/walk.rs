//! Turns the paths on the command line into models.

use std::{
    collections::BTreeSet,
    path::{Path, PathBuf},
};

use anyhow::Result;
use foldhash::HashSet;

use crate::{
    Status,
    cli::Paths,
    config::Configs,
    file_names, git,
    input::{self, Input},
    terminal,
};

/// Files keep their order, each folder is listed by name, and no model comes twice. No path means this folder.
pub(crate) fn inputs(arguments: &Paths, status: &mut Status) -> Result<Vec<Input>> {
    let here = [PathBuf::from(".")];
    let (mut configs, mut inputs) = (Configs::default(), Vec::new());
    for path in if arguments.paths.is_empty() { &here[..] } else { &arguments.paths } {
        if path.is_dir() {
            inputs.extend(models_in(path, &mut configs, status)?);
            continue;
        }
        let input = Input::new(path.clone(), &mut configs)?;
        let is_passed_over = arguments.force_exclude && input.config.excludes(&input.absolute)
            || arguments.models_only && !input.config.is_model(&input.absolute);
        inputs.extend((!is_passed_over).then_some(input));
    }
    let mut seen = HashSet::default();
    inputs.retain(|input| seen.insert(input.absolute.clone()));
    Ok(inputs)
}

fn models_in(folder: &Path, configs: &mut Configs, status: &mut Status) -> Result<Vec<Input>> {
    let top = input::absolute(&folder.join("."))
        .ok()
        .and_then(|folder| Some(git::top_above(&folder)?.to_owned()));
    let found = step_files_below(folder, top.is_some(), status)
        .into_iter()
        .map(|path| Input::new(path, configs));
    let (mut models, others): (Vec<_>, Vec<_>) = found
        .collect::<Result<Vec<_>>>()?
        .into_iter()
        .partition(|input| input.config.is_model(&input.absolute));
    if models.is_empty() && file_names::is_ifc(folder) {
        // Reading it gives the error that a mistaken name deserves.
        return Ok(vec![Input::new(folder.to_owned(), configs)?]);
    }
    if models.is_empty() {
        let advice =
            file_names::advice_on_passed_over(others.iter().map(|input| input.path.as_path()));
        terminal::notice(format_args!(
            "there is no .ifc or .ifczip file in the folder {}{advice}",
            folder.display()
        ));
    }
    models.retain(|input| !input.config.excludes(&input.absolute));
    for (input, top) in models.iter_mut().zip(top.iter().cycle()) {
        // A submodule in the folder belongs to the folder's repository.
        input.repository =
            input.repository.take().filter(|own| !own.starts_with(top)).or(Some(top.clone()));
    }
    Ok(models)
}

fn step_files_below(
    folder: &Path,
    is_in_repository: bool,
    status: &mut Status,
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
                *status = terminal::failure(&anyhow::anyhow!(
                    "cannot search {}: {error}",
                    folder.display()
                ))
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

/// A broken symlink is a model that cannot be read, which must not go unmentioned. Reading a pipe could hang.
fn is_file_or_broken_link(path: &Path) -> bool {
    path.metadata().map_or(true, |metadata| metadata.is_file())
}
