//! One JSON document, written as the files come.

use std::io::{self, Write};

use ifcref_check::Finding;
use ifcref_model::{Instance, Model};
use ifcref_spf::Position;
use serde::Serialize;

use super::{Checked, Reporter, SpecificationJson, Summary, VerdictJson};
use crate::{
    ModelPath, Out,
    json::{
        self, Members,
        append::{ToJson, append_fields, append_object},
    },
    named::Named,
    parallel,
};

/// How many findings a thread words and writes at a time.
const BATCH: usize = 128;
/// How many findings are located at a time, which bounds the memory of their positions.
const WAVE: usize = 512 * BATCH;

#[derive(Default)]
pub(crate) struct Json {
    files: Members,
}

struct Diagnostic<'f> {
    code: String,
    severity: &'static str,
    message: String,
    help: String,
    instance: Option<u64>,
    entity: Option<&'f str>,
    attribute: Option<&'static str>,
    found: Option<&'f str>,
    required: Option<&'f str>,

    span: Position,
    element: Option<Named<'f>>,
    fixable: bool,

    specification: Option<usize>,
}

impl ToJson for Diagnostic<'_> {
    fn append(&self, out: &mut Vec<u8>) {
        append_object(out, |out| {
            append_fields!(out, self, code, severity, message, help, instance, entity, attribute);
            append_fields!(out, self, found, required, span, element, fixable);
            if self.specification.is_some() {
                append_fields!(out, self, specification);
            }
        });
    }
}

impl ToJson for Position {
    fn append(&self, out: &mut Vec<u8>) {
        append_object(out, |out| append_fields!(out, self, start, end, line, column));
    }
}

impl<'f> Diagnostic<'f> {
    fn new(model: &'f Model, finding: &'f Finding, span: Position) -> Self {
        let [instance, element] =
            [finding.instance(), finding.element()].map(|it| Some(model.at(it?.handle)));
        Self {
            code: finding.code().to_string(),
            severity: finding.severity().as_str(),
            message: finding.message(),
            help: finding.help(),
            instance: instance.map(Instance::id),
            entity: instance.map(Instance::entity_name).filter(|name| !name.is_empty()),
            attribute: finding.attribute(),
            found: finding.found(),
            required: finding.required(),
            span,
            element: element.map(Named::new),
            fixable: finding.is_fixable(),
            specification: finding.origin().map(|origin| origin.specification),
        }
    }
}

fn serialize(model: &Model, batch: &[(&Finding, Position)]) -> Vec<u8> {
    let mut text = Vec::new();
    for &(finding, position) in batch {
        text.extend_from_slice(if text.is_empty() { b"" } else { b",\n" });
        Diagnostic::new(model, finding, position).append(&mut text);
    }
    text
}

fn field(out: &mut Out, name: &str, value: &impl Serialize) -> io::Result<()> {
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
        let model = checked.model;
        self.begin_file(out, checked.path, model.schema_name(), model.instance_count())?;
        field(out, "notices", &checked.report.all_notices())?;
        if let Some(verdict) = checked.report.verdict {
            field(out, "bsi", &VerdictJson(verdict))?;
        }
        if let results @ [_, ..] = &checked.report.specifications[..] {
            field(
                out,
                "specifications",
                &Vec::from_iter(results.iter().map(SpecificationJson::new)),
            )?;
        }
        write!(out, "\"diagnostics\":[")?;
        let mut findings = checked.findings();
        let mut diagnostics = Members::default();
        while findings.len() > 0 {
            let wave = Vec::from_iter(findings.by_ref().take(WAVE));
            let write =
                |text: Vec<u8>| diagnostics.separate(out).and_then(|()| out.write_all(&text));
            parallel::map_in_order(
                &Vec::from_iter(wave.chunks(BATCH)),
                |batch| Ok(serialize(model, batch)),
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
