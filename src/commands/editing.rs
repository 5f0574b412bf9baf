//! What the commands that rewrite models share.

use anyhow::Result;
use ifcref::{Model, Report, Selection, WriteError};
use ifcref_check::{Selector, SelectorExt, codes};
use ifcref_project::{Input, refusal_reason};

use crate::{status::Status, terminal};

/// Runs `edit` on each input. One that fails does not stop the others, unless the output is gone.
pub(super) fn each(
    inputs: &[Input],
    status: &mut Status,
    mut edit: impl FnMut(&Input) -> Result<Status>,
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

pub(super) fn syntax_findings<'m>(model: &'m Model<'m>) -> Result<Report<'m>> {
    let mut selection = Selection::default();
    selection.select = vec!["syntax".parse()?, Selector::of(codes::LIMIT_RECORD)];
    Ok(ifcref::validate(model, &selection))
}

/// Says why a model is not rewritten.
pub(super) fn refuse(model: &Model, input: &Input, error: &WriteError) -> Result<Status> {
    if matches!(error, WriteError::Damaged) {
        terminal::first_errors(&input.path.shown(), &syntax_findings(model)?);
    }
    terminal::notice(format_args!(
        "{} is left as it is: {}",
        input.path.shown(),
        refusal_reason(error)
    ));
    Ok(Status::Faulty)
}
