//! `ifcref extract`

use std::{collections::BTreeSet, io::Write, path::PathBuf};

use anyhow::{Result, ensure};
use clap::{
    Args, ValueEnum,
    builder::{PossibleValuesParser, TypedValueParser},
};
use ifcref_check::reference_damage;
use ifcref_model::{Model, ReferenceKind};
use ifcref_project::{
    Input, Shelf, Stage, Targets, clock, load_dictionaries, threads, unused_dictionaries,
};
use ifcref_report::{Layout, ObjectEntity, Out, Printer, Register, RegisterFormat, Run};
use ifcref_schema::Fit;
use ifcref_words::count;

use crate::{
    args::{DictionaryFlag, Network, Paths, ReadFlags},
    exit::Exit,
    format,
    progress::Progress,
    terminal,
};

/// List the documents, classifications, libraries and styles that models refer to
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifcref extract house.ifc
  ifcref extract --kind document --check house.ifc
  ifcref extract --by-object house.ifc -o register.xlsx          To edit, and `apply`
  ifcref extract --without document --entity IfcPump house.ifc   The pumps that lack a manual")]
pub(crate) struct Arguments {
    /// List the external references, which is the default
    #[arg(long)]
    refs: bool,
    /// Write the list to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// How to list them [default: by the extension of -o, or else table]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// List only these kinds
    #[arg(long, value_delimiter = ',', value_parser = kind_parser())]
    kind: Vec<ReferenceKind>,

    /// Give a row for each object and reference, including those that an object has from its type
    #[arg(long)]
    by_object: bool,

    /// List the objects that have no reference of this kind, not even through their type, as rows to fill in
    #[arg(long, value_name = "KIND", value_parser = kind_parser(), conflicts_with_all = ["kind", "check", "online"])]
    without: Option<ReferenceKind>,

    /// List only objects of these entities and their subtypes, or the references that they have
    #[arg(long, value_name = "ENTITY", value_delimiter = ',')]
    entity: Vec<ObjectEntity>,

    /// Add the status of each link; --online and --format html imply this
    #[arg(long)]
    check: bool,

    #[command(flatten)]
    dictionaries: DictionaryFlag,
    #[command(flatten)]
    paths: Paths,
    #[command(flatten)]
    read: ReadFlags,
    #[command(flatten)]
    network: Network,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// For people, fitted to the terminal
    #[value(alias = "human")]
    Table,
    /// One JSON document
    Json,
    /// One JSON object on each line
    Jsonl,
    /// For spreadsheets
    Csv,
    /// That table as a workbook; needs -o
    Xlsx,
    /// Each distinct location on a line of its own
    Locations,
    /// One self-contained page, with search, filters and the status of each link
    Html,
}

impl From<Format> for RegisterFormat {
    fn from(format: Format) -> Self {
        match format {
            Format::Table => Self::Table,
            Format::Json => Self::Json,
            Format::Jsonl => Self::Jsonl,
            Format::Csv => Self::Csv,
            Format::Xlsx => Self::Xlsx,
            Format::Locations => Self::Locations,
            Format::Html => Self::Html,
        }
    }
}

fn kind_parser() -> impl TypedValueParser<Value = ReferenceKind> {
    let names = PossibleValuesParser::new(ReferenceKind::ALL.iter().map(|kind| kind.as_str()));
    names.try_map(|name| {
        ReferenceKind::ALL.iter().copied().find(|kind| kind.as_str() == name).ok_or("no such kind")
    })
}

pub(crate) fn run(arguments: &Arguments, status: &mut Exit) -> Result<()> {
    let format =
        format::choose(arguments.format, arguments.output.as_deref())?.unwrap_or(Format::Table);
    ensure!(
        arguments.without.is_none() || !matches!(format, Format::Html | Format::Locations),
        "--without lists objects, not references; use the format table, xlsx, csv, json or jsonl"
    );
    let settings = arguments.read.settings();
    let mut inputs = arguments.paths.models(settings, status)?.inputs;
    load_dictionaries(
        &mut inputs,
        &arguments.dictionaries.paths,
        settings,
        Shelf::WorkTree,
        terminal::NOTIFY,
    )?;
    let mut targets = Targets::default();
    arguments.network.ask_servers(&mut targets, &inputs, settings)?;
    let layout = Layout {
        by_object: arguments.by_object || arguments.without.is_some(),
        is_blank: arguments.without.is_some(),
        has_code_status: arguments.without.is_none() && inputs.iter().any(Input::has_dictionaries),
        has_status: arguments.check || arguments.network.online || format == Format::Html,
    };
    let run = Run::new(clock::now(), inputs.iter().map(|input| &input.path));
    let mut printer = ifcref_report::printer(format.into(), layout, inputs.len(), run)?;
    let targets = layout.has_status.then_some(&targets);
    let progress = Progress::start("listing", inputs.len());
    terminal::with_output(arguments.output.as_deref(), &inputs, &[], |mut out| {
        printer.begin(&mut out)?;
        for input in &inputs {
            let listed =
                threads::in_pool(|| list(arguments, input, targets, &mut *printer, &mut out));
            let listed = listed.unwrap_or_else(|error| {
                let failed = terminal::failure(&error);
                printer.failure(&mut out, &input.path, &format!("{error:#}")).map(|()| failed)
            });
            *status = listed?.max(*status);
            progress.advance();
        }
        let left_out = printer.finish(&mut out)?;
        left_out.into_iter().chain(unused_dictionaries(&inputs)).for_each(terminal::notice);
        Ok(out.flush()?)
    })
}

/// The outer error concerns this file alone. The inner one, a failure to print, ends the run.
fn list(
    arguments: &Arguments,
    input: &Input,
    targets: Option<&Targets>,
    printer: &mut dyn Printer,
    out: &mut Out,
) -> Result<std::io::Result<Exit>> {
    let settings = arguments.read.settings();
    let source = input.open(settings)?;
    let needs_objects = arguments.without.is_some() || !arguments.entity.is_empty();
    let model = if needs_objects { settings.model(&source) } else { settings.references(&source) };
    let dictionaries = match arguments.without {
        Some(_) => Vec::new(),
        None => input.dictionaries_for(&model, &BTreeSet::new())?,
    };
    let resolver = targets.map(|targets| targets.resolver(input, &source)).transpose()?;
    let register = Register {
        path: &input.path,
        model: &model,
        kinds: &arguments.kind,
        entities: &arguments.entity,
        dictionaries: &dictionaries,
        by_object: arguments.by_object,
        resolver: resolver.as_deref(),
    };
    let printed = Stage::Reporting.during(|| match arguments.without {
        Some(kind) => printer.objects_without(out, &register, kind),
        None => printer.model(out, &register),
    });
    input.ensure_unchanged(&source)?;
    Ok(printed.and_then(|()| out.flush()).map(|()| report_doubts(&model, &input.path.shown())))
}

/// Says on standard error why the list may be incomplete.
fn report_doubts(model: &Model, path: &str) -> Exit {
    let damage = reference_damage(path, model);
    let is_read = model.document().source().refusal().is_none();
    let schema = model.declared_schema().unwrap_or("a schema without a name");
    let other_schema = match (model.release(), model.fit()) {
        (Some(release), Some(Fit::Nearest)) => {
            Some(format!("{schema} is not built in, so references are read as in {release}"))
        }

        _ => None,
    };
    other_schema
        .into_iter()
        .chain(damage.notices.iter().cloned())
        .for_each(|notice| terminal::notice(format_args!("{path}: {notice}")));
    terminal::first_errors(path, model, &damage);
    if !damage.has_errors() {
        return Exit::Clean;
    }
    if is_read {
        let errors = count(damage.findings.len(), "error");
        terminal::notice(format_args!(
            "{path} is damaged ({errors}), so the list may be incomplete; `ifcref validate` says more"
        ));
    }
    Exit::Faulty
}
