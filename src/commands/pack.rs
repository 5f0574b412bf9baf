//! `ifcref pack`

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;
use ifcref_check::words::count;
use ifcref_spf::{Edits, replace_file};

use super::editing;
use crate::{
    Status,
    cli::Editing,
    config::Configs,
    file_names::has_ending,
    input::{self, Input, Origin},
    pack::Packer,
    targets, terminal,
};

/// Bundle a model with its local documents, textures and linked models, so that each link resolves inside the archive
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifcref pack house.ifc -o handover.ifczip
  ifcref pack models/house.ifc --root /projects/house -o handover.ifczip")]
pub(crate) struct Arguments {
    /// The model, which is not changed
    model: PathBuf,

    /// The archive to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// Take files from anywhere in this folder [default: the model's repository, or else its folder]
    #[arg(long, value_name = "FOLDER")]
    root: Option<PathBuf>,

    #[command(flatten)]
    editing: Editing,
}

pub(crate) fn run(arguments: &Arguments, status: &mut Status) -> Result<()> {
    let (output, reading) = (&arguments.output, arguments.editing.reading());
    let mut input = Input::new(arguments.model.clone(), &mut Configs::default())?;
    ensure!(
        has_ending(output, &[".ifczip", ".zip"]),
        "the output is an archive, so its name must end in .ifczip or .zip"
    );
    ensure!(
        !same_file::is_same_file(&input.path, output).unwrap_or(false),
        "the archive must not replace the model"
    );
    if matches!(input.origin, Origin::Stdin) {
        input.absolute.set_file_name(output.with_extension("ifc").file_name().unwrap_or_default());
    }
    let source = input.open(reading)?;
    let model = reading.model(&source);
    if let Err(error) = model.rewrite(Edits::default()) {
        *status = editing::refuse(&model, &input, &error)?;
        return Ok(());
    }
    let packer = Packer::new(&input, &model, &root(arguments, &input)?, reading)?;
    let packed = replace_file(output, |file| packer.write(file))
        .with_context(|| format!("cannot write {}", output.display()))?;

    packed.notices.iter().chain(&packed.doubts).for_each(terminal::notice);
    packed.left_out.iter().for_each(|line| terminal::notice(format_args!("not included: {line}")));
    let left_out = match (packed.left_out.len(), packed.doubts.is_empty()) {
        (number, true) => format!("{number} left out"),
        (0, false) => "some links may not hold in it".to_owned(),
        (number, false) => format!("at least {number} left out"),
    };
    terminal::notice(format_args!(
        "wrote {} with the model and {}; {left_out}",
        output.display(),
        count(packed.files, "linked file")
    ));
    if !packed.left_out.is_empty() || !packed.doubts.is_empty() {
        *status = Status::Faulty;
    }
    Ok(())
}

fn root(arguments: &Arguments, input: &Input) -> Result<PathBuf> {
    let Some(root) = &arguments.root else { return Ok(targets::root_of(input).to_owned()) };
    input::absolute(&root.join("."))
        .and_then(dunce::canonicalize)
        .with_context(|| format!("cannot read the folder {}", root.display()))
}
