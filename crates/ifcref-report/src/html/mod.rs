//! One self-contained page, for `validate`, `extract` and `diff`.
//!
//! The markup is fixed. All that comes from a model travels as JSON, whose shape is in `data.d.ts`,
//! and the page's script shows it as text, a screenful at a time.
//!
//! The page is all ASCII, its script and style included. Windows PowerShell recodes what is redirected
//! to a file, which would garble names and break the hashes that let the script run.

mod findings;
mod href;
mod rows;

use std::io::{self, Write};

use base64::{Engine, prelude::BASE64_STANDARD};
use ifcref_check::reference_damage;
use ifcref_model::Model;
use ifcref_words::count;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use self::findings::Kept;
use crate::{
    ModelPath, Out, Run,
    findings::{Checked, Reporter, Rules, Summary, VerdictJson},
    json::{self, Members},
    register::{Printer, Register},
};

/// The page's style sheet.
pub const STYLE: &str = include_str!("page.css");
/// The page's script.
pub const SCRIPT: &str = concat!(
    include_str!("dom.js"),
    include_str!("filters.js"),
    include_str!("summary.js"),
    include_str!("finding.js"),
    include_str!("findings.js"),
    include_str!("specifications.js"),
    include_str!("tree.js"),
    include_str!("row.js"),
    include_str!("register.js"),
    include_str!("changes.js"),
    include_str!("page.js"),
);
/// The largest integer that JavaScript reads exactly.
const SAFE_INTEGER: u64 = (1 << 53) - 1;

/// How a content security policy names a script or a style sheet.
pub fn policy_hash(text: &str) -> String {
    format!("'sha256-{}'", BASE64_STANDARD.encode(Sha256::digest(text)))
}

pub(crate) struct Page {
    run: Run,
    files: Members,
    rows: usize,
    rules: Rules,
}

impl Page {
    pub(crate) fn new(run: Run) -> Self {
        Self { run, files: Members::default(), rows: 0, rules: Rules::default() }
    }

    fn open(out: &mut Out) -> io::Result<()> {
        write!(
            out,
            include_str!("page.html"),
            version = env!("CARGO_PKG_VERSION"),
            style = STYLE,
            style_hash = policy_hash(STYLE),
            script_hash = policy_hash(SCRIPT),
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

    /// `ids` are the paths of the IDS files, which the notices may name.
    fn about(&self, path: &ModelPath, model: &Model, notices: &[String], ids: &[&str]) -> Value {
        let notices = Vec::from_iter(notices.iter().map(|it| self.run.without_folders(it, ids)));
        let path = self.run.relative(&path.given).to_string_lossy();
        json!({"path": path, "schema": model.schema_name(), "notices": notices})
    }

    fn write(
        &mut self,
        out: &mut Out,
        about: Value,
        kept: Option<&Kept>,
        register: Option<&Register>,
    ) -> io::Result<()> {
        self.files.separate(out)?;
        write!(out, "{{\"about\":")?;
        embed(out, about)?;
        write!(out, ",\"findings\":[")?;
        let mut members = Members::default();
        for finding in kept.into_iter().flat_map(|kept| kept.findings(&self.run)) {
            members.separate(out)?;
            embed(out, finding)?;
        }
        write!(out, "],")?;
        self.rows += rows::write(out, register, &self.run)?;
        write!(out, "}}")
    }

    fn write_failure(&mut self, out: &mut Out, model: &ModelPath, error: &str) -> io::Result<()> {
        let (path, error) = (self.run.relative(&model.given), self.run.without_folders(error, &[]));
        self.write(out, json!({"path": path.to_string_lossy(), "error": error}), None, None)
    }
}

impl Reporter for Page {
    fn begin(&mut self, out: &mut Out) -> io::Result<()> {
        Self::open(out)
    }

    fn file(&mut self, out: &mut Out, checked: &Checked, summary: &Summary) -> io::Result<()> {
        let Checked { path, model, report, links: resolver, dictionaries, .. } = *checked;
        let ids = Vec::from_iter(
            report.specifications.iter().filter(|it| it.place == 0).map(|it| &*it.file.path),
        );
        let (mut about, kept) =
            (self.about(path, model, &report.all_notices(), &ids), Kept::new(checked, &self.run));
        about["model"] = summary.place(path).into();
        about["bsi"] = json!(report.verdict.map(VerdictJson));
        about["causes"] = kept.causes(&self.run, &mut self.rules, &summary.specifications);
        let register = Register {
            path,
            model,
            kinds: &[],
            entities: &[],
            dictionaries,
            by_object: false,
            resolver,
        };
        self.write(out, about, Some(&kept), Some(&register).filter(|_| !checked.is_late))
    }

    fn failure(&mut self, out: &mut Out, model: &ModelPath, error: &str) -> io::Result<()> {
        self.write_failure(out, model, error)
    }

    fn finish(&mut self, out: &mut Out, summary: &Summary) -> io::Result<Option<String>> {
        let models = summary.models.iter().map(|it| {
            json!({"word": it.verdict(), "errors": it.errors, "warnings": it.warnings, "hidden": it.hidden})
        });
        let gist = summary.for_a_modeller();
        let verdict = json!({
            "word": summary.verdict(),
            "gist": gist,
            "date": self.run.date(),
            "is_delivery": self.run.is_delivery,
            "summary": summary,
            "models": models.collect::<Value>(),
            "rules": Vec::from_iter(self.rules.explanations().into_iter().map(|rule| rule.text)),
            "specifications": findings::specifications(summary, &self.run),
        });
        Self::close(out, verdict, &gist).map(|()| Some(summary.on_one_line()))
    }
}

impl Printer for Page {
    fn begin(&mut self, out: &mut Out) -> io::Result<()> {
        Self::open(out)
    }

    fn model(&mut self, out: &mut Out, register: &Register) -> io::Result<()> {
        let file = register.path.given.to_string_lossy();
        let damage = reference_damage(&file, register.model);
        let mut about = self.about(register.path, register.model, &damage.notices, &[]);
        if let Some(first) = damage.findings.first().filter(|_| damage.has_errors()) {
            about["error"] = format!("the list may be incomplete: {}", first.message()).into();
        }
        self.write(out, about, None, Some(register))
    }

    fn failure(&mut self, out: &mut Out, model: &ModelPath, error: &str) -> io::Result<()> {
        self.write_failure(out, model, error)
    }

    fn finish(&mut self, out: &mut Out) -> io::Result<Vec<String>> {
        let gist = format!("A register of {}.", count(self.rows, "reference"));
        Self::close(out, Value::Null, &gist).map(|()| Vec::new())
    }
}

/// The page of `diff`, which has what was `compared` in place of models.
pub(crate) fn write_changes(
    out: &mut Out,
    compared: impl Iterator<Item = Value>,
    gist: &str,
) -> io::Result<()> {
    Page::open(out)?;
    write!(out, "],\"compared\":[")?;
    let mut members = Members::default();
    for file in compared {
        members.separate(out)?;
        embed(out, file)?;
    }
    Page::close(out, Value::Null, gist)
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
