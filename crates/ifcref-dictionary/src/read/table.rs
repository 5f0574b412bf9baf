//! A table with a code and a title in each row.

use ifcref_table::{Field, Form, Schema};

use super::{Entry, System};

pub(super) const LOOKED_FOR: &str = "a table needs a header with Code (or Number or ID) and Title (or Name or Description), and rows below it";

const SCHEMA: Schema = Schema {
    columns: &[
        &[
            "code",
            "classcode",
            "classificationcode",
            "assemblycode",
            "omniclassnumber",
            "identification",
            "notation",
            "number",
            "id",
            "kode",
            "nummer",
        ],
        &[
            "title",
            "name",
            "classname",
            "omniclasstitle",
            "titel",
            "naam",
            "navn",
            "bezeichnung",
            "assemblydescription",
            "description",
            "omschrijving",
        ],
        &["isreplacedby", "replacedby", "successor", "replacingobjectcodes"],
        &["removedin", "withdrawnin"],
        &["status"],
    ],
    needed: 2,
};
const WITHDRAWN: [&str; 5] = ["withdrawn", "inactive", "deprecated", "obsolete", "removed"];

pub(super) fn read(bytes: &[u8], encoding: Option<&str>) -> Result<Vec<System>, String> {
    let mut entries = Vec::new();
    for row in
        ifcref_table::read(bytes, encoding, &SCHEMA)?.into_iter().flat_map(|table| table.rows)
    {
        let [Some(code), title, successor, removal, status] =
            std::array::from_fn(|column| row.get(column))
        else {
            continue;
        };
        if row.is_too_long {
            return Err(format!(
                "row {} has more cells than the header; put a title with a separator in quotes",
                row.number
            ));
        }
        let is_number = code.form == Form::Number;
        let code = if is_number || code.form == Form::Uncertain {
            Ok(code.text())
        } else {
            code.as_code()
        };
        let code = code.map_err(|cause| format!("the code in row {} {cause}", row.number))?;
        let is_withdrawn = successor.or(removal).is_some()
            || status.is_some_and(|it| {
                WITHDRAWN.iter().any(|word| it.text().eq_ignore_ascii_case(word))
            });
        let successor = successor.map(|it| it.text().to_owned());
        let entry = Entry::new(code, title.map_or("", Field::text));
        entries.extend(entry.map(|entry| Entry { is_withdrawn, successor, is_number, ..entry }));
    }
    Ok(vec![System { name: None, entries }])
}
