//! One JSON document, written as the files come or, for a delivery, once all have their late findings.

mod diagnostic;

use std::{
    cmp::Reverse,
    io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write},
    ops::Range,
    path::PathBuf,
};

use ifcref_check::{Cause, Causes, SpecificationResult};
use serde::Serialize;

use self::diagnostic::{Diagnostic, renumbered};
use super::{Checked, Reporter, SpecificationJson, Summary, VerdictJson};
use crate::{
    ModelPath, Out, Run, Spool,
    json::{self, Members, append::ToJson},
    parallel,
};

/// How many findings a thread words and writes at a time.
const BATCH: usize = 128;
/// How many findings are located at a time, which bounds the memory of their positions.
const WAVE: usize = 512 * BATCH;

pub(crate) struct Json {
    run: Run,
    files: Members,
    /// The files of a delivery.
    held: Vec<File>,
}

/// All of a file's entry but its findings.
#[derive(Default)]
struct File {
    path: PathBuf,
    /// The fields that late findings do not change, each with a comma after it.
    fields: Vec<u8>,
    specifications: Vec<SpecificationResult>,
    /// Each with the place that `of_finding` knows it by.
    causes: Vec<(usize, CauseJson)>,
    of_finding: Vec<u32>,
    /// Where the spool has its findings: its own, and then any late ones.
    spooled: Vec<Range<u64>>,
}

#[derive(Serialize)]
pub(crate) struct CauseJson {
    code: String,
    title: String,
    findings: usize,
    elements: usize,
    fix_in: &'static str,
    severity: &'static str,
}

impl CauseJson {
    pub(crate) fn new(cause: &Cause) -> Self {
        Self {
            code: cause.first.code().to_string(),
            title: cause.title(),
            findings: cause.findings,
            elements: cause.elements,
            fix_in: cause.fix_in.as_str(),
            severity: cause.severity.as_str(),
        }
    }
}

fn field(out: &mut impl Write, name: &str, value: &impl Serialize) -> io::Result<()> {
    write!(out, "\"{name}\":")?;
    json::write(out, value)?;
    write!(out, ",")
}

/// Writes the members of `diagnostics`, each after a line break.
fn write_findings(
    out: &mut (impl Write + Send),
    checked: &Checked,
    causes: &Causes,
) -> io::Result<()> {
    let (mut findings, mut members) =
        (checked.findings().zip(&causes.of_finding), Members::default());
    while findings.len() > 0 {
        let wave = Vec::from_iter(findings.by_ref().take(WAVE));
        let of_batch = |batch: &&[_]| {
            let mut text = Vec::new();
            for &((finding, position), &cause) in *batch {
                text.extend_from_slice(if text.is_empty() { b"" } else { b",\n" });
                Diagnostic::new(checked.model, finding, position, cause as usize).append(&mut text);
            }
            Ok(text)
        };
        let write = |text: Vec<u8>| members.separate(out).and_then(|()| out.write_all(&text));
        parallel::map_in_order(&Vec::from_iter(wave.chunks(BATCH)), of_batch, write)?;
    }
    Ok(())
}

impl File {
    fn new(model: &ModelPath, schema: Option<&str>, instances: usize) -> io::Result<Self> {
        let mut file = Self { path: model.absolute.clone(), ..Self::default() };
        field(&mut file.fields, "path", &model.given.to_string_lossy())?;
        field(&mut file.fields, "schema", &schema)?;
        field(&mut file.fields, "instances", &instances)?;
        Ok(file)
    }

    fn of(checked: &Checked) -> io::Result<Self> {
        let mut file =
            Self::new(checked.path, checked.model.schema_name(), checked.model.instance_count())?;
        field(&mut file.fields, "notices", &checked.report.all_notices())?;
        if let Some(verdict) = checked.report.verdict {
            field(&mut file.fields, "bsi", &VerdictJson(verdict))?;
        }
        Ok(file)
    }

    fn add(&mut self, checked: &Checked, causes: &Causes) {
        let known = self.causes.len();
        self.specifications.clone_from(&checked.report.specifications);
        self.causes.extend((known..).zip(causes.all.iter().map(CauseJson::new)));
        self.of_finding.extend(causes.of_finding.iter().map(|cause| cause + known as u32));
    }

    /// Writes all that goes before its findings.
    fn open(&mut self, out: &mut Out) -> io::Result<()> {
        self.causes.sort_by_key(|(_, cause)| Reverse(cause.findings));
        let mut ranks = vec![0; self.causes.len()];
        self.causes.iter().zip(0..).for_each(|(&(place, _), rank)| ranks[place] = rank);
        self.of_finding.iter_mut().for_each(|cause| *cause = ranks[*cause as usize]);
        write!(out, "{{")?;
        out.write_all(&self.fields)?;
        if !self.specifications.is_empty() {
            let results = self.specifications.iter().map(SpecificationJson::new);
            field(out, "specifications", &Vec::from_iter(results))?;
        }
        field(out, "causes", &Vec::from_iter(self.causes.iter().map(|(_, cause)| cause)))?;
        write!(out, "\"diagnostics\":[")
    }

    /// Writes the findings that wait in the spool. Late ones may have pushed the causes of the others down.
    fn write_spooled(&self, out: &mut Out, spool: &mut dyn Spool) -> io::Result<()> {
        let (mut members, mut causes) = (Members::default(), self.of_finding.iter());
        for range in &self.spooled {
            spool.seek(SeekFrom::Start(range.start))?;
            let mut text = BufReader::with_capacity(1 << 18, spool.take(range.end - range.start));
            if self.spooled.len() == 1 {
                return io::copy(&mut text, out).map(drop);
            }
            for (line, &cause) in text.split(b'\n').skip(1).zip(&mut causes) {
                members.separate(out)?;
                out.write_all(&renumbered(&line?, cause as usize))?;
            }
        }
        Ok(())
    }
}

impl Json {
    pub(crate) fn new(run: Run) -> Self {
        Self { run, files: Members::default(), held: Vec::new() }
    }

    fn hold(&mut self, checked: &Checked) -> io::Result<()> {
        let is_same = |file: &File| file.path == checked.path.absolute;
        let known = checked.is_late.then(|| self.held.iter().rposition(is_same)).flatten();
        if known.is_none() {
            self.held.push(File::of(checked)?);
        }
        let (place, spool) = (known.unwrap_or(self.held.len() - 1), &mut self.run.spool);
        let (start, causes) = (spool.stream_position()?, checked.causes());
        write_findings(spool, checked, &causes)?;
        self.held[place].spooled.push(start..spool.stream_position()?);
        self.held[place].add(checked, &causes);
        Ok(())
    }

    fn write_held(&mut self, out: &mut Out) -> io::Result<()> {
        for mut file in self.held.drain(..) {
            self.files.separate(out)?;
            file.open(out)?;
            file.write_spooled(out, &mut *self.run.spool)?;
            write!(out, "]}}")?;
        }
        Ok(())
    }
}

impl Reporter for Json {
    fn begin(&mut self, out: &mut Out) -> io::Result<()> {
        write!(out, "{{\"version\":1,\"files\":[")
    }

    fn file(&mut self, out: &mut Out, checked: &Checked, _so_far: &Summary) -> io::Result<()> {
        if self.run.is_delivery {
            return self.hold(checked);
        }
        let (mut file, causes) = (File::of(checked)?, checked.causes());
        file.add(checked, &causes);
        self.files.separate(out)?;
        file.open(out)?;
        write_findings(out, checked, &causes)?;
        write!(out, "]}}")
    }

    fn failure(&mut self, out: &mut Out, model: &ModelPath, error: &str) -> io::Result<()> {
        let mut file = File::new(model, None, 0)?;
        field(&mut file.fields, "error", &error)?;
        self.held.push(file);
        if self.run.is_delivery { Ok(()) } else { self.write_held(out) }
    }

    fn finish(&mut self, out: &mut Out, summary: &Summary) -> io::Result<Option<String>> {
        self.write_held(out)?;
        write!(out, "\n],")?;
        if let totals @ [_, ..] = &summary.specifications.all[..] {
            field(out, "specifications", &Vec::from_iter(totals.iter().map(|total| total.json())))?;
        }
        write!(out, "\"summary\":")?;
        json::write(out, summary)?;
        writeln!(out, "}}").map(|()| None)
    }
}
