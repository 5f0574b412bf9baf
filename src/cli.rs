//! The command line, and the flags that several commands share.

use std::{
    ffi::OsString,
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

use clap::{Args, Parser, Subcommand};
use ifcref::{Encoding, Release};
use ifcref_schema::Fit;

use crate::{
    commands::{completions, explain, extract, fmt, hook, pack, relink, show, validate},
    config::ENCODING_ADVICE,
    file_names,
};

/// Validates IFC building models, and finds, checks and mends what they refer to
#[derive(Parser)]
#[command(
    name = "ifcref",
    version,
    max_term_width = 110,
    after_help = "\
Examples:
  ifcref validate house.ifc           Check one model
  ifcref validate                     Check every model below this folder
  ifcref extract --refs house.ifc     List its documents, classifications and libraries
  ifcref explain IfcRoot.UR1          Say what a code means
  ifcref hook install                 Check models on every commit

Exit status: 0 no error, 1 errors in the input, 2 wrong usage or a path that cannot be read or written."
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,

    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", display_order = 100)]
    pub(crate) threads: Option<NonZeroUsize>,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    Validate(validate::Arguments),
    Extract(extract::Arguments),
    Show(show::Arguments),
    Explain(explain::Arguments),
    Fmt(fmt::Arguments),
    Relink(relink::Arguments),
    Pack(pack::Arguments),
    /// Install or remove the git hook that checks models before each commit
    #[command(subcommand, after_help = "Examples:\n  ifcref hook install\n  ifcref hook uninstall")]
    Hook(hook::Action),
    Completions(completions::Arguments),
}

#[derive(Args)]
pub(crate) struct Paths {
    /// Models (.ifc, .ifczip, .stp, .stpZ), folders to search for models, or - for standard input
    pub(crate) paths: Vec<PathBuf>,

    /// Apply the configuration's `exclude` even to files that are named here
    #[arg(long, help_heading = "Reading")]
    pub(crate) force_exclude: bool,
    /// Pass over files that are named here, unless they are .ifc, .ifczip or in the configuration's `include`
    #[arg(long, help_heading = "Reading")]
    pub(crate) models_only: bool,
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Reading")]
pub(crate) struct Reading {
    /// Read the model as IFC2X3, IFC4 or IFC4X3_ADD2, whatever its header says
    #[arg(long, value_parser = release)]
    pub(crate) schema: Option<Release>,

    /// The code page of unescaped text, such as windows-1251 or gbk [default: UTF-8, or else windows-1252]
    #[arg(long, value_parser = encoding)]
    pub(crate) encoding: Option<Encoding>,
    /// Set by the commands that have `--drop-signature`.
    #[arg(skip)]
    pub(crate) drop_signature: bool,
}

/// For the commands that change models.
#[derive(Args, Clone, Copy)]
pub(crate) struct Editing {
    /// Change signed files too, and take out their signatures
    #[arg(long, help_heading = None)]
    drop_signature: bool,
    #[command(flatten)]
    reading: Reading,
}

impl Editing {
    pub(crate) fn reading(self) -> Reading {
        Reading { drop_signature: self.drop_signature, ..self.reading }
    }
}

/// Makes `-1_basement.ifc` a path, if that model exists. The pre-commit framework passes names without a `--` before them.
pub(crate) fn as_path_if_model(argument: OsString) -> OsString {
    let path = Path::new(&argument);
    let is_model = argument.as_encoded_bytes().starts_with(b"-")
        && file_names::is_step(path)
        && path.is_file();
    if is_model { Path::new(".").join(path).into() } else { argument }
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Network")]
pub(crate) struct Network {
    /// Ask each web server whether its links are alive
    #[arg(long)]
    pub(crate) online: bool,

    /// Let --online contact loopback, private and link-local addresses
    #[arg(long, requires = "online")]
    pub(crate) allow_private: bool,

    /// How long --online waits for each answer [default: 15]
    #[arg(long, value_name = "SECONDS", requires = "online", value_parser = clap::value_parser!(u64).range(1..=600))]
    pub(crate) timeout: Option<u64>,
}

fn release(name: &str) -> Result<Release, &'static str> {
    let known = ifcref_schema::identify(name).filter(|(_, fit)| *fit != Fit::Nearest);
    known.map(|(release, _)| release).ok_or("the built-in schemas are IFC2X3, IFC4 and IFC4X3_ADD2")
}

fn encoding(label: &str) -> Result<Encoding, &'static str> {
    Encoding::for_label(label).ok_or(ENCODING_ADVICE)
}
