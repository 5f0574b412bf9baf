//! ifcref-baseline.json on disk: versioned, sorted, and one finding a line.

use std::{
    collections::BTreeMap,
    io::{self, BufWriter, Write},
    path::Path,
};

use anyhow::{Context, Result, ensure};
use ifcref_check::Key;
use ifcref_report::json;
use serde::{Deserialize, Serialize};

use super::Counts;
use crate::git::Sparse;

const VERSION: u64 = 1;

/// By each model's path from the baseline's folder.
pub(super) type Models = BTreeMap<String, Counts>;

#[derive(Deserialize, Serialize)]
struct Entry {
    #[serde(flatten)]
    key: Key,
    count: usize,
}

#[derive(Deserialize)]
struct Versioned {
    version: u64,
}

#[derive(Deserialize)]
struct Stored {
    files: BTreeMap<String, Vec<Entry>>,
}

pub(super) fn read(path: &Path, sparse: &Sparse) -> Result<Models> {
    let text = sparse.read_text(path)?;
    let damaged = || {
        let cause = if text.contains("\n<<<<<<< ") { "has a merge conflict" } else { "is damaged" };
        format!(
            "{} {cause}; restore it, or delete it and run `ifcref validate --write-baseline`",
            path.display()
        )
    };
    let Versioned { version } = serde_json::from_str(&text).with_context(damaged)?;
    ensure!(
        version == VERSION,
        "{} has format version {version}; it needs a newer ifcref",
        path.display()
    );
    let Stored { files } = serde_json::from_str(&text).with_context(damaged)?;
    let counts =
        |entries: Vec<Entry>| entries.into_iter().map(|entry| (entry.key, entry.count)).collect();
    Ok(files.into_iter().map(|(name, entries)| (name, counts(entries))).collect())
}

pub(super) fn write(path: &Path, models: &Models) -> io::Result<()> {
    ifcref_spf::replace_file(path, |file| {
        let mut out = BufWriter::new(file);
        write!(out, "{{\"version\": {VERSION}, \"files\": {{")?;
        let mut names = json::Members::default();
        for (name, counts) in models.iter().filter(|(_, counts)| !counts.is_empty()) {
            names.push(&mut out, name)?;
            write!(out, ": [")?;
            let mut entries = json::Members::default();
            for (key, &count) in counts {
                entries.separate(&mut out)?;
                write!(out, "  ")?;
                json::write(&mut out, &Entry { key: key.clone(), count })?;
            }
            write!(out, "\n]")?;
        }
        writeln!(out, "\n}}}}")?;
        out.flush()
    })
}
