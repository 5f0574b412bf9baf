//! IDS files, and how a model does by each of their specifications.

use std::sync::Arc;

use ifcref_ids::{Cardinality, Ids, Specification};

/// An IDS file that was read.
#[derive(Debug)]
pub struct IdsFile {
    /// As the user would write it.
    pub path: String,
    /// Its content.
    pub ids: Ids,
    /// Its warnings, each beginning with its place.
    pub notices: Vec<String>,
}

/// How one model does by one specification, whatever a baseline hides.
#[derive(Clone, Debug)]
pub struct SpecificationResult {
    /// The file that the specification is in.
    pub file: Arc<IdsFile>,
    /// Its place there.
    pub place: usize,
    /// How many instances it applies to.
    pub applicable: usize,
    /// How many of those fail it.
    pub failed: usize,
}

impl SpecificationResult {
    /// The specification.
    pub fn specification(&self) -> &Specification {
        &self.file.ids.specifications[self.place]
    }

    /// Whether the model meets it.
    pub fn passes(&self) -> bool {
        self.failed == 0
            && (self.applicable > 0 || self.specification().cardinality != Cardinality::Required)
    }
}

/// Which specification a finding is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    /// The place of the specification among the model's.
    pub specification: usize,
    /// The place of the requirement in it, if one failed.
    pub requirement: Option<usize>,
}
