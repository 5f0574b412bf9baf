//! The register of a model's references, and the formats in which `extract` writes it.

pub(crate) mod json;
pub(crate) mod locations;
mod objects;
mod row;
mod shared;
pub(crate) mod sheet;
pub(crate) mod table;

use std::{io, sync::Arc};

use ifcref_check::LinkResolver;
use ifcref_dictionary::{Dictionary, for_system};
use ifcref_model::{Model, ReferenceKind};
pub use objects::ObjectEntity;
pub(crate) use row::Row;

use self::row::Sources;
use crate::{ModelPath, Out, parallel};

/// Writes one format. It is given the models in order.
pub trait Printer: Send {
    /// Writes what goes before the first model.
    fn begin(&mut self, _out: &mut Out) -> io::Result<()> {
        Ok(())
    }

    /// Writes one model's rows.
    fn model(&mut self, out: &mut Out, register: &Register) -> io::Result<()>;

    /// Writes a row for each object of one model that has no reference of this kind.
    fn objects_without(
        &mut self,
        _out: &mut Out,
        _register: &Register,
        _kind: ReferenceKind,
    ) -> io::Result<()> {
        Err(io::Error::other("this format lists only references"))
    }

    /// A file that could not be read. Standard error has already said so.
    fn failure(&mut self, _out: &mut Out, _model: &ModelPath, _error: &str) -> io::Result<()> {
        Ok(())
    }

    /// Writes what goes after the last model, and says what the format had no room for.
    fn finish(&mut self, _out: &mut Out) -> io::Result<Vec<String>> {
        Ok(Vec::new())
    }
}

/// Which optional parts the rows have.
#[derive(Clone, Copy)]
pub struct Layout {
    /// There is a row for each object and reference.
    pub by_object: bool,
    /// Rows have an object, and a reference that is yet to be filled in.
    pub is_blank: bool,
    /// Rows have their link's status.
    pub has_status: bool,
    /// Rows have what a dictionary makes of their code.
    pub has_code_status: bool,
}

/// The rows of one model.
pub struct Register<'r> {
    /// Where the model is.
    pub path: &'r ModelPath,
    /// The model itself.
    pub model: &'r Model<'r>,
    /// If not empty, only references of these kinds have rows.
    pub kinds: &'r [ReferenceKind],
    /// If not empty, only objects of these entities have rows, or the references that they have.
    pub entities: &'r [ObjectEntity],
    /// What codes are looked up in.
    pub dictionaries: &'r [Arc<Dictionary>],
    /// There is a row for each object and reference.
    pub by_object: bool,
    /// If set, rows have their link's status.
    pub resolver: Option<&'r dyn LinkResolver>,
}

impl Register<'_> {
    /// Has `add` put each row into a batch, on all cores, and hands the batches to `take` in file order.
    pub(crate) fn in_batches<B: Default + Send>(
        &self,
        add: impl Fn(&mut B, &Row) -> io::Result<()> + Sync,
        take: impl FnMut(B) -> io::Result<()> + Send,
    ) -> io::Result<()> {
        let blocks: Vec<usize> = self.model.document().blocks().collect();
        parallel::map_in_order(&blocks, |&block| self.batch(block, &add), take)
    }

    fn batch<B: Default>(
        &self,
        block: usize,
        add: impl Fn(&mut B, &Row) -> io::Result<()>,
    ) -> io::Result<B> {
        let file = self.path.given.to_string_lossy();
        let (mut batch, mut locator, mut sources) =
            (B::default(), self.model.document().locator(), Sources::default());
        for reference in self
            .model
            .references_in(block)
            .filter(|reference| self.kinds.is_empty() || self.kinds.contains(&reference.kind()))
        {
            let attachments =
                || reference.attachments().into_iter().filter(|it| self.is_about(it.object));
            if !self.entities.is_empty() && attachments().next().is_none() {
                continue;
            }
            let line = locator.line(reference.instance().record().start());
            let row = &mut Row::new(&file, line, reference, self.resolver, &mut sources);
            row.code_status = self.code_status(row);
            if !self.by_object {
                row.add_objects(reference);
                add(&mut batch, row)?;
                continue;
            }
            row.inherit_location(self.resolver);
            for attachment in attachments() {
                row.attach(attachment);
                add(&mut batch, row)?;
            }
        }
        Ok(batch)
    }

    fn code_status(&self, row: &Row) -> Option<&'static str> {
        let classification =
            row.classification.as_ref().filter(|_| !self.dictionaries.is_empty())?;
        let dictionary = for_system(self.dictionaries, classification.branch.system.as_ref()?)?;
        Some(dictionary.status_of(row.reference)?.as_str())
    }
}
