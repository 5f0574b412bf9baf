//! What the page is told of references.

use std::{
    collections::BTreeSet,
    io::{self, Write},
};

use ifcref_model::views::properties::occurrences;
use serde_json::{Value, json};

use super::{embed, href::Hrefs};
use crate::{
    Out, Run,
    json::Members,
    named::Named,
    register::{Register, Row},
};

/// The rows of one block, and the ids of the objects that they are attached to.
type Batch = (Vec<Vec<u8>>, Vec<u64>);

/// Writes the fields `rows` and `occurrences`, and returns the number of rows.
pub(super) fn write(out: &mut Out, register: Option<&Register>, run: &Run) -> io::Result<usize> {
    write!(out, "\"rows\":[")?;
    let Some(register) = register else { return write!(out, "]").map(|()| 0) };
    let hrefs = Hrefs::new(register, out.medium.file.as_deref(), run);
    let add = |(rows, objects): &mut Batch, row: &Row| {
        let (mut bytes, mut value) = (Vec::new(), json!(row));
        value["file"] = Value::Null;
        value["href"] = hrefs.of(row).into();
        if let Some(inherited) = row.inheritance(register.resolver) {
            value["inherited"] = json!(inherited);
            value["inherited"]["href"] = hrefs.of_location(row, &inherited.location).into();
        }
        objects.extend(row.objects.iter().map(|object| object.id));
        embed(&mut bytes, value).map(|()| rows.push(bytes))
    };
    let (mut members, mut written, mut attached) = (Members::default(), 0, BTreeSet::new());
    register.in_batches(add, |(rows, objects): Batch| {
        written += rows.len();
        attached.extend(objects);
        rows.iter().try_for_each(|row| members.separate(out).and_then(|()| out.write_all(row)))
    })?;

    // A type's occurrences are written once, however many references it has.
    let of_type = |id: u64| {
        let all = Vec::from_iter(occurrences(register.model.instance(id)?).map(Named::new));
        (!all.is_empty()).then(|| (id.to_string(), json!(all)))
    };
    write!(out, "],\"occurrences\":")?;
    embed(out, attached.into_iter().filter_map(of_type).collect())?;
    Ok(written)
}
