//! `ifcref validate`

mod codes;
mod notices;
mod output;

use std::{env, path::PathBuf};

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};
use ifcref_project::{
    Baselines, Checker, CodeFlags, Commit, Fixes, Input, Models, Shelf, Stage, Targets,
    load_dictionaries, load_ids, threads, unused_dictionaries,
};
use ifcref_report::ReportFormat;

use self::{codes::Codes, notices::Notices, output::Output};
use crate::{
    args::{EditFlags, Network, Paths},
    exit::Exit,
    format, terminal,
};

/// Check models against the IFC standard, buildingSMART's rules and IDS files, and check their links
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifcref validate house.ifc
  ifcref validate                              Every model below this folder
  ifcref validate --select refs --online .     Only references, and ask the web too
  ifcref validate --bsi house.ifc              As buildingSMART's Validation Service would
  ifcref validate --ids IDS house.ifc          With the project's own requirements
  ifcref validate --delivery in -o work.xlsx   A folder of models as one project, and a list of work
  ifcref validate --fix house.ifc              Apply the fixes that lose nothing
  ifcref validate --write-baseline             From now on, fail only on new findings

Where a flag takes CODES, give codes, families (syntax, link, IfcWall), `rules`, `refs`, `bsi`, `ids` or `default`.")]
pub(crate) struct Arguments {
    /// How to report [default: by the extension of -o, or else human]
    #[arg(long, value_enum)]
    format: Option<Format>,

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
    #[arg(long, conflicts_with_all = ["staged", "pre_commit", "no_baseline", "isolated"], help_heading = "Repository")]
    write_baseline: bool,

    /// Report the findings that the baseline would hide
    #[arg(long, help_heading = "Repository")]
    no_baseline: bool,

    /// Check what is in git's index: the changed or named models, and the links that the commit breaks
    #[arg(long, help_heading = "Repository")]
    staged: bool,

    /// Like --staged, for the pre-commit framework: the models are those named, read from the work tree or, before a push, from what is pushed
    #[arg(long, conflicts_with = "staged", help_heading = "Repository")]
    pre_commit: bool,

    #[command(flatten)]
    paths: Paths,
    #[command(flatten)]
    editing: EditFlags,
    #[command(flatten)]
    network: Network,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// For people: the largest causes, source lines, help, and counts by code
    Human,
    /// One line for each finding: path:line:column: code: message
    Concise,
    /// One JSON document with every finding
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// One self-contained page, with the findings and a register of links
    Html,
    /// BCF 2.1, to send to modellers; needs -o
    Bcf,
    /// A list of work: one row for each finding
    Csv,
    /// That list as a workbook, with sheets for the causes and the run; needs -o
    Xlsx,
}

impl From<Format> for ReportFormat {
    fn from(format: Format) -> Self {
        match format {
            Format::Human => Self::Human,
            Format::Concise => Self::Concise,
            Format::Json => Self::Json,
            Format::Github => Self::Github,
            Format::Sarif => Self::Sarif,
            Format::Html => Self::Html,
            Format::Bcf => Self::Bcf,
            Format::Csv => Self::Csv,
            Format::Xlsx => Self::Xlsx,
        }
    }
}

pub(crate) fn run(arguments: &Arguments, status: &mut Exit) -> Result<()> {
    let (format, settings) = (arguments.format()?, arguments.editing.settings());
    let commit = arguments.is_hook().then(|| arguments.commit()).transpose()?;
    let codes = arguments.codes.flags(arguments.network.online);
    let Models { mut inputs, excluded } = match &commit {
        Some(commit) => arguments.models_in(commit, &codes, status)?,
        None => arguments.paths.models(settings, status)?,
    };
    let notices = Notices::new(arguments.is_hook());
    let shelf = commit.as_ref().map_or(Shelf::WorkTree, Shelf::Commit);
    Stage::Ids.during(|| load_ids(&mut inputs, &codes, shelf, &|it| notices.push(it)))?;
    load_dictionaries(&mut inputs, &codes.dictionaries, settings, shelf, &|it| notices.push(it))?;
    if codes.selects_dictionary()
        && !inputs.iter().any(Input::has_dictionaries)
        && !arguments.is_hook()
    {
        notices.push("no code is looked up, as there is no dictionary; name one with --dictionary");
    }
    let has_stdin = inputs.iter().any(Input::is_stdin);
    ensure!(
        !(arguments.write_baseline && has_stdin),
        "a baseline is kept by path, so standard input cannot have one"
    );
    let mut baselines = match arguments.no_baseline || settings.is_isolated {
        true => Baselines::default(),
        false => Stage::Baseline.during(|| Baselines::find(&inputs))?,
    };
    if let Some(commit) = &commit {
        baselines.follow(commit, terminal::NOTIFY);
    }
    let mut targets = commit.map_or_else(Targets::default, Targets::in_commit);
    arguments.network.ask_servers(&mut targets, &inputs, settings)?;
    let ids = codes.ids.clone();
    let checker = Checker {
        settings,
        codes,
        is_hook: arguments.is_hook(),
        fixes: arguments.fixes(),
        writes_baseline: arguments.write_baseline,
        targets,
        baselines,
    };

    terminal::with_output(arguments.output.as_deref(), &inputs, &ids, |out| {
        let is_delivery = checker.codes.has_delivery(&inputs);
        let mut output =
            Output::begin(arguments, format, out, &inputs, is_delivery, &notices, status)?;
        // Trouble with one file is reported, and the run goes on. Trouble with reporting ends it.
        threads::each_in_order(&inputs, &mut output, |input, turn| {
            let reported = checker.check(input, |outcome| turn.wait().file(input, outcome));
            reported.unwrap_or_else(|error| turn.wait().failure(input, &error))
        })?;
        let looks = checker.compare(std::mem::take(&mut output.outlined));
        threads::each_in_order(&looks, &mut output, |look, turn| {
            let reported =
                checker.look_again(look, |outcome| turn.wait().file(look.input, outcome));
            reported.unwrap_or_else(|error| turn.wait().failure(look.input, &error))
        })?;
        // A commit has only some of the models that a configuration's dictionaries are for.
        if !arguments.is_hook() || !checker.codes.dictionaries.is_empty() {
            unused_dictionaries(&inputs).iter().for_each(|notice| notices.push(notice));
        }

        // The baseline is saved before the summary is printed, so that a closed pipe cannot prevent it.
        if arguments.write_baseline {
            checker.baselines.update(std::mem::take(&mut output.updates), terminal::NOTIFY)?;
        }
        output.finish(excluded.len())
    })
}

impl Arguments {
    /// A patch has one form, whatever its file is called.
    fn format(&self) -> Result<Format> {
        let output = self.output.as_deref().filter(|_| !self.diff);
        Ok(format::choose(self.format, output)?.unwrap_or(Format::Human))
    }

    fn is_hook(&self) -> bool {
        self.staged || self.pre_commit
    }

    fn fixes(&self) -> Fixes {
        match (self.diff, self.fix) {
            (true, _) => Fixes::Preview,
            (false, true) => Fixes::Apply,
            (false, false) => Fixes::Offer,
        }
    }

    /// Before a push, and with `--from-ref`, the pre-commit framework names a range.
    fn commit(&self) -> Result<Commit> {
        let settings = self.editing.settings();
        let revision = |name| env::var(name).ok().filter(|revision| !revision.is_empty());
        match (revision("PRE_COMMIT_FROM_REF"), revision("PRE_COMMIT_TO_REF")) {
            (Some(from), Some(to)) if self.pre_commit => Commit::from_range(&from, &to, settings),
            _ => Commit::from_index(settings),
        }
    }

    fn models_in(&self, commit: &Commit, codes: &CodeFlags, status: &mut Exit) -> Result<Models> {
        let mut paths = self.paths.paths.clone();
        let mut models = match (self.staged, self.fixes()) {
            (true, _) => commit.staged(&paths, terminal::NOTIFY)?,
            (false, Fixes::Offer) => {
                commit.pushed(&mut paths, self.paths.models_only, terminal::NOTIFY)?
            }
            // Fixes are made to the work tree.
            (false, _) => Models::default(),
        };
        if !self.staged && !paths.is_empty() {
            let paths = Paths { paths, force_exclude: true, ..self.paths };
            models.append(paths.models(self.editing.settings(), status)?);
        }
        models.inputs.extend(commit.governed_models(&models.inputs, codes, terminal::NOTIFY)?);
        models.inputs.extend(commit.linking_models(&models.inputs, terminal::NOTIFY)?);
        let mut models = models.distinct();
        commit.add_context(&mut models.inputs, codes, terminal::NOTIFY)?;
        Ok(models)
    }
}
