//! Reads a model's geometry as the plain numbers that `ifcref-geometry` works on.

mod outline;
mod points;
mod precision;
mod route;
mod shell;

pub(super) use self::{
    outline::outline,
    points::{PointList, PointReader, direction},
    precision::Precisions,
    route::{Route, segment},
    shell::{read_face_set, read_faces},
};
