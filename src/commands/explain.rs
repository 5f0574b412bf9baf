//! `ifcref explain`

use std::io::Write;

use anyhow::{Result, ensure};
use clap::Args;
use ifcref::Selector;
use ifcref_check::{Explanation, catalogue};

use crate::terminal;

/// Say what a code means, or list the codes
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifcref explain IfcDocumentReference.WR1
  ifcref explain link                        Every code that begins with link/
  ifcref explain                             Every code")]
pub(crate) struct Arguments {
    /// A code, or a family such as `syntax` or `IfcWall`
    code: Option<Selector>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let is_on_reference =
        |family| matches!(family, "IfcExternalReference" | "IfcDocumentReference");
    let mut explanations = catalogue();
    explanations.retain(|Explanation { code, .. }| {
        arguments.code.is_none_or(|wanted| wanted.covers(*code, is_on_reference(code.family())))
    });
    ensure!(!explanations.is_empty(), "no code matches");
    let mut out = terminal::stdout();
    if explanations.iter().all(|other| other.code == explanations[0].code) {
        for Explanation { code, severity, releases, text } in &explanations {
            let applies = match releases
                .iter()
                .map(|release| release.name())
                .collect::<Vec<_>>()
                .join(", ")
            {
                _ if code.is_opt_in() => "off unless selected".to_owned(),
                none if none.is_empty() => "on by default".to_owned(),
                releases => format!("a rule of {releases}"),
            };
            writeln!(
                out,
                "{code} ({}; {applies})\n\n{}\n",
                severity.as_str(),
                textwrap::fill(text, out.width().unwrap_or(usize::MAX))
            )?;
        }
    } else {
        let width = explanations
            .iter()
            .map(|explanation| explanation.code.to_string().len())
            .max()
            .unwrap_or(0)
            .min(48);
        explanations.iter().try_for_each(|Explanation { code, text, .. }| {
            writeln!(out, "{:width$}  {text}", code.to_string())
        })?;
    }
    Ok(out.flush()?)
}
