//! `ifcref relink`

use std::io::Write;

use anyhow::{Context, Result};
use clap::{Args, builder::NonEmptyStringValueParser};
use ifcref::Reference;
use ifcref_check::words::count;
use ifcref_spf::Rewrite;

use super::editing;
use crate::{
    Status,
    cli::{Paths, Reading},
    diff,
    input::Input,
    terminal, walk,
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
    reading: Reading,
}

pub(crate) fn run(arguments: &Arguments, status: &mut Status) -> Result<()> {
    let inputs = walk::inputs(&arguments.paths, status)?;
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

/// Returns how many locations change, or `None` for a damaged file.
fn relink(arguments: &Arguments, input: &Input) -> Result<Option<usize>> {
    let source = if arguments.diff {
        input.open(arguments.reading)?
    } else {
        input.load(arguments.reading)?
    };
    let model = arguments.reading.model(&source);
    if editing::sound_syntax(&model, input)?.is_none() {
        return Ok(None);
    }
    let mut rewrite = Rewrite::new(model.document());
    let relocation = |reference: Reference| {
        let new = ifcref_links::relink(&reference.location()?, &arguments.from, &arguments.to)?;
        reference.relocation(&new)
    };
    for (span, spelled) in model.references().filter_map(relocation) {
        rewrite.replace(span, spelled);
    }
    let changed = rewrite.splices().count();
    if arguments.diff {
        let mut out = terminal::stdout();
        diff::write(&mut out, &input.shown(), model.document(), &rewrite)?;
        out.flush()?;
    } else if changed > 0 {
        rewrite.save(&input.path).with_context(|| format!("cannot write {}", input.shown()))?;
        terminal::notice(format_args!("{}: changed {}", input.shown(), count(changed, "location")));
    }
    Ok(Some(changed))
}
