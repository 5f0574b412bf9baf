//! What the commands that rewrite models share.

use anyhow::Result;
use ifcref::{Model, Selection};

use crate::{Status, input::Input, terminal};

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

/// The findings about a model's syntax or, after saying why it must not be rewritten, `None`.
pub(super) fn sound_syntax<'m>(
    model: &'m Model<'m>,
    input: &Input,
) -> Result<Option<ifcref::Report<'m>>> {
    let mut selection = Selection::default();
    selection.select = vec!["syntax".parse()?, "limit/record".parse()?];
    let report = ifcref::validate(model, &selection);
    let path = input.shown();
    terminal::first_errors(&path, &report);
    if report.has_errors() {
        terminal::notice(format_args!(
            "{path} is left as it is: with syntax errors, rewriting it could lose data"
        ));
    }
    Ok(Some(report).filter(|report| !report.has_errors()))
}
