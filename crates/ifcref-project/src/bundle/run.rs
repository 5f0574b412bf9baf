//! Checks and compares bundles, one model after another and on no other thread.

use std::{collections::BTreeMap, io::Write, sync::Arc, time::SystemTime};

use anyhow::Result;
use ifcref_report::{ChangeFormat, ChangeReport, Out, ReportFormat, Run, Summary};

use super::Bundle;
use crate::{
    Checker, CodeFlags, Comparer, Input, Models, Notify, Outcome, ReadSettings, Shelf,
    VersionSearch, load_dictionaries, load_ids, unused_dictionaries,
};

/// What a run has in place of flags, a clock and a terminal.
pub struct Job<'j> {
    /// Whether buildingSMART's rules are added; `None` leaves that to the configuration.
    pub bsi: Option<bool>,
    /// Whether the models are one delivery; `None` leaves that to the configuration.
    pub delivery: Option<bool>,
    /// The dictionaries that no configuration names, by path, each with the name of its system if it has none itself.
    pub dictionaries: BTreeMap<String, Option<String>>,
    /// The date that reports state.
    pub now: SystemTime,
    /// Takes what the command would print beside the report.
    pub notify: Notify<'j>,
    /// Is told of each model that is begun, and how many of how many are done.
    pub progress: &'j dyn Fn(&str, usize, usize),
}

impl Bundle {
    /// Writes the report that `ifcref validate` would, without a baseline.
    pub fn validate(self: &Arc<Self>, job: &Job, format: ReportFormat, mut out: Out) -> Result<()> {
        let (Models { mut inputs, excluded }, settings) =
            (self.inputs(&job.dictionaries)?, ReadSettings::default());
        let codes = CodeFlags {
            bsi: job.bsi,
            delivery: job.delivery,
            now: Some(job.now),
            ..CodeFlags::default()
        };
        // The report has the notices about IDS files and models itself.
        load_ids(&mut inputs, &codes, Shelf::Bundle(self), &|_| {})?;
        load_dictionaries(&mut inputs, &[], settings, Shelf::Bundle(self), job.notify)?;
        let mut run = Run::new(job.now, inputs.iter().map(|it| &it.path));
        (run.is_delivery, run.shows_all) = (codes.has_delivery(&inputs), false);
        let checker = Checker { codes, ..Checker::default() };

        let (mut reporter, mut summary) =
            (ifcref_report::reporter(format, run, &out)?, Summary::default());
        reporter.begin(&mut out)?;
        let mut report = |input: &Input, outcome: Result<Outcome>| match outcome {
            Ok(Outcome { checked, outlined, .. }) => {
                summary.add(&checked);
                reporter.file(&mut out, &checked, &summary).map(|()| outlined)
            }
            Err(error) => {
                summary.add_failure(&input.path, &format!("{error:#}"));
                reporter.failure(&mut out, &input.path, &format!("{error:#}")).map(|()| None)
            }
        };
        let mut outlined = Vec::new();
        for (done, input) in inputs.iter().enumerate() {
            (job.progress)(&input.path.shown(), done, inputs.len());
            let reported = checker.check(input, |outcome| report(input, Ok(outcome)));
            outlined.extend(
                reported.unwrap_or_else(|error| report(input, Err(error)))?.map(|it| (input, it)),
            );
        }
        for look in checker.compare(outlined) {
            (job.progress)(&look.input.path.shown(), inputs.len(), inputs.len());
            let reported = checker.look_again(&look, |outcome| report(look.input, Ok(outcome)));
            reported.unwrap_or_else(|error| report(look.input, Err(error)))?;
        }
        unused_dictionaries(&inputs).iter().for_each(|it| (job.notify)(it));
        summary.excluded = excluded.len();
        reporter.finish(&mut out, &summary)?;
        Ok(out.flush()?)
    }

    /// Writes the report that `ifcref diff` would, from the models of the one bundle to those of the other.
    pub fn compare(
        versions: [&Arc<Self>; 2],
        job: &Job,
        format: ChangeFormat,
        mut out: Out,
    ) -> Result<()> {
        let (settings, [old, new]) =
            (ReadSettings::default(), versions.map(|it| it.inputs(&job.dictionaries)));
        let pairs =
            VersionSearch { settings, notify: job.notify }.in_bundles([old?.inputs, new?.inputs]);
        let comparer = Comparer::new(settings, &[], &[]);
        let mut report = ChangeReport::new(format, || Run::new(job.now, []), &mut out)?;
        for (done, pair) in pairs.iter().enumerate() {
            pair.iter()
                .flatten()
                .next_back()
                .inspect(|it| (job.progress)(&it.input.path.shown(), done, pairs.len()));
            // The report says itself what could not be compared, and what limits a comparison.
            comparer.add(pair, &mut report, &|_| {})?.ok();
        }
        report.finish(&mut out)?.iter().for_each(|it| (job.notify)(it));
        Ok(out.flush()?)
    }
}
