//! The limits that a check can meet. `docs/limits.md` explains them to users.

use std::fmt;

use ifcref_geometry::{LARGEST_COORDINATE, Spline};
use ifcref_model::{Instance, Model};

use crate::limits::{COEFFICIENTS, CURVE_DEPTH};

/// How many points a profile's outline may be drawn with.
pub(crate) const OUTLINE_POINTS: usize = 1_000_000;

/// The steps that one rule may take on one instance without drawing on those of the model.
///
/// A step is about the work of reading one member of a list.
#[inline]
pub(crate) fn own_steps(it: Instance) -> usize {
    it.record().total_values().saturating_mul(64).saturating_add(1024)
}

/// The steps that all checks which need more than their own have between them.
pub(crate) fn model_steps(model: &Model) -> usize {
    model.document().text().len().saturating_add(5_000_000)
}

/// The help for geometry that cannot be worked out.
pub(crate) const LOOK_AT_IT: &str =
    "look at this geometry in a viewer, and correct it if it is wrong";

/// A limit that a check has met.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Limit {
    Coordinate,
    CurveDepth,
    Coefficients,
    SplineDegree,
    /// With the number that this outline may have.
    OutlineCurves(usize),
    OutlinePoints,
    /// With the number that the model has.
    Steps(usize),
}

impl Limit {
    pub(crate) fn help(self) -> &'static str {
        match self {
            Self::Steps(_) => {
                "select fewer of buildingSMART's rules in one run, or export the model in several parts"
            }
            _ => LOOK_AT_IT,
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Coordinate => write!(f, "it has a coordinate beyond {LARGEST_COORDINATE:e}"),
            Self::CurveDepth => write!(
                f,
                "it has a curve that is defined by itself, or by a chain of more than {CURVE_DEPTH} curves"
            ),
            Self::Coefficients => {
                write!(f, "it needs a polynomial with more than {COEFFICIENTS} coefficients")
            }
            Self::SplineDegree => {
                write!(f, "it has a spline of a degree above {}", Spline::HIGHEST_DEGREE)
            }
            Self::OutlineCurves(most) => write!(f, "it has an outline of more than {most} curves"),
            Self::OutlinePoints => {
                write!(f, "it has an outline that takes more than {OUTLINE_POINTS} points to draw")
            }
            Self::Steps(most) => write!(
                f,
                "long or shared lists take more than the {most} steps that a file of this size is given"
            ),
        }
    }
}
