//! Makes a model say what the rows of a sheet say.

mod log;
mod matching;
mod plan;
mod sheet;
mod tally;
mod values;

use std::sync::Arc;

use ifcref_dictionary::Dictionary;
use ifcref_model::{Instance, Model};
use ifcref_spf::{Rewrite, WriteError};
use rayon::prelude::*;

use self::{
    matching::{Matcher, Statement},
    plan::Plan,
    sheet::About,
    values::Values,
};
pub use self::{
    sheet::{Sheet, SheetRow},
    tally::Tally,
};
use crate::{Editor, references::records::Refusal};

/// What is wrong with a row, or worth knowing of it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BadRow {
    /// Its place among the rows that were given.
    pub(crate) number: usize,
    /// A clause.
    pub(crate) cause: String,
}

/// What applying rows to one model comes to.
pub struct Applied<'m> {
    /// The places of the rows whose object the model has.
    pub(crate) found: Vec<usize>,
    /// With any of these, the model must stay as it is.
    pub bad_rows: Vec<BadRow>,
    /// Rows that may not have done what was meant.
    pub(crate) notices: Vec<BadRow>,
    /// A line for each thing that it does.
    pub actions: Vec<String>,
    /// The changed model, unless there are bad rows.
    pub rewrite: Option<Rewrite<'m>>,
}

/// Applies the rows, each of which comes with its place. Those whose object the model lacks are passed over.
///
/// It fails if the model may not be changed.
pub fn apply<'m>(
    model: &'m Model<'m>,
    rows: &[(usize, SheetRow)],
    dictionaries: &[Arc<Dictionary>],
) -> Result<Applied<'m>, WriteError> {
    let editor = Editor::new(model)?;
    // The index of GlobalIds is made on all threads, so not from within them.
    model.with_global_id("").count();
    let located = rows.par_iter().filter_map(|&(number, row)| {
        let statement = |object| {
            Ok((object, Statement { number, row, removes: row.removes()?, kind: row.kind()? }))
        };
        Some((number, object_of(row, model).transpose()?.and_then(statement)))
    });
    let (mut statements, mut found, mut bad_rows) = (Vec::new(), Vec::new(), Vec::new());
    for (number, statement) in located.collect::<Vec<_>>() {
        found.push(number);
        statement
            .map_or_else(|cause| bad_rows.push(BadRow { number, cause }), |it| statements.push(it));
    }
    statements.sort_by_key(|(object, _)| object.handle());

    let values = Values(dictionaries);
    let matcher = Matcher::new(model, &editor.catalogue, values);
    let matches: Vec<_> = (statements.par_chunk_by(|one, next| one.0 == next.0))
        .map(|rows| {
            (rows[0].0, matcher.of(rows[0].0, &Vec::from_iter(rows.iter().map(|row| row.1))))
        })
        .collect();
    let mut plan = Plan::new(editor, values);
    for (object, matches) in matches {
        for (it, found) in matches {
            found
                .and_then(|found| plan.add(it, object, found))
                .unwrap_or_else(|cause| plan.log.refuse(it.number, cause));
        }
    }
    let (editor, mut log) = plan.carry_out();
    bad_rows.append(&mut log.bad_rows);
    let Editor { records, catalogue, associations, found: cache, .. } = editor;
    let write = || associations.write(records).map_err(std::io::Error::other)?.preview();
    let (rewrite, actions) = rayon::join(
        || bad_rows.is_empty().then(write).transpose(),
        || {
            drop(cache);
            log.lines(catalogue)
        },
    );
    let rewrite = rewrite?;
    Ok(Applied { found, bad_rows, notices: log.notices, actions, rewrite })
}

/// In a faulty model, the object's id tells which is meant of those that have one GlobalId, or none.
fn object_of<'m>(row: SheetRow, model: &'m Model<'m>) -> Result<Option<Instance<'m>>, Refusal> {
    let by_id = row.number(About::ObjectId).and_then(|id| model.instance(id));
    let global_id = row.about(About::GlobalId).unwrap_or_default();
    let has_it = |it: &Instance| {
        it.is(ifcref_schema::e::IfcRoot) && it.global_id().unwrap_or_default().trim() == global_id
    };
    if let Some(object) = by_id.filter(has_it) {
        return Ok(Some(object));
    }
    let mut objects = model.with_global_id(global_id).filter(|_| !global_id.is_empty());
    match (objects.next(), objects.next()) {
        (Some(one), Some(other)) => Err(format!(
            "both #{} and #{} have this GlobalId; give the one that is meant as object_id",
            one.id(),
            other.id()
        )),
        (only, _) => Ok(only),
    }
}
