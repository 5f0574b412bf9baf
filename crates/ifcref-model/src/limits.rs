//! The limits on how far references are followed. `docs/limits.md` explains them to users.

/// How many levels of a classification path are shown.
pub const CLASSIFICATION_PATH: usize = 32;

/// How many references are followed upward to name the element that a fault belongs to.
pub(crate) const OWNER_DISTANCE: usize = 64;

/// How many wholes above an object are followed.
pub const DECOMPOSITION_DEPTH: usize = 256;

/// Through how many other units a unit may be defined.
pub(crate) const UNIT_CONVERSIONS: usize = 64;

/// About how many instances and points of a shape are sampled for its rough extent.
pub(crate) const EXTENT_STEPS: usize = 2000;

/// How deep they may be nested.
pub(crate) const EXTENT_DEPTH: usize = 64;
