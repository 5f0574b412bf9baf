//! Which format `-o` asks for by its file's name.

use std::path::Path;

use anyhow::{Result, bail};
use clap::ValueEnum;
use ifcref_project::file_names::has_ending;
use ifcref_report::shown;

/// Each ending that says what a file holds, with the name of that format. The first that fits counts.
const ENDINGS: [(&[&str], &str); 10] = [
    (&[".sarif", ".sarif.json"], "sarif"),
    (&[".json"], "json"),
    (&[".jsonl", ".ndjson"], "jsonl"),
    (&[".html", ".htm"], "html"),
    (&[".bcf", ".bcfzip"], "bcf"),
    (&[".csv"], "csv"),
    (&[".xlsx"], "xlsx"),
    (&[".md"], "markdown"),
    (&[".pdf"], "pdf"),
    (&[".xml"], "xml"),
];

/// The format of `--format`, or else of the output's name. `None` leaves it to the command.
pub(crate) fn choose<F: ValueEnum>(flag: Option<F>, output: Option<&Path>) -> Result<Option<F>> {
    let (None, Some(path)) = (&flag, output) else { return Ok(flag) };
    let Some((_, name)) = ENDINGS.iter().find(|(endings, _)| has_ending(path, endings)) else {
        return Ok(None);
    };
    match F::from_str(name, false) {
        Ok(format) => Ok(Some(format)),
        // Plain text is fair Markdown, and programs rely on getting it under that name.
        Err(_) if *name == "markdown" => Ok(None),
        Err(_) => {
            let formats = F::value_variants().iter().filter_map(F::to_possible_value);
            let formats: Vec<_> = formats.map(|it| it.get_name().to_owned()).collect();
            bail!(
                "this command cannot write {name}, as the name {} asks; use another name, or --format with one of {}",
                shown(path),
                formats.join(", ")
            )
        }
    }
}
