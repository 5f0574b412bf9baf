//! One self-contained page, for `validate` and `extract`.
//!
//! The markup is fixed. All that comes from a model travels as JSON, whose shape is in `data.d.ts`,
//! and the page's script shows it as text, a screenful at a time.
//!
//! The page is all ASCII, its script and style included. Windows PowerShell recodes what is redirected
//! to a file, which would garble names and break the hashes that let the script run.

mod findings;
mod href;

use std::io::{self, Write};

use base64::{Engine, prelude::BASE64_STANDARD};
use ifcref_check::{Severity, reference_damage};
use ifcref_model::Model;
use ifcref_words::count;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use self::href::Hrefs;
use crate::{
    ModelPath, Out,
    findings::{Checked, Reporter, Rules, Summary, VerdictJson},
    json::{self, Members},
    register::{Printer, Register, Row},
};

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = concat!(
    include_str!("dom.js"),
    include_str!("summary.js"),
    include_str!("findings.js"),
    include_str!("specifications.js"),
    include_str!("tree.js"),
    include_str!("row.js"),
    include_str!("register.js"),
    include_str!("page.js"),
);
/// The largest integer that JavaScript reads exactly.
const SAFE_INTEGER: u64 = (1 << 53) - 1;

#[derive(Default)]
pub(crate) struct Page {
    shows_all: bool,
    files: Files,
    rules: Rules,
}

#[derive(Default)]
struct Files {
    members: Members,
    rows: usize,
}

impl Page {
    pub(crate) fn new(shows_all: bool) -> Self {
        Self { shows_all, ..Self::default() }
    }

    fn open(out: &mut Out) -> io::Result<()> {
        let hash = |text: &str| BASE64_STANDARD.encode(Sha256::digest(text));
        write!(
            out,
            include_str!("page.html"),
            version = env!("CARGO_PKG_VERSION"),
            style = STYLE,
            style_hash = hash(STYLE),
            script_hash = hash(SCRIPT),
        )?;
        write!(out, r#"<script id="data" type="application/json">{{"files":["#)
    }

    /// `gist` is for previews that run no script. It holds nothing from a model.
    fn close(out: &mut Out, verdict: Value, gist: &str) -> io::Result<()> {
        write!(out, "\n],\"verdict\":")?;
        embed(out, verdict)?;
        writeln!(out, "}}</script>\n<script type=\"module\">{SCRIPT}</script>")?;
        writeln!(
            out,
            "<noscript><p>{gist}</p><p>Open this page in a web browser for the details.</p></noscript>"
        )?;
        writeln!(out, "</body>\n</html>")
    }
}

impl Files {
    fn write(
        &mut self,
        out: &mut Out,
        about: Value,
        findings: impl IntoIterator<Item = Value>,
        register: Option<&Register>,
    ) -> io::Result<()> {
        self.members.separate(out)?;
        write!(out, "{{\"about\":")?;
        embed(out, about)?;
        write!(out, ",\"findings\":[")?;
        let mut members = Members::default();
        for finding in findings {
            members.separate(out)?;
            embed(out, finding)?;
        }
        write!(out, "],\"rows\":[")?;
        if let Some(register) = register {
            self.rows += write_rows(out, register)?;
        }
        write!(out, "]}}")
    }

    fn write_failure(&mut self, out: &mut Out, model: &ModelPath, error: &str) -> io::Result<()> {
        self.write(out, json!({"path": model.given.to_string_lossy(), "error": error}), [], None)
    }
}

impl Reporter for Page {
    fn begin(&mut self, out: &mut Out) -> io::Result<()> {
        Self::open(out)
    }

    fn file(&mut self, out: &mut Out, checked: &Checked) -> io::Result<()> {
        let (report, file) = (checked.report, checked.path.given.to_string_lossy());
        let (model, resolver) = (checked.model, checked.links);
        let errors = report.findings.iter().filter(|it| it.severity() == Severity::Error).count();
        let mut about = about(&file, model, &report.all_notices());
        about["errors"] = errors.into();
        about["specifications"] = findings::specifications(report);
        about["bsi"] = json!(report.verdict.map(VerdictJson));
        about["warnings"] = (report.findings.len() - errors).into();
        let register =
            Register { path: checked.path, model, kinds: &[], by_object: false, resolver };
        let findings = findings::of(checked, &mut self.rules, self.shows_all);
        self.files.write(out, about, findings, Some(&register))
    }

    fn failure(&mut self, out: &mut Out, model: &ModelPath, error: &str) -> io::Result<()> {
        self.files.write_failure(out, model, error)
    }

    fn finish(&mut self, out: &mut Out, summary: &Summary) -> io::Result<Option<String>> {
        let (rules, sentences) = (findings::rules(&self.rules, summary), summary.sentences());
        let verdict = json!({"summary": summary, "sentences": sentences, "rules": rules});
        Self::close(out, verdict, &sentences.join(" ")).map(|()| None)
    }
}

impl Printer for Page {
    fn begin(&mut self, out: &mut Out) -> io::Result<()> {
        Self::open(out)
    }

    fn model(&mut self, out: &mut Out, register: &Register) -> io::Result<()> {
        let file = register.path.given.to_string_lossy();
        let damage = reference_damage(&file, register.model);
        let mut about = about(&file, register.model, &damage.notices);
        if let Some(first) = damage.findings.first().filter(|_| damage.has_errors()) {
            about["error"] = format!("the list may be incomplete: {}", first.message()).into();
        }
        self.files.write(out, about, [], Some(register))
    }

    fn failure(&mut self, out: &mut Out, model: &ModelPath, error: &str) -> io::Result<()> {
        self.files.write_failure(out, model, error)
    }

    fn finish(&mut self, out: &mut Out) -> io::Result<()> {
        Self::close(
            out,
            Value::Null,
            &format!("A register of {}.", count(self.files.rows, "reference")),
        )
    }
}

fn about(path: &str, model: &Model, notices: &[String]) -> Value {
    json!({"path": path, "schema": model.schema_name(), "notices": notices})
}

/// Writes the register's rows, and returns their number.
fn write_rows(out: &mut Out, register: &Register) -> io::Result<usize> {
    let (hrefs, mut members, mut written) =
        (Hrefs::new(register, out.medium.file.as_deref()), Members::default(), 0);
    let add = |batch: &mut Vec<Vec<u8>>, row: &Row| {
        let mut bytes = Vec::new();
        let mut value = json!(row);
        value["file"] = Value::Null;
        value["href"] = hrefs.of(row).into();
        embed(&mut bytes, value).map(|()| batch.push(bytes))
    };
    register.in_batches(add, |batch| {
        written += batch.len();
        batch.iter().try_for_each(|row| members.separate(out).and_then(|()| out.write_all(row)))
    })?;
    Ok(written)
}

fn embed(out: &mut impl Write, mut value: Value) -> io::Result<()> {
    prune(&mut value);
    json::write_for_page(out, &value)
}

/// Drops empty keys, as the page gets sent by mail, and keeps huge ids from being rounded.
fn prune(value: &mut Value) {
    match value {
        Value::Object(keys) => keys.retain(|_, value| {
            prune(value);
            !value.is_null() && value.as_array().is_none_or(|members| !members.is_empty())
        }),
        Value::Array(members) => members.iter_mut().for_each(prune),
        Value::Number(number) if number.as_u64() > Some(SAFE_INTEGER) => {
            *value = number.to_string().into();
        }
        _ => {}
    }
}
