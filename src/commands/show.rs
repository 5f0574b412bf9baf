//! `ifcref show`

use std::{io::Write, path::PathBuf};

use anyhow::{Result, bail, ensure};
use clap::Args;
use ifcref_project::Input;
use ifcref_report::shown;

use super::editing;
use crate::{
    args::{Paths, ReadFlags},
    exit::Exit,
    terminal,
};

/// Print one instance, with its attributes, type, material, storey and properties, and what refers to it
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifcref show house.ifc '#10'
  ifcref show house.ifc '1kTvXnbbzCWw8lcMd1dR4o'")]
pub(crate) struct Arguments {
    /// The model, a .zip of models, or - for standard input
    file: PathBuf,

    /// An id such as '#10' or 10, or a GlobalId; quote it, as shells treat # and $ specially
    instance: String,

    #[command(flatten)]
    read: ReadFlags,
}

pub(crate) fn run(arguments: &Arguments, status: &mut Exit) -> Result<()> {
    let file = &arguments.file;
    ensure!(!file.is_dir(), "cannot read {}: it is a folder, not a model", shown(file));
    let paths = Paths { paths: vec![file.clone()], force_exclude: false, models_only: false };
    let (inputs, mut is_found) = (paths.models(arguments.read.settings(), status)?.inputs, false);
    editing::each("reading", &inputs, status, |input| {
        is_found |= show(arguments, input)?;
        Ok(Exit::Clean)
    })?;
    ensure!(
        is_found || *status == Exit::Failed,
        "{} has no instance {}",
        shown(file),
        arguments.instance.trim()
    );
    Ok(())
}

/// Returns whether the model has the instance.
fn show(arguments: &Arguments, input: &Input) -> Result<bool> {
    let settings = arguments.read.settings();
    let (source, path) = (input.open(settings)?, input.path.shown());
    if let Some(refusal) = source.refusal() {
        bail!("{path}: {refusal}");
    }
    let (model, wanted) = (settings.model(&source), arguments.instance.trim());
    // A GlobalId may be all digits, but no id has as many.
    let id = wanted.trim_start_matches('#').parse().ok().filter(|_| wanted.len() != 22);
    let by_id = id.and_then(|id| model.instance(id));
    let mut found =
        by_id.map_or_else(|| model.with_global_id(wanted).collect(), |it| vec![it]).into_iter();
    let Some(it) = found.next() else { return Ok(false) };

    let mut out = terminal::stdout();
    ifcref_report::write_instance(&mut out, it, &path)?;
    out.flush()?;
    if ifcref_report::is_misshapen(it) {
        terminal::notice(
            "this record is damaged or of another release, so values may be missing or misnamed",
        );
    }
    if let Some(next) = found.next() {
        let total = found.len() + 2;
        terminal::notice(format_args!(
            "{total} instances have this GlobalId; the next is #{}",
            next.id()
        ));
    }
    Ok(true)
}
