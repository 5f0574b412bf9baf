//! What the commands that rewrite models share.

use anyhow::Result;
use ifcref_check::{Report, Request, Selection, Selector, Severity, check, codes};
use ifcref_model::Model;
use ifcref_project::{Input, refusal_reason};
use ifcref_spf::WriteError;

use crate::{exit::Exit, terminal};

/// Runs `edit` on each input. One that fails does not stop the others, unless the output is gone.
pub(super) fn each(
    inputs: &[Input],
    status: &mut Exit,
    mut edit: impl FnMut(&Input) -> Result<Exit>,
) -> Result<()> {
    for input in inputs {
        *status = match edit(input) {
            Ok(outcome) => outcome.max(*status),
            Err(error) if terminal::is_closed_pipe(&error) => return Err(error),
            Err(error) => terminal::failure(&error),
        };
    }
    Ok(())
}

pub(super) fn syntax_findings(input: &Input, model: &Model) -> Result<Report> {
    let select = vec!["syntax".parse()?, Selector::of(codes::LIMIT_RECORD)];
    let selection = Selection { select, ..Selection::default() };
    Ok(check(model, Request::new(&input.path.shown(), &selection)))
}

/// `; line 3: …`, to follow the reason why a model is refused. Empty if its syntax is sound.
pub(super) fn first_syntax_error(input: &Input, model: &Model) -> String {
    let findings = syntax_findings(input, model).map(|it| it.findings).unwrap_or_default();
    let first = findings.iter().find(|it| it.severity() == Severity::Error);
    first.map(|it| format!("; line {}: {}", it.line(), it.message())).unwrap_or_default()
}

/// Says why a model is not rewritten.
pub(super) fn refuse(model: &Model, input: &Input, error: &WriteError) -> Result<Exit> {
    if matches!(error, WriteError::Damaged) {
        terminal::first_errors(&input.path.shown(), model, &syntax_findings(input, model)?);
    }
    terminal::notice(format_args!(
        "{} is left as it is: {}",
        input.path.shown(),
        refusal_reason(error)
    ));
    Ok(Exit::Faulty)
}
