//! `ifcref explain`

use std::io::Write;

use anyhow::{Result, ensure};
use clap::Args;
use ifcref_check::{Code, Explanation, Selector, catalogue};
use ifcref_schema::{Name, e};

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
    let is_on_reference = |code: Code| {
        matches!(Name::from_text(code.family()), e::IfcExternalReference | e::IfcDocumentReference)
    };
    let mut explanations = catalogue();
    explanations.retain(|Explanation { code, .. }| {
        arguments.code.is_none_or(|wanted| wanted.covers(*code, is_on_reference(*code)))
    });
    ensure!(!explanations.is_empty(), "no code matches");
    let mut out = terminal::stdout();
    ifcref_report::write_explanations(&mut out, &explanations)?;
    Ok(out.flush()?)
}
