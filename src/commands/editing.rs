//! What the commands that rewrite models share.

use anyhow::Result;
use ifcref_model::Model;
use ifcref_project::{Input, refusal_reason, syntax_findings};
use ifcref_spf::WriteError;

use crate::{exit::Exit, progress::Progress, terminal};

/// Runs `edit` on each input. One that fails does not stop the others, unless the output is gone.
pub(super) fn each(
    activity: &'static str,
    inputs: &[Input],
    status: &mut Exit,
    mut edit: impl FnMut(&Input) -> Result<Exit>,
) -> Result<()> {
    let progress = Progress::start(activity, inputs.len());
    for input in inputs {
        *status = match edit(input) {
            Ok(outcome) => outcome.max(*status),
            Err(error) if terminal::is_closed_pipe(&error) => return Err(error),
            Err(error) => terminal::failure(&error),
        };
        progress.advance();
    }
    Ok(())
}

/// Says why a model is not rewritten.
pub(super) fn refuse(model: &Model, input: &Input, error: &WriteError) -> Result<Exit> {
    if matches!(error, WriteError::Damaged) {
        terminal::first_errors(&input.path.shown(), model, &syntax_findings(input, model));
    }
    terminal::notice(format_args!(
        "{} is left as it is: {}",
        input.path.shown(),
        refusal_reason(error)
    ));
    Ok(Exit::Faulty)
}
