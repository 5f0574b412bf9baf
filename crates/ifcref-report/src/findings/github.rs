//! Workflow commands that GitHub Actions shows as annotations.

use std::{
    io::{self, Write},
    path::MAIN_SEPARATOR,
};

use super::{Checked, Reporter, Summary, unpacked_name};
use crate::{ModelPath, Out};

pub(crate) struct Github;

impl Reporter for Github {
    fn file(&mut self, out: &mut Out, checked: &Checked, _so_far: &Summary) -> io::Result<()> {
        let (path, unpacked) = (path(checked.path), unpacked_name(checked.model));
        let file = property(&path);
        checked.findings().try_for_each(|(finding, at)| {
            let (code, line, column) = (finding.code(), at.line, at.column);
            let (place, within) = match &unpacked {
                Some(name) => (String::new(), format!("\nat line {line} of {name}")),
                None => (format!(",line={line},col={column}"), String::new()),
            };
            let (message, help) = (finding.message(), finding.help());
            // The job's log shows the message alone, without the properties.
            let message =
                format!("{path}:{line}:{column}: {code}: {message}{within}\nhelp: {help}");
            writeln!(
                out,
                "::{} file={file}{place},title={}::{}",
                finding.severity().as_str(),
                property(&code.to_string()),
                data(&message)
            )
        })
    }

    fn failure(&mut self, out: &mut Out, model: &ModelPath, error: &str) -> io::Result<()> {
        writeln!(out, "::error file={}::{}", property(&path(model)), data(error))
    }

    fn finish(&mut self, out: &mut Out, summary: &Summary) -> io::Result<Option<String>> {
        super::concise::Concise.finish(out, summary)
    }
}

fn path(model: &ModelPath) -> String {
    model.in_repository().unwrap_or(&model.given).to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

/// The runner undoes these three escapes, and in a property two more.
fn data(text: &str) -> String {
    ifcref_words::printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"))
        .into_owned()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
