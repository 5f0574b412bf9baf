//! Changes as JSON, for programs and for the page.

use std::{
    io::{self, Write},
    path::Path,
};

use ifcref_change::Change;
use serde::Serialize;
use serde_json::{Value, json};

use super::{Compared, counts};
use crate::{Out, Run, json::Members};

#[derive(Serialize)]
struct ChangeJson<'c> {
    change: &'static str,
    entity: &'c str,
    #[serde(skip_serializing_if = "Option::is_none")]
    global_id: Option<&'c str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    old_global_id: Option<&'c str>,
    name: Option<&'c str>,
    storey: Option<&'c str>,
    reaches: usize,
    details: Vec<DetailJson<'c>>,
}

#[derive(Serialize)]
struct DetailJson<'c> {
    aspect: &'static str,
    name: &'c str,
    old: Option<&'c str>,
    new: Option<&'c str>,
}

fn of(it: &Change) -> ChangeJson<'_> {
    let details = it.details.iter().map(|it| DetailJson {
        aspect: it.aspect.as_str(),
        name: &it.name,
        old: it.old.as_deref(),
        new: it.new.as_deref(),
    });
    ChangeJson {
        change: it.kind.as_str(),
        entity: &it.entity,
        global_id: it.global_id.as_deref(),
        old_global_id: it.old_global_id.as_deref(),
        name: it.name.as_deref(),
        storey: it.storey.as_deref(),
        reaches: it.reaches,
        details: details.collect(),
    }
}

fn notices(file: &Compared) -> &[String] {
    file.result.as_ref().map_or(&[], |it| &it.notices)
}

pub(super) fn write(out: &mut Out, files: &[Compared]) -> io::Result<()> {
    write!(out, "{{\"version\":1,\"files\":[")?;
    let mut members = Members::default();
    for file in files {
        members.separate(out)?;
        let [old, new] = &file.names;
        let fields = [
            ("{\"old\"", json!(old)),
            (",\"new\"", json!(new)),
            (",\"notices\"", json!(notices(file))),
        ];
        let error = file.result.as_ref().err().map(|it| (",\"error\"", json!(it)));
        for (key, value) in fields.into_iter().chain(error) {
            write!(out, "{key}:")?;
            crate::json::write(out, &value)?;
        }
        write!(out, ",\"changes\":[")?;
        let mut changes = Members::default();
        file.changes().iter().try_for_each(|it| changes.push(out, &of(it)))?;
        write!(out, "]}}")?;
    }
    let ([added, removed, changed], failed) =
        (counts(files), files.iter().filter(|it| it.result.is_err()).count());
    let summary = json!({"files": files.len(), "unreadable": failed, "added": added, "removed": removed, "changed": changed});
    writeln!(out, "\n],\"summary\":{summary}}}")
}

/// Its shape is `Compared` in `data.d.ts`.
pub(super) fn for_page<'f>(
    files: &'f [Compared],
    run: &'f Run,
) -> impl Iterator<Item = Value> + 'f {
    files.iter().map(|file| {
        let [old, new] = file
            .names
            .each_ref()
            .map(|it| Some(run.relative(Path::new(it.as_ref()?)).to_string_lossy()));
        json!({
            "old": old,
            "new": new,
            "gist": file.gist(),
            "error": file.result.as_ref().err().map(|it| run.without_folders(it, &[])),
            "notices": notices(file),
            "changes": Vec::from_iter(file.changes().iter().map(of)),
        })
    })
}
