//! Workflow commands that GitHub Actions shows as annotations.

use std::io::{self, Write};

use super::{Checked, Reporter, Summary};
use crate::{
    git,
    input::{Input, relative_name},
    terminal::Out,
};

pub(super) struct Github;

impl Reporter for Github {
    fn file(&mut self, out: &mut Out, checked: &Checked) -> io::Result<()> {
        let file = property(&path(checked.input));
        // An archive has no lines to point at.
        let has_lines = checked.report.model().document().source().archive().is_none();
        checked.report.findings().try_for_each(|(finding, at)| {
            let place = if has_lines {
                format!(",line={},col={}", at.line, at.column)
            } else {
                String::new()
            };
            let (severity, title) =
                (finding.severity().as_str(), property(&finding.code().to_string()));
            writeln!(
                out,
                "::{severity} file={file}{place},title={title}::{}",
                data(&format!("{}\nhelp: {}", finding.message(), finding.help()))
            )
        })
    }

    fn failure(&mut self, out: &mut Out, input: &Input, error: &str) -> io::Result<()> {
        writeln!(out, "::error file={}::{}", property(&path(input)), data(error))
    }

    fn finish(&mut self, out: &mut Out, summary: &Summary) -> io::Result<()> {
        crate::report::concise::Concise.finish(out, summary)
    }
}

/// GitHub matches annotations to files by their path from the top of the repository.
fn path(input: &Input) -> String {
    let from_top =
        git::top_above(input.folder()).and_then(|top| relative_name(&input.absolute, top));
    from_top.unwrap_or_else(|| input.path.to_string_lossy().into_owned())
}

fn data(text: &str) -> String {
    ifcref_check::words::printable(
        &text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"),
    )
    .into_owned()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
