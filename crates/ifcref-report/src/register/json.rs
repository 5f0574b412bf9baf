//! The register as JSON.

use std::io::{self, Write};

use ifcref_model::ReferenceKind;
use serde_json::json;

use super::{Printer, Register, Row, row::Branch};
use crate::{
    Out,
    json::append::{ToJson, append_fields, append_object},
    named::Named,
};

/// The rows of `--without`, with those keys of `--by-object` that they have values for.
fn blank_rows(register: &Register, kind: ReferenceKind) -> impl Iterator<Item = serde_json::Value> {
    let file = register.path.given.to_string_lossy();
    let objects = register.objects_without(kind).into_iter();
    objects.map(move |it| json!({"file": file, "kind": kind.as_str(), "object": Named::new(it)}))
}

pub(crate) struct Lines;

impl Printer for Lines {
    fn model(&mut self, out: &mut Out, register: &Register) -> io::Result<()> {
        let add = |batch: &mut Vec<u8>, row: &Row| {
            row.append(batch);
            batch.write_all(b"\n")
        };
        register.in_batches(add, |batch| out.write_all(&batch))
    }

    fn objects_without(
        &mut self,
        out: &mut Out,
        register: &Register,
        kind: ReferenceKind,
    ) -> io::Result<()> {
        blank_rows(register, kind)
            .try_for_each(|row| crate::json::write(out, &row).and_then(|()| writeln!(out)))
    }
}

#[derive(Default)]
pub(crate) struct Document {
    has_rows: bool,
}

impl Printer for Document {
    fn begin(&mut self, out: &mut Out) -> io::Result<()> {
        write!(out, "{{\"version\":1,\"references\":[")
    }

    fn model(&mut self, out: &mut Out, register: &Register) -> io::Result<()> {
        let add =
            |batch: &mut Vec<u8>, row: &Row| batch.write_all(b",\n").map(|()| row.append(batch));
        register.in_batches(add, |batch| {
            let first_comma = usize::from(!self.has_rows && !batch.is_empty());
            self.has_rows |= !batch.is_empty();
            out.write_all(&batch[first_comma..])
        })
    }

    fn objects_without(
        &mut self,
        out: &mut Out,
        register: &Register,
        kind: ReferenceKind,
    ) -> io::Result<()> {
        blank_rows(register, kind).try_for_each(|row| {
            writeln!(
                out,
                "{}",
                if std::mem::replace(&mut self.has_rows, true) { "," } else { "" }
            )?;
            crate::json::write(out, &row)
        })
    }

    fn finish(&mut self, out: &mut Out) -> io::Result<Vec<String>> {
        writeln!(out, "\n]}}").map(|()| Vec::new())
    }
}

/// The same bytes as its `Serialize` gives, which debug builds assert.
impl ToJson for Row<'_> {
    fn append(&self, out: &mut Vec<u8>) {
        let start = out.len();
        append_object(out, |out| {
            append_fields!(out, self, file, line, id, entity, kind, location, identification, name);
            append_fields!(out, self, description, source, objects, resources, used_by);
            if let Some(attachment) = &self.attachment {
                append_fields!(out, attachment, object, via_type);
            }
            if let Some(document) = &self.document {
                out.extend_from_slice(b",\"document\":");
                append_object(out, |out| {
                    append_fields!(out, document, revision, owner, format, valid_from, valid_until);
                    append_fields!(out, document, status, confidentiality, related);
                });
            }
            if let Some(library) = &self.library {
                out.extend_from_slice(b",\"library\":");
                append_object(out, |out| {
                    append_fields!(out, library, version, version_date, publisher, language)
                });
            }
            if let Some(classification) = &self.classification {
                classification.branch.append(out);
                if let Some(label) = &classification.label {
                    label.append(out);
                }
                out.extend_from_slice(b"]}");
            }
            if self.code_status.is_some() {
                append_fields!(out, self, code_status);
            }
            if let Some(link) = &self.link {
                append_fields!(out, link, status, problems);
            }
            // `location` and `status` are promised to be the reference's own.
            if let Some(inherited) = &self.inherited {
                out.extend_from_slice(b",\"inherited\":");
                append_object(out, |out| {
                    append_fields!(out, inherited, location);
                    if let Some(link) = &inherited.link {
                        append_fields!(out, link, status, problems);
                    }
                });
            }
        });
        debug_assert!({
            let mut full = Vec::new();
            crate::json::write(&mut full, self).is_ok() && full == out[start..]
        });
    }
}

/// Writes the field `classification` without closing its path, so that each row can add its own last step.
impl ToJson for Branch<'_> {
    fn append(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(b",\"classification\":{\"system\":");
        self.system.append(out);
        append_fields!(out, self, publisher, edition, edition_date);
        out.extend_from_slice(b",\"path\":[");
        for ancestor in &self.ancestors {
            ancestor.append(out);
            out.push(b',');
        }
    }
}
