//! The limits on checking, and the codes that report one. `docs/limits.md` explains them to users.

use crate::code::{Kind, codes};

/// The number of findings kept for one file.
pub(crate) const FINDINGS: usize = 2_000_000;

/// How many nested composite curves, oriented edges or sub-contexts a rule follows.
/// One relationship may also exceed it in its objects or in its property sets, but not in both.
pub(crate) const RULE_STEPS: usize = 256;

/// How many instances a rule compares to tell whether two surfaces are equal.
pub(crate) const COMPARED_INSTANCES: usize = 100_000;

codes! {
    Kind::Model;
    LIMIT_RECORD = limit / "record", Error:
        "A record is nested too deeply or is too long to be read.";
    LIMIT_RULE = limit / "rule", Error:
        "A rule could not be decided, because geometry is defined by itself or a limit was reached.";
    LIMIT_FINDINGS = limit / "findings", Error, always_on:
        "The file has more findings than are kept, so the list is not complete.";
}
