//! Deals the rows of a sheet out to several models, and gathers what came of them.

use std::{collections::BTreeMap, path::Path};

use foldhash::HashMap;
use ifcref_words::{count, printable, quoted, some_of};

use super::{Applied, BadRow, Sheet, SheetRow};

/// The rows of one sheet, as they fare in the models of one run.
pub struct Tally<'s> {
    sheet: &'s Sheet,
    rows: Vec<SheetRow<'s>>,
    models: Vec<String>,
    /// The places of the models that each value of the column `file` stands for. It is empty if no value stands
    /// for any, as after a model was renamed: the column then says nothing.
    files: HashMap<&'s str, Vec<usize>>,
    is_found: Vec<bool>,
    bad_rows: Vec<BadRow>,
    notices: Vec<BadRow>,
}

/// How many parts two paths have in common at their ends.
fn shared_parts(one: &str, other: &str) -> usize {
    let [one, other] = [one, other].map(|path| path.rsplit(['/', '\\']).filter(|&it| it != "."));
    one.zip(other).take_while(|(one, other)| one == other).count()
}

impl<'s> Tally<'s> {
    /// A file that the sheet names stands for the models whose paths end most like it, unless another does better.
    pub fn new(sheet: &'s Sheet, models: &[&Path]) -> Self {
        let (rows, models) = (
            sheet.rows(),
            Vec::from_iter(models.iter().map(|it| it.to_string_lossy().into_owned())),
        );
        let mut files =
            HashMap::from_iter(rows.iter().filter_map(|row| Some((row.file()?, Vec::new()))));
        let best_of_model = Vec::from_iter(
            models.iter().map(|model| files.keys().map(|file| shared_parts(file, model)).max()),
        );
        for (file, places) in &mut files {
            let best =
                models.iter().map(|model| shared_parts(file, model)).max().filter(|&it| it > 0);
            let is_best = |&place: &usize| {
                best == Some(shared_parts(file, &models[place])) && best == best_of_model[place]
            };
            places.extend((0..models.len()).filter(is_best));
        }
        if files.values().all(Vec::is_empty) {
            files.clear();
        }
        let is_found = vec![false; rows.len()];
        Self { sheet, rows, models, files, is_found, bad_rows: Vec::new(), notices: Vec::new() }
    }

    /// `None` if the row is for any model that has its object.
    fn models_of(&self, row: SheetRow) -> Option<&[usize]> {
        self.files.get(row.file()?).map(Vec::as_slice)
    }

    /// The rows for the model at this place, each with its own.
    pub fn rows_for(&self, model: usize) -> Vec<(usize, SheetRow<'s>)> {
        let all = self.rows.iter().copied().enumerate();
        all.filter(|&(_, row)| self.models_of(row).is_none_or(|it| it.contains(&model))).collect()
    }

    /// Takes what came of those rows.
    pub fn add(&mut self, model: usize, applied: &Applied) {
        applied.found.iter().for_each(|&number| self.is_found[number] = true);
        let name =
            (self.models.len() > 1).then(|| format!("in {}, ", printable(&self.models[model])));
        let name = name.unwrap_or_default();
        let placed =
            |it: &BadRow| BadRow { number: it.number, cause: format!("{name}{}", it.cause) };
        self.bad_rows.extend(applied.bad_rows.iter().map(placed));
        self.notices.extend(applied.notices.iter().map(placed));
    }

    /// A line for each row that cannot be applied, once all models have been added.
    pub fn bad_rows(&self) -> Vec<String> {
        let lost = self.rows.iter().enumerate().filter(|&(number, _)| !self.is_found[number]);
        let lost = lost.filter_map(|(number, &row)| {
            let cause = match (self.models_of(row), &self.models[..]) {
                (Some([]), _) => return None,
                _ if !row.has_global_id() => "it has no object_global_id".to_owned(),
                (Some(&[only]), all) => {
                    format!("{} has no object with this GlobalId", printable(&all[only]))
                }
                (_, [only]) => format!("{} has no object with this GlobalId", printable(only)),
                _ => "no model has an object with this GlobalId".to_owned(),
            };
            Some(BadRow { number, cause })
        });
        self.lines(self.bad_rows.iter().cloned().chain(lost))
    }

    /// What may not have gone as it was meant.
    pub fn notices(&self) -> Vec<String> {
        let others = self.rows.iter().filter(|&&row| self.models_of(row) == Some(&[]));
        let mut files = Vec::from_iter(others.filter_map(|row| row.file()));
        let rows = count(files.len(), "row");
        files.sort_unstable();
        files.dedup();
        let passed_over = (!files.is_empty()).then(|| {
            format!("passed over {rows} of other models: {}", some_of(&files, |it| quoted(it)))
        });
        let guess = self.sheet.guessed_encoding().map(|it| {
            format!("it does not name its code page, and is read as {it}; --sheet-encoding names another")
        });
        guess
            .into_iter()
            .chain(passed_over)
            .chain(self.lines(self.notices.iter().cloned()))
            .collect()
    }

    /// A clause for a run that changes no model.
    pub fn why_nothing_changes(&self) -> &'static str {
        match (self.rows.len(), self.models.len()) {
            (0, _) => "no row of the sheet is filled in",
            (_, 1) => "the model already says what the sheet says",
            _ => "the models already say what the sheet says",
        }
    }

    /// One for each row, with its first cause.
    fn lines(&self, all: impl DoubleEndedIterator<Item = BadRow>) -> Vec<String> {
        let mut causes = BTreeMap::new();
        causes.extend(all.rev().map(|it| (it.number, it.cause)));
        causes
            .into_iter()
            .map(|(number, cause)| format!("{}: {cause}", self.rows[number]))
            .collect()
    }
}
