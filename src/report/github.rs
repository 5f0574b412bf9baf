//! Workflow commands that GitHub Actions shows as annotations.

use std::{
    io::{self, Write},
    path::MAIN_SEPARATOR,
};

use super::{Checked, Reporter, Summary, path_in_repository};
use crate::{input::Input, terminal::Out};

pub(super) struct Github;

impl Reporter for Github {
    fn file(&mut self, out: &mut Out, checked: &Checked) -> io::Result<()> {
        let file = property(&path(checked.input));
        let archive = checked.report.model().document().source().archive();
        checked.report.findings().try_for_each(|(finding, at)| {
            // An archive has no lines to point at.
            let (place, within) = match archive {
                Some((member, _)) => (String::new(), format!("\nat line {} of {member}", at.line)),
                None => (format!(",line={},col={}", at.line, at.column), String::new()),
            };
            let (severity, title) =
                (finding.severity().as_str(), property(&finding.code().to_string()));
            writeln!(
                out,
                "::{severity} file={file}{place},title={title}::{}",
                data(&format!("{}{within}\nhelp: {}", finding.message(), finding.help()))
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

fn path(input: &Input) -> String {
    path_in_repository(input).unwrap_or(&input.path).to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

/// The runner undoes these three escapes, and in a property two more.
fn data(text: &str) -> String {
    ifcref_check::words::printable(
        &text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"),
    )
    .into_owned()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
