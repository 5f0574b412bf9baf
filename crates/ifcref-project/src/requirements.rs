//! Finds and reads the IDS files that govern each model.

use std::{
    fs::File,
    io::Read,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result, anyhow, ensure};
use foldhash::{HashMap, HashSet};
use ifcref_check::IdsFile;
use ifcref_ids::{Remark, limits};
use ifcref_links::local_paths::{absolute, relative_to};
use ifcref_report::{render_error, shown};
use ifcref_spf::SourceExt;

use crate::{CodeFlags, Commit, ConfigError, Input, Notify, file_names::has_ending};

/// Gives each input its IDS files. Each file is read once, from the index if there is a `commit`, and warned of once.
pub fn load_ids(
    inputs: &mut [Input],
    flags: &CodeFlags,
    commit: Option<&Commit>,
    notify: Notify,
) -> Result<()> {
    let mut loader =
        Loader { commit, notify, by_path: HashMap::default(), by_file: HashMap::default() };
    // A wrong path is an error even where there is no model to check.
    flags.ids.iter().try_for_each(|path| loader.files_at(path).map(drop))?;
    for input in inputs.iter_mut().filter(|input| !input.is_links_only) {
        let mut seen = HashSet::default();
        for path in flags.ids_paths(input) {
            input.ids.extend(
                loader.files_at(&path)?.into_iter().filter(|file| seen.insert(Arc::as_ptr(file))),
            );
        }
    }
    ensure!(
        !flags.selects_ids()
            || inputs.is_empty()
            || inputs.iter().any(|input| !input.ids.is_empty() || input.is_links_only),
        "no IDS file governs these models; name one with --ids, or with `ids` in ifcref.toml"
    );
    Ok(())
}

struct Loader<'l> {
    commit: Option<&'l Commit>,
    notify: Notify<'l>,
    /// What each file or folder stands for.
    by_path: HashMap<PathBuf, Vec<Arc<IdsFile>>>,
    /// By absolute path.
    by_file: HashMap<PathBuf, Arc<IdsFile>>,
}

impl Loader<'_> {
    fn files_at(&mut self, path: &Path) -> Result<Vec<Arc<IdsFile>>> {
        if let Some(known) = self.by_path.get(path) {
            return Ok(known.clone());
        }
        let whole = absolute(path)?;
        let staged = self.commit.map(|commit| commit.ids_at(&whole)).unwrap_or_default();
        let mut files = Vec::new();
        for (file, blob) in &staged {
            let given = file.strip_prefix(&whole).map_or(file.clone(), |below| {
                path.components().chain(below.components()).collect()
            });
            files.push(self.file(&given, || Ok(blob.read()?.stored().to_vec()))?);
        }
        if staged.is_empty() {
            if let Some(commit) =
                self.commit.filter(|commit| whole.starts_with(&commit.top) && whole.exists())
            {
                ensure!(
                    !commit.deletes(&whole),
                    "the commit deletes {}, which the models are held to",
                    shown(path)
                );
                (self.notify)(&format!("{} is used, but is not in git's index", shown(path)));
            }
            for file in on_disk(path)? {
                files.push(self.file(&file, || read(&file))?);
            }
        }
        self.by_path.insert(path.to_owned(), files.clone());
        Ok(files)
    }

    fn file(
        &mut self,
        path: &Path,
        read: impl FnOnce() -> Result<Vec<u8>>,
    ) -> Result<Arc<IdsFile>> {
        let (whole, name) = (absolute(path)?, shown(path));
        if let Some(known) = self.by_file.get(&whole) {
            return Ok(known.clone());
        }
        let text = read()
            .and_then(|bytes| ifcref_ids::decode(&bytes).map_err(|cause| anyhow!(cause)))
            .with_context(|| format!("cannot read {name}"))?;
        let ids = ifcref_ids::parse(&text).map_err(|Remark { at, message, help }| {
            ConfigError(render_error(&name, &text, at, &message, &help))
        })?;
        let placed = |Remark { at, message, help }: &Remark| {
            let before = &text[..at.start];
            let (line, column) = (
                before.matches('\n').count() + 1,
                before.chars().rev().take_while(|&it| it != '\n').count() + 1,
            );
            format!("{name}:{line}:{column}: {message}; {help}")
        };
        let notices: Vec<_> = ids.notices.iter().map(placed).collect();
        notices.iter().for_each(|notice| (self.notify)(notice));
        let file = Arc::new(IdsFile { path: path.to_string_lossy().into(), ids, notices });
        Ok(self.by_file.entry(whole).or_insert(file).clone())
    }
}

/// The file itself, or the IDS files at any depth in a folder, in the order of their names.
fn on_disk(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    for entry in ignore::WalkBuilder::new(path)
        .standard_filters(false)
        .hidden(true)
        .sort_by_file_name(Ord::cmp)
        .build()
    {
        let file = entry.with_context(|| format!("cannot read {}", shown(path)))?.into_path();
        files.extend((has_ending(&file, &[".ids"]) && file.is_file()).then_some(file));
    }
    ensure!(!files.is_empty(), "{} holds no .ids file", shown(path));
    Ok(files)
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A configured path, as the user would write it from here.
pub(crate) fn from_here(path: &Path) -> PathBuf {
    match (absolute(Path::new(".")), absolute(path)) {
        (Ok(here), Ok(path)) if here == path => PathBuf::from("."),
        (Ok(here), Ok(path)) => relative_to(&here, &path),
        _ => path.to_owned(),
    }
}
