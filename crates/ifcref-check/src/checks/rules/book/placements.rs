//! Points, directions, placements and transformations.

use super::{
    properties::not_negative,
    vectors::{cross, direction_3d, unit},
    *,
};

/// A rule that an attribute has a given number of dimensions.
macro_rules! dim_is {
    ($($entity:ident)|+, $labels:literal, $attribute:ident, $dim:literal) => {
        rule(
            &[$(e::$entity),+],
            $labels,
            concat!(stringify!($attribute), " is ", $dim, "D."),
            |it| it.dim_is(a::$attribute, $dim),
        )
    };
}
pub(super) use dim_is;

const NON_UNIFORM: &[Name] = &[
    e::IfcCartesianTransformationOperator2DnonUniform,
    e::IfcCartesianTransformationOperator3DnonUniform,
];

pub(super) const RULES: &[Rule] = &[
    rule(&[e::IfcCartesianPoint], "WR1 CP2Dor3D", "A point has two or three coordinates.", |it| {
        let coordinates = it.get(a::Coordinates);
        broken_if(coordinates.size()? < 2)?;
        it.fault(coordinates, "has only one coordinate", "give it two or three")
    })
    .kept_by_size(3, 4),
    rule(&[e::IfcDirection], "MagnitudeGreaterZero", "A direction is not all zeros.", |it| {
        let ratios = it.get(a::DirectionRatios);
        broken_if(ratios.is_set() && ratios.members().all(|ratio| ratio.number() == Some(0.)))?;
        it.fault(
            ratios,
            "points nowhere: all its ratios are 0",
            "give it a direction; look for an edge or extrusion of zero length",
        )
    }),
    not_negative!(IfcVector, "WR1 MagGreaterOrEqualZero", Magnitude),
    dim_is!(IfcAxis1Placement, "WR1 AxisIs3D", Axis, 3),
    dim_is!(IfcAxis1Placement, "WR2 LocationIs3D", Location, 3),
    dim_is!(IfcAxis2Placement2D, "WR1 RefDirIs2D", RefDirection, 2),
    dim_is!(IfcAxis2Placement2D, "WR2 LocationIs2D", Location, 2),
    dim_is!(IfcAxis2Placement3D, "WR1 LocationIs3D", Location, 3),
    dim_is!(IfcAxis2Placement3D, "WR2 AxisIs3D", Axis, 3),
    dim_is!(IfcAxis2Placement3D, "WR3 RefDirIs3D", RefDirection, 3),
    rule(&[e::IfcAxis2Placement3D], "WR4 AxisToRefDirPosition", NOT_PARALLEL, not_parallel),
    rule(&[e::IfcAxis2PlacementLinear], "WR2", NOT_PARALLEL, not_parallel),
    rule(
        &[e::IfcAxis2Placement3D],
        "WR5 AxisAndRefDirProvision",
        "Axis and RefDirection are both given, or neither is.",
        |it| it.needs_both_or_neither(a::Axis, a::RefDirection),
    ),
    rule(
        &[e::IfcAxis1Placement, e::IfcAxis2Placement2D, e::IfcAxis2Placement3D],
        "LocationIsCP",
        "Location is a Cartesian point.",
        |it| it.must_be(a::Location, &[e::IfcCartesianPoint]),
    ),
    rule(
        &[e::IfcAxis2PlacementLinear],
        "WR1",
        "Location is given as a distance along a curve.",
        |it| it.must_be(a::Location, &[e::IfcPointByDistanceExpression]),
    ),
    rule(&[e::IfcLocalPlacement], "WR21", "A 3D placement is not relative to a 2D one.", |it| {
        let parent = it.get(a::PlacementRelTo);
        applies_if(
            it.get(a::RelativePlacement).is(e::IfcAxis2Placement3D)?
                && parent.is(e::IfcLocalPlacement)?,
        )?;
        let dim = it.dim(parent.get(a::RelativePlacement)).filter(|&dim| dim != 3)?;
        it.fault(
            parent,
            format!("is 3D, but is relative to the {dim}D {}", shown(parent)),
            "give the parent an IfcAxis2Placement3D with a 3D Location",
        )
    }),
    dim_is!(IfcGridAxis, "WR1", AxisCurve, 2),
    rule(
        &[e::IfcGridAxis],
        "WR2",
        "A grid axis is in exactly one of a grid's UAxes, VAxes and WAxes.",
        |it| it.used_in_one_of([a::PartOfU, a::PartOfV, a::PartOfW], "list of grid axes"),
    ),
    rule(
        &[e::IfcCartesianTransformationOperator],
        "WR1 ScaleGreaterZero",
        "Scale is greater than 0.",
        |it| it.positive(a::Scale),
    ),
    rule(
        NON_UNIFORM,
        "WR1 Scale2GreaterZero",
        "Scale2, which defaults to Scale, is greater than 0.",
        |it| scale(it, a::Scale2),
    ),
    rule(
        &[e::IfcCartesianTransformationOperator3DnonUniform],
        "WR2 Scale3GreaterZero",
        "Scale3, which defaults to Scale, is greater than 0.",
        |it| scale(it, a::Scale3),
    ),
    dim_is!(IfcCartesianTransformationOperator2D, "WR1 DimEqual2", LocalOrigin, 2),
    dim_is!(IfcCartesianTransformationOperator2D, "WR2 Axis1Is2D", Axis1, 2),
    dim_is!(IfcCartesianTransformationOperator2D, "WR3 Axis2Is2D", Axis2, 2),
    dim_is!(IfcCartesianTransformationOperator3D, "WR1 DimIs3D", LocalOrigin, 3),
    dim_is!(IfcCartesianTransformationOperator3D, "WR2 Axis1Is3D", Axis1, 3),
    dim_is!(IfcCartesianTransformationOperator3D, "WR3 Axis2Is3D", Axis2, 3),
    dim_is!(IfcCartesianTransformationOperator3D, "WR4 Axis3Is3D", Axis3, 3),
];

const NOT_PARALLEL: &str = "Axis and RefDirection are not parallel.";

fn not_parallel(it: &Subject) -> Outcome {
    let (axis, reference) =
        (direction_3d(it.get(a::Axis))?, direction_3d(it.get(a::RefDirection))?);
    // Rounding can hide that two are parallel either before scaling or after it.
    let is_parallel = |one, other| cross(one, other) == [0.; 3];
    broken_if(is_parallel(axis, reference) || is_parallel(unit(axis)?, unit(reference)?))?;
    let predicate = format!(
        "has the Axis {} and the RefDirection {}, which span no plane",
        crate::words::point(axis),
        crate::words::point(reference)
    );
    it.fault(it.get(a::RefDirection), predicate, "make RefDirection perpendicular to Axis");
    it.see(it.get(a::Axis), "Axis")
}

fn scale(it: &Subject, own: AttributeName) -> Outcome {
    if it.get(own).exists()? {
        return it.positive(own);
    }
    let scale = it.number(a::Scale).filter(|&scale| scale <= 0.)?;
    it.fault(
        it.get(own),
        format!("has no {own}, so it takes the Scale {}", number(scale)),
        "make Scale greater than 0",
    );
    it.see(it.get(a::Scale), "Scale")
}
