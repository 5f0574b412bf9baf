//! `ifcref validate`

mod check;
mod codes;
mod output;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;

use self::{check::Checker, codes::Codes, output::Output};
use crate::{
    Status,
    baseline::Baselines,
    cli::{Editing, Network, Paths},
    git::Commit,
    input::{Input, Origin},
    pipeline,
    report::Format,
    targets::Targets,
    terminal, walk,
};

/// Check models against the IFC standard, and check their links
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifcref validate house.ifc
  ifcref validate                              Every model below this folder
  ifcref validate --select refs --online .     Only references, and ask the web too
  ifcref validate --fix house.ifc              Mend what can be mended without loss
  ifcref validate --write-baseline             From now on, fail only on new findings

Where a flag takes CODES, give codes, families (syntax, link, IfcWall), `rules`, `refs` or `default`.")]
pub(crate) struct Arguments {
    /// How to report
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,

    /// Write the report to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Show every finding, not just the first few of each code
    #[arg(long)]
    all: bool,

    #[command(flatten)]
    codes: Codes,

    /// Apply the fixes that lose nothing, and report what is left
    #[arg(long, conflicts_with = "staged")]
    fix: bool,

    /// Show what --fix would change, and change nothing
    #[arg(long, conflicts_with_all = ["format", "write_baseline"])]
    diff: bool,

    /// Record today's findings in ifcref-baseline.json, so that only new ones fail
    #[arg(long, conflicts_with_all = ["staged", "pre_commit", "no_baseline"], help_heading = "Repository")]
    write_baseline: bool,

    /// Report the findings that the baseline would hide
    #[arg(long, help_heading = "Repository")]
    no_baseline: bool,

    /// Check what is in git's index: the changed or named models, and the links that the commit breaks
    #[arg(long, help_heading = "Repository")]
    staged: bool,

    /// Like --staged, for the pre-commit framework: the models are those named, read from the work tree
    #[arg(long, conflicts_with = "staged", help_heading = "Repository")]
    pre_commit: bool,

    #[command(flatten)]
    paths: Paths,
    #[command(flatten)]
    editing: Editing,
    #[command(flatten)]
    network: Network,
}

pub(crate) fn run(arguments: &Arguments, status: &mut Status) -> Result<()> {
    let commit = arguments.is_hook().then(Commit::from_index).transpose()?;
    let inputs = match &commit {
        Some(commit) => arguments.inputs_in(commit, status)?,
        None => walk::inputs(&arguments.paths, status)?,
    };
    let has_stdin = inputs.iter().any(|input| matches!(input.origin, Origin::Stdin));
    ensure!(
        !(arguments.write_baseline && has_stdin),
        "a baseline is kept by path, so standard input cannot have one"
    );
    let mut baselines =
        if arguments.no_baseline { Baselines::default() } else { Baselines::find(&inputs)? };
    if let Some(commit) = &commit {
        baselines.follow(commit);
    }
    let mut targets = commit.map_or_else(Targets::default, Targets::in_commit);
    targets.ask_servers(&inputs, arguments.editing.reading(), arguments.network);

    terminal::with_output(arguments.output.as_deref(), &inputs, |out| {
        let mut output = Output::begin(arguments, out, inputs.len(), status)?;
        let checker = Checker { arguments, targets: &targets, baselines: &baselines };
        pipeline::in_order(
            &inputs,
            |input| input.bytes,
            &mut output,
            |input, turn| checker.take_care_of(input, turn),
        )?;
        output.hide_progress();

        // Before the summary, so that a reader who stops listening cannot prevent it.
        if arguments.write_baseline {
            baselines.update(std::mem::take(&mut output.updates))?;
        }
        output.finish()
    })?;
    if *status == Status::Faulty && arguments.is_for_a_committer() {
        terminal::notice(
            "to accept these findings, run `ifcref validate --write-baseline` and stage the baseline",
        );
    }
    Ok(())
}

impl Arguments {
    fn is_hook(&self) -> bool {
        self.staged || self.pre_commit
    }

    fn is_for_a_committer(&self) -> bool {
        self.is_hook() && self.format == Format::Human
    }

    fn inputs_in(&self, commit: &Commit, status: &mut Status) -> Result<Vec<Input>> {
        let paths = &self.paths.paths;
        let mut inputs = if self.staged {
            commit.staged(paths)?
        } else if paths.is_empty() {
            Vec::new()
        } else {
            walk::inputs(
                &Paths { paths: paths.clone(), force_exclude: true, ..self.paths },
                status,
            )?
        };
        inputs.extend(commit.bystanders(&inputs)?);
        Ok(inputs)
    }
}
