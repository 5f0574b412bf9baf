//! The flags that several commands share.

use std::{
    ffi::OsString,
    path::{Path, PathBuf},
};

use clap::Args;
use ifcref_project::{
    DictionaryPath, ENCODING_ADVICE, Input, Models, ReadSettings, Search, Targets, file_names,
};
use ifcref_schema::{Fit, Release};
use ifcref_spf::Encoding;

use crate::{exit::Exit, terminal};

#[derive(Args)]
pub(crate) struct Paths {
    /// Models (.ifc, .ifczip, .stp, .stpZ), folders or .zip files of models, or - for standard input
    pub(crate) paths: Vec<PathBuf>,

    /// Apply the configuration's `exclude` even to files that are named here
    #[arg(long, help_heading = "Reading")]
    pub(crate) force_exclude: bool,
    /// Pass over files that are named here, unless they are .ifc, .ifczip or in the configuration's `include`
    #[arg(long, help_heading = "Reading")]
    pub(crate) models_only: bool,
}

impl Paths {
    /// The models at these paths. A folder that cannot be searched raises the `status`.
    pub(crate) fn models(
        &self,
        settings: ReadSettings,
        status: &mut Exit,
    ) -> anyhow::Result<Models> {
        let on_error = &mut |error| *status = terminal::failure(&error);
        Search {
            force_exclude: self.force_exclude,
            models_only: self.models_only,
            settings,
            notify: terminal::NOTIFY,
            on_error,
        }
        .models(&self.paths)
    }
}

#[derive(Args)]
pub(crate) struct DictionaryFlag {
    /// Look the codes of a classification system up in this file or folder; NAME is the system's name in the model; may be repeated
    #[arg(id = "dictionary", long = "dictionary", value_name = "[NAME=]PATH")]
    pub(crate) paths: Vec<DictionaryPath>,
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Reading")]
pub(crate) struct ReadFlags {
    /// Read the model as IFC2X3, IFC4 or IFC4X3_ADD2, whatever its header says
    #[arg(long, value_parser = release)]
    schema: Option<Release>,

    /// The code page of unescaped text, such as windows-1251 or gbk [default: UTF-8, or else windows-1252]
    #[arg(long, value_parser = encoding)]
    encoding: Option<Encoding>,

    /// Ignore every ifcref.toml and baseline
    #[arg(long)]
    isolated: bool,
}

impl ReadFlags {
    pub(crate) fn settings(self) -> ReadSettings {
        ReadSettings {
            schema: self.schema,
            encoding: self.encoding,
            drop_signature: false,
            is_isolated: self.isolated,
        }
    }
}

/// For the commands that change models.
#[derive(Args, Clone, Copy)]
pub(crate) struct EditFlags {
    /// Change signed files too, and take out their signatures
    #[arg(long, help_heading = None)]
    drop_signature: bool,
    #[command(flatten)]
    read: ReadFlags,
}

impl EditFlags {
    pub(crate) fn settings(self) -> ReadSettings {
        ReadSettings { drop_signature: self.drop_signature, ..self.read.settings() }
    }
}

/// Makes `-1_basement.ifc` a path, if that model exists. The pre-commit framework passes names without a `--` before them.
pub(crate) fn as_path_if_model(argument: OsString) -> OsString {
    let path = Path::new(&argument);
    let is_model = argument.as_encoded_bytes().starts_with(b"-")
        && file_names::may_hold_models(path)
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

impl Network {
    /// With `--online`, adds what the servers say to `targets`.
    #[cfg(feature = "online")]
    pub(crate) fn ask_servers(
        self,
        targets: &mut Targets,
        inputs: &[Input],
        settings: ReadSettings,
    ) -> anyhow::Result<()> {
        if self.online {
            let bar = crate::progress::Progress::start("asking servers", 0);
            let progress = |done, total| bar.set(done, total);
            targets.ask_servers(inputs, settings, self.allow_private, self.timeout, progress);
        }
        Ok(())
    }

    #[cfg(not(feature = "online"))]
    pub(crate) fn ask_servers(
        self,
        _: &mut Targets,
        _: &[Input],
        _: ReadSettings,
    ) -> anyhow::Result<()> {
        anyhow::ensure!(!self.online, "--online needs a build of ifcref with the feature `online`");
        Ok(())
    }
}

fn release(name: &str) -> Result<Release, &'static str> {
    let known = ifcref_schema::identify(name).filter(|(_, fit)| *fit != Fit::Nearest);
    known.map(|(release, _)| release).ok_or("the built-in schemas are IFC2X3, IFC4 and IFC4X3_ADD2")
}

pub(crate) fn encoding(label: &str) -> Result<Encoding, &'static str> {
    Encoding::for_label(label).ok_or(ENCODING_ADVICE)
}
