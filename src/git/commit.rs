//! What is about to be committed.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result, ensure};
use ifcref_links::Files;

use super::{Blob, ignored::Ignored, to_path};
use crate::{
    config::Configs,
    input::{self, Input, Origin, has_extension},
    walk::is_model,
};

pub(crate) struct Commit {
    pub(crate) top: PathBuf,
    /// The files that links could point to before this commit, and those that they can after it.
    pub(crate) before: Files,
    pub(crate) after: Files,
    /// By absolute path, as are the changed files.
    models: BTreeMap<PathBuf, Blob>,
    changed: BTreeSet<PathBuf>,
    deletes_files: bool,
}

impl Commit {
    pub(crate) fn from_index() -> Result<Self> {
        let top = dunce::canonicalize(
            super::path(&["--show-toplevel"]).context("this needs a git repository")?,
        )?;
        let (mut names, mut models) = (BTreeSet::new(), BTreeMap::new());
        for entry in super::output(&["ls-files", "--stage", "--full-name", "-z", "--", ":/"])?
            .split(|&byte| byte == 0)
        {
            let Some(tab) = entry.iter().position(|&byte| byte == b'\t') else { continue };
            let (details, name) =
                (String::from_utf8_lossy(&entry[..tab]), to_path(&entry[tab + 1..]));
            if let ["100644" | "100755", id, "0"] = details.split(' ').collect::<Vec<_>>()[..]
                && is_model(&name)
            {
                models.insert(top.join(&name), Blob { id: id.to_owned() });
            }
            names.insert(name);
        }

        let (mut old_names, mut changed, mut deletes_files) =
            (names.clone(), BTreeSet::new(), false);
        let changes = super::output(&[
            "diff",
            "--cached",
            "--name-status",
            "--no-renames",
            "--no-relative",
            "-z",
        ])?;
        for [kind, name] in changes.split(|&byte| byte == 0).collect::<Vec<_>>().as_chunks().0 {
            let name = to_path(name);
            changed.insert(top.join(&name));
            match *kind {
                b"A" => drop(old_names.remove(&name)),
                b"D" => deletes_files |= old_names.insert(name),
                _ => {}
            }
        }

        let ignored = Arc::new(Ignored::default());
        let [before, after] = [old_names, names].map(|names| {
            let (ignored, root) = (ignored.clone(), top.clone());
            Files::index(&top, names.iter().map(|name| name.to_string_lossy()), move |name| {
                ignored.contains(&root.join(name))
            })
        });
        Ok(Self { top, before, after, models, changed, deletes_files })
    }

    /// The staged models at or below `paths`; with no paths, those that the commit changes.
    pub(crate) fn staged(&self, paths: &[PathBuf]) -> Result<Vec<Input>> {
        let mut wanted = BTreeSet::new();
        for path in paths {
            let absolute = input::absolute(path)?;
            let mut below =
                self.models.keys().filter(|model| model.starts_with(&absolute)).peekable();
            ensure!(
                below.peek().is_some() || path.is_dir(),
                "{} is not a model in git's index",
                path.display()
            );
            wanted.extend(below);
        }
        self.inputs(|model| {
            if paths.is_empty() { self.changed.contains(model) } else { wanted.contains(model) }
        })
    }

    /// If the commit takes files away: the models besides `checked` that could link to them.
    pub(crate) fn bystanders(&self, checked: &[Input]) -> Result<Vec<Input>> {
        let checked: BTreeSet<&PathBuf> = checked.iter().map(|input| &input.absolute).collect();
        // An archive's links stay inside it.
        let mut bystanders = self.inputs(|model| {
            self.deletes_files && !checked.contains(model) && has_extension(model, &["ifc"])
        })?;
        bystanders.iter_mut().for_each(|input| input.is_bystander = true);
        Ok(bystanders)
    }

    fn inputs(&self, is_wanted: impl Fn(&PathBuf) -> bool) -> Result<Vec<Input>> {
        let (mut configs, mut inputs, here) =
            (Configs::default(), Vec::new(), input::absolute(Path::new("."))?);
        for (model, blob) in self.models.iter().filter(|(model, _)| is_wanted(model)) {
            let mut input = Input::new(seen_from(&here, model), &mut configs)?;
            (input.origin, input.absolute) = (Origin::Index(blob.clone()), model.clone());
            inputs.extend((!input.config.excludes(model)).then_some(input));
        }
        Ok(inputs)
    }
}

fn seen_from(folder: &Path, path: &Path) -> PathBuf {
    let mut climbs = folder.ancestors().enumerate();
    let found = climbs.find_map(|(steps, above)| {
        Some(PathBuf::from_iter(vec![".."; steps]).join(path.strip_prefix(above).ok()?))
    });
    found.unwrap_or_else(|| path.to_owned())
}
