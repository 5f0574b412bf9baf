//! Holds the cells of a row against a reference, and says what values the row asks for.

use std::sync::Arc;

use ifcref_dictionary::{Dictionary, Status, for_system};
use ifcref_model::ReferenceKind;
use ifcref_schema::e;
use ifcref_table::{Field, Form, number};
use ifcref_words::{folded, quoted};

use super::SheetRow;
use crate::{
    Column, Description,
    references::{
        catalogue::{Catalogue, Entry, Wanted},
        records::Refusal,
    },
};

/// Reads rows, with the help of any dictionaries.
#[derive(Clone, Copy)]
pub(super) struct Values<'d>(pub(super) &'d [Arc<Dictionary>]);

/// Whether a cell is this value, in any spelling that means the same.
fn is(cell: &Field, column: Column, value: &str) -> bool {
    cell.is(value)
        || match column {
            Column::System | Column::Status => folded(cell.text()) == folded(value),
            Column::ValidFrom | Column::ValidUntil => {
                cell.as_date().is_ok_and(|date| value.starts_with(&date))
            }
            _ => false,
        }
}

/// A date that can be read is never a damaged form of another.
fn is_damaged(cell: &Field, column: Column, value: &str) -> bool {
    let is_date =
        matches!(column, Column::ValidFrom | Column::ValidUntil) && cell.as_date().is_ok();
    !is_date && !is(cell, column, value) && cell.may_be_damaged(value)
}

fn read(cell: &Field, column: Column, old: Option<&str>) -> Result<String, Refusal> {
    let had_zeros = cell.form == Form::Number
        && old.is_some_and(|old| old.len() > 1 && old.starts_with('0') && number(old).is_some());
    let value = match column {
        _ if had_zeros => Err(format!(
            "has been turned into the number {}, which has no zeros in front; format the column as text",
            cell.text()
        )),
        Column::ValidFrom | Column::ValidUntil => cell.as_date(),
        Column::Identification => cell.as_code().map(str::to_owned),
        Column::Status => cell.as_text().map(|text| text.to_uppercase().replace(' ', "")),
        _ => cell.as_text().map(str::to_owned),
    };
    value.map_err(|cause| format!("its {column} {cause}"))
}

impl<'d> Values<'d> {
    /// Whether the row says nothing against the reference's value in a column.
    pub(super) fn agrees(self, row: SheetRow, entry: &Entry, column: Column) -> bool {
        match (row.cell(column), entry.description.get(column)) {
            // A system's own row repeats its name there.
            _ if column == Column::System && entry.record.entity == e::IfcClassification => true,
            (Some(cell), Some(value)) => is(cell, column, value) || is_damaged(cell, column, value),
            (Some(cell), None) => {
                column == Column::Name
                    && entry.inherited_name.as_ref().is_some_and(|it| cell.is(it))
            }
            (None, Some(value)) => {
                !row.clears(column)
                    || column == Column::Name && self.title(&entry.description) == Some(value)
            }
            (None, None) => true,
        }
    }

    /// Whether the row is about this reference as it is, whatever it says of its document, system or library.
    pub(super) fn describes(self, row: SheetRow, entry: &Entry) -> bool {
        Column::OWN.iter().all(|&column| self.agrees(row, entry, column))
    }

    /// What to say if a cell is taken for the reference's value, although it reads differently.
    pub(super) fn damage(row: SheetRow, entry: &Entry) -> Option<String> {
        Column::all().find_map(|column| {
            let (cell, value) = row.cell(column).zip(entry.description.get(column))?;
            let is_date = matches!(column, Column::ValidFrom | Column::ValidUntil);
            (!is_date && is_damaged(cell, column, value)).then(|| {
                format!("its {column} {} is taken for what a spreadsheet made of {}, which stays; to change it, use a cell that is formatted as text in a workbook", quoted(cell.text()), quoted(value))
            })
        })
    }

    fn dictionary(self, it: &Description) -> Option<&'d Dictionary> {
        for_system(self.0, it.get(Column::System)?)
    }

    fn title(self, it: &Description) -> Option<&'d str> {
        Some(&self.dictionary(it)?.current(it.get(Column::Identification)?)?.title)
    }

    /// What the row makes of the reference `old`, or the new one that it asks for.
    pub(super) fn wanted(
        self,
        row: SheetRow,
        kind: ReferenceKind,
        old: Option<&Entry>,
        catalogue: &Catalogue,
    ) -> Result<Wanted, Refusal> {
        let mut new = old.map_or_else(|| Description::new(kind), |old| old.description.clone());
        for column in
            Column::all().filter(|&column| !old.is_some_and(|old| self.agrees(row, old, column)))
        {
            let value =
                row.cell(column).map(|cell| read(cell, column, new.get(column))).transpose()?;
            new.set(column, value);
        }
        let is_changed = |column| !old.is_some_and(|old| old.description.agrees(&new, column));
        let (has_new_code, has_new_name) = (
            is_changed(Column::Identification) || is_changed(Column::System),
            is_changed(Column::Name),
        );
        if kind == ReferenceKind::Classification {
            if new.get(Column::System).is_none() && !row.has_id() {
                let knows = |it: &&Arc<Dictionary>| {
                    new.get(Column::Identification).is_some_and(|code| it.current(code).is_some())
                };
                if let [only] = Vec::from_iter(self.0.iter().filter(knows))[..] {
                    new.set(Column::System, Some(&only.name));
                }
            }
            // A title that the row leaves open is that of the new code, not of the old.
            if row.cell(Column::Name).is_none()
                && (has_new_code || has_new_name)
                && let Some(title) = self.title(&new)
            {
                new.set(Column::Name, Some(title));
            }
        }
        if let Some(cell) = row.cell(Column::Identification).filter(|_| has_new_code) {
            self.ensure_no_lost_zeros(cell, &new, catalogue)?;
        }
        let is_part =
            |old: &&Entry| kind != ReferenceKind::Classification && old.whole != Some(old.record);
        Ok(Wanted {
            description: new,
            is_complete: row.has_id() || old.is_some(),
            within: old.filter(is_part).and_then(|old| old.whole),
        })
    }

    /// Fails for `21.1` where all speaks for `21.10`: the dictionary's codes and titles, or else the model's codes.
    fn ensure_no_lost_zeros(
        self,
        cell: &Field,
        new: &Description,
        catalogue: &Catalogue,
    ) -> Result<(), Refusal> {
        let Some(code) = new
            .get(Column::Identification)
            .filter(|code| cell.form != Form::Text && number(code).is_some())
        else {
            return Ok(());
        };
        let evidence = |code: &str| match self
            .dictionary(new)
            .map(|it| it.status(code, new.get(Column::Name)))
        {
            Some(Status::Current(entry)) => usize::from(entry.code == code) * 2,
            Some(Status::WrongTitle(_)) => 1,
            Some(_) => 0,
            None => {
                let entries = catalogue
                    .with(Column::Identification, code)
                    .iter()
                    .map(|&it| &catalogue.entries[it].description);
                let of_system =
                    entries.filter(|it| it.kind == new.kind && it.agrees(new, Column::System));
                of_system.map(|it| 1 + usize::from(it.agrees(new, Column::Name))).max().unwrap_or(0)
            }
        };
        let plain = code.replace(',', ".");
        let point = if plain.contains('.') { "" } else { "." };
        let twins = ["", "0", "00", "000"].into_iter().flat_map(|front| {
            [String::new(), format!("{point}0"), format!("{point}00")]
                .map(|end| format!("{front}{plain}{end}"))
        });
        let own = evidence(code);
        twins.into_iter().find(|twin| evidence(twin) > own).map_or(Ok(()), |twin| {
            Err(format!("its identification {code} may be what a spreadsheet made of {twin}; use a cell that is formatted as text in a workbook"))
        })
    }

    /// What to say of a code that the dictionary does not have as it is.
    pub(super) fn doubt(self, it: &Description) -> Option<String> {
        let (dictionary, code) = self.dictionary(it).zip(it.get(Column::Identification))?;
        dictionary
            .current(code)
            .is_none()
            .then(|| format!("{} is no current code of {}", quoted(code), quoted(&dictionary.name)))
    }
}
