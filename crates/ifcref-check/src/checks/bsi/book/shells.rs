//! Shells and their faces.

use ifcref_geometry::{EdgeUse, Plane};

use super::*;
use crate::checks::bsi::geometry::{read_face_set, read_faces};

pub(super) const RULES: &[Rule] = &[
    normative(
        "GEM001",
        4,
        "In the shell of a faceted B-rep, and in a face set that says it is closed, each edge belongs to two faces that run along it in opposite directions.",
        "A shell with a hole or a flipped face has no inside, so volumes, clashes and cuts come out wrong.",
        Each(&[e::IfcFacetedBrep, e::IfcTriangulatedFaceSet, e::IfcPolygonalFaceSet], |it, run| {
            if !it.is(e::IfcFacetedBrep) {
                broken_if(it.get(a::Closed).boolean()?)?;
                return read_face_set(it, run).and_then(|()| closed(it, it.get(a::Closed), run));
            }
            for shell in it.get(a::Outer).instances().chain(it.get(a::Voids).instances()) {
                run.claim(shell)
                    .and_then(|()| read_faces(shell, run))
                    .and_then(|()| closed(shell, shell.get(a::CfsFaces), run));
            }
            None
        }),
    ),
    normative(
        "BRP002",
        2,
        "The faces of a shell hang together in one piece.",
        "Geometry kernels make one solid of each shell, and drop or refuse its loose pieces.",
        Each(&[e::IfcConnectedFaceSet], |it, run| {
            read_faces(it, run)?;
            let [one, other] = [run.shell.pieces().next()?, run.shell.pieces().nth(1)?]
                .map(|point| words::point(point.to_array()));
            let predicate = format!(
                "falls into {} pieces that share no point: one has {one}, and another {other}",
                run.shell.pieces().count()
            );
            run.fault(it, it.get(a::CfsFaces), predicate, "export each piece as a shell of its own")
        }),
    ),
    normative(
        "BRP003",
        2,
        "The points of a face that has no surface of its own lie in one plane, within the model's precision.",
        "Each importer triangulates a warped face differently, and some leave it out.",
        Each(&[e::IfcFace], planar),
    ),
];

/// Reports on the shell that the run holds.
fn closed<'m>(it: Instance<'m>, at: Value, run: &mut Run<'m, '_>) -> Outcome {
    let mut faults = run.shell.edge_faults();
    let first = faults.next()?;
    let others = faults.count();
    let [from, to] = first.ends.map(|point| words::point(point.to_array()));
    let edge = format!("the edge from {from} to {to}");
    let (problem, help) = match first.usage {
        EdgeUse::Degenerate => (
            format!("has an edge without length at {from}"),
            "leave the repeated point out of its face",
        ),
        EdgeUse::Open => (
            format!("is not closed: {edge} belongs to only one face"),
            "close the gap in the source model, or export it as a surface rather than a solid",
        ),
        EdgeUse::Shared(faces) => (
            format!("is no single solid: {edge} belongs to {faces} faces"),
            "take out doubled and inner faces, or export bodies that touch as separate solids",
        ),
        EdgeUse::SameDirection => (
            format!("has a flipped face: both faces run the same way along {edge}"),
            "turn the faces so that all their normals point outwards",
        ),
    };
    let more = if others == 0 {
        String::new()
    } else {
        format!(" ({} wrong in all)", count(others + 1, "edge"))
    };
    run.fault(it, at, problem + &more, help)
}

fn planar<'m>(it: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    let bounds = Some(it.get(a::Bounds)).filter(|_| it.entity() == e::IfcFace)?;
    let mut outer = bounds.instances().filter(|bound| bound.entity() == e::IfcFaceOuterBound);
    let (outer, None) = (outer.next()?, outer.next()) else { return None };
    let polygon = outer.get(a::Bound).get(a::Polygon);
    broken_if(polygon.size()? > 3 || bounds.size()? > 1)?;
    let mut points = run.points.points(polygon)?;
    let plane = Plane::fit(&points)?;
    for hole in bounds.instances().filter(|&bound| bound != outer) {
        points.extend(run.points.points(hole.get(a::Bound).get(a::Polygon)).into_iter().flatten());
    }
    let (distance, point) = points
        .iter()
        .map(|&point| (plane.distance(point), point))
        .max_by(|one, other| one.0.total_cmp(&other.0))?;
    let ((), precision) =
        run.shared.precisions.too_far(it, |precision| broken_if(distance > precision))?;
    let predicate = format!(
        "is not flat: {} is {} off its plane, and the precision is {}",
        words::point(point.to_array()),
        run.length(distance),
        run.length(precision)
    );
    run.fault(
        it,
        bounds,
        predicate,
        "export such faces as triangles or, if the points were only rounded, with more digits or a coarser Precision",
    )
}
