//! One JSON document, written as the files come.

use std::io::{self, Write};

use ifcref::{Finding, Instance, Position};
use serde::Serialize;

use super::{Checked, Reporter, Summary};
use crate::{
    input::Input,
    json::{self, Members},
    ordered,
    register::Named,
    terminal::Out,
};

/// How many findings a thread spells at a time.
const BATCH: usize = 128;

#[derive(Default)]
pub(super) struct Json {
    files: Members,
}

#[derive(Serialize)]
struct Diagnostic<'f> {
    code: String,
    severity: &'static str,
    message: &'f str,
    help: &'f str,
    instance: Option<u64>,
    entity: Option<&'f str>,
    attribute: Option<&'static str>,
    span: Span,
    element: Option<Named<'f>>,
    fixable: bool,
}

#[derive(Serialize)]
struct Span {
    start: usize,
    end: usize,
    line: usize,
    column: usize,
}

impl<'f> Diagnostic<'f> {
    fn new(finding: &'f Finding<'f>, Position { start, end, line, column, .. }: Position) -> Self {
        Self {
            code: finding.code().to_string(),
            severity: finding.severity().as_str(),
            message: finding.message(),
            help: finding.help(),
            instance: finding.instance().map(Instance::id),
            entity: finding.instance().map(Instance::entity_name).filter(|name| !name.is_empty()),
            attribute: finding.attribute(),
            span: Span { start, end, line, column },
            element: finding.element().map(Named::new),
            fixable: finding.is_fixable(),
        }
    }
}

fn spell(findings: &[(&Finding, Position)]) -> io::Result<Vec<u8>> {
    let (mut text, mut diagnostics) = (Vec::new(), Members::default());
    for &(finding, position) in findings {
        diagnostics.push(&mut text, &Diagnostic::new(finding, position))?;
    }
    Ok(text)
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
        input: &Input,
        schema: Option<&str>,
        instances: usize,
    ) -> io::Result<()> {
        self.files.separate(out)?;
        write!(out, "{{")?;
        field(out, "path", &input.path.to_string_lossy())?;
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
        self.begin_file(out, checked.input, model.schema_name(), model.instance_count())?;
        field(out, "notices", &checked.report.notices())?;
        write!(out, "\"diagnostics\":[")?;
        let (findings, mut diagnostics) =
            (Vec::from_iter(checked.report.findings()), Members::default());
        ordered::map(
            &Vec::from_iter(findings.chunks(BATCH)),
            |batch| spell(batch),
            |text| {
                diagnostics.separate(out)?;
                out.write_all(text?.trim_ascii_start())
            },
        )?;
        write!(out, "]}}")
    }

    fn failure(&mut self, out: &mut Out, input: &Input, error: &str) -> io::Result<()> {
        self.begin_file(out, input, None, 0)?;
        field(out, "error", &error)?;
        write!(out, "\"diagnostics\":[]}}")
    }

    fn finish(&mut self, out: &mut Out, summary: &Summary) -> io::Result<()> {
        write!(out, "\n],\"summary\":")?;
        json::write(out, summary)?;
        writeln!(out, "}}")
    }
}
