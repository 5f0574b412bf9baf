//! `ifcref pack`

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use ifcref_project::{Input, ensure_no_input, file_names::has_ending};
use ifcref_spf::Edits;
use ifcref_words::count;

use super::editing;
use crate::{args::EditFlags, exit::Exit, terminal};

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
    editing: EditFlags,
}

pub(crate) fn run(arguments: &Arguments, status: &mut Exit) -> Result<()> {
    let (output, settings) = (&arguments.output, arguments.editing.settings());
    let mut input = Input::new(arguments.model.clone(), settings)?;
    ensure!(
        has_ending(output, &[".ifczip", ".zip"]),
        "the output is an archive, so its name must end in .ifczip or .zip"
    );
    ensure_no_input(output, std::slice::from_ref(&input), &[])?;
    if input.is_stdin() {
        input
            .path
            .absolute
            .set_file_name(output.with_extension("ifc").file_name().unwrap_or_default());
    }
    let source = input.open(settings)?;
    let model = settings.model(&source);
    if let Err(error) = model.rewrite(Edits::default()) {
        *status = editing::refuse(&model, &input, &error)?;
        return Ok(());
    }
    let packed = ifcref_project::pack(&input, &model, arguments.root.as_deref(), settings, output)?;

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
        *status = Exit::Faulty;
    }
    Ok(())
}
