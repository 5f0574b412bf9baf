//! The list of work for a spreadsheet: a row for each finding, with those of the largest cause first.

mod run_sheet;

use std::{
    cmp::Reverse,
    io::{self, Write},
};

use ifcref_model::Instance;
use ifcref_table::{Cell, Sheet, Workbook, csv};

use super::{
    Checked, Reporter, Summary,
    task::{Requirements, Task},
};
use crate::{ModelPath, Out, Run};

const COLUMNS: [&str; 15] = [
    "model",
    "severity",
    "code",
    "specification",
    "cause",
    "global_id",
    "entity",
    "name",
    "type",
    "storey",
    "found",
    "required",
    "message",
    "help",
    "line",
];
const CAUSE_COLUMNS: [&str; 7] =
    ["model", "findings", "elements", "severity", "fix_in", "code", "cause"];

pub(crate) enum Worklist {
    Csv,
    Xlsx(Box<Sheets>),
}

pub(crate) struct Sheets {
    run: Run,
    /// `None` once it is saved.
    findings: Option<Sheet>,
    /// The row of each cause, after its number of findings.
    causes: Vec<(usize, [Cell<'static>; CAUSE_COLUMNS.len()])>,
}

impl Worklist {
    pub(crate) fn workbook(run: Run) -> io::Result<Self> {
        let findings = Some(Sheet::new("Findings", COLUMNS)?);
        Ok(Self::Xlsx(Sheets { run, findings, causes: Vec::new() }.into()))
    }

    fn push(&mut self, out: &mut Out, row: [Cell; COLUMNS.len()]) -> io::Result<()> {
        match self {
            Self::Xlsx(sheets) => {
                sheets.findings.as_mut().expect("nothing is added after the end").push(row)
            }
            Self::Csv => {
                let mut text = String::new();
                csv::append_row(&mut text, row);
                out.write_all(text.as_bytes())
            }
        }
    }
}

impl Reporter for Worklist {
    fn begin(&mut self, out: &mut Out) -> io::Result<()> {
        match self {
            Self::Csv => out.write_all(csv::header(COLUMNS).as_bytes()),
            Self::Xlsx(_) => out.ensure_no_terminal("a workbook", "work.xlsx"),
        }
    }

    fn file(&mut self, out: &mut Out, checked: &Checked, _so_far: &Summary) -> io::Result<()> {
        let (path, causes, report) =
            (checked.path.given.to_string_lossy(), checked.causes(), checked.report);
        let titles = Vec::from_iter(causes.all.iter().map(|cause| cause.title()));
        let mut findings = Vec::from_iter(causes.of_finding.iter().zip(&report.findings));
        findings.sort_by_key(|&(&cause, _)| cause);
        let mut requirements = Requirements::default();
        for (&cause, finding) in findings {
            let Task { element, its_type, storey, found } = Task::new(checked, finding);
            let specification =
                finding.origin().map(|it| report.specifications[it.specification].specification());
            self.push(
                out,
                [
                    (*path).into(),
                    finding.severity().as_str().into(),
                    finding.code().to_string().into(),
                    specification.map(|it| &*it.name).into(),
                    (*titles[cause as usize]).into(),
                    element.and_then(Instance::global_id).into(),
                    element.map(Instance::entity_name).into(),
                    element.and_then(Instance::name).into(),
                    its_type.into(),
                    storey.into(),
                    found.into(),
                    requirements.of(checked, finding).into(),
                    finding.message().into(),
                    finding.help().into(),
                    finding.line().into(),
                ],
            )?;
        }
        if let Self::Xlsx(sheets) = self {
            sheets.causes.extend(causes.all.iter().zip(titles).map(|(cause, title)| {
                (
                    cause.findings,
                    [
                        path.to_string().into(),
                        cause.findings.into(),
                        cause.elements.into(),
                        cause.severity.as_str().into(),
                        cause.fix_in.as_str().into(),
                        cause.first.code().to_string().into(),
                        title.into(),
                    ],
                )
            }));
        }
        Ok(())
    }

    /// Without a row, a model that could not be read would look like one without findings.
    fn failure(&mut self, out: &mut Out, model: &ModelPath, error: &str) -> io::Result<()> {
        let cell = |column| match column {
            "model" => model.given.to_string_lossy().into(),
            "severity" => "error".into(),
            "cause" => "The model could not be checked".into(),
            "message" => error.into(),
            _ => "".into(),
        };
        self.push(out, COLUMNS.map(cell))
    }

    fn finish(&mut self, out: &mut Out, summary: &Summary) -> io::Result<Option<String>> {
        let mut sentences = summary.sentences();
        if let Self::Xlsx(sheets) = self {
            let findings = sheets.findings.take().expect("a report ends once");
            let mut causes = Sheet::new("Causes", CAUSE_COLUMNS)?;
            sheets.causes.sort_by_key(|&(findings, _)| Reverse(findings));
            sheets.causes.drain(..).try_for_each(|(_, row)| causes.push(row))?;
            let left_out = [findings.left_out(), causes.left_out()].concat();
            let run = run_sheet::of(&sheets.run, summary, &left_out)?;
            out.write_all(&Workbook(vec![findings, causes, run]).into_bytes(sheets.run.now)?)?;
            sentences.extend(left_out.iter().map(|sentence| format!("Left out: {sentence}.")));
        }
        Ok(Some(sentences.join(" ")))
    }
}
