//! One line for each finding, as editors and grep like it.

use std::io::{self, Write};

use super::{Checked, Reporter, Summary};
use crate::Out;

pub(crate) struct Concise;

impl Reporter for Concise {
    fn file(&mut self, out: &mut Out, checked: &Checked, _so_far: &Summary) -> io::Result<()> {
        let path = checked.path.shown();
        checked.findings().try_for_each(|(finding, position)| {
            let fixable = if finding.is_fixable() { " (fixable)" } else { "" };
            writeln!(
                out,
                "{path}:{}:{}: {}: {}{fixable}",
                position.line,
                position.column,
                finding.code(),
                finding.message()
            )
        })
    }

    fn finish(&mut self, _out: &mut Out, summary: &Summary) -> io::Result<Option<String>> {
        Ok(Some(summary.on_one_line()))
    }
}
