//! The state that all models of a run write to: the report, the summary and the progress bar.

use std::io::{self, Write};

use anyhow::{Context, Result};
use ifcref_project::{
    Baselines, Fixes, Input, Outcome, Outlined, Stage, Update, clock, diff, refusal_reason,
};
use ifcref_report::{Out, Reporter, Run, Summary};

use super::{Arguments, Format, Notices};
use crate::{
    exit::Exit,
    progress::{self, Progress},
    terminal,
};

/// How much of a delivery's report may wait in memory. The rest waits in a temporary file that has no name.
const SPOOLED_IN_MEMORY: usize = 4 << 20;

const CANNOT_REPORT: &str = "cannot write the report";

pub(super) struct Output<'a> {
    /// What `--write-baseline` will store.
    pub(super) updates: Vec<Update>,
    /// The models of deliveries that have been checked.
    pub(super) outlined: Vec<(&'a Input, Outlined)>,
    arguments: &'a Arguments,
    notices: &'a Notices,
    format: Format,
    /// Whether a baseline could hide every error so far.
    can_accept: bool,
    out: Out<'static>,
    reporter: Box<dyn Reporter>,
    summary: Summary,
    status: &'a mut Exit,
    progress: Progress,
}

impl<'a> Output<'a> {
    pub(super) fn begin(
        arguments: &'a Arguments,
        format: Format,
        mut out: Out<'static>,
        inputs: &[Input],
        is_delivery: bool,
        notices: &'a Notices,
        status: &'a mut Exit,
    ) -> Result<Self> {
        let mut run = Run::new(clock::now(), inputs.iter().map(|input| &input.path));
        (run.shows_all, run.is_brief, run.is_delivery) =
            (arguments.all, arguments.is_hook(), is_delivery);
        run.spool = Box::new(tempfile::spooled_tempfile(SPOOLED_IN_MEMORY));
        let mut reporter =
            ifcref_report::reporter(format.into(), run, &out).context(CANNOT_REPORT)?;
        reporter.begin(&mut out).context(CANNOT_REPORT)?;
        let (summary, progress) = (Summary::default(), Progress::start("checking", inputs.len()));
        Ok(Self {
            updates: Vec::new(),
            outlined: Vec::new(),
            arguments,
            notices,
            format,
            can_accept: !arguments.editing.settings().is_isolated,
            out,
            reporter,
            summary,
            status,
            progress,
        })
    }

    /// With `--diff`, the preview stands in for the findings.
    pub(super) fn file(&mut self, input: &'a Input, outcome: Outcome) -> Result<()> {
        let Outcome { ref checked, ref preview, update, outlined } = outcome;
        let report = checked.report;
        self.updates.extend(update);
        self.outlined.extend(outlined.map(|outlined| (input, outlined)));
        let obstacle = Baselines::obstacle(report);
        self.can_accept &= obstacle.is_none();
        if report.has_errors() {
            *self.status = Exit::Faulty.max(*self.status);
        }
        if input.is_links_only && report.findings.is_empty() {
            return self.step(|_| {
                if checked.model.document().source().refusal().is_some() {
                    let path = input.path.shown();
                    terminal::notice(format_args!(
                        "{path} cannot be read as a model, so its links are not checked"
                    ));
                }
                Ok(())
            });
        }
        self.summary.add(checked);
        self.step(|Self { arguments, out, reporter, notices, summary, .. }| {
            for notice in &report.notices {
                notices.push(&format!("{}: {notice}", input.path.shown()));
            }
            if let Some(code) = obstacle.filter(|_| arguments.write_baseline) {
                terminal::notice(format_args!(
                    "{} is not recorded: with {code}, part of it goes unchecked",
                    input.path.shown()
                ));
            }
            if let Some(refusal) =
                report.fix_refusal.as_ref().filter(|_| arguments.fixes() != Fixes::Offer)
            {
                terminal::notice(format_args!(
                    "{} is not fixed: {}",
                    input.path.shown(),
                    refusal_reason(refusal)
                ));
            }
            match preview {
                Some(edit) => diff::write(out, input, edit),
                None if arguments.diff => Ok(()),
                None => reporter.file(out, checked, summary),
            }
        })
    }

    pub(super) fn failure(&mut self, input: &Input, error: &anyhow::Error) -> Result<()> {
        self.summary.add_failure(&input.path, &format!("{error:#}"));
        self.step(|Self { out, reporter, status, .. }| {
            **status = terminal::failure(error);
            reporter.failure(out, &input.path, &format!("{error:#}"))
        })
    }

    pub(super) fn finish(mut self, excluded: usize) -> Result<()> {
        progress::end();
        self.summary.excluded = excluded;
        let is_for_a_committer = self.arguments.is_hook() && self.format == Format::Human;
        self.notices.release(self.summary.is_clean());
        // Most commits have nothing to do with models, and a hook stays out of their way.
        let is_idle = self.summary.files + self.summary.unreadable == 0;
        let notice = if self.arguments.diff {
            Some(self.summary.on_one_line())
        } else if is_idle && is_for_a_committer {
            None
        } else {
            Stage::Reporting
                .during(|| self.reporter.finish(&mut self.out, &self.summary))
                .context(CANNOT_REPORT)?
        };
        self.out.flush().context(CANNOT_REPORT)?;
        notice.into_iter().for_each(terminal::notice);
        // A SARIF log has no summary.
        if self.format == Format::Sarif && excluded > 0 {
            terminal::notice(self.summary.on_one_line());
        }
        if *self.status == Exit::Faulty && is_for_a_committer && self.can_accept {
            terminal::notice(
                "to accept these findings, run `ifcref validate --write-baseline` and stage the baseline",
            );
        }
        Ok(())
    }

    /// Prints one file's part with the progress bar out of the way, and advances the bar.
    fn step(&mut self, print: impl FnOnce(&mut Self) -> io::Result<()>) -> Result<()> {
        progress::aside(|| Stage::Reporting.during(|| print(self)).and_then(|()| self.out.flush()))
            .context(CANNOT_REPORT)?;
        self.progress.advance();
        Ok(())
    }
}
