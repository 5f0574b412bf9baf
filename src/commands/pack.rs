//! `ifcref pack`

use std::{
    collections::{BTreeMap, BTreeSet},
    fs::File,
    io::{self, BufWriter, Cursor, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use clap::Args;
use ifcref::{Model, Source};
use ifcref_check::{
    holder_of,
    words::{count, quoted},
};
use ifcref_links::{Files, Links, LocalFile, Refusal, spell};
use ifcref_spf::{Rewrite, archive_options, replace_file};
use zip::{ZipArchive, ZipWriter};

use super::editing;
use crate::{
    Status,
    cli::Reading,
    config::Configs,
    input::{self, Input, Origin, has_extension, relative_name},
    targets, terminal,
};

/// Bundle a model with its local documents and textures, so that each link resolves inside the archive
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
    reading: Reading,
}

/// The archive to be: the model at its top, and each linked file by its name in it.
struct Bundle<'m> {
    model_name: String,
    rewrite: Rewrite<'m>,
    files: BTreeMap<String, PathBuf>,
    /// Each file's name in the archive, by its name from the root.
    names: BTreeMap<String, String>,
    /// In lower case, as the archive may be unpacked where case does not count.
    taken: BTreeSet<String>,
    left_out: BTreeMap<String, Refusal>,
}

pub(crate) fn run(arguments: &Arguments, status: &mut Status) -> Result<()> {
    let input = Input::new(arguments.model.clone(), &mut Configs::default())?;
    ensure!(
        has_extension(&arguments.output, &["ifczip", "zip"]),
        "the output is an archive, so its name must end in .ifczip"
    );
    ensure!(
        !same_file::is_same_file(&input.path, &arguments.output).unwrap_or(false),
        "the archive must not replace the model"
    );
    let source = input.open(arguments.reading)?;
    let model = arguments.reading.model(&source);
    if editing::sound_syntax(&model, &input)?.is_none() {
        *status = Status::Faulty;
        return Ok(());
    }

    let bundle = match targets::within_archive(&source) {
        Some((files, folder)) => {
            let name = source.archive().map_or("", |(name, _)| name);
            Bundle::new(&model, name, &files.links_from(folder))
        }
        None => {
            let root = root(arguments, &input)?;
            let name = match input.origin {
                Origin::Stdin => input.absolute.with_file_name(
                    arguments.output.with_extension("ifc").file_name().unwrap_or_default(),
                ),
                _ => input.absolute.clone(),
            };
            let name = relative_name(&name, &root).with_context(|| {
                format!("{} is not inside --root {}", input.shown(), root.display())
            })?;
            Bundle::new(&model, &name, &Files::disk(&root)?.links_from(input.folder()))
        }
    };
    let written = replace_file(&arguments.output, |file| bundle.write(file, &source));
    written.with_context(|| format!("cannot write {}", arguments.output.display()))?;

    for (location, reason) in &bundle.left_out {
        terminal::notice(format_args!("not included: {}: {reason}", quoted(location)));
        *status = Status::Faulty;
    }
    let (included, left_out) = (count(bundle.files.len(), "linked file"), bundle.left_out.len());
    terminal::notice(format_args!(
        "wrote {} with the model and {included}; {left_out} left out",
        arguments.output.display()
    ));
    Ok(())
}

fn root(arguments: &Arguments, input: &Input) -> Result<PathBuf> {
    let Some(root) = &arguments.root else { return Ok(targets::root_of(input).to_owned()) };
    input::absolute(&root.join("."))
        .and_then(dunce::canonicalize)
        .with_context(|| format!("cannot read the folder {}", root.display()))
}

impl<'m> Bundle<'m> {
    /// `name` is the model's path from the root of `links`.
    fn new(model: &'m Model<'m>, name: &str, links: &Links) -> Self {
        let (folder, own_name) = name.split_at(name.rfind('/').map_or(0, |slash| slash + 1));
        let model_name = Path::new(own_name).with_extension("ifc").to_string_lossy().into_owned();
        let mut bundle = Self {
            rewrite: Rewrite::new(model.document()),
            files: BTreeMap::new(),
            names: [(name.to_owned(), model_name.clone())].into(),
            taken: [model_name.to_lowercase()].into(),
            left_out: BTreeMap::new(),
            model_name,
        };
        for reference in model.references() {
            let Some(location) = reference.location() else {
                continue;
            };
            match links.local_file(&location, holder_of(reference)) {
                Ok(file) => {
                    let (fragment, name) = (file.fragment.clone(), bundle.include(file, folder));
                    if let Some((span, spelled)) =
                        reference.relocation(&spell("", &name, &fragment))
                    {
                        bundle.rewrite.replace(span, spelled);
                    }
                }
                Err(Refusal::NotLocal) => {}
                Err(reason) => drop(bundle.left_out.insert(location.into_owned(), reason)),
            }
        }
        bundle
    }

    /// A file keeps its path from the model or, from outside the model's folder, its path from the root.
    fn include(&mut self, file: LocalFile, model_folder: &str) -> String {
        if let Some(name) = self.names.get(&file.name) {
            return name.clone();
        }
        let wanted = file.name.strip_prefix(model_folder).unwrap_or(&file.name);
        let mut candidates = [wanted.to_owned()]
            .into_iter()
            .chain((2..).map(|copy| format!("linked-{copy}/{wanted}")));
        let name = candidates
            .find(|name| self.taken.insert(name.to_lowercase()))
            .expect("there is no last candidate");
        self.files.insert(name.clone(), file.path);
        self.names.insert(file.name, name.clone());
        name
    }

    fn write(&self, file: &mut File, source: &Source) -> io::Result<()> {
        let mut archive = ZipWriter::new(BufWriter::new(file));
        // The model goes first, which tells it from any models that it links to.
        archive.start_file(&self.model_name, archive_options(source.text().len() as u64))?;
        self.rewrite.write_to(&mut archive).map_err(io::Error::other)?;
        let mut old =
            source.archive().map(|_| ZipArchive::new(Cursor::new(source.stored()))).transpose()?;
        for (name, path) in &self.files {
            let copied = match &mut old {
                Some(old) => copy_member(old, &path.to_string_lossy(), &mut archive, name),
                None => File::open(path).and_then(|mut linked| {
                    archive.start_file(name, archive_options(linked.metadata()?.len()))?;
                    io::copy(&mut linked, &mut archive).map(drop)
                }),
            };
            copied
                .map_err(|error| io::Error::new(error.kind(), format!("adding {name}: {error}")))?;
        }
        archive.finish()?.flush()
    }
}

/// Copies without unpacking, so a member of any size costs only what it takes in the archive.
fn copy_member(
    old: &mut ZipArchive<Cursor<&[u8]>>,
    old_name: &str,
    new: &mut ZipWriter<BufWriter<&mut File>>,
    name: &str,
) -> io::Result<()> {
    // Some Windows programs store names with backslashes.
    let number = [old_name.replace('\\', "/"), old_name.replace('/', "\\")]
        .iter()
        .find_map(|name| old.index_for_name(name));
    Ok(new.raw_copy_file_rename(old.by_index_raw(number.ok_or(io::ErrorKind::NotFound)?)?, name)?)
}
