//! Keeps output away from the files that a run reads.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use foldhash::HashSet;
use ifcref_report::shown;
use same_file::Handle;

use crate::{Input, baseline, config, file_names::has_ending, paths::canonical};

/// Fails if `output` is a file that the run reads, by any name, or one that a later run would take for its own.
///
/// `others` are read even if there is no model: the paths of `--ids`, or a sheet.
pub fn ensure_no_input(output: &Path, inputs: &[Input], others: &[PathBuf]) -> Result<()> {
    let kind = kind_by_name(output)
        .or_else(|| kind_by_name(&canonical(output).ok()?))
        .or_else(|| kind_among(output, inputs, others));
    match kind {
        Some(kind) => bail!("-o must not write over {}, which is {kind}", shown(output)),
        None => Ok(()),
    }
}

fn kind_by_name(path: &Path) -> Option<&'static str> {
    let is_named = |name| path.file_name().is_some_and(|own| own.eq_ignore_ascii_case(name));
    [
        (is_named(config::FILE_NAME), "the name of a configuration"),
        (is_named(baseline::FILE_NAME), "the name of a baseline"),
        (has_ending(path, &[".ids"]), "the name of an IDS"),
    ]
    .into_iter()
    .find_map(|(is_so, kind)| is_so.then_some(kind))
}

fn kind_among(output: &Path, inputs: &[Input], others: &[PathBuf]) -> Option<&'static str> {
    // Opening a pipe to compare it could hang.
    let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let output = handle(output)?;
    if inputs.iter().any(Input::is_stdin) && Handle::stdin().is_ok_and(|stdin| stdin == output) {
        return Some("the standard input of this run");
    }
    let mut seen = HashSet::default();
    let others = others.iter().map(|path| (path.clone(), "an input of this run"));
    let mut files = inputs
        .iter()
        .flat_map(files_of)
        .chain(others)
        .filter(|(path, _)| seen.insert(path.clone()));
    files.find(|(path, _)| handle(path).is_some_and(|it| it == output)).map(|(_, kind)| kind)
}

fn files_of(input: &Input) -> impl Iterator<Item = (PathBuf, &'static str)> {
    let ids = input.ids.iter().map(|file| (PathBuf::from(&*file.path), "an IDS of this run"));
    let dictionaries =
        input.dictionaries.files.iter().map(|path| (path.clone(), "a dictionary of this run"));
    let above = input.path.folder().ancestors().flat_map(|folder| {
        [
            (folder.join(config::FILE_NAME), "a configuration"),
            (folder.join(baseline::FILE_NAME), "a baseline"),
        ]
    });
    [(input.path.file().to_owned(), "a model of this run")]
        .into_iter()
        .chain(ids)
        .chain(dictionaries)
        .chain(above)
}
