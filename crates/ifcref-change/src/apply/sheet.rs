//! The rows of a sheet, each of which says that an object has a reference, or that it has not.

use ifcref_model::ReferenceKind;
use ifcref_table::{Field, Row, Schema, Table};
use ifcref_words::{printable, quoted};

use crate::Column;

/// The columns that say what a row is about. Those of [`Column`] follow, in its order.
#[derive(Clone, Copy)]
pub(crate) enum About {
    GlobalId,
    Kind,
    Action,
    File,
    Id,
    Line,
    ObjectId,
    ViaType,
}

const ABOUT: usize = About::ViaType as usize + 1;
const SCHEMA: Schema = Schema {
    columns: &[
        &["objectglobalid"],
        &["kind"],
        &["action"],
        &["file"],
        &["id"],
        &["line"],
        &["objectid"],
        &["viatype"],
        &["identification"],
        &["name"],
        &["location"],
        &["description"],
        &["language"],
        &["system"],
        &["edition"],
        &["revision"],
        &["validfrom"],
        &["validuntil"],
        &["documentstatus"],
        &["format"],
        &["owner"],
        &["version"],
    ],
    needed: 2,
};

/// The tables of a file that have the columns `object_global_id` and `kind`.
pub struct Sheet(Vec<Table>);

impl Sheet {
    /// The size of the largest file that is read.
    pub const MOST_BYTES: u64 = ifcref_table::limits::FILE_BYTES;

    /// `encoding` names the code page of text that is not Unicode. The error says why the file is no such sheet.
    pub fn read(bytes: &[u8], encoding: Option<&str>) -> Result<Self, String> {
        let tables =
            Some(ifcref_table::read(bytes, encoding, &SCHEMA)?).filter(|tables| !tables.is_empty());
        tables.map(Self).ok_or_else(|| {
            "it has no header with the columns object_global_id and kind; `ifcref extract --by-object` writes one".to_owned()
        })
    }

    /// Those that say something. One of `extract --without` that nobody has filled in does not.
    pub(crate) fn rows(&self) -> Vec<SheetRow<'_>> {
        let names_sheet = self.0.len() > 1;
        let all = self.0.iter().flat_map(|table| {
            table.rows.iter().map(move |row| SheetRow { table, row, names_sheet })
        });
        all.filter(|it| {
            it.has_id()
                || it.about(About::Action).is_some()
                || Column::all().any(|column| it.cell(column).is_some())
        })
        .collect()
    }

    /// The code page that its text was taken to be in, if it does not say.
    pub(crate) fn guessed_encoding(&self) -> Option<&'static str> {
        self.0[0].guessed_encoding
    }
}

/// One row of a [`Sheet`]. It displays as its number and its GlobalId.
#[derive(Clone, Copy)]
pub struct SheetRow<'s> {
    table: &'s Table,
    row: &'s Row,
    names_sheet: bool,
}

impl<'s> SheetRow<'s> {
    pub(crate) fn about(self, what: About) -> Option<&'s str> {
        self.row.get(what as usize).map(Field::text)
    }

    /// An id or a line, as a spreadsheet may have saved it.
    pub(crate) fn number(self, what: About) -> Option<u64> {
        let text = self.about(what)?.trim_start_matches('#');
        text.strip_suffix(".0").unwrap_or(text).parse().ok()
    }

    pub(crate) fn has_global_id(self) -> bool {
        self.about(About::GlobalId).is_some()
    }

    /// The model that it was exported from.
    pub(crate) fn file(self) -> Option<&'s str> {
        self.about(About::File)
    }

    /// The classification system that it names, if it is about one. That is `None` where it leaves it open.
    pub fn system(self) -> Option<Option<&'s str>> {
        (self.kind() == Ok(ReferenceKind::Classification))
            .then(|| self.cell(Column::System).map(Field::text))
    }

    /// Whether it was exported, so that a blank cell says that the reference has no such value.
    pub(crate) fn has_id(self) -> bool {
        self.about(About::Id).is_some()
    }

    pub(crate) fn cell(self, column: Column) -> Option<&'s Field> {
        self.row.get(ABOUT + column as usize)
    }

    /// Whether it says that the reference has no value in this column. A blank edition says nothing.
    pub(crate) fn clears(self, column: Column) -> bool {
        self.has_id()
            && self.table.has_column[ABOUT + column as usize]
            && self.cell(column).is_none()
            && column != Column::Edition
    }

    pub(crate) fn kind(self) -> Result<ReferenceKind, String> {
        let text = self.about(About::Kind).unwrap_or_default();
        let kind = ReferenceKind::ALL
            .iter()
            .copied()
            .find(|kind| kind.as_str().eq_ignore_ascii_case(text));
        kind.ok_or_else(|| {
            format!("its kind is {}, but must be document, classification or library", quoted(text))
        })
    }

    pub(crate) fn removes(self) -> Result<bool, String> {
        match self.about(About::Action) {
            _ if self.row.is_too_long => {
                Err("it has more cells than the header; put a value with a separator in quotes"
                    .to_owned())
            }
            Some(action) if !action.eq_ignore_ascii_case("remove") => {
                Err(format!("its action is {}, but must be remove or blank", quoted(action)))
            }
            action => Ok(action.is_some()),
        }
    }

    /// `row 5`, with its sheet if there are several.
    pub(crate) fn place(self) -> String {
        let sheet = self.table.sheet.as_ref().filter(|_| self.names_sheet);
        format!(
            "row {}{}",
            self.row.number,
            sheet.map(|it| format!(" of {}", quoted(it))).unwrap_or_default()
        )
    }
}

impl std::fmt::Display for SheetRow<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.place())?;
        let global_id =
            self.about(About::GlobalId).map(|it| printable(&it[..it.floor_char_boundary(80)]));
        global_id.map_or(Ok(()), |id| write!(f, " ({id})"))
    }
}
