//! One JSON document, written as the files come.

use std::io::{self, Write};

use ifcref_check::{Finding, FindingExt, ReportExt};
use ifcref_model::{Instance, prelude::*};
use ifcref_spf::Position;

use super::{Checked, Reporter, Summary};
use crate::{
    ModelPath, Out, json,
    json::{Members, ToJson, append_field, append_fields, append_object},
    named::Named,
    scheduler,
};

/// How many findings a thread words and writes at a time.
const BATCH: usize = 128;
/// How many findings are located at a time, which bounds the memory of their positions.
const WAVE: usize = 512 * BATCH;

#[derive(Default)]
pub(crate) struct Json {
    files: Members,
}

struct Diagnostic<'f>(&'f Finding<'f>, Position);

impl ToJson for Diagnostic<'_> {
    fn append(&self, out: &mut Vec<u8>) {
        let Self(finding, position) = self;
        let (wording, instance) = (finding.wording(), finding.instance());
        append_object(out, |out| {
            append_field(out, "code", &finding.code().to_string());
            append_field(out, "severity", finding.severity().as_str());
            append_fields!(out, wording, message, help);
            append_field(out, "instance", &instance.map(Instance::id));
            append_field(
                out,
                "entity",
                &instance.map(Instance::entity_name).filter(|name| !name.is_empty()),
            );
            append_field(out, "attribute", &finding.attribute());
            append_field(out, "span", position);
            append_field(out, "element", &finding.element().map(Named::new));
            append_field(out, "fixable", &finding.is_fixable());
            finding
                .origin()
                .inspect(|origin| append_field(out, "specification", &origin.specification));
        });
    }
}

impl ToJson for Position {
    fn append(&self, out: &mut Vec<u8>) {
        append_object(out, |out| append_fields!(out, self, start, end, line, column));
    }
}

fn serialize(batch: &[Diagnostic]) -> Vec<u8> {
    let mut text = Vec::new();
    for diagnostic in batch {
        text.extend_from_slice(if text.is_empty() { b"" } else { b",\n" });
        diagnostic.append(&mut text);
    }
    text
}

fn field(out: &mut Out, name: &str, value: &impl ToJson) -> io::Result<()> {
    write!(out, "\"{name}\":")?;
    json::write(out, value)?;
    write!(out, ",")
}

impl Json {
    fn begin_file(
        &mut self,
        out: &mut Out,
        model: &ModelPath,
        schema: Option<&str>,
        instances: usize,
    ) -> io::Result<()> {
        self.files.separate(out)?;
        write!(out, "{{")?;
        field(out, "path", &model.given.to_string_lossy())?;
        field(out, "schema", &schema)?;
        field(out, "instances", &instances)
    }
}

impl Reporter for Json {
    fn begin(&mut self, out: &mut Out) -> io::Result<()> {
        write!(out, "{{\"version\":1,\"files\":[")
    }

    fn file(&mut self, out: &mut Out, checked: &Checked) -> io::Result<()> {
        let model = checked.report.model();
        self.begin_file(out, checked.path, model.schema_name(), model.instance_count())?;
        field(out, "notices", &checked.report.all_notices())?;
        if let Some(verdict) = checked.report.verdict() {
            field(out, "bsi", verdict)?;
        }
        if let results @ [_, ..] = checked.report.specifications() {
            field(out, "specifications", &Vec::from_iter(results))?;
        }
        write!(out, "\"diagnostics\":[")?;
        let mut findings =
            checked.report.findings().map(|(finding, position)| Diagnostic(finding, position));
        let mut diagnostics = Members::default();
        while findings.len() > 0 {
            let wave = Vec::from_iter(findings.by_ref().take(WAVE));
            let write =
                |text: Vec<u8>| diagnostics.separate(out).and_then(|()| out.write_all(&text));
            scheduler::map_in_order(
                &Vec::from_iter(wave.chunks(BATCH)),
                |batch| serialize(batch),
                write,
            )?;
        }
        write!(out, "]}}")
    }

    fn failure(&mut self, out: &mut Out, model: &ModelPath, error: &str) -> io::Result<()> {
        self.begin_file(out, model, None, 0)?;
        field(out, "error", &error)?;
        write!(out, "\"diagnostics\":[]}}")
    }

    fn finish(&mut self, out: &mut Out, summary: &Summary) -> io::Result<Option<String>> {
        write!(out, "\n],\"summary\":")?;
        json::write(out, summary)?;
        writeln!(out, "}}").map(|()| None)
    }
}
