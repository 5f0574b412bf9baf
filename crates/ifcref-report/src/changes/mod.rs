//! The formats in which `diff` reports.

mod bcf;
mod human;
mod json;
mod markdown;
mod table;

use std::io;

use ifcref_change::{Change, ChangeKind, Diff};
use ifcref_model::Model;
use ifcref_words::{count, joined, printable};

use crate::{ModelPath, Out, Run, findings::bcf::Bcf, html};

/// A format for changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChangeFormat {
    /// For people, by storey and entity.
    Human,
    /// One JSON document.
    Json,
    /// A row for each detail.
    Csv,
    /// That table as a workbook.
    Xlsx,
    /// One self-contained page.
    Html,
    /// BCF 2.1.
    Bcf,
    /// For a pull request.
    Markdown,
}

/// Two versions of one model.
pub struct Compared {
    /// What the old one and the new one are called. A model that was added or removed has only one.
    pub names: [Option<String>; 2],
    /// The error says why they could not be compared.
    pub result: Result<Diff, String>,
}

impl Compared {
    fn changes(&self) -> &[Change] {
        self.result.as_ref().map_or(&[], |diff| &diff.changes)
    }

    /// That of the new version, if there is one.
    fn name(&self) -> &str {
        self.names.iter().flatten().next_back().map_or("", String::as_str)
    }

    fn heading(&self) -> String {
        let name = |it: &String| printable(it).into_owned();
        match &self.names {
            [Some(old), Some(new)] if old != new => format!("{} → {}", name(old), name(new)),
            _ => printable(self.name()).into_owned(),
        }
    }

    /// `2 added and 1 changed`
    fn gist(&self) -> String {
        let objects =
            || count(self.changes().iter().filter(|it| it.global_id.is_some()).count(), "object");
        match (&self.result, &self.names) {
            (Err(_), _) => "could not be compared".to_owned(),
            (_, [None, _]) => format!("a new model, with {}", objects()),
            (_, [_, None]) => format!("the model was removed, with its {}", objects()),
            _ => totals(std::slice::from_ref(self)),
        }
    }

    fn has_both(&self) -> bool {
        self.names.iter().all(Option::is_some)
    }

    fn is_unchanged(&self) -> bool {
        self.result.is_ok() && self.changes().is_empty()
    }
}

const KINDS: [ChangeKind; 3] = [ChangeKind::Added, ChangeKind::Removed, ChangeKind::Changed];

fn counts(files: &[Compared]) -> [usize; 3] {
    KINDS.map(|kind| files.iter().flat_map(Compared::changes).filter(|it| it.kind == kind).count())
}

fn totals(files: &[Compared]) -> String {
    let parts = counts(files).into_iter().zip(KINDS).filter(|it| it.0 > 0);
    let text = joined(parts.map(|(number, kind)| format!("{number} {}", kind.as_str())), "and");
    if text.is_empty() { "no changes".to_owned() } else { text }
}

/// One sentence on all models, with nothing from any of them in it.
fn summary(files: &[Compared]) -> String {
    let failed = files.iter().filter(|it| it.result.is_err()).count();
    let trouble =
        (failed > 0).then(|| format!(" {} could not be compared.", count(failed, "model")));
    let compared = (failed < files.len() || failed == 0)
        .then(|| format!("In {}: {}.", count(files.len() - failed, "model"), totals(files)));
    (compared.unwrap_or_default() + &trouble.unwrap_or_default()).trim().to_owned()
}

/// Gathers the changes of a run, as a report begins with their summary.
pub struct ChangeReport {
    format: ChangeFormat,
    run: Run,
    files: Vec<Compared>,
    /// Viewpoints are made while their model is at hand.
    bcf: Option<Bcf>,
}

impl ChangeReport {
    /// Fails if `out` is a terminal, and the format is not for one. `run` makes the same run each time.
    pub fn new(format: ChangeFormat, run: impl Fn() -> Run, out: &mut Out) -> io::Result<Self> {
        if format == ChangeFormat::Xlsx {
            out.ensure_no_terminal("a workbook", "changes.xlsx")?;
        }
        let mut bcf = (format == ChangeFormat::Bcf).then(|| Bcf::new(run()));
        bcf.iter_mut().try_for_each(|bcf| crate::Reporter::begin(bcf, out))?;
        Ok(Self { format, run: run(), files: Vec::new(), bcf })
    }

    /// `models` are the old and the new one, if they could be compared.
    pub fn add(
        &mut self,
        compared: Compared,
        path: &ModelPath,
        models: Option<[&Model; 2]>,
    ) -> io::Result<()> {
        self.bcf.iter_mut().try_for_each(|bcf| bcf::add(bcf, &compared, path, models))?;
        self.files.push(compared);
        Ok(())
    }

    /// What to say beside a report that is read in another program.
    pub fn summary(&self) -> Option<String> {
        use ChangeFormat::{Bcf, Csv, Html, Xlsx};
        matches!(self.format, Bcf | Csv | Html | Xlsx).then(|| summary(&self.files))
    }

    /// Writes it, and says what did not fit.
    pub fn finish(self, out: &mut Out) -> io::Result<Vec<String>> {
        let Self { format, run, files, bcf } = self;
        match format {
            ChangeFormat::Human => human::write(out, &files, run.shows_all)?,
            ChangeFormat::Json => json::write(out, &files)?,
            ChangeFormat::Markdown => markdown::write(out, &files)?,
            ChangeFormat::Csv => table::write_csv(out, &files)?,
            ChangeFormat::Xlsx => return table::write_workbook(out, &files, run.now),
            ChangeFormat::Html => {
                html::write_changes(out, json::for_page(&files, &run), &summary(&files))?
            }
            ChangeFormat::Bcf => bcf.into_iter().try_for_each(|mut bcf| bcf.save(out))?,
        }
        Ok(Vec::new())
    }
}
