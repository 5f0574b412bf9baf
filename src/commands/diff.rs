//! `ifcref diff`, and the form of it that git calls.

use std::{
    io::Write,
    path::{Path, PathBuf},
};

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use ifcref_change::Topic;
use ifcref_project::{Comparer, Pair, VersionSearch, clock, threads};
use ifcref_report::{ChangeFormat, ChangeReport, Out, Run};

use crate::{args::ReadFlags, exit::Exit, format, progress::Progress, terminal};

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
    let comparer = Comparer::new(settings, &arguments.only, &arguments.ignore);
    terminal::with_output(arguments.output.as_deref(), &[], &read, |out| {
        report(&comparer, &pairs, format.into(), arguments.all, out, status)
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
            match (old, new) {
                (Ok(old), Ok(new)) => [old, new],
                (Err(error), _) | (_, Err(error)) => {
                    terminal::failure(&error);
                    return Ok(());
                }
            }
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
    let comparer = Comparer::new(settings, &[], &[]);
    report(&comparer, &[pair], ChangeFormat::Human, false, terminal::stdout(), &mut Exit::default())
}

fn report(
    comparer: &Comparer,
    pairs: &[Pair],
    format: ChangeFormat,
    shows_all: bool,
    mut out: Out,
    status: &mut Exit,
) -> Result<()> {
    let run = || {
        let mut run =
            Run::new(clock::now(), pairs.iter().flatten().flatten().map(|it| &it.input.path));
        run.shows_all = shows_all;
        run
    };
    let mut report = ChangeReport::new(format, run, &mut out)?;
    let progress = Progress::start("comparing", pairs.len());
    for pair in pairs {
        let added = threads::in_pool(|| comparer.add(pair, &mut report, terminal::NOTIFY))?;
        *status = (*status).max(match added {
            Ok(true) => Exit::Faulty,
            Ok(false) => Exit::Clean,
            Err(error) => terminal::failure(&error),
        });
        progress.advance();
    }
    drop(progress);
    let summary = report.summary();
    report.finish(&mut out)?.into_iter().chain(summary).for_each(terminal::notice);
    Ok(out.flush()?)
}
