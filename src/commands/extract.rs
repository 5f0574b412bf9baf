//! `ifcref extract`

use std::{io::Write, path::PathBuf};

use anyhow::Result;
use clap::{
    Args,
    builder::{PossibleValuesParser, TypedValueParser},
};
use ifcref::{Model, ReferenceKind};
use ifcref_check::{reference_damage, words::count};
use ifcref_schema::Fit;

use crate::{
    Status,
    cli::{Network, Paths, Reading},
    input::Input,
    pipeline,
    register::{Format, Layout, Printer, Register},
    targets::Targets,
    terminal::{self, Out},
    walk,
};

/// List the documents, classifications, libraries and styles that models refer to
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifcref extract house.ifc
  ifcref extract --kind document --check house.ifc
  ifcref extract --by-object --format csv house.ifc -o register.csv")]
pub(crate) struct Arguments {
    /// List the external references, which is the default
    #[arg(long)]
    refs: bool,
    /// Write the list to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// How to list them
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,

    /// List only these kinds
    #[arg(long, value_delimiter = ',', value_parser = kind_parser())]
    kind: Vec<ReferenceKind>,

    /// Give a row for each object and reference, including those that an object has from its type
    #[arg(long)]
    by_object: bool,

    /// Add the status of each link; --online and --format html imply this
    #[arg(long)]
    check: bool,

    #[command(flatten)]
    paths: Paths,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    network: Network,
}

fn kind_parser() -> impl TypedValueParser<Value = ReferenceKind> {
    let names = PossibleValuesParser::new(ReferenceKind::ALL.iter().map(|kind| kind.as_str()));
    names.try_map(|name| {
        ReferenceKind::ALL.iter().copied().find(|kind| kind.as_str() == name).ok_or("no such kind")
    })
}

pub(crate) fn run(arguments: &Arguments, status: &mut Status) -> Result<()> {
    let inputs = walk::inputs(&arguments.paths, status)?;
    let mut targets = Targets::default();
    targets.ask_servers(&inputs, arguments.reading, arguments.network);
    let layout = Layout {
        by_object: arguments.by_object,
        has_status: arguments.check || arguments.network.online || arguments.format == Format::Html,
    };
    let mut printer = arguments.format.printer(layout, inputs.len());
    let targets = layout.has_status.then_some(&targets);
    terminal::with_output(arguments.output.as_deref(), &inputs, |mut out| {
        printer.begin(&mut out)?;
        for input in &inputs {
            let listed =
                pipeline::in_pool(|| list(arguments, input, targets, &mut *printer, &mut out));
            let listed = listed.unwrap_or_else(|error| {
                let failed = terminal::failure(&error);
                printer.failure(&mut out, input, &format!("{error:#}")).map(|()| failed)
            });
            *status = listed?.max(*status);
        }
        printer.finish(&mut out)?;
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
) -> Result<std::io::Result<Status>> {
    let source = input.open(arguments.reading)?;
    let (model, file) = (arguments.reading.references(&source), input.path.to_string_lossy());
    let register = Register {
        file: &file,
        model: &model,
        kinds: &arguments.kind,
        by_object: arguments.by_object,
        judge: None,
    };
    let printed = match targets {
        Some(targets) => targets.with_judge(input, &source, |judge| {
            printer.model(out, &Register { judge: Some(judge), ..register })
        })?,
        None => printer.model(out, &register),
    };
    input.ensure_unchanged(&source)?;
    Ok(printed.and_then(|()| out.flush()).map(|()| report_doubts(&model, &input.shown())))
}

/// Says on standard error why the list may be incomplete.
fn report_doubts(model: &Model, path: &str) -> Status {
    let damage = reference_damage(model);
    let is_read = model.document().source().refusal().is_none();
    let schema = model.declared_schema().unwrap_or("a schema without a name");
    let reading = match (model.release(), model.fit()) {
        (Some(release), Some(Fit::Nearest)) => {
            Some(format!("{schema} is not built in, so references are read as in {release}"))
        }

        _ => None,
    };
    reading
        .into_iter()
        .chain(damage.notices())
        .for_each(|notice| terminal::notice(format_args!("{path}: {notice}")));
    terminal::first_errors(path, &damage);
    if !damage.has_errors() {
        return Status::Clean;
    }
    if is_read {
        let errors = count(damage.findings().len(), "error");
        terminal::notice(format_args!(
            "{path} is damaged ({errors}), so the list may be incomplete; `ifcref validate` says more"
        ));
    }
    Status::Faulty
}
