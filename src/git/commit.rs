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
    input::{self, Input, Origin, has_extension, seen_from},
    terminal,
    walk::is_model,
};

pub(crate) struct Commit {
    pub(crate) top: PathBuf,
    /// The files that links could point to before this commit, and those that they can after it.
    pub(crate) before: Files,
    pub(crate) after: Files,
    /// Old and new. These paths, and those below, are absolute.
    pub(crate) renamed_models: Vec<(PathBuf, PathBuf)>,
    models: BTreeMap<PathBuf, Blob>,
    changed: BTreeSet<PathBuf>,
    deletes_files: bool,
}

impl Commit {
    pub(crate) fn from_index() -> Result<Self> {
        let top = super::path(&["--show-toplevel"]).context("this needs a git repository")?;
        let top = dunce::canonicalize(top)?;
        let (added, deleted) = (changed("A")?, changed("D")?);
        let (index, ignored) = (index(&added)?, Arc::new(Ignored::default()));
        let files = |names: Vec<&PathBuf>| {
            let (ignored, root) = (ignored.clone(), top.clone());
            let names = names.into_iter().map(|name| name.to_string_lossy());
            Files::index(&top, names, move |name| ignored.contains(&root.join(name)))
        };
        let kept = index.keys().filter(|name| !added.contains(*name));
        let deletes_models = deleted.iter().any(|name| is_model(name));
        Ok(Self {
            before: files(kept.chain(&deleted).collect()),
            after: files(index.keys().collect()),
            renamed_models: if deletes_models { renamed_models(&top)? } else { Vec::new() },
            models: index
                .into_iter()
                .filter_map(|(name, blob)| Some((top.join(name), blob?)))
                .collect(),
            changed: changed("AMT")?.iter().map(|name| top.join(name)).collect(),
            deletes_files: !deleted.is_empty(),
            top,
        })
    }

    /// The staged models at or below `paths`; with no paths, those that the commit changes.
    pub(crate) fn staged(&self, paths: &[PathBuf]) -> Result<Vec<Input>> {
        if paths.is_empty() {
            return self.inputs(|model| self.changed.contains(model));
        }
        let mut wanted = BTreeSet::new();
        for path in paths {
            let absolute = input::absolute(path)?;
            let from_here = self.models.range(absolute.clone()..).map(|(model, _)| model);
            let mut below = from_here.take_while(|model| model.starts_with(&absolute)).peekable();
            if below.peek().is_none() {
                ensure!(path.is_dir(), "{} is not a model in git's index", path.display());
                terminal::notice(format_args!("git's index has no model in {}", path.display()));
            }
            wanted.extend(below);
        }
        self.inputs(|model| wanted.contains(model))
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
            let mut input = Input::new(model.clone(), &mut configs)?;
            input.origin = Origin::Index(blob.clone());
            (input.path, input.absolute) = (seen_from(&here, model), model.clone());
            inputs.extend((!input.config.excludes(model)).then_some(input));
        }
        Ok(inputs)
    }
}

/// Every path that would be committed, and the content of those that are models.
fn index(added: &BTreeSet<PathBuf>) -> Result<BTreeMap<PathBuf, Option<Blob>>> {
    let mut entries = BTreeMap::new();
    for entry in super::list(&["ls-files", "-z", "--stage", "--full-name", "--", ":/"])? {
        let Some(tab) = entry.iter().position(|&byte| byte == b'\t') else { continue };
        let (details, name) = (String::from_utf8_lossy(&entry[..tab]), to_path(&entry[tab + 1..]));
        let blob = match details.split(' ').collect::<Vec<_>>()[..] {
            ["100644" | "100755", id, "0"] if is_model(&name) => Some(Blob { id: id.to_owned() }),
            _ => None,
        };
        entries.insert(name, blob);
    }
    // `git add --intent-to-add` lists a file in the index, yet leaves it out of the commit.
    let listed =
        diff(&["--name-only", "--no-renames", "--diff-filter=A", "--ita-visible-in-index"])?;
    for name in listed.iter().filter(|name| !added.contains(*name)) {
        entries.remove(name);
    }
    Ok(entries)
}

/// The paths whose change is of one of these kinds, in the letters of `git diff --diff-filter`.
fn changed(kinds: &str) -> Result<BTreeSet<PathBuf>> {
    Ok(diff(&["--name-only", "--no-renames", "--diff-filter", kinds])?.into_iter().collect())
}

/// Only models are compared, since finding renames means reading the files.
fn renamed_models(top: &Path) -> Result<Vec<(PathBuf, PathBuf)>> {
    let models = [":(top,icase)*.ifc", ":(top,icase)*.ifczip"];
    let fields = diff(&[&["--name-status", "-M", "--diff-filter=R", "--"], &models[..]].concat())?;
    Ok(fields
        .as_chunks()
        .0
        .iter()
        .map(|[_score, old, new]| (top.join(old), top.join(new)))
        .collect())
}

fn diff(arguments: &[&str]) -> Result<Vec<PathBuf>> {
    let fields = super::list(&[&["diff", "-z", "--cached", "--no-relative"], arguments].concat())?;
    Ok(fields.iter().map(|field| to_path(field)).collect())
}
