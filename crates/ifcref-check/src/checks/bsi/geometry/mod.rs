//! Reads a model's geometry as the plain numbers that `ifcref-geometry` works on.

mod outline;
mod points;

mod route;
mod shell;

pub(super) use self::{
    outline::outline,
    points::{LatestPoints, PointList, direction},
    route::{Route, segment, steps_for_a_pose},
    shell::{polygon, read_face_set, read_faces},
};
