//! The register as CSV that Excel opens as it should.

use std::{
    borrow::Cow,
    io::{self, Write},
};

use ifcref_table::csv;

use super::{Layout, Printer, Register, Row};
use crate::{Out, named::Named};

type Column = (&'static str, for<'r> fn(&'r Row) -> Option<Cow<'r, str>>);

fn text<'r>(text: &'r Option<Cow<str>>) -> Option<Cow<'r, str>> {
    text.as_deref().map(Cow::Borrowed)
}

fn list(instances: &[Named]) -> Option<Cow<'static, str>> {
    Some(instances.iter().map(Named::to_string).collect::<Vec<_>>().join(" | ").into())
}

const COMMON: &[Column] = &[
    ("file", |row| Some(row.file.into())),
    ("line", |row| Some(row.line.to_string().into())),
    ("id", |row| Some(row.id.to_string().into())),
    ("entity", |row| Some(row.entity.into())),
    ("kind", |row| Some(row.kind.into())),
    ("location", |row| row.known_location().map(Cow::Borrowed)),
    ("identification", |row| text(&row.identification)),
    ("name", |row| text(&row.name)),
    ("description", |row| text(&row.description)),
    ("source", |row| Some(row.source.as_ref()?.to_string().into())),
    ("objects", |row| list(&row.objects)),
    ("resources", |row| list(&row.resources)),
    ("used_by", |row| list(&row.used_by)),
    ("revision", |row| text(&row.document.as_ref()?.revision)),
    ("owner", |row| Some(row.document.as_ref()?.owner.as_deref()?.into())),
    ("format", |row| text(&row.document.as_ref()?.format)),
    ("valid_from", |row| text(&row.document.as_ref()?.valid_from)),
    ("valid_until", |row| text(&row.document.as_ref()?.valid_until)),
    ("document_status", |row| text(&row.document.as_ref()?.status)),
    ("related_documents", |row| list(&row.document.as_ref()?.related)),
    ("version", |row| text(&row.library.as_ref()?.version)),
    ("language", |row| text(&row.library.as_ref()?.language)),
    ("system", |row| text(&row.classification.as_ref()?.branch.system)),
    ("edition", |row| text(&row.classification.as_ref()?.branch.edition)),
    ("path", |row| Some(row.classification.as_ref()?.path().into())),
];

const BY_OBJECT: &[Column] = &[
    ("object_id", |row| Some(row.attachment.as_ref()?.object.id.to_string().into())),
    ("object_entity", |row| Some(row.attachment.as_ref()?.object.entity.into())),
    ("object_global_id", |row| text(&row.attachment.as_ref()?.object.global_id)),
    ("object_name", |row| text(&row.attachment.as_ref()?.object.name)),
    ("via_type", |row| Some(row.attachment.as_ref()?.via_type.as_ref()?.to_string().into())),
];

const STATUS: &[Column] = &[
    ("status", |row| Some(row.known_link()?.status?.into())),
    ("problems", |row| Some(row.known_link()?.problems.join(" | ").into())),
];

pub(crate) struct Csv(pub(crate) Layout);

impl Csv {
    fn columns(&self) -> impl Iterator<Item = &'static Column> {
        let groups = [(COMMON, true), (BY_OBJECT, self.0.by_object), (STATUS, self.0.has_status)];
        groups.into_iter().filter(|(_, is_wanted)| *is_wanted).flat_map(|(columns, _)| columns)
    }
}

impl Printer for Csv {
    fn begin(&mut self, out: &mut Out) -> io::Result<()> {
        out.write_all(csv::header(self.columns().map(|(name, _)| *name)).as_bytes())
    }

    fn model(&mut self, out: &mut Out, register: &Register) -> io::Result<()> {
        let add = |batch: &mut String, row: &Row| {
            csv::append_row(batch, self.columns().map(|(_, cell)| cell(row).into()));
            Ok(())
        };
        register.in_batches(add, |batch| out.write_all(batch.as_bytes()))
    }
}
