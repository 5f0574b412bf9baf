//! The register as JSON.

use std::io::{self, Write};

use super::{Printer, Register, Row, row::Branch};
use crate::{
    Out,
    json::append::{ToJson, append_fields, append_object},
};

pub(crate) struct Lines;

impl Printer for Lines {
    fn model(&mut self, out: &mut Out, register: &Register) -> io::Result<()> {
        let add = |batch: &mut Vec<u8>, row: &Row| {
            row.append(batch);
            batch.write_all(b"\n")
        };
        register.in_batches(add, |batch| out.write_all(&batch))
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

    fn finish(&mut self, out: &mut Out) -> io::Result<()> {
        writeln!(out, "\n]}}")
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
