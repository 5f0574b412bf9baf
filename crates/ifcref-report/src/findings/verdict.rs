//! What buildingSMART's Validation Service would say of a model.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use ifcref_check::{PartResult, PartStatus, Verdict};
use ifcref_words::count;
use serde::{Serialize, Serializer, ser::SerializeMap};

use crate::Out;

pub(crate) struct VerdictJson(pub(crate) Verdict);

impl Serialize for VerdictJson {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct PartJson {
            status: &'static str,
            findings: usize,
        }
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("passes", &self.0.passes())?;
        for &PartResult { part, status, findings, .. } in self.0.parts() {
            let result = PartJson { status: status.as_str(), findings };
            map.serialize_entry(&part.as_str().replace(' ', "_"), &result)?;
        }
        map.end()
    }
}

/// A heading for the model, and a line for each part.
pub(super) fn write(out: &mut Out, path: &str, verdict: &Verdict) -> io::Result<()> {
    let outcome = match verdict.passes() {
        Some(true) => "should pass",
        Some(false) => "would fail",
        None => "was checked only in part for",
    };
    writeln!(out, "{path} {outcome} buildingSMART's Validation Service:")?;
    for &PartResult { part, status, findings, .. } in verdict.parts() {
        let style = match status {
            _ if !out.medium.has_colour => Style::new(),
            PartStatus::Passed => AnsiColor::Green.on_default(),
            PartStatus::Failed => AnsiColor::Red.on_default(),
            _ => AnsiColor::Yellow.on_default(),
        };
        let number =
            if findings > 0 { format!(" ({})", count(findings, "finding")) } else { String::new() };
        writeln!(out, "  {:20}{style}{}{style:#}{number}", part.as_str(), status.as_str())?;
    }
    writeln!(out)
}
