//! The register of a model's references, and the formats in which `extract` writes it.

mod append;
mod csv;
mod json;
mod locations;
mod row;
mod table;

use std::io;

pub(crate) use append::Append;
use clap::ValueEnum;
use ifcref::{Model, ReferenceKind};
use ifcref_check::Judge;
pub(crate) use row::{Named, Row};

use self::row::Sources;
use crate::{html::Page, input::Input, ordered, terminal::Out};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// For people, fitted to the terminal
    Table,
    /// One JSON document
    Json,
    /// One JSON object on each line
    Jsonl,
    /// For spreadsheets
    Csv,
    /// Each distinct location on a line of its own
    Locations,
    /// One self-contained page, with search, filters and the status of each link
    Html,
}

/// Writes one format. It is given the models in order.
pub(crate) trait Printer: Send {
    fn begin(&mut self, _out: &mut Out) -> io::Result<()> {
        Ok(())
    }

    fn model(&mut self, out: &mut Out, register: &Register) -> io::Result<()>;

    /// A file that could not be read. Standard error has already said so.
    fn failure(&mut self, _out: &mut Out, _input: &Input, _error: &str) -> io::Result<()> {
        Ok(())
    }

    fn finish(&mut self, _out: &mut Out) -> io::Result<()> {
        Ok(())
    }
}

/// Which optional parts the rows have.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub(crate) by_object: bool,
    pub(crate) has_status: bool,
}

impl Format {
    pub(crate) fn printer(self, layout: Layout, file_count: usize) -> Box<dyn Printer> {
        match self {
            Self::Table => Box::new(table::Table::new(layout, file_count > 1)),
            Self::Json => Box::new(json::Document::default()),
            Self::Jsonl => Box::new(json::Lines),
            Self::Csv => Box::new(csv::Csv(layout)),
            Self::Locations => Box::new(locations::Locations::default()),
            Self::Html => Box::new(Page::default()),
        }
    }
}

/// The rows of one model.
pub(crate) struct Register<'r> {
    pub(crate) file: &'r str,
    pub(crate) model: &'r Model<'r>,
    /// If not empty, only references of these kinds have rows.
    pub(crate) kinds: &'r [ReferenceKind],
    pub(crate) by_object: bool,
    pub(crate) judge: Option<&'r Judge<'r>>,
}

impl Register<'_> {
    /// Has `add` put each row into a batch, on all cores, and hands the batches to `take` in file order.
    pub(crate) fn in_batches<B: Default + Send>(
        &self,
        add: impl Fn(&mut B, &Row) -> io::Result<()> + Sync,
        mut take: impl FnMut(B) -> io::Result<()> + Send,
    ) -> io::Result<()> {
        let blocks: Vec<usize> = self.model.document().blocks().collect();
        ordered::map(&blocks, |&block| self.batch(block, &add), |batch| take(batch?))
    }

    fn batch<B: Default>(
        &self,
        block: usize,
        add: impl Fn(&mut B, &Row) -> io::Result<()>,
    ) -> io::Result<B> {
        let (mut batch, mut locator, mut sources) =
            (B::default(), self.model.document().locator(), Sources::default());
        for reference in self
            .model
            .references_in(block)
            .filter(|reference| self.kinds.is_empty() || self.kinds.contains(&reference.kind()))
        {
            let line = locator.line(reference.instance().record().start());
            let row = &mut Row::new(self.file, line, reference, self.judge, &mut sources);
            if !self.by_object {
                row.add_objects(reference);
                add(&mut batch, row)?;
                continue;
            }
            for attachment in reference.attachments() {
                row.attach(attachment);
                add(&mut batch, row)?;
            }
        }
        Ok(batch)
    }
}
