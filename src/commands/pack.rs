//! `ifcref pack`

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use ifcref_project::{Input, Packed, ensure_no_input, file_names::has_ending};
use ifcref_spf::Edits;
use ifcref_words::count;

use super::editing;
use crate::{
    args::{EditFlags, Paths},
    exit::Exit,
    progress::Progress,
    terminal,
};

/// Bundle a model, or a folder of them, with the local documents, textures and linked models, so that each link resolves inside the archive
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifcref pack house.ifc -o handover.ifczip
  ifcref pack delivery -o delivery.zip
  ifcref pack models/house.ifc --root /projects/house -o handover.ifczip")]
pub(crate) struct Arguments {
    /// The model or the folder of models, which is not changed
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
    let output = &arguments.output;
    ensure!(
        has_ending(output, &[".ifczip", ".zip"]),
        "the output is an archive, so its name must end in .ifczip or .zip"
    );
    let _progress = Progress::start("packing", 1);
    let pack = if arguments.model.is_dir() { pack_folder } else { pack_model };
    if let Some(packed) = pack(arguments, status)? {
        report(&packed, arguments);
        if !packed.left_out.is_empty() || !packed.doubts.is_empty() {
            *status = Exit::Faulty.max(*status);
        }
    }
    Ok(())
}

fn pack_folder(arguments: &Arguments, status: &mut Exit) -> Result<Option<Packed>> {
    let Arguments { model: folder, output, root, editing } = arguments;
    ensure!(
        has_ending(output, &[".zip"]),
        "an .ifczip holds one model, so the archive of a folder must end in .zip"
    );
    let paths = Paths { paths: vec![folder.clone()], force_exclude: false, models_only: false };
    let inputs = paths.models(editing.settings(), status)?.inputs;
    ensure_no_input(output, &inputs, &[])?;
    ifcref_project::pack_folder(folder, &inputs, root.as_deref(), editing.settings(), output)
        .map(Some)
}

/// `None` if the model is refused.
fn pack_model(arguments: &Arguments, status: &mut Exit) -> Result<Option<Packed>> {
    let (output, settings) = (&arguments.output, arguments.editing.settings());
    let mut input = Input::new(arguments.model.clone(), settings)?;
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
        return Ok(None);
    }
    ifcref_project::pack(&input, &model, arguments.root.as_deref(), settings, output).map(Some)
}

fn report(packed: &Packed, arguments: &Arguments) {
    packed.notices.iter().chain(&packed.doubts).for_each(terminal::notice);
    packed.left_out.iter().for_each(|line| terminal::notice(format_args!("not included: {line}")));
    let left_out = match (packed.left_out.len(), packed.doubts.is_empty()) {
        (number, true) => format!("{number} left out"),
        (0, false) => "some links may not hold in it".to_owned(),
        (number, false) => format!("at least {number} left out"),
    };
    terminal::notice(format_args!(
        "wrote {} with {} and {}; {left_out}",
        arguments.output.display(),
        if arguments.model.is_dir() {
            count(packed.models, "model")
        } else {
            "the model".to_owned()
        },
        count(packed.files, "linked file")
    ));
}
