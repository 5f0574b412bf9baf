//! Writes an archive with a model at its top or with the models of a folder, and every file that they link to.

mod contents;
mod store;

use std::{
    collections::BTreeSet,
    fs::File,
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result};
use ifcref_check::{holder_of, reference_damage};
use ifcref_links::{Files, Holder, LocalFile, Refusal, Role, location_of, relative_name};
use ifcref_model::{Model, Reference};
use ifcref_report::shown;
use ifcref_spf::{Encoding, archive_options};
use ifcref_words::quoted;
use zip::ZipWriter;

use self::{
    contents::{Contents, folder_of},
    store::Store,
};
use crate::{
    Input, ReadSettings, file_names,
    paths::{absolute, canonical, repository_above},
    refusal_reason, targets,
};

type Zip<'f> = ZipWriter<BufWriter<&'f mut File>>;

/// What came of packing.
#[derive(Default)]
pub struct Packed {
    /// How many models it was asked for, and has.
    pub models: usize,
    /// How many linked files the archive has.
    pub files: usize,
    /// Each link whose file it lacks, with the reason.
    pub left_out: BTreeSet<String>,
    /// Why other links may not hold in it.
    pub doubts: Vec<String>,
    /// What was not checked, although nothing is wrong with it.
    pub notices: Vec<String>,
}

/// Writes the archive `output`. Files are taken from `root`, or else the model's repository or folder.
pub fn pack<'m>(
    input: &Input,
    model: &'m Model<'m>,
    root: Option<&Path>,
    settings: ReadSettings,
    output: &Path,
) -> Result<Packed> {
    let root = root.map_or_else(|| Ok(targets::root_of(input).to_owned()), resolved)?;
    let source = model.document().source();
    let name = match source.archive() {
        Some(archive) => store::without_dots(&archive.model_name()),
        None => within(&input.path.absolute, &root, &input.path.given)?,
    };
    let packer = Packer {
        folder: folder_of(&name).to_owned(),
        top: Some(Top { model, name, is_of_several: file_names::is_zip(&input.path.given) }),
        ..Packer::new(Store::new(Some(source), &root)?, input, settings, output)
    };
    packer.save()
}

/// Writes the archive `output` with these models of a folder, each under its path from there.
pub fn pack_folder(
    folder: &Path,
    inputs: &[Input],
    root: Option<&Path>,
    settings: ReadSettings,
    output: &Path,
) -> Result<Packed> {
    let (first, whole) = (inputs.first().context("there is no model to pack")?, resolved(folder)?);
    let root =
        root.map_or_else(|| Ok(repository_above(&whole).unwrap_or(&whole).to_owned()), resolved)?;
    let mut packer = Packer::new(Store::new(None, &root)?, first, settings, output);
    if whole != root {
        packer.folder = within(&whole, &root, folder)? + "/";
    }
    let links = packer.store.links_from("");
    for input in inputs {
        let name = within(input.path.file(), &root, &input.path.given)?;
        let file = links
            .local_file(&location_of("", &name, ""), Holder::new(Role::File))
            .map_err(|reason| reason.to_string());
        match file.and_then(|file| {
            packer.store.unfetched(&file).map_or(Ok(file), |reason| Err(reason.to_owned()))
        }) {
            Ok(file) => _ = packer.contents.include(file, &packer.folder),
            Err(reason) => {
                _ = packer.packed.left_out.insert(format!("{}: {reason}", quoted(&name)))
            }
        }
    }
    packer.packed.models = packer.contents.names.len();
    packer.save()
}

fn resolved(folder: &Path) -> Result<PathBuf> {
    absolute(&folder.join("."))
        .and_then(canonical)
        .with_context(|| format!("cannot read the folder {}", folder.display()))
}

/// The name from the root of what the user knows as `given`.
fn within(path: &Path, root: &Path, given: &Path) -> Result<String> {
    relative_name(path, root)
        .with_context(|| format!("{} is not inside --root {}", shown(given), root.display()))
}

/// The one model that an archive is for.
struct Top<'p> {
    model: &'p Model<'p>,
    /// Its path from the root.
    name: String,
    /// Whether it is the first of a .zip, whose other models count as much.
    is_of_several: bool,
}

impl Top<'_> {
    /// It is stored unpacked. An IFC model is an .ifc, and any other keeps its extension.
    fn name_in_archive(&self) -> String {
        let own = Path::new(&self.name[folder_of(&self.name).len()..]);
        let own = if file_names::has_ending(own, &[".gz"]) { &own.with_extension("") } else { own };
        let name = match self.model.release() {
            Some(_) => own.with_extension("ifc"),
            None if file_names::has_ending(own, &[".stp", ".step", ".p21", ".ifc"]) => {
                own.to_owned()
            }
            None => own.with_extension("stp"),
        };
        name.to_string_lossy().into_owned()
    }
}

struct Packer<'p> {
    top: Option<Top<'p>>,
    /// The path from the root of what becomes the archive's top, with its last slash.
    folder: String,
    output: &'p Path,
    store: Store<'p>,
    /// For linked models.
    settings: ReadSettings,
    encoding: Option<Encoding>,
    contents: Contents,
    kept_links: Vec<KeptLink>,
    packed: Packed,
}

/// A link that cannot be rewritten, because its model is packed byte for byte.
struct KeptLink {
    /// The model's name in the archive. The target's name is one in the archive too.
    model: String,
    target: String,
    location: String,
    holder: Holder,
    reason: String,
}

impl<'p> Packer<'p> {
    fn new(store: Store<'p>, input: &Input, settings: ReadSettings, output: &'p Path) -> Self {
        Self {
            top: None,
            folder: String::new(),
            output,
            store,
            settings: ReadSettings { schema: None, ..settings },
            encoding: input.encoding(settings),
            contents: Contents::default(),
            kept_links: Vec::new(),
            packed: Packed::default(),
        }
    }

    fn save(self) -> Result<Packed> {
        let output = self.output;
        ifcref_spf::replace_file(output, |file| self.write(file))
            .with_context(|| format!("cannot write {}", output.display()))
    }

    fn is_top(&self, origin: &str) -> bool {
        self.top.as_ref().is_some_and(|top| top.name == origin)
    }

    fn write(mut self, file: &mut File) -> io::Result<Packed> {
        let mut zip = ZipWriter::new(BufWriter::new(file));
        // The model goes first, which tells it from any models that it links to.
        if let Some(top) = &self.top {
            let (model, origin, name) = (top.model, top.name.clone(), top.name_in_archive());
            self.contents.reserve(&origin, &name);
            self.add_model(model, &origin, &name, &mut zip)?;
            self.packed.models = 1;
        }
        while let Some((name, file)) = self.contents.waiting.pop_first() {
            let added = self.add_file(&file, &name, &mut zip);
            added
                .map_err(|error| io::Error::new(error.kind(), format!("adding {name}: {error}")))?;
        }
        self.packed.files = self.contents.names.len() - self.packed.models;
        self.check_kept_links();
        self.note_other_models();
        zip.finish()?.flush()?;
        Ok(self.packed)
    }

    fn add_file(&mut self, file: &LocalFile, name: &str, zip: &mut Zip) -> io::Result<()> {
        if self.store.is_on_disk()
            && same_file::is_same_file(&file.path, self.output).unwrap_or(false)
        {
            return Err(io::Error::other("the archive would replace this linked file"));
        }
        // The links of a model in an archive stay inside that.
        if file_names::is_step(Path::new(name))
            && !file_names::has_ending(Path::new(name), &[".ifczip"])
        {
            let source = self
                .encoding
                .into_iter()
                .fold(self.store.open(file)?, ifcref_spf::Source::with_fallback_encoding);
            if source.archive().is_none() {
                return self.add_model(&self.settings.model(&source), &file.name, name, zip);
            }
        }
        self.store.copy(file, zip, name)
    }

    /// `origin` is the model's path from the root, and `name` the one that it has in the archive.
    fn add_model(
        &mut self,
        model: &Model,
        origin: &str,
        name: &str,
        zip: &mut Zip,
    ) -> io::Result<()> {
        self.note_unread_links(model, name);
        let (source, is_top) = (model.document().source(), self.is_top(origin));
        let mut relocations = self.include_targets(model, origin, name);
        let mut keep = |reference: Reference, target: &str, error: &_| {
            let location = reference.location().unwrap_or_default().into_owned();
            let (model, target, reason) =
                (name.to_owned(), target.to_owned(), refusal_reason(error));
            self.kept_links.push(KeptLink {
                model,
                target,
                location,
                holder: holder_of(reference),
                reason,
            });
        };
        relocations.retain(|(reference, target, _)| {
            reference.ensure_certain().inspect_err(|error| keep(*reference, target, error)).is_ok()
        });
        let edits = ifcref_model::relocate(
            model,
            relocations.iter().map(|(reference, _, location)| (*reference, location.clone())),
        );
        let rewrite = edits.and_then(|edits| model.rewrite(edits));
        if let Err(error) = &rewrite {
            relocations.iter().for_each(|(reference, target, _)| keep(*reference, target, error));
        }
        zip.start_file(name, archive_options(source.undecoded().len() as u64))?;
        match rewrite.ok().filter(|rewrite| !rewrite.is_empty()) {
            Some(rewrite) if is_top => rewrite.write_to(zip).map_err(io::Error::other),
            Some(rewrite) => rewrite.write_as_stored(zip).map_err(io::Error::other),
            None => zip.write_all(if is_top { source.undecoded() } else { source.stored() }),
        }
    }

    /// Gives each linked file a name in the archive. Returns each link with that name and the location that leads there.
    fn include_targets<'m>(
        &mut self,
        model: &'m Model<'m>,
        origin: &str,
        name: &str,
    ) -> Vec<(Reference<'m>, String, String)> {
        let (links, mut relocations) = (self.store.links_from(folder_of(origin)), Vec::new());
        let within =
            if self.is_top(origin) { String::new() } else { format!(" in {}", quoted(origin)) };
        for reference in model.references() {
            let Some(location) = reference.location() else { continue };
            let reason = match links.local_file(&location, holder_of(reference)) {
                Err(Refusal::NotLocal) => continue,
                Err(reason) => reason.to_string(),
                Ok(file)
                    if !self.contents.names.contains_key(&file.name)
                        && let Some(reason) = self.store.unfetched(&file) =>
                {
                    reason.to_owned()
                }
                Ok(file) => {
                    let (fragment, target) =
                        (file.fragment.clone(), self.contents.include(file, &self.folder));
                    let location = location_of(folder_of(name), &target, &fragment);
                    relocations.push((reference, target, location));
                    continue;
                }
            };
            self.packed.left_out.insert(format!("{}{within}: {reason}", quoted(&location)));
        }
        relocations
    }

    fn note_unread_links(&mut self, model: &Model, name: &str) {
        let (damage, name) = (reference_damage(name, model), quoted(name));
        if let Some(first) = damage.findings.first().filter(|_| damage.has_errors()) {
            self.packed
                .doubts
                .push(format!("some links of {name} may be unread: {}", first.message()));
        }
        if model.document().skipped_sections().any(|(section, _)| section == "REFERENCE") {
            self.packed.doubts.push(format!(
                "the files that the REFERENCE section of {name} names are not included"
            ));
        }
        if model.document().source().archive().is_some() {
            self.packed.notices.extend(damage.notices.clone());
        }
    }

    fn note_other_models(&mut self) {
        let Some(top) = self.top.as_ref().filter(|top| top.is_of_several) else { return };
        let archive = top.model.document().source().archive();
        for (_, name) in archive.into_iter().flat_map(|archive| archive.contents()) {
            if file_names::is_step(Path::new(&name))
                && !self.contents.names.contains_key(&store::without_dots(&name))
            {
                let (name, top) = (quoted(&name), quoted(&top.name));
                self.packed.left_out.insert(format!("{name}: no link leads to it from {top}"));
            }
        }
    }

    /// Most links lead to the right member as they are written.
    fn check_kept_links(&mut self) {
        let files = Arc::new(Files::archive(self.contents.names.values()));
        for KeptLink { model, target, location, holder, reason } in &self.kept_links {
            if !files
                .links_from(folder_of(model))
                .local_file(location, *holder)
                .is_ok_and(|file| file.name == *target)
            {
                let [location, model, target] = [location, model, target].map(|text| quoted(text));
                self.packed.doubts.push(format!(
                    "the link {location} in {model} cannot be changed to lead to {target}: {reason}"
                ));
            }
        }
    }
}
