//! Checks an IFC model against its schema and the standard's rules.
//!
//! The engine runs each family of checks that is selected. The families are the folders of `checks`.
//! This crate is a part of `ifcref`, and only what that crate re-exports is a stable interface.

mod catalogue;
mod causes;
mod checks;
mod circles;
mod code;
mod damage;
mod draft;
mod engine;
mod family;
mod finding;
mod fix;
mod key;
mod limits;
mod report;
mod resolver;
mod selection;
mod sink;

mod verdict;

pub use catalogue::{Background, Explanation, UnknownSelector, catalogue, meaning};
pub use causes::{Cause, Causes, headline};
pub use checks::ids::{IdsError, IdsFile, Origin, SpecificationResult};
pub use code::{Code, Severity};
pub use damage::reference_damage;
use draft::Draft;
pub use engine::{Request, check};
pub use finding::{Counterpart, FileName, Finding, Place};
pub use fix::Fix;
use ifcref_words as words;
pub use key::{Key, Keys};
pub use report::Report;
pub use resolver::{LinkResolver, archive_files, holder_of, web_addresses};
pub use selection::{Configured, Selection, Selector};
pub use verdict::{Part, PartResult, PartStatus, Verdict};

/// Compares the models of a delivery with each other.
pub mod delivery {
    pub use crate::checks::delivery::{Disagreements, Outline, compare};
}

/// The codes that the other crates of ifcref treat specially.
pub mod codes {
    pub use crate::{
        checks::{
            ids::codes::IDS_NO_MATCH,
            links::codes::{LINK_DEAD, LINK_MISSING_FILE, LINK_UNVERIFIED, LINK_WRONG_CASE},
            rules::global::SAME_COORDINATE_SYSTEM,
            syntax::codes::{DUPLICATE_ID, MERGE_CONFLICT, NOT_STEP, TRUNCATED},
        },
        limits::{LIMIT_FINDINGS, LIMIT_RECORD},
    };
}
