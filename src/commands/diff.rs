//! `ifcref diff`, and the form of it that git calls.

use std::{
    io::Write,
    path::{Path, PathBuf},
};

use anyhow::{Result, anyhow, bail};
use clap::{Args, ValueEnum};
use ifcref_change::{Topic, ensure_comparable};
use ifcref_model::Model;
use ifcref_project::{
    LinkedFiles, Pair, ReadSettings, Targets, Version, VersionSearch, clock, threads,
};
use ifcref_report::{ChangeFormat, ChangeReport, Compared, Out, Run};
use ifcref_spf::Source;

use super::editing::first_syntax_error;
use crate::{args::ReadFlags, exit::Exit, format, terminal};

/// Say what changed between two versions of a model, or of a folder of models
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifcref diff old.ifc new.ifc
  ifcref diff march.zip april.zip -o changes.html
  ifcref diff HEAD~3:house.ifc house.ifc --only property,placement
  ifcref diff --against main                   Every model of the repository

Exit status: 0 no change, 1 changes, 2 trouble.")]
pub(crate) struct Arguments {
    /// The old version and the new: models, folders, .zip files, or REV:PATH as in git. With --against, any paths to keep to
    paths: Vec<PathBuf>,

    /// Compare the work tree's models with those of this commit, following renames
    #[arg(long, value_name = "REV")]
    against: Option<String>,

    /// How to report [default: by the extension of -o, or else human]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// Write the report to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Show every change, not just the first few of each entity
    #[arg(long)]
    all: bool,

    /// Report only these: entity, global_id, attribute, property, placement, shape, type, material, container, document, classification, library, linked_file, relationship, added, removed
    #[arg(long, value_name = "ASPECTS", value_delimiter = ',')]
    only: Vec<Topic>,

    /// Do not report these
    #[arg(long, value_name = "ASPECTS", value_delimiter = ',')]
    ignore: Vec<Topic>,

    #[command(flatten)]
    read: ReadFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// For people: a summary, then by storey and entity
    Human,
    /// One JSON document with every change
    Json,
    /// One row for each detail
    Csv,
    /// That table as a workbook; needs -o
    Xlsx,
    /// One self-contained page, with search and filters
    Html,
    /// BCF 2.1, to see the changes in a viewer; needs -o
    Bcf,
    /// For a pull request, within GitHub's size for a comment
    Markdown,
}

impl From<Format> for ChangeFormat {
    fn from(format: Format) -> Self {
        match format {
            Format::Human => Self::Human,
            Format::Json => Self::Json,
            Format::Csv => Self::Csv,
            Format::Xlsx => Self::Xlsx,
            Format::Html => Self::Html,
            Format::Bcf => Self::Bcf,
            Format::Markdown => Self::Markdown,
        }
    }
}

pub(crate) fn run(arguments: &Arguments, status: &mut Exit) -> Result<()> {
    let format =
        format::choose(arguments.format, arguments.output.as_deref())?.unwrap_or(Format::Human);
    let settings = arguments.read.settings();
    let search = VersionSearch { settings, notify: terminal::NOTIFY };
    let pairs = match (&arguments.against, &arguments.paths[..]) {
        (Some(revision), paths) => search.against(revision, paths)?,
        (None, [old, new]) => search.between(old, new)?,
        (None, _) => bail!("name the old version and the new one, or a commit with --against"),
    };
    let read =
        Vec::from_iter(pairs.iter().flatten().flatten().map(|it| it.input.path.file().to_owned()));
    let comparer = Comparer {
        settings,
        only: &arguments.only,
        ignore: &arguments.ignore,
        targets: Targets::default(),
    };
    terminal::with_output(arguments.output.as_deref(), &[], &read, |out| {
        comparer.report(&pairs, format.into(), arguments.all, out, status)
    })
}

/// What git passes to a diff driver: a path, then each version's file, hash and mode, then the new path if it was renamed
#[derive(Args)]
pub(crate) struct DriverArguments {
    values: Vec<PathBuf>,
    #[command(flatten)]
    read: ReadFlags,
}

/// Git stops at any exit status but 0, so trouble with one model is only told.
pub(crate) fn run_as_driver(arguments: &DriverArguments) -> Result<()> {
    let settings = arguments.read.settings();
    let pair = match &arguments.values[..] {
        [name, old, _, _, new, _, _, rest @ ..] => {
            let search = VersionSearch { settings, notify: terminal::NOTIFY };
            let [old, new] =
                [(name, old), (rest.first().unwrap_or(name), new)].map(|(name, file)| {
                    (file != Path::new("/dev/null"))
                        .then(|| search.from_git(name, file))
                        .transpose()
                });
            [old?, new?]
        }
        [unmerged] => {
            return Ok(writeln!(
                terminal::stdout(),
                "{} is unmerged",
                ifcref_report::shown(unmerged)
            )?);
        }
        _ => bail!("this is for git to call; use `ifcref diff`"),
    };
    let comparer = Comparer { settings, only: &[], ignore: &[], targets: Targets::default() };
    comparer.report(&[pair], ChangeFormat::Human, false, terminal::stdout(), &mut Exit::default())
}

struct Comparer<'c> {
    settings: ReadSettings,
    only: &'c [Topic],
    ignore: &'c [Topic],
    targets: Targets,
}

/// What a model that was added or removed is compared with.
const NOTHING: &str =
    "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;ENDSEC;END-ISO-10303-21;";

impl Comparer<'_> {
    fn report(
        &self,
        pairs: &[Pair],
        format: ChangeFormat,
        shows_all: bool,
        mut out: Out,
        status: &mut Exit,
    ) -> Result<()> {
        let paths = || pairs.iter().flatten().flatten().map(|it| &it.input.path);
        let run = || {
            let mut run = Run::new(clock::now(), paths());
            run.shows_all = shows_all;
            run
        };
        let (mut report, progress) =
            (ChangeReport::new(format, run, &mut out)?, terminal::progress(pairs.len(), "models"));
        for pair in pairs {
            let outcome = threads::in_pool(|| self.compare(pair, &mut report)).or_else(|error| {
                let (compared, path) = described(pair, Err(format!("{error:#}")));
                report
                    .add(compared, path, None)
                    .map(|()| progress.suspend(|| terminal::failure(&error)))
            });
            *status = outcome?.max(*status);
            progress.inc(1);
        }
        progress.finish_and_clear();
        report.finish(&mut out)?.into_iter().for_each(terminal::notice);
        Ok(out.flush()?)
    }

    fn compare(&self, pair: &Pair, report: &mut ChangeReport) -> Result<Exit> {
        let open = |side: usize| {
            pair[side].as_ref().map_or_else(
                || Ok(Source::from_bytes(NOTHING).into()),
                |it| it.input.open(self.settings),
            )
        };
        let (old, new) = threads::join(|| open(0), || open(1));
        let sources = [old?, new?];
        let read = |side: usize| self.read(pair[side].as_ref(), &sources[side]);
        let (old, new) = threads::join(|| read(0), || read(1));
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
            _ => ifcref_change::diff(&old, &new, None).of_objects(),
        };
        for (version, source) in pair.iter().zip(&sources) {
            version.iter().try_for_each(|it| it.input.ensure_unchanged(source))?;
        }
        diff.narrow(self.only, self.ignore);
        let (outcome, notices) = (
            if diff.changes.is_empty() { Exit::Clean } else { Exit::Faulty },
            diff.notices.clone(),
        );
        let (compared, path) = described(pair, Ok(diff));
        notices.iter().for_each(|it| terminal::notice(format_args!("{}: {it}", path.shown())));
        Ok(report.add(compared, path, Some([&old, &new])).map(|()| outcome)?)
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

fn described(
    pair: &Pair,
    result: Result<ifcref_change::Diff, String>,
) -> (Compared, &ifcref_report::ModelPath) {
    let latest = pair.iter().flatten().next_back().expect("a pair has at least one version");
    (
        Compared { names: pair.each_ref().map(|it| Some(it.as_ref()?.name.clone())), result },
        &latest.input.path,
    )
}
