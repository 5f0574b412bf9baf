//! One JSON document, written as the files come or, for a delivery, once all have their late findings.

mod diagnostic;

use std::{
    cmp::Reverse,
    io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write},
    ops::Range,
    path::PathBuf,
};

use ifcref_check::{Cause, SpecificationResult};
use serde::Serialize;

use self::diagnostic::Diagnostic;
use super::{Checked, Reporter, SpecificationJson, Summary, VerdictJson};
use crate::{
    ModelPath, Out, Run,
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
    /// Where the spool has its findings, one on each line.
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

/// Hands `write` the findings in batches, one on each line.
fn serialize(
    checked: &Checked,
    mut write: impl FnMut(&[u8]) -> io::Result<()> + Send,
) -> io::Result<()> {
    let mut findings = checked.findings();
    while findings.len() > 0 {
        let wave = Vec::from_iter(findings.by_ref().take(WAVE));
        let of_batch = |batch: &&[_]| {
            let mut text = Vec::new();
            for &(finding, position) in *batch {
                Diagnostic::new(checked.model, finding, position).append(&mut text);
                text.push(b'\n');
            }
            Ok(text)
        };
        parallel::map_in_order(&Vec::from_iter(wave.chunks(BATCH)), of_batch, |text| write(&text))?;
    }
    Ok(())
}

/// Writes the lines of [`serialize`] as the members of an array, each with its cause.
struct Diagnostics {
    members: Members,
    causes: std::vec::IntoIter<u32>,
}

impl Diagnostics {
    fn write(&mut self, out: &mut Out, mut lines: &[u8]) -> io::Result<()> {
        while let Some((end, cause)) =
            memchr::memchr(b'\n', lines).and_then(|end| Some((end, self.causes.next()?)))
        {
            self.members.separate(out)?;
            let (open, mut number) = (&lines[..end - "}".len()], itoa::Buffer::new());
            [open, b",\"cause\":", number.format(cause).as_bytes(), b"}"]
                .iter()
                .try_for_each(|it| out.write_all(it))?;
            lines = &lines[end + 1..];
        }
        Ok(())
    }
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

    fn add(&mut self, checked: &Checked) {
        let (causes, known) = (checked.causes(), self.causes.len());
        self.specifications.clone_from(&checked.report.specifications);
        self.causes.extend((known..).zip(causes.all.iter().map(CauseJson::new)));
        self.of_finding.extend(causes.of_finding.iter().map(|cause| cause + known as u32));
    }

    /// Writes all that goes before its findings.
    fn open(mut self, out: &mut Out) -> io::Result<Diagnostics> {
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
        write!(out, "\"diagnostics\":[")?;
        Ok(Diagnostics { members: Members::default(), causes: self.of_finding.into_iter() })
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
        let start = spool.stream_position()?;
        serialize(checked, |lines| spool.write_all(lines))?;
        self.held[place].spooled.push(start..spool.stream_position()?);
        self.held[place].add(checked);
        Ok(())
    }

    fn write_held(&mut self, out: &mut Out) -> io::Result<()> {
        for mut file in self.held.drain(..) {
            self.files.separate(out)?;
            let (spooled, mut line) = (std::mem::take(&mut file.spooled), Vec::new());
            let mut diagnostics = file.open(out)?;
            for range in spooled {
                self.run.spool.seek(SeekFrom::Start(range.start))?;
                let mut lines = BufReader::with_capacity(
                    1 << 16,
                    (&mut self.run.spool).take(range.end - range.start),
                );
                while lines.read_until(b'\n', &mut line)? > 0 {
                    diagnostics.write(out, &line)?;
                    line.clear();
                }
            }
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
        let mut file = File::of(checked)?;
        file.add(checked);
        self.files.separate(out)?;
        let mut diagnostics = file.open(out)?;
        serialize(checked, |lines| diagnostics.write(out, lines))?;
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
