//! The register of a model's references, and the formats in which `extract` writes it.

pub(crate) mod csv;
pub(crate) mod json;
pub(crate) mod locations;
mod row;
mod shared;
pub(crate) mod table;

use std::io;

use ifcref_check::LinkResolver;
use ifcref_model::{Model, ReferenceKind};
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

    /// A file that could not be read. Standard error has already said so.
    fn failure(&mut self, _out: &mut Out, _model: &ModelPath, _error: &str) -> io::Result<()> {
        Ok(())
    }

    /// Writes what goes after the last model.
    fn finish(&mut self, _out: &mut Out) -> io::Result<()> {
        Ok(())
    }
}

/// Which optional parts the rows have.
#[derive(Clone, Copy)]
pub struct Layout {
    /// There is a row for each object and reference.
    pub by_object: bool,
    /// Rows have their link's status.
    pub has_status: bool,
}

/// The rows of one model.
pub struct Register<'r> {
    /// Where the model is.
    pub path: &'r ModelPath,
    /// The model itself.
    pub model: &'r Model<'r>,
    /// If not empty, only references of these kinds have rows.
    pub kinds: &'r [ReferenceKind],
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
            let line = locator.line(reference.instance().record().start());
            let row = &mut Row::new(&file, line, reference, self.resolver, &mut sources);
            if !self.by_object {
                row.add_objects(reference);
                add(&mut batch, row)?;
                continue;
            }
            row.inherit_location(self.resolver);
            for attachment in reference.attachments() {
                row.attach(attachment);
                add(&mut batch, row)?;
            }
        }
        Ok(batch)
    }
}
