//! Loops, shells, planes and curves, as plain numbers. It knows nothing of IFC.
//!
//! Callers keep coordinates within [`LARGEST_COORDINATE`], so that no product of them overflows.
//! This crate is a part of `ifcref`, and only what that crate re-exports is a stable interface.

mod crossings;
mod curve;
mod flatten;
mod plane;
mod points;
mod shell;

pub use crossings::{Outline, SelfIntersection};
pub use curve::{Curve, Pose, Segment, Spiral};
pub use flatten::{Conic, Spline, arc_through};
pub use glam::{DAffine3, DVec2, DVec3};
pub use plane::Plane;
pub use points::{close_pair, distance_to_line};
pub use shell::{EdgeFault, EdgeUse, Shell, Vertex};

/// The greatest magnitude of a coordinate that this crate can work with.
pub const LARGEST_COORDINATE: f64 = 1e30;
