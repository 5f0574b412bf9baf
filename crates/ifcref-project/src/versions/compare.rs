//! Compares one pair of versions, from opening them to their place in the report.

use std::io;

use anyhow::{Result, anyhow};
use ifcref_change::{ChangeKind, Diff, Topic, ensure_comparable};
use ifcref_model::Model;
use ifcref_report::{ChangeReport, Compared, ModelPath};
use ifcref_spf::Source;

use super::{Pair, Version, linked::LinkedFiles};
use crate::{Notify, ReadSettings, Targets, first_syntax_error};

/// What a model that was added or removed is compared with.
const NOTHING: &str =
    "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;ENDSEC;END-ISO-10303-21;";

/// Compares the versions of one run.
pub struct Comparer<'c> {
    settings: ReadSettings,
    only: &'c [Topic],
    ignore: &'c [Topic],
    targets: Targets,
}

impl<'c> Comparer<'c> {
    /// It reports what is among `only`, unless that is empty, and is not among `ignore`.
    pub fn new(settings: ReadSettings, only: &'c [Topic], ignore: &'c [Topic]) -> Self {
        Self { settings, only, ignore, targets: Targets::default() }
    }

    /// Adds a pair to the report, and gives whether it has changes, or why it could not be compared.
    pub fn add(
        &self,
        pair: &Pair,
        report: &mut ChangeReport,
        notify: Notify,
    ) -> io::Result<Result<bool>> {
        match self.compare(pair, report, notify) {
            Err(error) => {
                let (compared, path) = described(pair, Err(format!("{error:#}")));
                report.add(compared, path, None).map(|()| Err(error))
            }
            compared => Ok(compared),
        }
    }

    fn compare(&self, pair: &Pair, report: &mut ChangeReport, notify: Notify) -> Result<bool> {
        let open = |side: usize| {
            let nothing = || Ok(Source::from_bytes(NOTHING).into());
            pair[side].as_ref().map_or_else(nothing, |it| it.input.open(self.settings))
        };
        let (old, new) = rayon::join(|| open(0), || open(1));
        let sources = [old?, new?];
        let read = |side: usize| self.read(pair[side].as_ref(), &sources[side]);
        let (old, new) = rayon::join(|| read(0), || read(1));
        let (old, new) = (old?, new?);
        let mut diff = match pair {
            [Some(before), Some(after)] => {
                let files = [
                    &LinkedFiles::new(before, &sources[0], &self.targets)?,
                    &LinkedFiles::new(after, &sources[1], &self.targets)?,
                ];
                ifcref_change::diff(
                    &old,
                    &new,
                    Some(&|location, references| {
                        LinkedFiles::have_changed(files, location, references)
                    }),
                )
            }
            _ => of_objects(ifcref_change::diff(&old, &new, None)),
        };
        for (version, source) in pair.iter().zip(&sources) {
            version.iter().try_for_each(|it| it.input.ensure_unchanged(source))?;
        }
        self.narrow(&mut diff);
        let (has_changes, notices) = (!diff.changes.is_empty(), diff.notices.clone());
        let (compared, path) = described(pair, Ok(diff));
        notices.iter().for_each(|it| notify(&format!("{}: {it}", path.shown())));
        report.add(compared, path, Some([&old, &new]))?;
        Ok(has_changes)
    }

    fn narrow(&self, diff: &mut Diff) {
        let keeps =
            |it| (self.only.is_empty() || self.only.contains(&it)) && !self.ignore.contains(&it);
        diff.changes.retain_mut(|change| {
            change.details.retain(|it| keeps(Topic::Aspect(it.aspect)));
            !change.details.is_empty()
                || change.kind != ChangeKind::Changed && keeps(Topic::Whole(change.kind))
        });
    }

    fn read<'s>(&self, version: Option<&Version>, source: &'s Source) -> Result<Model<'s>> {
        let model = self.settings.model(source);
        let (Some(Version { name, input, .. }), Err(cause)) = (version, ensure_comparable(&model))
        else {
            return Ok(model);
        };
        Err(anyhow!("cannot compare {name}: {cause}{}", first_syntax_error(input, &model)))
    }
}

/// What is worth telling of a model that was added or removed as a whole.
fn of_objects(mut diff: Diff) -> Diff {
    diff.changes.retain(|it| it.global_id.is_some());
    diff.notices.clear();
    diff
}

fn described(pair: &Pair, result: Result<Diff, String>) -> (Compared, &ModelPath) {
    let latest = pair.iter().flatten().next_back().expect("a pair has at least one version");
    let names = pair.each_ref().map(|it| Some(it.as_ref()?.name.clone()));
    (Compared { names, result }, &latest.input.path)
}
