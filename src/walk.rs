//! Turns the paths on the command line into models.

use std::path::{Path, PathBuf};

use anyhow::Result;
use foldhash::HashSet;

use crate::{
    Status,
    cli::Paths,
    config::Configs,
    git,
    input::{self, Input, has_extension},
    terminal,
};

pub(crate) fn is_model(path: &Path) -> bool {
    has_extension(path, &["ifc", "ifczip"])
}

/// Files keep their order, each folder is listed by name, and no model comes twice. No path means this folder.
pub(crate) fn inputs(arguments: &Paths, status: &mut Status) -> Result<Vec<Input>> {
    let here = [PathBuf::from(".")];
    let (mut configs, mut inputs) = (Configs::default(), Vec::new());
    for path in if arguments.paths.is_empty() { &here[..] } else { &arguments.paths } {
        let is_folder = path.is_dir();
        let found = if is_folder { models_below(path, status) } else { vec![path.clone()] };
        match found.is_empty() {
            // Reading it gives the error that a mistaken name deserves.
            true if is_model(path) => inputs.push(Input::new(path.clone(), &mut configs)?),
            true => terminal::notice(format_args!(
                "there is no .ifc or .ifczip file in the folder {}",
                path.display()
            )),
            false => {}
        }
        for path in found {
            let input = Input::new(path, &mut configs)?;
            if !((is_folder || arguments.force_exclude) && input.config.excludes(&input.absolute)) {
                inputs.push(input);
            }
        }
    }
    let mut seen = HashSet::default();
    inputs.retain(|input| seen.insert(input.absolute.clone()));
    Ok(inputs)
}

fn models_below(folder: &Path, status: &mut Status) -> Vec<PathBuf> {
    let mut walk = ignore::WalkBuilder::new(folder);
    // Outside a repository, a .gitignore far above the folder has nothing to do with it.
    let is_in_repository =
        input::absolute(folder).is_ok_and(|folder| git::top_above(&folder).is_some());
    walk.hidden(false)
        .ignore(false)
        .require_git(is_in_repository)
        .parents(is_in_repository)
        .sort_by_file_name(Ord::cmp);
    walk.filter_entry(|entry| {
        entry.file_name() != ".git" && !entry.file_name().as_encoded_bytes().starts_with(b"._")
    });
    let mut models = Vec::new();
    for entry in walk.build() {
        match entry {
            Ok(entry) if is_model(entry.path()) && is_file_or_broken_link(entry.path()) => {
                models.push(entry.path().strip_prefix(".").unwrap_or(entry.path()).to_owned());
            }
            Ok(_) => {}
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
    models
}

/// A broken symlink is a model that cannot be read, which must not go unmentioned. Reading a pipe could hang.
fn is_file_or_broken_link(path: &Path) -> bool {
    path.metadata().map_or(true, |metadata| metadata.is_file())
}
