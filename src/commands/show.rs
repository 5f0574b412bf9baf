//! `ifcref show`

use std::{io::Write, path::PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;
use ifcref_model::prelude::*;
use ifcref_project::Input;

use crate::{args::ReadFlags, terminal};

/// Print one instance, with its attributes by name and what refers to it
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifcref show house.ifc '#10'
  ifcref show house.ifc '1kTvXnbbzCWw8lcMd1dR4o'")]
pub(crate) struct Arguments {
    /// The model, or - for standard input
    file: PathBuf,

    /// An id such as '#10' or 10, or a GlobalId; quote it, as shells treat # and $ specially
    instance: String,

    #[command(flatten)]
    read: ReadFlags,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let (input, settings) = (Input::new(arguments.file.clone())?, arguments.read.settings());
    let (source, path) = (input.open(settings)?, input.path.shown());
    if let Some(refusal) = source.refusal() {
        bail!("{path}: {refusal}");
    }
    let (model, wanted) = (settings.model(&source), arguments.instance.trim());
    let by_id = wanted.trim_start_matches('#').parse().ok().and_then(|id| model.instance(id));
    let it = by_id.or_else(|| {
        model.instances().find(|instance| instance.global_id().is_some_and(|id| id == wanted))
    });
    let it = it.with_context(|| format!("{path} has no instance {wanted}"))?;

    let mut out = terminal::stdout();
    ifcref_report::write_instance(&mut out, it, &path)?;
    out.flush()?;
    if ifcref_report::is_misshapen(it) {
        terminal::notice(
            "this record is damaged or of another release, so values may be missing or misnamed",
        );
    }
    Ok(())
}
