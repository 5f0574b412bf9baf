//! `ifcref apply`

use std::{
    collections::BTreeSet,
    io::{self, Write},
    path::{Path, PathBuf},
    sync::{Arc, OnceLock},
};

use anyhow::{Context, Result, anyhow, ensure};
use clap::Args;
use ifcref_change::{Applied, Sheet, Tally};
use ifcref_model::Model;
use ifcref_project::{
    Input, Shelf, diff, ensure_no_input, load_dictionaries, read_at_most, threads,
};
use ifcref_report::shown;
use ifcref_spf::{Encoding, Rewrite, Source};
use ifcref_words::count;

use super::editing;
use crate::{
    args::{self, DictionaryFlag, EditFlags, Paths},
    exit::Exit,
    progress::Progress,
    terminal,
};

/// Attach, change and remove documents, classifications and library references, as the rows of a sheet say
#[derive(Args)]
#[command(mut_arg("paths", |paths| paths.required(true)), after_help = "\
Examples:
  ifcref extract --without document --entity IfcPump house.ifc -o manuals.xlsx
  ifcref apply manuals.xlsx house.ifc --diff   After filling it in: what would change
  ifcref apply manuals.xlsx house.ifc

A row says that an object has a reference; with `remove` as its action, that it has not.
If any row is bad, no model changes.")]
pub(crate) struct Arguments {
    /// An XLSX or CSV file with the columns of `extract --by-object`, of which object_global_id and kind are needed
    sheet: PathBuf,

    /// Show what would change, and change nothing
    #[arg(long, conflicts_with = "output")]
    diff: bool,

    /// Write the changed model to this file, and leave the model itself as it is
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The code page of a CSV sheet, if it is not that of the models [default: --encoding, or else worked out from the text]
    #[arg(long, value_name = "ENCODING", value_parser = args::encoding)]
    sheet_encoding: Option<Encoding>,

    #[command(flatten)]
    dictionaries: DictionaryFlag,
    #[command(flatten)]
    paths: Paths,
    #[command(flatten)]
    editing: EditFlags,
}

pub(crate) fn run(arguments: &Arguments, status: &mut Exit) -> Result<()> {
    let settings = arguments.editing.settings();
    let mut inputs = arguments.paths.models(settings, status)?.inputs;
    ensure!(*status == Exit::Clean, "no model is changed, as some could not be found");
    load_dictionaries(
        &mut inputs,
        &arguments.dictionaries.paths,
        settings,
        Shelf::WorkTree,
        terminal::NOTIFY,
    )?;
    let first = inputs.first().context("there is no model to apply the sheet to")?;
    if let Some(output) = &arguments.output {
        ensure!(inputs.len() == 1, "--output takes one model, but there are {}", inputs.len());
        ensure!(output != Path::new("-"), "standard output is for what was done; give -o a file");
        ensure_no_input(output, &inputs, std::slice::from_ref(&arguments.sheet))
            .map_err(|error| anyhow!("{error}; without -o, a model is changed in place"))?;
    }

    let _progress = Progress::start("applying", 1);
    // A large workbook takes longer to read than a large model.
    let source = OnceLock::new();
    let read_first = || {
        let opened = arguments.open(first)?;
        anyhow::Ok(settings.model(source.get_or_init(|| opened)))
    };
    let (sheet, model) =
        threads::join(|| arguments.read_sheet(first.encoding(settings)), read_first);
    let (sheet, mut first_model) = (sheet?, Some(model?));
    let mut tally = Tally::new(&sheet, &Vec::from_iter(inputs.iter().map(|it| &*it.path.given)));
    // Each model is read again to be written, so that only one is in memory. A single model is spared that.
    let (is_single, mut changing) = (inputs.len() == 1, Vec::new());
    for (place, input) in inputs.iter().enumerate() {
        let planned =
            arguments.plan(input, first_model.take(), &mut tally, place, |tally, applied| {
                tally.add(place, &applied);
                if let Some(rewrite) = applied.rewrite.as_ref().filter(|it| !it.is_empty()) {
                    arguments.ensure_writable(input, rewrite)?;
                    changing.push((place, input));
                }
                match is_single && tally.bad_rows().is_empty() {
                    true => arguments.write(input, &applied),
                    false => Ok(()),
                }
            });
        *status = planned?.max(*status);
    }
    if *status != Exit::Clean {
        return Ok(());
    }
    let (name, bad_rows) = (shown(&arguments.sheet), tally.bad_rows());
    if !bad_rows.is_empty() {
        bad_rows.iter().for_each(|row| terminal::notice(format_args!("error: {name}: {row}")));
        terminal::notice(format_args!(
            "no model is changed, as the sheet has {}",
            count(bad_rows.len(), "bad row")
        ));
        *status = Exit::Faulty;
        return Ok(());
    }
    for &(place, input) in changing.iter().filter(|_| !is_single) {
        let written = arguments.plan(input, None, &mut tally, place, |_, applied| {
            ensure!(
                applied.bad_rows.is_empty(),
                "{} changed during the run; run again",
                input.path.shown()
            );
            arguments.write(input, &applied)
        });
        *status = written?.max(*status);
    }
    tally.notices().iter().for_each(|notice| terminal::notice(format_args!("{name}: {notice}")));
    if changing.is_empty() {
        terminal::notice(format_args!("nothing to change: {}", tally.why_nothing_changes()));
    }
    Ok(())
}

impl Arguments {
    fn read_sheet(&self, encoding: Option<Encoding>) -> Result<Sheet> {
        let read = || {
            let bytes = read_at_most(&self.sheet, Sheet::MOST_BYTES)?;
            Sheet::read(&bytes, self.sheet_encoding.or(encoding).map(Encoding::name))
                .map_err(|cause| anyhow!(cause))
        };
        read().with_context(|| format!("cannot read the sheet {}", shown(&self.sheet)))
    }

    fn is_in_place(&self) -> bool {
        !self.diff && self.output.is_none()
    }

    fn open(&self, input: &Input) -> Result<Arc<Source>> {
        let settings = self.editing.settings();
        if self.is_in_place() { input.load(settings) } else { input.open(settings) }
    }

    /// Works out what the rows come to in one model, which is `read` or is read now, and hands that to `take`.
    fn plan(
        &self,
        input: &Input,
        read: Option<Model>,
        tally: &mut Tally,
        place: usize,
        take: impl FnOnce(&mut Tally, Applied) -> Result<()>,
    ) -> Result<Exit> {
        let source;
        let model = match read {
            Some(model) => model,
            None => {
                source = self.open(input)?;
                self.editing.settings().model(&source)
            }
        };
        let rows = tally.rows_for(place);
        let systems = BTreeSet::from_iter(rows.iter().filter_map(|(_, row)| row.system()));
        let dictionaries = if systems.is_empty() {
            Vec::new()
        } else {
            input.dictionaries_for(&model, &systems)?
        };
        match ifcref_change::apply(&model, &rows, &dictionaries) {
            Ok(applied) => take(tally, applied).map(|()| Exit::Clean),
            Err(error) => editing::refuse(&model, input, &error),
        }
    }

    /// What would stop the last model from being saved must show before the first is.
    fn ensure_writable(&self, input: &Input, rewrite: &Rewrite) -> Result<()> {
        let try_it = || {
            if self.is_in_place() {
                std::fs::OpenOptions::new().write(true).open(input.path.file())?;
            }
            rewrite.write_to(io::sink())
        };
        try_it()
            .with_context(|| format!("cannot write {}, so no model is changed", input.path.shown()))
    }

    fn write(&self, input: &Input, applied: &Applied) -> Result<()> {
        let rewrite = applied.rewrite.as_ref().expect("there is one unless a row is bad");
        let mut out = terminal::stdout();
        if self.diff {
            diff::write(&mut out, input, rewrite)?;
            return Ok(out.flush()?);
        }
        match &self.output {
            Some(path) => {
                input.ensure_unchanged(rewrite.document().source())?;
                rewrite.save(path).with_context(|| format!("cannot write {}", shown(path)))?
            }
            None if rewrite.is_empty() => return Ok(()),
            None => input.save(rewrite)?,
        }
        let name = shown(self.output.as_ref().unwrap_or(&input.path.given));
        applied.actions.iter().try_for_each(|action| writeln!(out, "{name}: {action}"))?;
        Ok(out.flush()?)
    }
}
