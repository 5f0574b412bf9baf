//! The conflicts of a merge, for a terminal and as JSON.

use std::io::{self, Write};

use ifcref_change::{Conflict, Version};
use ifcref_words::{count, cut, printable};
use serde::Serialize;
use serde_json::json;

use crate::{Out, json::Members};

/// JSON has every element, and each value in full.
const MOST_ELEMENTS: usize = 100;
/// In characters.
const LONGEST_VALUE: usize = 240;

/// What a merge has to tell.
pub struct ConflictReport<'r> {
    /// What the base, ours and theirs are called.
    pub versions: [&'r str; 3],
    /// What the result is called, unless it went to standard output.
    pub output: Option<String>,
    /// The decided ones too.
    pub conflicts: &'r [Conflict],
}

#[derive(Serialize)]
struct ConflictJson<'c> {
    entity: &'c str,
    #[serde(skip_serializing_if = "Option::is_none")]
    global_id: Option<&'c str>,
    name: Option<&'c str>,
    aspect: &'static str,
    detail: &'c str,
    base: Option<&'c str>,
    ours: Option<&'c str>,
    theirs: Option<&'c str>,
    decided: Option<&'static str>,
}

impl ConflictReport<'_> {
    /// How many conflicts no preference has decided.
    pub fn open_count(&self) -> usize {
        self.conflicts.iter().filter(|it| it.decided.is_none()).count()
    }

    /// A summary, and then each conflict under its element.
    pub fn write_human(&self, out: &mut Out) -> io::Result<()> {
        let (open, all) = (self.open_count(), self.conflicts.len());
        let outcome = match open {
            _ if all == 0 => "merged without conflict".to_owned(),
            0 => format!("merged, with {} decided", count(all, "conflict")),
            _ => format!("merged but for {}, where ours stands", count(open, "conflict")),
        };
        let name = printable(self.output.as_deref().unwrap_or(self.versions[1]));
        writeln!(out, "{}: {outcome}", out.styled("1", &name))?;
        let is_one_element = |one: &Conflict, next: &Conflict| {
            (&one.entity, &one.name, &one.global_id) == (&next.entity, &next.name, &next.global_id)
        };
        let mut elements = Vec::from_iter(self.conflicts.chunk_by(is_one_element));
        let rest = elements.len().saturating_sub(MOST_ELEMENTS);
        // What is still to be decided must not be what is left out.
        elements.sort_by_key(|all| rest > 0 && all.iter().all(|it| it.decided.is_some()));
        for of_element in elements.into_iter().take(MOST_ELEMENTS) {
            let global_id =
                of_element[0].global_id.as_ref().map(|it| format!(" ({})", printable(it)));
            writeln!(
                out,
                "\n{}{}",
                out.styled("1", &of_element[0].to_string()),
                global_id.unwrap_or_default()
            )?;
            of_element.iter().try_for_each(|it| write_conflict(out, it))?;
        }
        if rest > 0 {
            writeln!(out, "\n… and {}, which --format json lists.", count(rest, "more element"))?;
        }
        Ok(())
    }

    /// One document.
    pub fn write_json(&self, out: &mut Out) -> io::Result<()> {
        write!(out, "{{\"version\":1")?;
        let names = Version::ALL.map(|it| (it.as_str(), Some(self.versions[it as usize])));
        for (key, name) in names.into_iter().chain([("output", self.output.as_deref())]) {
            write!(out, ",\"{key}\":")?;
            crate::json::write(out, &name)?;
        }
        write!(out, ",\"conflicts\":[")?;
        let mut members = Members::default();
        for it in self.conflicts {
            let conflict = ConflictJson {
                entity: &it.entity,
                global_id: it.global_id.as_deref(),
                name: it.name.as_deref(),
                aspect: it.aspect.as_str(),
                detail: &it.detail,
                base: it.base.as_deref(),
                ours: it.ours.as_deref(),
                theirs: it.theirs.as_deref(),
                decided: it.decided.map(|side| side.as_str()),
            };
            members.push(out, &conflict)?;
        }
        let summary = json!({"conflicts": self.conflicts.len(), "open": self.open_count()});
        writeln!(out, "\n],\"summary\":{summary}}}")
    }
}

fn write_conflict(out: &mut Out, it: &Conflict) -> io::Result<()> {
    let aspect = it.aspect.as_str().replace('_', " ");
    let detail = (it.detail != aspect).then(|| format!(": {}", printable(&it.detail)));
    let decided = it.decided.map(|side| format!(" (decided for {})", side.as_str()));
    let aspect = out.styled(if decided.is_some() { "32" } else { "31" }, &aspect);
    writeln!(out, "  {aspect}{}{}", detail.unwrap_or_default(), decided.unwrap_or_default())?;
    let values = [&it.base, &it.ours, &it.theirs];
    for (version, value) in
        Version::ALL.into_iter().zip(values).filter(|_| values.iter().any(|it| it.is_some()))
    {
        let mut text = printable(value.as_deref().unwrap_or("none")).into_owned();
        cut(&mut text, LONGEST_VALUE);
        writeln!(out, "    {:7} {text}", version.as_str())?;
    }
    Ok(())
}
