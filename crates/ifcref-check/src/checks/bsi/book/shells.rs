//! Shells and their faces.

use ifcref_geometry::{EdgeUse, Plane};

use super::*;
use crate::checks::bsi::geometry::{polygon, read_face_set, read_faces};

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcFacetedBrep, e::IfcTriangulatedFaceSet, e::IfcPolygonalFaceSet],
        "GEM001",
        "In the shell of a faceted B-rep, and in a face set that says it is closed, each edge belongs to two faces that run along it in opposite directions.",
        |it| {
            if !it.is(e::IfcFacetedBrep) {
                applies_if(it.get(a::Closed).boolean()?)?;
                return read_face_set(it).and_then(|()| closed(it, it.get(a::Closed)));
            }
            for shell in it.get(a::Outer).instances().chain(it.get(a::Voids).instances()) {
                it.check_once(shell, |it| read_faces(it).and_then(|()| closed(it, it.get(a::CfsFaces))));
            }
            None
        },
    ).normative(4, "A shell with a hole or a flipped face has no inside, so volumes, clashes and cuts come out wrong."),
    rule(
        &[e::IfcConnectedFaceSet],
        "BRP002",
        "The faces of a shell hang together in one piece.",
        connected,
    ).normative(2, "Geometry kernels make one solid of each shell, and drop or refuse its loose pieces."),
    rule(
        &[e::IfcFace],
        "BRP003",
        "The points of a face that has no surface of its own lie in one plane, within the model's precision.",
        planar,
    ).normative(2, "Each importer triangulates a warped face differently, and some leave it out."),
];

/// Reports on the shell that the run holds.
fn closed(it: &Subject, at: Value) -> Outcome {
    let mut shell = it.run.scratch.shell.borrow_mut();
    let mut faults = shell.edge_faults();
    let first = faults.next()?;
    let others = faults.count();
    let [from, to] = first.ends.map(|point| words::point(point.to_array()));
    let on_edge = |words| Sentence::new(words).other(format_args!("the edge from {from} to {to}"));
    let (mut problem, help) = match first.usage {
        EdgeUse::Degenerate => (
            sentence!("has an edge without length at {OTHER}").other(&from),
            "leave the repeated point out of its face",
        ),
        EdgeUse::Open => (
            on_edge(format!("is not closed: {OTHER} belongs to only one face"))
                .found("1 face")
                .required("2 faces"),
            "close the gap in the source model, or export it as a surface rather than a solid",
        ),
        EdgeUse::Shared(faces) => (
            on_edge(format!("is no single solid: {OTHER} belongs to {FOUND}"))
                .found(count(faces, "face"))
                .required("2 faces"),
            "take out doubled and inner faces, or export bodies that touch as separate solids",
        ),
        EdgeUse::SameDirection => (
            on_edge(format!("has a flipped face: both faces run the same way along {OTHER}")),
            "turn the faces so that all their normals point outwards",
        ),
    };
    if others > 0 {
        problem.words += &format!(" ({} wrong in all)", count(others + 1, "edge"));
    }
    it.fault(at, problem, help)
}

fn connected(it: &Subject) -> Outcome {
    read_faces(it)?;
    let shell = it.run.scratch.shell.borrow();
    let [one, other] = [shell.pieces().next()?, shell.pieces().nth(1)?]
        .map(|point| words::point(point.to_array()));
    let predicate = sentence!("falls into {FOUND} pieces that share no point: {OTHER}")
        .found(shell.pieces().count())
        .required(1)
        .other(format_args!("one has {one}, and another {other}"));
    it.fault(it.get(a::CfsFaces), predicate, "export each piece as a shell of its own")
}

fn planar(it: &Subject) -> Outcome {
    let bounds = Some(it.get(a::Bounds)).filter(|_| it.entity() == e::IfcFace)?;
    let is_outer = |bound: &Instance| bound.entity() == e::IfcFaceOuterBound;
    let has_holes = bounds.size()? > 1;
    let outer = bounds.instances().find(is_outer)?;
    applies_if(!has_holes || bounds.instances().filter(is_outer).count() == 1)?;
    let (corners, size) = Some(polygon(outer)).and_then(|it| Some((it, it.size()?)))?;
    applies_if(size > 3 || has_holes)?;
    it.run.spend(size)?;
    let mut points = it.run.corners(corners)?;
    let plane = Plane::fit(&points)?;
    if has_holes {
        for hole in bounds.instances().filter(|&bound| bound != outer).map(polygon) {
            it.run.spend(hole.size().unwrap_or(0))?;
            it.run.add_points(hole, &mut points);
        }
    }
    let distance = points.iter().map(|&point| plane.distance(point)).fold(0., f64::max);
    let ((), precision) =
        it.caches.precisions.too_far(it.instance, |precision| broken_if(distance > precision))?;
    let point = points.iter().rfind(|&&point| plane.distance(point) == distance)?;
    let predicate =
        sentence!("is not flat: {OTHER} is {FOUND} off its plane, and the precision is {REQUIRED}")
            .found(it.run.length(distance))
            .required(it.run.length(precision))
            .other(words::point(point.to_array()));
    it.fault(bounds, predicate, "export such faces as triangles or, if the points were only rounded, with more digits or a coarser Precision")
}
