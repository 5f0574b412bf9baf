//! `ifcref relink`

use std::io::Write;

use anyhow::{Context, Result};
use clap::{Args, builder::NonEmptyStringValueParser};
use ifcref::Reference;
use ifcref_check::words::count;
use ifcref_model::prelude::EditingExt;
use ifcref_project::{Input, diff};

use super::editing;
use crate::{
    args::{EditFlags, Paths},
    status::Status,
    terminal,
};

/// Replace the start of locations, after a folder or a site has moved
#[derive(Args)]
#[command(mut_arg("paths", |paths| paths.required(true)), after_help = "\
Examples:
  ifcref relink house.ifc --from docs --to documents --diff
  ifcref relink models/ --from 'C:\\Projects\\House' --to ..
  ifcref relink . --from http://old.example.org --to https://example.org")]
pub(crate) struct Arguments {
    /// The start to replace; it must end at a path boundary, so docs does not match docs-old
    #[arg(long, value_name = "OLD", value_parser = NonEmptyStringValueParser::new())]
    from: String,

    /// What to put in its place
    #[arg(long, value_name = "NEW")]
    to: String,

    /// Show what would change, and change nothing
    #[arg(long)]
    diff: bool,

    #[command(flatten)]
    paths: Paths,
    #[command(flatten)]
    editing: EditFlags,
}

pub(crate) fn run(arguments: &Arguments, status: &mut Status) -> Result<()> {
    let inputs = arguments.paths.inputs(status)?;
    let mut total = 0;
    editing::each(&inputs, status, |input| {
        let changed = relink(arguments, input)?;
        total += changed.unwrap_or(0);
        Ok(if changed.is_some() { Status::Clean } else { Status::Faulty })
    })?;
    if total == 0 && *status == Status::Clean {
        terminal::notice(format_args!(
            "no location begins with {}; `ifcref extract --refs --format locations` lists them",
            arguments.from
        ));
    }
    Ok(())
}

/// Returns how many locations change, or `None` for a file that must not be changed.
fn relink(arguments: &Arguments, input: &Input) -> Result<Option<usize>> {
    let source = if arguments.diff {
        input.open(arguments.editing.settings())?
    } else {
        input.load(arguments.editing.settings())?
    };
    let model = arguments.editing.settings().model(&source);
    let relocation = |reference| {
        Some((
            reference,
            ifcref_links::relink(&Reference::location(reference)?, &arguments.from, &arguments.to)?,
        ))
    };
    let relocations: Vec<_> = model.references().filter_map(relocation).collect();
    let changed = relocations.len();
    let rewrite =
        match ifcref_model::relocate(&model, relocations).and_then(|edits| model.rewrite(edits)) {
            Ok(rewrite) => rewrite,
            Err(error) => return editing::refuse(&model, input, &error).map(|_| None),
        };
    if arguments.diff {
        let mut out = terminal::stdout();
        diff::write(&mut out, input, &rewrite)?;
        out.flush()?;
    } else if changed > 0 {
        rewrite
            .save(&input.path.given)
            .with_context(|| format!("cannot write {}", input.path.shown()))?;
        terminal::notice(format_args!(
            "{}: changed {}",
            input.path.shown(),
            count(changed, "location")
        ));
    }
    Ok(Some(changed))
}
