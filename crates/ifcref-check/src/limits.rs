//! The limits on checking, and the codes that report one. `docs/limits.md` explains them to users.

use crate::code::{Kind, codes};

/// The number of findings kept for one file. Unit tests meet it sooner.
pub(crate) const FINDINGS: usize = if cfg!(test) { 5000 } else { 2_000_000 };

/// Once an attribute has so many different faults, all further ones with the same code make one finding.
pub(crate) const FAULTS_IN_ATTRIBUTE: usize = 1000;

/// How many nested composite curves, oriented edges or sub-contexts a rule follows.
/// One relationship may also exceed it in its objects or in its property sets, but not in both.
pub(crate) const FOLLOWED: usize = 256;

/// How many curves a profile's outline may be made of, beyond ten for each segment that it lists itself.
pub(crate) const OUTLINE_CURVES: usize = 1000;

/// How deeply curves may be defined by other curves, where their points are worked out.
pub(crate) const CURVE_DEPTH: usize = 16;

/// How many coefficients of a polynomial curve are accepted.
pub(crate) const COEFFICIENTS: usize = 16;

codes! {
    Kind::Limit;
    LIMIT_RECORD = limit / "record", Error:
        "A record is nested too deeply or is too long to be read.";
    LIMIT_RULE = limit / "rule", Error:
        "A rule could not be decided, because geometry is defined by itself or cannot be worked out, or a limit was reached. For an industry practice it is a warning.";
    LIMIT_FINDINGS = limit / "findings", Error, always_on:
        "The file has more findings than are kept, so the list is not complete.";
}
