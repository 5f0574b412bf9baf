//! The faces of a shell or a face set.

use ifcref_geometry::{Shell, Vertex};
use ifcref_model::{Instance, Value};
use ifcref_schema::{a, e};
use ifcref_spf as spf;

use super::PointList;
use crate::checks::{
    bsi::caches::{Run, Subject},
    rulebook::{Outcome, limits::LOOK_AT_IT},
};

/// The list of points of a face's bound. It is unset unless that is an IfcPolyLoop.
#[inline]
pub(crate) fn polygon(bound: Instance<'_>) -> Value<'_> {
    bound.get(a::Bound).get(a::Polygon)
}

/// Puts the faces of an IfcConnectedFaceSet into the run's shell. A curved edge counts by its ends.
pub(crate) fn read_faces(it: &Subject) -> Outcome {
    let (run, scratch) = (it.run, &it.run.scratch);
    if scratch.shell_source.take() != Some(it.handle()) {
        let (shell, latest) = (&mut *scratch.shell.borrow_mut(), &mut *scratch.points.borrow_mut());
        shell.clear();
        let mut vertices = Vec::new();
        for face in it.get(a::CfsFaces).members() {
            shell.begin_face();
            for bound in face.instance()?.get(a::Bounds).members() {
                read_bound(run, bound.instance()?, &mut vertices, |point| {
                    let known = latest.get(run, point)?;
                    Some(*known.vertex.insert(shell.vertex_again(known.position, known.vertex)))
                })?;
                shell.add_loop(&vertices);
            }
        }
    }
    scratch.shell_source.set(Some(it.handle()));
    Some(())
}

/// Makes `vertices` those of a bound, in the direction in which it is run.
#[inline]
fn read_bound(
    run: Run,
    bound: Instance,
    vertices: &mut Vec<Vertex>,
    mut vertex: impl FnMut(spf::Value) -> Option<Vertex>,
) -> Outcome {
    run.spend(1)?;
    vertices.clear();
    let edges = bound.get(a::Bound).instance()?;
    match edges.entity() {
        e::IfcPolyLoop => {
            for point in edges.get(a::Polygon).written_members().into_iter().flatten() {
                run.spend(1)?;
                vertices.push(vertex(point)?);
            }
        }
        e::IfcEdgeLoop => {
            for edge in edges.get(a::EdgeList).members() {
                let end =
                    if edge.get(a::Orientation).boolean()? { a::EdgeStart } else { a::EdgeEnd };
                // An edge leads to its point through three further records.
                run.spend(4)?;
                vertices.push(vertex(
                    edge.get(a::EdgeElement).get(end).get(a::VertexGeometry).written()?,
                )?);
            }
        }
        _ => {}
    }
    if !bound.get(a::Orientation).boolean()? {
        vertices.reverse();
    }
    Some(())
}

/// Puts the faces of a triangulated or polygonal face set into the run's shell.
pub(crate) fn read_face_set(it: &Subject) -> Outcome {
    let (run, shell) = (it.run, &mut *it.run.scratch.shell.borrow_mut());
    let points = PointList::read(run, it.instance, it.get(a::Coordinates))?;
    let redirections = Some(it.get(a::PnIndex))
        .filter(|list| list.is_set())
        .map(|list| Vec::from_iter(list.members()));
    shell.clear();
    run.scratch.shell_source.set(None);
    let mut vertices: Vec<Vertex> = Vec::new();
    let mut add_loop = |shell: &mut Shell, indices: Value| {
        run.spend(1 + indices.size().unwrap_or(0))?;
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
                return it.give_up(
                    format!("a face has the index {place}, and there is no such point"),
                    LOOK_AT_IT,
                );
            };
            vertices.push(shell.vertex(point));
        }
        shell.add_loop(&vertices);
        Some(())
    };
    for triangle in it.get(a::CoordIndex).members() {
        shell.begin_face();
        add_loop(shell, triangle)?;
    }
    for face in it.get(a::Faces).members() {
        let face = face.instance()?;
        shell.begin_face();
        add_loop(shell, face.get(a::CoordIndex))?;
        face.get(a::InnerCoordIndices).members().try_for_each(|hole| add_loop(shell, hole))?;
    }
    Some(())
}
