//! The register as JSON.

use std::io::{self, Write};

use super::{Printer, Register, Row};
use crate::{json, terminal::Out};

pub(super) struct Lines;

impl Printer for Lines {
    fn model(&mut self, out: &mut Out, register: &Register) -> io::Result<()> {
        let add =
            |batch: &mut Vec<u8>, row: &Row| json::write(batch, row).map(|()| batch.push(b'\n'));
        register.in_batches(add, |batch| out.write_all(&batch))
    }
}

#[derive(Default)]
pub(super) struct Document {
    has_rows: bool,
}

impl Printer for Document {
    fn begin(&mut self, out: &mut Out) -> io::Result<()> {
        write!(out, "{{\"version\":1,\"references\":[")
    }

    fn model(&mut self, out: &mut Out, register: &Register) -> io::Result<()> {
        let add = |batch: &mut Vec<u8>, row: &Row| {
            batch.write_all(b",\n").and_then(|()| json::write(batch, row))
        };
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
