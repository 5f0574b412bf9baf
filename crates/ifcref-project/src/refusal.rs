//! Says why a model is not rewritten.

use ifcref_spf::WriteError;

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
