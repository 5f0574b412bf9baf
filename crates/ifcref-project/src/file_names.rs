//! Which files are named like models.

use std::{collections::BTreeSet, path::Path};

/// Every ending of a STEP file's name. Without `include`, a search takes only the first two.
pub(crate) const MODEL_ENDINGS: [&str; 9] =
    [".ifc", ".ifczip", ".ifc.gz", ".stp", ".step", ".p21", ".stpz", ".stp.gz", ".step.gz"];

fn ending(path: &Path, endings: &[&'static str]) -> Option<&'static str> {
    let name = path.file_name()?.as_encoded_bytes();
    let fits = |ending: &&str| {
        name.len() > ending.len()
            && name[name.len() - ending.len()..].eq_ignore_ascii_case(ending.as_bytes())
    };
    endings.iter().copied().find(fits)
}

/// Whether the file's name ends in one of these, in any letter case.
pub fn has_ending(path: &Path, endings: &[&'static str]) -> bool {
    ending(path, endings).is_some()
}

/// Whether a search takes it for a model without being told to.
pub(crate) fn is_ifc(path: &Path) -> bool {
    has_ending(path, &MODEL_ENDINGS[..2])
}

/// Whether it is named like any kind of STEP file.
pub fn is_step(path: &Path) -> bool {
    has_ending(path, &MODEL_ENDINGS)
}

pub(crate) fn is_zip(path: &Path) -> bool {
    has_ending(path, &[".zip"])
}

/// Whether it is named like a file that `include` can add to searches and hooks.
pub fn may_hold_models(path: &Path) -> bool {
    is_step(path) || is_zip(path)
}

pub(crate) fn is_compressed(path: &Path) -> bool {
    has_ending(path, &[".ifczip", ".zip", ".gz", ".stpz"])
}

/// The end of a notice that a search found no model, if it passed over these STEP files.
pub(crate) fn advice_on_passed_over<'p>(files: impl Iterator<Item = &'p Path>) -> String {
    let endings: BTreeSet<_> =
        files.filter_map(|file| ending(file, &MODEL_ENDINGS).or(ending(file, &[".zip"]))).collect();
    let patterns: Vec<_> = endings.iter().map(|ending| format!("\"*{ending}\"")).collect();
    match patterns.is_empty() {
        true => String::new(),
        false => format!(
            "; it has {}, which `include = [{}]` in ifcref.toml adds to searches and hooks",
            if endings.contains(".zip") {
                "files that may hold models"
            } else {
                "other STEP files"
            },
            patterns.join(", ")
        ),
    }
}
