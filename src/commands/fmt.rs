//! `ifcref fmt`

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, anyhow, ensure};
use clap::Args;
use ifcref_project::{Input, ensure_no_input, syntax_findings};
use ifcref_report::shown;

use super::editing;
use crate::{
    args::{EditFlags, Paths},
    exit::Exit,
    progress, terminal,
};

/// Rewrite files as strict ISO 10303-21, one record a line, with the same ids, values and comments
#[derive(Args)]
#[command(mut_arg("paths", |paths| paths.required(true)), after_help = "\
Examples:
  ifcref fmt house.ifc
  ifcref fmt --check models/
  ifcref fmt house.ifc -o house.ifczip")]
pub(crate) struct Arguments {
    /// Change nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long, conflicts_with = "output")]
    check: bool,

    /// Write to this file instead: - for standard output, a name ending in .ifczip or .zip for an archive, or in .gz or .stpZ for gzip
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    paths: Paths,
    #[command(flatten)]
    editing: EditFlags,
}

pub(crate) fn run(arguments: &Arguments, status: &mut Exit) -> Result<()> {
    let inputs = arguments.paths.models(arguments.editing.settings(), status)?.inputs;
    ensure!(
        arguments.output.is_none() || inputs.len() == 1,
        "--output takes one model, but there are {}",
        inputs.len()
    );
    if let Some(output) = arguments.output.as_deref().filter(|it| *it != Path::new("-")) {
        ensure_no_input(output, &inputs, &[])
            .map_err(|error| anyhow!("{error}; without -o, a model is rewritten in place"))?;
    }
    editing::each("formatting", &inputs, status, |input| format(arguments, input))
}

fn format(arguments: &Arguments, input: &Input) -> Result<Exit> {
    let is_read_only =
        arguments.check || input.is_stdin() || arguments.output.is_some() && !input.is_file();
    let source = if is_read_only {
        input.open(arguments.editing.settings())?
    } else {
        input.load(arguments.editing.settings())?
    };
    let model = arguments.editing.settings().model(&source);
    let report = syntax_findings(input, &model);
    let rewrite = match report.edits(&model).and_then(|edits| model.formatted(&edits)) {
        Ok(rewrite) => rewrite,
        Err(error) => return editing::refuse(&model, input, &error),
    };

    let destination = arguments.output.as_deref().unwrap_or(&input.path.given);
    if arguments.check {
        if rewrite.is_empty() {
            return Ok(Exit::Clean);
        }
        progress::aside(|| writeln!(io::stdout(), "would reformat {}", input.path.shown()))?;
        return Ok(Exit::Faulty);
    }
    if destination == Path::new("-") {
        terminal::write_text(&rewrite)?;
    } else if arguments.output.is_some() || !rewrite.is_empty() {
        match &arguments.output {
            Some(path) => {
                rewrite.save(path).with_context(|| format!("cannot write {}", shown(path)))?
            }
            None => input.save(&rewrite)?,
        }
        terminal::notice(format_args!("wrote {}", destination.display()));
    }
    Ok(Exit::Clean)
}
