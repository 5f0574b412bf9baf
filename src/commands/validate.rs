//! `ifcref validate`

use std::{
    io::Write,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use clap::Args;
use ifcref::{Selection, Selector, Source};
use ifcref_check::{Judge, validate_with, words::count};
use indicatif::ProgressBar;

use crate::{
    Status,
    baseline::{Accepted, Baselines, Effect},
    cli::{Network, Paths, Reading},
    diff,
    git::Commit,
    input::{Input, Origin},
    pipeline::{self, Turn},
    report::{Checked, Format, Reporter, Summary},
    targets::Targets,
    terminal::{self, Out},
    walk,
};

/// What stops a commit besides errors, unless `deny` is configured.
const DENIED_IN_HOOKS: [&str; 2] = ["link/missing-file", "link/wrong-case"];
/// A shorter run shows no progress.
const LONG_RUN: Duration = Duration::from_millis(500);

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

    /// Show every finding, not just the first few of each code
    #[arg(long)]
    all: bool,

    /// Report only these
    #[arg(long, value_name = "CODES", value_delimiter = ',')]
    select: Vec<Selector>,

    /// Do not report these
    #[arg(long, value_name = "CODES", value_delimiter = ',')]
    ignore: Vec<Selector>,

    /// Make these errors
    #[arg(long, value_name = "CODES", value_delimiter = ',')]
    deny: Vec<Selector>,

    /// Make every warning an error
    #[arg(long)]
    strict: bool,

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

    /// Check what is in git's index: the changed models, and the links that the commit breaks
    #[arg(long, help_heading = "Repository")]
    staged: bool,

    /// Like --staged, for the pre-commit framework: the models are those named, read from the work tree
    #[arg(long, conflicts_with = "staged", help_heading = "Repository")]
    pre_commit: bool,

    #[command(flatten)]
    paths: Paths,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    network: Network,
}

/// What the files' turns share.
struct Output<'s> {
    out: Out,
    reporter: Box<dyn Reporter>,
    summary: Summary,
    status: &'s mut Status,
    newly_accepted: Vec<(usize, Accepted)>,
    progress: ProgressBar,
    started: Instant,
}

struct Run<'a> {
    arguments: &'a Arguments,
    targets: Targets,
    baselines: Baselines,
}

pub(crate) fn run(arguments: &Arguments, status: &mut Status) -> Result<()> {
    let (inputs, mut targets) = arguments.inputs(status)?;
    let has_stdin = inputs.iter().any(|input| matches!(input.origin, Origin::Stdin));
    ensure!(
        !(arguments.write_baseline && has_stdin),
        "a baseline is kept by path, so standard input cannot have one"
    );
    let baselines =
        if arguments.no_baseline { Baselines::default() } else { Baselines::find(&inputs)? };
    targets.ask_servers(&inputs, arguments.reading, arguments.network);
    let run = Run { arguments, targets, baselines };

    let mut output = Output {
        out: terminal::stdout(),
        reporter: arguments.format.reporter(arguments.all),
        summary: Summary::default(),
        status,
        newly_accepted: Vec::new(),
        progress: terminal::progress(inputs.len(), "models"),
        started: Instant::now(),
    };
    output.reporter.begin(&mut output.out)?;
    let numbered: Vec<_> = inputs.iter().enumerate().collect();
    pipeline::in_order(
        &numbered,
        |(_, input)| input.bytes,
        &mut output,
        |&(number, input), turn| {
            run.file(number, input, turn).unwrap_or_else(|error| turn.take().failure(input, &error))
        },
    )?;
    output.progress.finish_and_clear();

    if arguments.write_baseline {
        run.write_baselines(&inputs, output.newly_accepted)?;
    }
    match arguments.diff {
        true => terminal::notice(output.summary.sentences().join(" ")),
        false => output.reporter.finish(&mut output.out, &output.summary)?,
    }
    Ok(output.out.flush()?)
}

impl Arguments {
    fn is_hook(&self) -> bool {
        self.staged || self.pre_commit
    }

    fn inputs(&self, status: &mut Status) -> Result<(Vec<Input>, Targets)> {
        if !self.is_hook() {
            return Ok((walk::inputs(&self.paths, status)?, Targets::default()));
        }
        let commit = Commit::from_index()?;
        let mut inputs = match self.staged {
            true => commit.staged(&self.paths.paths)?,
            false if self.paths.paths.is_empty() => Vec::new(),
            false => walk::inputs(
                &Paths { paths: self.paths.paths.clone(), force_exclude: true },
                status,
            )?,
        };
        inputs.extend(commit.bystanders(&inputs)?);
        Ok((inputs, Targets::in_commit(commit)))
    }

    /// A flag replaces the configuration's key of the same name.
    fn selection(&self, input: &Input) -> Selection {
        let (config, mut selection) = (&input.config, Selection::default());
        let or_configured = |flag: &[Selector], configured: &[Selector]| {
            if flag.is_empty() { configured } else { flag }.to_vec()
        };
        let hook_default = || {
            DENIED_IN_HOOKS
                .iter()
                .filter(|_| self.is_hook())
                .filter_map(|code| code.parse().ok())
                .collect()
        };
        selection.select = or_configured(&self.select, &config.select);
        // Asking for a code on the command line beats ignoring it in the configuration.
        let is_asked_for = |ignored: &Selector| {
            self.select.iter().chain(&self.deny).any(|asked| ignored.includes(*asked))
        };
        let configured: Vec<_> =
            config.ignore.iter().copied().filter(|ignored| !is_asked_for(ignored)).collect();
        selection.ignore = or_configured(&self.ignore, &configured);
        selection.ignore.extend(config.ignores_in(&input.absolute));
        selection.deny =
            or_configured(&self.deny, &config.deny.clone().unwrap_or_else(hook_default));
        selection.strict = self.strict || config.strict;
        selection
    }

    /// Whether this run reports every finding of a model that has this code.
    fn looks_for(&self, input: &Input) -> impl Fn(&str) -> bool {
        let (selection, is_partial, is_online) =
            (self.selection(input), input.is_bystander, self.network.online);
        move |code| {
            let is_admitted = code
                .parse()
                .ok()
                .and_then(Selector::code)
                .is_some_and(|code| selection.admits(code, false));
            is_admitted
                && !is_partial
                && (is_online || !matches!(code, "link/dead" | "link/unverified"))
        }
    }
}

impl Run<'_> {
    /// The outer error concerns this file alone. The inner one, a failure to report, ends the run.
    fn file(&self, number: usize, input: &Input, turn: &Turn<&mut Output>) -> Result<Result<()>> {
        let arguments = self.arguments;
        let fixed = if arguments.fix && !arguments.diff && !input.is_bystander {
            self.fix(input)?
        } else {
            0
        };
        let source = input.open(arguments.reading)?;
        self.targets.with_judge(input, &source, |judge| {
            self.check(number, input, &source, judge, fixed, turn)
        })?
    }

    fn check(
        &self,
        number: usize,
        input: &Input,
        source: &Source,
        judge: &Judge,
        fixed: usize,
        turn: &Turn<&mut Output>,
    ) -> Result<Result<()>> {
        let arguments = self.arguments;
        let model = if input.is_bystander {
            arguments.reading.references(source)
        } else {
            arguments.reading.model(source)
        };
        let mut report = validate_with(&model, &arguments.selection(input), Some(judge));
        input.ensure_unchanged(source)?;
        if input.is_bystander {
            report.retain(|finding| finding.code().family() == "link");
        }
        let preview = (arguments.diff && model.document().is_sound())
            .then(|| ifcref_check::fixes(&report))
            .transpose()?;
        let newly_accepted = arguments.write_baseline.then(|| Accepted::new(&report));
        let accepted = newly_accepted.clone().or_else(|| self.baselines.accepted(input));
        let baseline = accepted.map_or(Effect::default(), |accepted| {
            accepted.hide(&mut report, arguments.looks_for(input))
        });

        let mut output = turn.take();
        output.newly_accepted.extend(newly_accepted.map(|accepted| (number, accepted)));
        let checked = Checked { input, report: &report, judge, baseline, fixed };
        Ok(output.report(&checked, |output| match (&preview, arguments.diff) {
            (Some(rewrite), _) => {
                diff::write(&mut output.out, &input.shown(), model.document(), rewrite)
            }
            (None, true) => Ok(()),
            (None, false) => output.reporter.file(&mut output.out, &checked),
        }))
    }

    /// Returns how many findings were mended.
    fn fix(&self, input: &Input) -> Result<usize> {
        let source = input.load(self.arguments.reading)?;
        let model = self.arguments.reading.model(&source);
        let report = self.targets.with_judge(input, &source, |judge| {
            validate_with(&model, &self.arguments.selection(input), Some(judge))
        })?;
        let fixable = report.unlocated().iter().filter(|finding| finding.is_fixable()).count();
        if fixable > 0 {
            let saved = ifcref_check::fixes(&report).and_then(|rewrite| rewrite.save(&input.path));
            saved.with_context(|| format!("cannot write {}", input.shown()))?;
        }
        Ok(fixable)
    }

    fn write_baselines(
        mut self,
        inputs: &[Input],
        newly_accepted: Vec<(usize, Accepted)>,
    ) -> Result<()> {
        for (number, accepted) in newly_accepted {
            self.baselines.accept(
                &inputs[number],
                accepted,
                self.arguments.looks_for(&inputs[number]),
            );
        }
        for (path, findings) in self.baselines.save()? {
            terminal::notice(format_args!(
                "recorded {} in {}",
                count(findings, "finding"),
                path.display()
            ));
        }
        Ok(())
    }
}

impl Output<'_> {
    fn report(
        &mut self,
        checked: &Checked,
        write: impl FnOnce(&mut Self) -> std::io::Result<()>,
    ) -> Result<()> {
        if checked.report.has_errors() {
            *self.status = Status::Faulty.max(*self.status);
        }
        if checked.input.is_bystander && checked.report.unlocated().is_empty() {
            return self.step(|_| Ok(()));
        }
        self.summary.add(checked);
        self.step(|output| {
            checked.report.notices().iter().for_each(|notice| {
                terminal::notice(format_args!("{}: {notice}", checked.input.shown()))
            });
            write(output)
        })
    }

    fn failure(&mut self, input: &Input, error: &anyhow::Error) -> Result<()> {
        self.summary.unreadable += 1;
        self.step(|output| {
            *output.status = terminal::failure(error);
            output.reporter.failure(&mut output.out, input, &format!("{error:#}"))
        })
    }

    /// Prints one file's part with the progress bar out of the way, and advances the bar.
    fn step(&mut self, print: impl FnOnce(&mut Self) -> std::io::Result<()>) -> Result<()> {
        let print = |output: &mut Self| print(output).and_then(|()| output.out.flush());
        if self.started.elapsed() < LONG_RUN {
            return Ok(print(self)?);
        }
        self.progress.clone().suspend(|| print(self))?;
        self.progress.set_position((self.summary.files + self.summary.unreadable) as u64);
        Ok(())
    }
}
