//! What buildingSMART's Validation Service would say of a model.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use ifcref_check::{PartResult, Status, Verdict, words::count};

use crate::{
    Out,
    json::{ToJson, append_field, append_object},
};

impl ToJson for Verdict {
    fn append(&self, out: &mut Vec<u8>) {
        append_object(out, |out| {
            append_field(out, "passes", &self.passes());
            for result in &self.parts {
                append_field(out, &result.part.as_str().replace(' ', "_"), result);
            }
        });
    }
}

impl ToJson for PartResult {
    fn append(&self, out: &mut Vec<u8>) {
        append_object(out, |out| {
            append_field(out, "status", self.status.as_str());
            append_field(out, "findings", &self.findings);
        });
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
    for PartResult { part, status, findings } in verdict.parts {
        let style = match status {
            _ if !out.medium.has_colour => Style::new(),
            Status::Passed => AnsiColor::Green.on_default(),
            Status::Failed => AnsiColor::Red.on_default(),
            _ => AnsiColor::Yellow.on_default(),
        };
        let number =
            if findings > 0 { format!(" ({})", count(findings, "finding")) } else { String::new() };
        writeln!(out, "  {:20}{style}{}{style:#}{number}", part.as_str(), status.as_str())?;
    }
    writeln!(out)
}
