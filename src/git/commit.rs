//! What is about to be committed.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
    sync::{Arc, OnceLock},
};

use anyhow::{Context, Result, ensure};
use ifcref_links::Files;

use super::{
    Blob,
    blob::Filtered,
    changes::{self, Changes, Tree},
    ignored::Ignored,
    to_path,
};
use crate::{
    config::Configs,
    file_names::{self, has_ending},
    input::{self, Input, Origin, relative_name, seen_from},
    terminal,
};

pub(crate) struct Commit {
    pub(crate) top: PathBuf,
    /// The files that links could point to before this commit, and those that they can after it.
    pub(crate) before: Files,
    pub(crate) after: Files,
    /// Old and new. These paths, and those below, are absolute.
    pub(crate) renamed_models: Vec<(PathBuf, PathBuf)>,
    /// The blob of each file that is named like a model.
    candidates: BTreeMap<PathBuf, String>,
    changed: BTreeSet<PathBuf>,
    can_break_links: bool,
}

impl Commit {
    pub(crate) fn from_index() -> Result<Self> {
        let top = super::path(&["--show-toplevel"]).context("this needs a git repository")?;
        let (top, changes, ignored) =
            (dunce::canonicalize(top)?, Changes::read()?, Arc::new(Ignored::default()));
        let renamed = if changes.deleted().any(file_names::is_step) {
            changes::renamed_models()?
        } else {
            Vec::new()
        };
        let candidates = changes
            .index
            .iter()
            .filter(|(name, entry)| entry.is_plain_file() && file_names::is_step(name));
        Ok(Self {
            before: link_targets(&top, &changes.last_commit(), &ignored),
            after: link_targets(&top, &changes.index, &ignored),
            renamed_models: renamed
                .into_iter()
                .map(|(old, new)| (top.join(old), top.join(new)))
                .collect(),
            candidates: candidates
                .map(|(name, entry)| (top.join(name), entry.id.clone()))
                .collect(),
            changed: changes.replaced.keys().map(|name| top.join(name)).collect(),
            can_break_links: changes.can_break_links(),
            top,
        })
    }

    /// The staged models at or below `paths`; with no paths, those that the commit changes.
    pub(crate) fn staged(&self, paths: &[PathBuf]) -> Result<Vec<Input>> {
        if paths.is_empty() {
            return self.inputs(|model| self.changed.contains(model), &BTreeSet::new());
        }
        let (mut wanted, mut named) = (BTreeSet::new(), BTreeSet::new());
        for path in paths {
            let absolute = input::absolute(path)?;
            let from_here = self.candidates.range(absolute.clone()..).map(|(model, _)| model);
            let mut below = from_here.take_while(|model| model.starts_with(&absolute)).peekable();
            ensure!(
                below.peek().is_some() || path.is_dir(),
                "{} is not a model in git's index",
                path.display()
            );
            wanted.extend(below);
            named.insert(absolute);
        }
        let inputs = self.inputs(|model| wanted.contains(model), &named)?;
        for folder in paths.iter().filter(|path| path.is_dir()) {
            let absolute = input::absolute(folder)?;
            if !inputs.iter().any(|input| input.absolute.starts_with(&absolute)) {
                let passed_over = wanted
                    .iter()
                    .filter(|file| file.starts_with(&absolute) && !file_names::is_ifc(file));
                let advice =
                    file_names::advice_on_passed_over(passed_over.map(|file| file.as_path()));
                terminal::notice(format_args!(
                    "git's index has no model to check in {}{advice}",
                    folder.display()
                ));
            }
        }
        Ok(inputs)
    }

    /// If the commit takes files away: the models besides `checked` that could link to them.
    pub(crate) fn bystanders(&self, checked: &[Input]) -> Result<Vec<Input>> {
        let checked: BTreeSet<&PathBuf> = checked.iter().map(|input| &input.absolute).collect();
        // An archive's links stay inside it.
        let may_break = |model: &PathBuf| {
            self.can_break_links && !checked.contains(model) && !has_ending(model, &[".ifczip"])
        };
        let mut bystanders = self.inputs(may_break, &BTreeSet::new())?;
        bystanders.iter_mut().for_each(|input| input.is_bystander = true);
        Ok(bystanders)
    }

    /// A file that is `named` needs no `include`, and is read even if that downloads it.
    fn inputs(
        &self,
        is_wanted: impl Fn(&PathBuf) -> bool,
        named: &BTreeSet<PathBuf>,
    ) -> Result<Vec<Input>> {
        let (mut configs, mut inputs, here) =
            (Configs::default(), Vec::new(), input::absolute(Path::new("."))?);
        let wanted: Vec<_> = self.candidates.iter().filter(|(model, _)| is_wanted(model)).collect();
        let (filtered, not_downloaded) =
            (filtered(wanted.iter().map(|(model, _)| *model))?, OnceLock::new());
        for ((model, id), is_filtered) in wanted.into_iter().zip(filtered) {
            let mut input = Input::new(model.clone(), &mut configs)?;
            (input.path, input.absolute) = (seen_from(&here, model), model.clone());
            let is_named = named.contains(model);
            if input.config.excludes(model) || !is_named && !input.config.is_model(model) {
                continue;
            }
            if !is_named
                && !self.changed.contains(model)
                && not_downloaded.get_or_init(changes::not_downloaded).contains(id)
            {
                terminal::notice(format_args!(
                    "{} is not checked, as this partial clone has not downloaded it",
                    input.shown()
                ));
                continue;
            }
            let name = relative_name(model, &self.top).filter(|_| is_filtered);
            input.origin = Origin::Index(Blob {
                id: id.clone(),
                filtered: name.map(|name| Filtered { absolute: model.clone(), name }),
            });
            inputs.push(input);
        }
        Ok(inputs)
    }
}

fn link_targets(top: &Path, tree: &Tree, ignored: &Arc<Ignored>) -> Files {
    let (ignored, root) = (ignored.clone(), top.to_owned());
    let symlinks = tree.iter().filter(|(_, entry)| entry.is_symlink());
    let symlinks: BTreeMap<_, _> =
        symlinks.map(|(name, entry)| (name.clone(), (entry.id.clone(), OnceLock::new()))).collect();
    let read_symlink = move |name: &Path| {
        let (id, content) = symlinks.get(name)?;
        content
            .get_or_init(|| {
                super::output(&["cat-file", "blob", id]).ok().map(|bytes| to_path(&bytes))
            })
            .clone()
    };
    Files::index(top, tree.keys().map(|name| name.to_string_lossy()))
        .ignoring(move |name, may_be_folder| ignored.contains(&root.join(name), may_be_folder))
        .with_symlinks(read_symlink)
}

/// For each file, whether a filter other than LFS changes it on its way into the index.
fn filtered<'f>(files: impl Iterator<Item = &'f PathBuf>) -> Result<Vec<bool>> {
    let names: Vec<u8> = files
        .flat_map(|file| file.as_os_str().as_encoded_bytes().iter().chain(b"\0"))
        .copied()
        .collect();
    if names.is_empty() {
        return Ok(Vec::new());
    }
    let arguments = ["check-attr", "-z", "--stdin", "filter"];
    let answers = super::output_of(super::command(&arguments), &arguments, &names)?;
    let values = answers.split(|&byte| byte == 0).skip(2).step_by(3);
    Ok(values.map(|value| !matches!(value, b"unspecified" | b"unset" | b"set" | b"lfs")).collect())
}
