//! The faces of a shell or a face set.

use ifcref_geometry::Vertex;
use ifcref_model::{Instance, Value, prelude::*};
use ifcref_schema::{a, e};

use super::PointList;
use crate::checks::bsi::{definition::Outcome, run::Run};

/// Puts the faces of an IfcConnectedFaceSet into the run's shell. A curved edge counts by its ends.
pub(crate) fn read_faces(it: Instance, run: &mut Run) -> Outcome {
    run.shell.clear();
    let mut vertices = Vec::new();
    for face in it.get(a::CfsFaces).members() {
        run.shell.begin_face();
        for bound in face.instance()?.get(a::Bounds).members() {
            let bound = bound.instance()?;
            let edges = bound.get(a::Bound).instance()?;
            let mut add =
                |point| run.points.point(point).map(|point| vertices.push(run.shell.vertex(point)));
            match edges.entity() {
                e::IfcPolyLoop => edges.get(a::Polygon).members().try_for_each(add)?,
                e::IfcEdgeLoop => {
                    for edge in edges.get(a::EdgeList).members() {
                        let end = if edge.get(a::Orientation).boolean()? {
                            a::EdgeStart
                        } else {
                            a::EdgeEnd
                        };
                        add(edge.get(a::EdgeElement).get(end).get(a::VertexGeometry))?;
                    }
                }
                _ => {}
            }
            if !bound.get(a::Orientation).boolean()? {
                vertices.reverse();
            }
            run.shell.add_loop(&vertices);
            vertices.clear();
        }
    }
    Some(())
}

/// Puts the faces of a triangulated or polygonal face set into the run's shell.
pub(crate) fn read_face_set<'m>(it: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    let points = PointList::read(run, it, it.get(a::Coordinates))?;
    let redirections = Some(it.get(a::PnIndex))
        .filter(|list| list.is_set())
        .map(|list| Vec::from_iter(list.members()));
    run.shell.clear();
    let mut vertices: Vec<Vertex> = Vec::new();
    let mut add_loop = |run: &mut Run<'m, '_>, indices: Value| {
        vertices.clear();
        for index in indices.members() {
            let place = index.integer()?;
            let point = match &redirections {
                Some(list) => usize::try_from(place)
                    .ok()
                    .and_then(|place| points.get(*list.get(place.checked_sub(1)?)?)),
                None => points.get(index),
            };
            let Some(point) = point else {
                return run.give_up(
                    it,
                    format!("a face has the index {place}, and there is no such point"),
                );
            };
            vertices.push(run.shell.vertex(point));
        }
        run.shell.add_loop(&vertices);
        Some(())
    };
    for triangle in it.get(a::CoordIndex).members() {
        run.shell.begin_face();
        add_loop(run, triangle)?;
    }
    for face in it.get(a::Faces).members() {
        let face = face.instance()?;
        run.shell.begin_face();
        add_loop(run, face.get(a::CoordIndex))?;
        face.get(a::InnerCoordIndices).members().try_for_each(|hole| add_loop(run, hole))?;
    }
    Some(())
}
