//! What changed between two versions of a model.

use crate::{Diff, DiffError, Model};

/// Compares two versions of a model, as `ifcref diff` does. It opens no file, so linked files are not compared.
///
/// It fails if either is damaged, is no IFC model, or was read only in part.
pub fn diff(old: &Model, new: &Model) -> Result<Diff, DiffError> {
    [&old.0, &new.0].into_iter().try_for_each(ifcref_change::ensure_comparable)?;
    Ok(ifcref_change::diff(&old.0, &new.0, None))
}
