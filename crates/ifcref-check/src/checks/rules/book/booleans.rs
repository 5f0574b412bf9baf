//! Half spaces and Boolean results.

use super::{placements::dim_is, *};

const CLIPPING: &[Name] = &[e::IfcBooleanClippingResult];
const POLYGONAL: &[Name] = &[e::IfcPolygonalBoundedHalfSpace];

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcBoxedHalfSpace],
        "WR1 UnboundedSurface",
        "A half space is not based on a bounded plane.",
        |it| it.must_not_be(a::BaseSurface, e::IfcCurveBoundedPlane, "use the underlying IfcPlane"),
    ),
    dim_is!(IfcPolygonalBoundedHalfSpace, "WR41 BoundaryDim", PolygonalBoundary, 2),
    rule(
        POLYGONAL,
        "WR42 BoundaryType",
        "The boundary is a polyline or a composite curve.",
        |it| it.must_be(a::PolygonalBoundary, &[e::IfcPolyline, e::IfcCompositeCurve]),
    )
    .only_in(&[Ifc2x3, Ifc4]),
    rule(
        POLYGONAL,
        "BoundaryType",
        "The boundary is a polyline, a composite curve or an indexed poly curve.",
        |it| {
            it.must_be(
                a::PolygonalBoundary,
                &[e::IfcPolyline, e::IfcCompositeCurve, e::IfcIndexedPolyCurve],
            )
        },
    )
    .only_in(&[Ifc4x3]),
    // Every well-typed operand is 3D, so what this finds in practice is a tree that contains itself.
    rule(&[e::IfcBooleanResult], "WR1 SameDim", "Both operands have the same dimension.", |it| {
        it.same_dim(a::FirstOperand, a::SecondOperand)
    }),
    rule(
        &[e::IfcBooleanResult],
        "FirstOperandClosed",
        "A mesh that is the first operand is Closed.",
        |it| closed_if_mesh(it, a::FirstOperand),
    ),
    rule(
        &[e::IfcBooleanResult],
        "SecondOperandClosed",
        "A mesh that is the second operand is Closed.",
        |it| closed_if_mesh(it, a::SecondOperand),
    ),
    rule(CLIPPING, "WR1", "What is clipped is a swept area solid or another clipping.", |it| {
        it.must_be(a::FirstOperand, &[e::IfcSweptAreaSolid, e::IfcBooleanClippingResult])
    }),
    // The published rule misspells the disk.
    rule(
        CLIPPING,
        "FirstOperandType",
        "What is clipped is a swept area solid, a swept disk or another clipping.",
        |it| {
            it.must_be(
                a::FirstOperand,
                &[e::IfcSweptAreaSolid, e::IfcSweptDiskSolid, e::IfcBooleanClippingResult],
            )
        },
    ),
    rule(CLIPPING, "WR2 SecondOperandType", "What clips is a half space.", |it| {
        it.must_be(a::SecondOperand, &[e::IfcHalfSpaceSolid])
    }),
    rule(CLIPPING, "WR3 OperatorType", "A clipping is a DIFFERENCE.", |it| {
        it.item_is(a::Operator, "DIFFERENCE")
    }),
];

fn closed_if_mesh(it: &Subject, operand: AttributeName) -> Outcome {
    let (mesh, closed) = (it.get(operand), it.get(operand).get(a::Closed));
    broken_if(mesh.is(e::IfcTessellatedFaceSet)? && (closed.is_unset() || !closed.boolean()?))?;
    it.fault(
        mesh,
        format!("has {} as its {operand}, which is not marked as Closed", shown(mesh)),
        "make the mesh watertight, and set its Closed to .T.",
    );
    it.see(closed, "Closed")
}
