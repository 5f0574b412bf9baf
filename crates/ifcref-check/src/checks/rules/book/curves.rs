//! Curves other than splines.

use super::{placements::dim_is, *};

const TRIMMED: &[Name] = &[e::IfcTrimmedCurve];

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcLine],
        "WR1 SameDim",
        "A line's point and direction have the same dimension.",
        |it| it.same_dim(a::Pnt, a::Dir),
    ),
    rule(&[e::IfcPolyline], "WR41 SameDim", "All its points have the same dimension.", |it| {
        it.members_share_dim(a::Points)
    }),
    rule(
        &[e::IfcCompositeCurve],
        "WR42 SameDim",
        "All its segments have the same dimension.",
        |it| it.members_share_dim(a::Segments),
    ),
    rule(
        &[e::IfcCompositeCurve],
        "WR41 CurveContinuous",
        "Only the last segment of a composite curve may be DISCONTINUOUS, which makes the curve open.",
        |it| {
            let segments = it.get(a::Segments);
            let gap = segments
                .members()
                .take(segments.size()?.checked_sub(1)?)
                .find(|segment| is_discontinuous(*segment))?;
            let help = "make that segment's Transition CONTINUOUS, or split the curve there";
            it.fault(
                gap,
                format!("has a gap after {}, which is not its last segment", shown(gap)),
                help,
            );
            it.see(gap.get(a::Transition), "Transition")
        },
    ),
    rule(
        &[e::Ifc2DCompositeCurve, e::IfcBoundaryCurve],
        "WR1 IsClosed",
        "The curve is closed: its last segment is not DISCONTINUOUS.",
        |it| {
            let last = it
                .get(a::Segments)
                .members()
                .last()
                .filter(|segment| is_discontinuous(*segment))?;
            let help = "close the curve, and make that segment's Transition CONTINUOUS";
            it.fault(
                last,
                format!("is open: its last segment, {}, is DISCONTINUOUS", shown(last)),
                help,
            );
            it.see(last.get(a::Transition), "Transition")
        },
    ),
    rule(&[e::Ifc2DCompositeCurve], "WR2", "The curve is 2D.", |it| {
        let first = it.get(a::Segments).member(0);
        let dim = it.dim(first).filter(|&dim| dim != 2)?;
        it.fault(
            first,
            format!("is {dim}D, as its first segment is"),
            "give its points two coordinates each",
        )
    }),
    rule(
        &[e::IfcCompositeCurveSegment],
        "WR1 ParentIsBoundedCurve",
        "A segment's curve is bounded.",
        |it| it.must_be(a::ParentCurve, &[e::IfcBoundedCurve]),
    ),
    rule(
        &[e::IfcReparametrisedCompositeCurveSegment],
        "PositiveLengthParameter",
        "ParamLength is greater than 0.",
        |it| it.positive(a::ParamLength),
    ),
    rule(
        TRIMMED,
        "WR41 Trim1ValuesConsistent",
        "Trim1 has at most one point and one parameter.",
        |it| one_of_each(it, a::Trim1),
    ),
    rule(
        TRIMMED,
        "WR42 Trim2ValuesConsistent",
        "Trim2 has at most one point and one parameter.",
        |it| one_of_each(it, a::Trim2),
    ),
    rule(
        TRIMMED,
        "WR43 NoTrimOfBoundedCurves",
        "A curve that is bounded already is not trimmed.",
        |it| {
            it.must_not_be(
                a::BasisCurve,
                e::IfcBoundedCurve,
                "trim the underlying line, circle or ellipse instead",
            )
        },
    ),
    dim_is!(IfcOffsetCurve2D, "WR1 DimIs2D", BasisCurve, 2),
    dim_is!(IfcOffsetCurve3D, "WR1 DimIs2D", BasisCurve, 3),
    rule(
        &[e::IfcIndexedPolyCurve],
        "Consecutive",
        "Each segment begins at the point where the one before it ends.",
        |it| {
            let segments = it.get(a::Segments).members();
            segments.clone().zip(segments.skip(1)).find_map(|(before, segment)| {
                let (end, start) =
                    (before.members().last()?.integer()?, segment.member(0).integer()?);
                broken_if(end != start)?;
                let predicate = format!(
                    "has a segment that begins at point {start}, after one that ends at point {end}"
                );
                it.fault(segment, predicate, format!("begin it at point {end}"));
                it.see(before, "the segment before")
            })
        },
    ),
    rule(
        &[e::IfcPolynomialCurve],
        "CorrectPositionDim",
        "A polynomial curve has a 3D Position, or a 2D one and no CoefficientsZ.",
        |it| {
            let dim = it.dim(it.get(a::Position))?;
            broken_if(dim < 2 || dim == 2 && it.get(a::CoefficientsZ).exists()?)?;
            it.fault(
                it.get(a::Position),
                format!("has a {dim}D Position, which does not suit its coefficients"),
                "make Position 3D, or make it 2D and unset CoefficientsZ",
            )
        },
    ),
    rule(
        &[e::IfcPolynomialCurve],
        "ValidCoefficients",
        "A polynomial curve has coefficients for at least two axes.",
        |it| {
            let mut unset = [a::CoefficientsX, a::CoefficientsY, a::CoefficientsZ]
                .into_iter()
                .filter(|&axis| it.get(axis).is_unset());
            let (first, second) = (unset.next()?, unset.next()?);
            it.fault(
                it.get(first),
                format!("has neither {first} nor {second}"),
                "give it coefficients for at least two axes",
            )
        },
    ),
    rule(
        &[e::IfcGeometricSet],
        "WR21 ConsistentDim",
        "All its elements have the same dimension.",
        |it| it.members_share_dim(a::Elements),
    ),
    rule(&[e::IfcGeometricCurveSet], "WR1 NoSurfaces", "A curve set holds no surfaces.", |it| {
        it.members_must_not_be(
            a::Elements,
            &[e::IfcSurface],
            "take it out, or use an IfcGeometricSet",
        )
    }),
];

fn is_discontinuous(segment: Value) -> bool {
    segment.get(a::Transition).is_item("DISCONTINUOUS") == Some(true)
}

fn one_of_each(it: &Subject, trim: AttributeName) -> Outcome {
    let (first, second) = (it.get(trim).member(0), it.get(trim).member(1));
    let kind = second.type_name().filter(|&kind| first.type_name() == Some(kind))?;
    it.fault(
        second,
        format!("has two values of {kind} in {trim}"),
        "keep one point, one parameter, or one of each",
    );
    it.see(first, "the first")
}
