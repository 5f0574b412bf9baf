//! Says why a model is not rewritten, compared or merged.

use ifcref_check::{Report, Request, Selection, Selector, Severity, check, codes};
use ifcref_model::Model;
use ifcref_spf::WriteError;

use crate::Input;

/// What is wrong with a model's syntax.
pub fn syntax_findings(input: &Input, model: &Model) -> Report {
    let select =
        vec!["syntax".parse().expect("it is a family of codes"), Selector::of(codes::LIMIT_RECORD)];
    check(model, Request::new(&input.path.shown(), &Selection { select, ..Selection::default() }))
}

/// `; line 3: …`, to follow the reason why a model is refused. Empty if its syntax is sound.
pub fn first_syntax_error(input: &Input, model: &Model) -> String {
    let findings = syntax_findings(input, model).findings;
    let first = findings.iter().find(|it| it.severity() == Severity::Error);
    first.map(|it| format!("; line {}: {}", it.line(), it.message())).unwrap_or_default()
}

/// Why an edit is refused, and what would allow it.
pub fn refusal_reason(error: &WriteError) -> String {
    let remedy = match error {
        WriteError::Signed => "; --drop-signature changes it all the same",
        WriteError::UnknownEncoding { .. } => {
            "; name it with --encoding, or with `encoding` in ifcref.toml"
        }
        WriteError::AmbiguousString { .. } => "; double each backslash that is meant as one",
        _ => "",
    };
    format!("{error}{remedy}")
}
