//! The state that all models of a run write to: the report, the summary and the progress bar.

use std::{
    io::{self, Write},
    thread,
    time::Duration,
};

use anyhow::{Context, Result};
use ifcref_check::ReportExt;
use ifcref_model::prelude::ModelExt;
use ifcref_project::{Fixes, Input, Outcome, Update, diff, refusal_reason};
use ifcref_report::{Out, Reporter, Summary};
use ifcref_spf::SourceExt;
use indicatif::{ProgressBar, ProgressDrawTarget};

use super::Arguments;
use crate::{status::Status, terminal};

/// A shorter run shows no progress.
const LONG_RUN: Duration = Duration::from_millis(500);

const CANNOT_REPORT: &str = "cannot write the report";

pub(super) struct Output<'a> {
    /// What `--write-baseline` will store.
    pub(super) updates: Vec<Update>,
    arguments: &'a Arguments,
    out: Out<'static>,
    reporter: Box<dyn Reporter>,
    summary: Summary,
    status: &'a mut Status,
    progress: ProgressBar,
}

impl<'a> Output<'a> {
    pub(super) fn begin(
        arguments: &'a Arguments,
        mut out: Out<'static>,
        models: usize,
        status: &'a mut Status,
    ) -> Result<Self> {
        let mut reporter = ifcref_report::reporter(arguments.format.into(), arguments.all, &out);
        reporter.begin(&mut out).context(CANNOT_REPORT)?;
        let (summary, progress) = (Summary::default(), delayed_progress(models));
        Ok(Self { updates: Vec::new(), arguments, out, reporter, summary, status, progress })
    }

    /// With `--diff`, the preview stands in for the findings.
    pub(super) fn file(&mut self, input: &Input, outcome: Outcome) -> Result<()> {
        let Outcome { ref checked, ref preview, update } = outcome;
        let report = checked.report;
        self.updates.extend(update);
        if report.has_errors() {
            *self.status = Status::Faulty.max(*self.status);
        }
        if input.is_links_only && report.as_slice().is_empty() {
            return self.step(|_| {
                if report.model().document().source().refusal().is_some() {
                    let path = input.path.shown();
                    terminal::notice(format_args!(
                        "{path} cannot be read as a model, so its links are not checked"
                    ));
                }
                Ok(())
            });
        }
        self.summary.add(checked);
        self.step(|Self { arguments, out, reporter, .. }| {
            for notice in report.notices() {
                terminal::notice(format_args!("{}: {notice}", input.path.shown()));
            }
            if let Some(refusal) =
                report.fix_refusal().filter(|_| arguments.fixes() != Fixes::Offer)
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
                None => reporter.file(out, checked),
            }
        })
    }

    pub(super) fn failure(&mut self, input: &Input, error: &anyhow::Error) -> Result<()> {
        self.summary.unreadable += 1;
        self.step(|Self { out, reporter, status, .. }| {
            **status = terminal::failure(error);
            reporter.failure(out, &input.path, &format!("{error:#}"))
        })
    }

    pub(super) fn hide_progress(&self) {
        self.progress.finish_and_clear();
    }

    pub(super) fn finish(mut self) -> Result<()> {
        // Most commits have nothing to do with models, and a hook stays out of their way.
        let is_idle = self.summary.files + self.summary.unreadable == 0;
        let notice = if self.arguments.diff {
            Some(self.summary.sentences().join(" "))
        } else if is_idle && self.arguments.is_for_a_committer() {
            None
        } else {
            self.reporter.finish(&mut self.out, &self.summary).context(CANNOT_REPORT)?
        };
        self.out.flush().context(CANNOT_REPORT)?;
        notice.into_iter().for_each(terminal::notice);
        Ok(())
    }

    /// Prints one file's part with the progress bar out of the way, and advances the bar.
    fn step(&mut self, print: impl FnOnce(&mut Self) -> io::Result<()>) -> Result<()> {
        let progress = self.progress.clone();
        progress.suspend(|| print(self).and_then(|()| self.out.flush())).context(CANNOT_REPORT)?;
        progress.inc(1);
        Ok(())
    }
}

/// A bar that appears once the run is long, even if the first model is not yet done.
fn delayed_progress(models: usize) -> ProgressBar {
    let bar = terminal::progress(models, "models");
    if !bar.is_hidden() {
        bar.set_draw_target(ProgressDrawTarget::hidden());
        let weak = bar.downgrade();
        let reveal = move || {
            thread::sleep(LONG_RUN);
            if let Some(bar) = weak.upgrade().filter(|bar| !bar.is_finished()) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.tick();
            }
        };
        // The run can do without a bar.
        thread::Builder::new().spawn(reveal).ok();
    }
    bar
}
