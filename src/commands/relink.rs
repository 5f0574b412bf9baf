//! `ifcref relink`

use std::{collections::BTreeSet, io::Write, path::Path};

use anyhow::Result;
use clap::{Args, builder::NonEmptyStringValueParser};
use ifcref_check::{LinkResolver, holder_of};
use ifcref_links::ProblemKind;
use ifcref_model::Reference;
use ifcref_project::{Input, Targets, diff};
use ifcref_words::{count, quoted};

use super::editing;
use crate::{
    args::{EditFlags, Paths},
    exit::Exit,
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

pub(crate) fn run(arguments: &Arguments, status: &mut Exit) -> Result<()> {
    let inputs = arguments.paths.models(arguments.editing.settings(), status)?.inputs;
    let (targets, mut total) = (Targets::default(), 0);
    editing::each("relinking", &inputs, status, |input| {
        let changed = relink(arguments, input, &targets)?;
        total += changed.unwrap_or(0);
        Ok(if changed.is_some() { Exit::Clean } else { Exit::Faulty })
    })?;
    if total == 0 && *status == Exit::Clean {
        terminal::notice(format_args!(
            "no location begins with {}; `ifcref extract --refs --format locations` lists them",
            arguments.from
        ));
    }
    Ok(())
}

/// Returns how many locations change, or `None` for a file that must not be changed.
fn relink(arguments: &Arguments, input: &Input, targets: &Targets) -> Result<Option<usize>> {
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
    let warnings = missing_targets(&relocations, &*targets.resolver(input, &source)?);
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
        input.save(&rewrite)?;
        terminal::notice(format_args!(
            "{}: changed {}",
            input.path.shown(),
            count(changed, "location")
        ));
    }
    for warning in warnings {
        terminal::notice(format_args!("warning: {}: {warning}", input.path.shown()));
    }
    Ok(Some(changed))
}

/// What to say of the new locations that lead to no file. The files may be moved next, so this stops nothing.
fn missing_targets(
    relocations: &[(Reference, String)],
    resolver: &dyn LinkResolver,
) -> Vec<String> {
    const MOST_NAMED: usize = 10;
    let (mut warnings, mut seen) = (Vec::new(), BTreeSet::new());
    for (reference, location) in relocations {
        let resolution = resolver.resolve(location, holder_of(*reference));
        let fault = resolution.problems.iter().find_map(|problem| match problem.kind {
            ProblemKind::MissingFile | ProblemKind::MissingAsset => Some("is missing"),
            ProblemKind::WrongCase => Some("differs from the file's name in letter case"),
            // Such a path may be on a network drive, so the checks do not look it up. This one the user gave.
            ProblemKind::AbsolutePath if is_missing_here(location) => {
                Some("is missing on this computer")
            }
            _ => None,
        });
        if let Some(fault) = fault.filter(|_| seen.insert(resolution.key.into_owned())) {
            warnings.push(format!("the new target {} {fault}", quoted(location)));
        }
    }
    if warnings.len() > MOST_NAMED {
        let more = count(warnings.split_off(MOST_NAMED).len(), "more new target");
        warnings.push(format!("{more} cannot be found; `ifcref validate --select link` lists all"));
    }
    warnings
}

fn is_missing_here(location: &str) -> bool {
    let path = Path::new(location);
    let is_plain = !location.starts_with("//")
        && !location.starts_with('\\')
        && !location.contains(['%', '#', '?']);
    is_plain && path.is_absolute() && path.try_exists().is_ok_and(|exists| !exists)
}
