//! Each distinct location, for piping into other programs.

use std::io::{self, Write};

use foldhash::HashSet;
use ifcref_words::printable;

use super::{Printer, Register, Row};
use crate::Out;

#[derive(Default)]
pub(crate) struct Locations {
    seen: HashSet<String>,
}

impl Printer for Locations {
    fn model(&mut self, out: &mut Out, register: &Register) -> io::Result<()> {
        let add = |lines: &mut Vec<String>, row: &Row| {
            let status =
                row.known_link().and_then(|link| link.status).map(|status| format!("\t{status}"));
            let location = row.known_location().filter(|location| !location.trim().is_empty());
            lines.extend(
                location.map(|location| {
                    format!("{}{}", printable(location), status.unwrap_or_default())
                }),
            );
            Ok(())
        };
        register.in_batches(add, |lines| {
            lines
                .into_iter()
                .filter(|line| self.seen.insert(line.clone()))
                .try_for_each(|line| writeln!(out, "{line}"))
        })
    }
}
