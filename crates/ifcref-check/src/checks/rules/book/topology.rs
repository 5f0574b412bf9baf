//! Edges, loops, faces and boundary representations.

use super::*;

const CONTINUOUS: &str = "Each edge begins at the vertex where the one before it ends.";

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcPolyLoop],
        "WR21 AllPointsSameDim",
        "All its points have the same dimension.",
        |it| it.members_share_dim(a::Polygon),
    ),
    rule(&[e::IfcFace], "WR1 HasOuterBound", "A face has at most one outer bound.", |it| {
        it.at_most(1, e::IfcFaceOuterBound, a::Bounds)
    })
    .kept_by_size(2, 2),
    rule(
        &[e::IfcOrientedEdge],
        "WR1 EdgeElementNotOriented",
        "An oriented edge does not orient another.",
        |it| {
            it.must_not_be(
                a::EdgeElement,
                e::IfcOrientedEdge,
                "refer to the underlying edge, and adjust Orientation",
            )
        },
    ),
    rule(
        &[e::IfcEdgeLoop],
        "WR1 IsClosed",
        "An edge loop ends at the vertex where it begins.",
        |it| {
            let edges = it.get(a::EdgeList);
            joint(it, edges.members().last()?, edges.member(0))
        },
    ),
    rule(&[e::IfcEdgeLoop], "WR2 IsContinuous", CONTINUOUS, head_to_tail),
    rule(&[e::IfcPath], "WR1 IsContinuous", CONTINUOUS, head_to_tail),
    rule(
        &[e::IfcAdvancedFace],
        "ApplicableSurface",
        "An advanced face lies on an elementary, swept or B-spline surface.",
        |it| {
            it.must_be(
                a::FaceSurface,
                &[e::IfcElementarySurface, e::IfcSweptSurface, e::IfcBSplineSurface],
            )
        },
    ),
    rule(
        &[e::IfcAdvancedFace],
        "RequiresEdgeCurve",
        "Every edge of an advanced face has a curve.",
        |it| {
            let (bound, edge) = odd_edge(it, |edge| edge.is(e::IfcEdgeCurve) == Some(false))?;
            it.fault(
                bound,
                format!("is bounded by {}, which has no curve", shown(edge)),
                "use an IfcEdgeCurve",
            );
            it.see(edge, "this edge")
        },
    ),
    rule(
        &[e::IfcAdvancedFace],
        "ApplicableEdgeCurves",
        "Every edge of an advanced face is a line, conic, polyline or B-spline.",
        |it| {
            let kinds = [e::IfcLine, e::IfcConic, e::IfcPolyline, e::IfcBSplineCurve];
            let (bound, edge) =
                odd_edge(it, |edge| edge.get(a::EdgeGeometry).is_any(&kinds) == Some(false))?;
            let curve = match edge.get(a::EdgeGeometry).instance() {
                Some(curve) => {
                    format!("{}, a curve that advanced faces do not take", mention(curve))
                }
                None => "no curve".to_owned(),
            };
            it.fault(
                bound,
                format!("is bounded by {}, which follows {curve}", shown(edge)),
                format!("give the edge an {}", it.either(&kinds)),
            );
            it.see(edge, "this edge")
        },
    ),
    rule(
        &[e::IfcAdvancedBrep],
        "HasAdvancedFaces",
        "The outer shell of an advanced B-rep has only advanced faces.",
        |it| only_advanced_faces(it, it.get(a::Outer)),
    ),
    // The published rule has its test inverted, and would reject exactly the voids that its label asks for.
    rule(
        &[e::IfcAdvancedBrepWithVoids],
        "VoidsHaveAdvancedFaces",
        "The voids of an advanced B-rep have only advanced faces.",
        |it| it.get(a::Voids).members().find_map(|void| only_advanced_faces(it, void)),
    ),
];

/// The derived EdgeStart or EdgeEnd, through any number of reversals.
fn vertex<'m>(it: &Subject, mut edge: Value<'m>, mut at_start: bool) -> Option<Instance<'m>> {
    for _ in 0..FOLLOWED {
        let instance = edge.instance()?;
        if instance.entity() != e::IfcOrientedEdge {
            return instance.get(if at_start { a::EdgeStart } else { a::EdgeEnd }).instance();
        }
        at_start ^= !instance.get(a::Orientation).boolean()?;
        edge = instance.get(a::EdgeElement);
    }
    it.give_up(
        format!("an edge is oriented through itself, or through more than {FOLLOWED} others"),
        SIMPLIFY_IT,
    )
}

/// Vertices must be the same instance; equal coordinates are not enough.
fn joint(it: &Subject, before: Value, edge: Value) -> Outcome {
    let (end, start) = (vertex(it, before, false)?, vertex(it, edge, true)?);
    broken_if(end.handle() != start.handle())?;
    let predicate = format!(
        "has a gap: {} ends at vertex #{}, but {} begins at #{}",
        shown(before),
        end.id(),
        shown(edge),
        start.id()
    );
    it.fault(
        edge,
        predicate,
        "let both edges share one vertex, not just its coordinates, and check their Orientation",
    );
    it.see(before, "the edge before")
}

fn head_to_tail(it: &Subject) -> Outcome {
    let edges = it.get(a::EdgeList).members();
    edges.clone().zip(edges.skip(1)).find_map(|(before, edge)| joint(it, before, edge))
}

/// The first edge under a face's edge loops that `is_odd`, after the bound that it is in.
fn odd_edge<'m>(
    face: &'m Subject,
    is_odd: impl Fn(Value) -> bool,
) -> Option<(Value<'m>, Value<'m>)> {
    face.get(a::Bounds).members().find_map(|bound| {
        let oriented =
            face.first_wrong_in_shared(bound.get(a::Bound).get(a::EdgeList), |oriented| {
                let edge = oriented.get(a::EdgeElement);
                Some(edge.is_set() && is_odd(edge))
            })?;
        Some((bound, oriented.get(a::EdgeElement)))
    })
}

fn only_advanced_faces(it: &Subject, shell: Value) -> Outcome {
    let face = it.first_wrong_in_shared(shell.get(a::CfsFaces), |face| {
        Some(!face.is(e::IfcAdvancedFace)?)
    })?;
    let predicate =
        format!("has {} in {}, which is not an IfcAdvancedFace", shown(face), shown(shell));
    it.fault(shell, predicate, "use advanced faces throughout, or export an IfcFacetedBrep");
    it.see(face, "this face")
}
