//! The limits on how far references are followed. `docs/limits.md` explains them to users.

/// How many levels of a classification path are shown.
pub const CLASSIFICATION_PATH: usize = 32;

/// How many references are followed upward to name the element that a fault belongs to.
pub const OWNER_DISTANCE: usize = 64;
