//! The segments of an alignment's curves, and the point at a distance along them.

use std::sync::Arc;

use ifcref_geometry::{Curve, DVec2, DVec3, Pose, Segment, Spiral};
use ifcref_model::{Instance, Value};
use ifcref_schema::{AttributeName, a, e};

use super::PointList;
use crate::{
    checks::{
        bsi::caches::{Run, Stretch},
        rulebook::limits::Limit,
    },
    limits,
};

/// The terms of a spiral's curvature, from the constant one up. Each is a length.
const TERMS: [&[AttributeName]; 8] = [
    &[a::ConstantTerm, a::Radius],
    &[a::LinearTerm, a::ClothoidConstant],
    &[a::QuadraticTerm],
    &[a::CubicTerm],
    &[a::QuarticTerm],
    &[a::QuinticTerm],
    &[a::SexticTerm],
    &[a::SepticTerm],
];

/// An IfcCurveSegment. `None` if it is damaged, or cut from a kind of curve that alignments do not use.
pub(crate) fn segment(it: Instance, run: Run) -> Option<Segment> {
    let parent = it.get(a::ParentCurve).instance()?;
    // The curvature that a term gives at the distance 1; a term that is unset or zero gives none.
    let factor = |term: Value, power: i32| match term.number() {
        Some(length) if length != 0. => length.signum() / length.abs().powi(power + 1),
        _ => 0.,
    };
    let curve = match parent.entity() {
        e::IfcLine => Curve::Spiral(Spiral::default()),
        e::IfcPolyline if parent.get(a::Points).size()? == 2 => Curve::Spiral(Spiral::default()),
        e::IfcPolynomialCurve => {
            let [x, y] = [a::CoefficientsX, a::CoefficientsY].map(|list| {
                if parent.get(list).size()? > limits::COEFFICIENTS {
                    return run.meet(Limit::Coefficients);
                }
                parent.get(list).members().map(Value::number).collect::<Option<_>>()
            });
            Curve::Polynomial([x?, y?])
        }
        _ if parent.is_any(&[e::IfcCircle, e::IfcSpiral]) => Curve::Spiral(Spiral {
            powers: TERMS
                .iter()
                .zip(0..)
                .map(|(names, power)| factor(parent.get_any(names), power))
                .collect(),
            cosine: factor(parent.get(a::CosineTerm), 0),
            sine: factor(parent.get(a::SineTerm), 0),
        }),
        _ => return None,
    };
    let distance = |value: Value| {
        let of_one = match parent.entity() {
            _ if !value.is(e::IfcParameterValue)? => 1.,
            e::IfcLine => parent.get(a::Dir).get(a::Magnitude).number()?,
            e::IfcCircle => parent.get(a::Radius).number()? * run.caches.radians,
            e::IfcClothoid => {
                parent.get(a::ClothoidConstant).number()?.abs() * std::f64::consts::PI.sqrt()
            }
            _ => return curve.distance_at(value.number()?),
        };
        Some(value.number()? * of_one)
    };
    let (start, length) = (distance(it.get(a::SegmentStart))?, distance(it.get(a::SegmentLength))?);
    Some(Segment { placement: run.pose(it.get(a::Placement))?, curve, start, length })
}

/// The steps that it takes to work out a point of an IfcCurveSegment, which may need integrals.
pub(crate) fn steps_for_a_pose(segment: Instance) -> usize {
    match segment.get(a::ParentCurve).instance() {
        Some(parent) if parent.is(e::IfcPolynomialCurve) => 512,
        Some(parent) if parent.is_any(&[e::IfcSpiral, e::IfcCircle]) => 32,
        _ => 1,
    }
}

/// A curve along which things are placed.
#[derive(Default)]
pub(crate) struct Route {
    /// Its segments as seen from above.
    stretches: Arc<[Stretch]>,
    /// Its height over the distance along those.
    gradient: Arc<[Segment]>,
    /// The greatest angle by which its cant tilts it.
    tilt: f64,
    /// For an offset curve, distances along the curve that it follows, each with its offset to the left and upwards.
    offsets: Arc<[(f64, DVec2)]>,
}

impl Route {
    pub(crate) fn read(mut curve: Instance, run: Run) -> Option<Self> {
        let (mut route, known) = (Self::default(), &run.caches.routes);
        if curve.is(e::IfcOffsetCurveByDistances) {
            let offset = |point: Instance| {
                Some((point.get(a::DistanceAlong).number()?, offsets(point).truncate()))
            };
            route.offsets = run.read_once(&known.offsets, curve, || {
                curve.get(a::OffsetValues).members().map(|it| offset(it.instance()?)).collect()
            })?;
            curve = curve.get(a::BasisCurve).instance()?;
        }
        if curve.is(e::IfcSegmentedReferenceCurve) {
            route.tilt = run.read_once(&known.tilts, curve, || {
                Some(curve.get(a::Segments).members().filter_map(tilt).fold(0., f64::max))
            })?;
            curve = curve.get(a::BaseCurve).instance()?;
        }
        if curve.is(e::IfcGradientCurve) {
            route.gradient =
                run.read_once(&known.gradients, curve, || Some(segments(curve, run)?.into()))?;
            curve = curve.get(a::BaseCurve).instance()?;
        }
        let lister = match curve.entity() {
            e::IfcCompositeCurve | e::IfcPolyline => curve,
            e::IfcIndexedPolyCurve if curve.get(a::Segments).is_unset() => {
                curve.get(a::Points).instance().filter(|it| it.is(e::IfcCartesianPointList))?
            }
            _ => return None,
        };
        route.stretches = run.read_once(&known.stretches, lister, || stretches(curve, run))?;
        Some(route)
    }

    /// Where an IfcPointByDistanceExpression is as seen from above, and by how much the cant may move it from there.
    pub(crate) fn locate(&self, point: Instance) -> Option<(DVec2, f64)> {
        let distance = point.get(a::DistanceAlong).number()?;
        let stretch = self
            .stretches
            .get(self.stretches.partition_point(|it| it.begins <= distance).saturating_sub(1))?;
        let pose = stretch.segment.pose_at((distance - stretch.begins) * stretch.slope.x)?;
        let [aside, up, ahead] = (offsets(point) + self.offset_at(distance).extend(0.)).to_array();
        let climbing =
            self.gradient.partition_point(|it| it.placement.point.x <= distance).saturating_sub(1);
        let slope = match self.gradient.get(climbing) {
            Some(segment) if up != 0. || ahead != 0. => segment.pose_above(distance)?.direction,
            _ => stretch.slope,
        };
        let offset = DVec2::new(ahead * slope.x - up * slope.y, aside);
        let leeway = aside.abs() * (1. - self.tilt.cos()) + up.abs() * self.tilt.sin();
        Some((pose.point + pose.direction.rotate(offset), leeway))
    }

    /// It changes evenly between the given offsets, and stays the same beyond them.
    fn offset_at(&self, distance: f64) -> DVec2 {
        match self.offsets.split_at(self.offsets.partition_point(|&(at, _)| at <= distance)) {
            ([.., (from, one)], [(to, next), ..]) => {
                one.lerp(*next, (distance - from) / (to - from))
            }
            ([.., (_, only)], []) | ([], [(_, only), ..]) => *only,
            ([], []) => DVec2::ZERO,
        }
    }
}

/// How far an IfcPointByDistanceExpression is to the left of its curve, above it and ahead.
fn offsets(point: Instance) -> DVec3 {
    [a::OffsetLateral, a::OffsetVertical, a::OffsetLongitudinal]
        .map(|offset| point.get(offset).number().unwrap_or(0.))
        .into()
}

fn stretches(curve: Instance, run: Run) -> Option<Arc<[Stretch]>> {
    let pieces = match curve.entity() {
        e::IfcCompositeCurve => {
            segments(curve, run)?.into_iter().map(|segment| (segment, DVec2::X)).collect()
        }
        e::IfcPolyline => straights(&run.points(curve.get(a::Points))?)?,
        _ => straights(&PointList::read(run, curve, curve.get(a::Points))?.0)?,
    };
    let mut ends = 0.;
    let stretch = |(segment, slope): (Segment, DVec2)| {
        let begins = ends;
        ends += segment.length.abs() / slope.x;
        Stretch { begins, segment, slope }
    };
    Some(pieces.into_iter().map(stretch).collect())
}

/// Those that have a length or, if none has, the first.
fn segments(curve: Instance, run: Run) -> Option<Vec<Segment>> {
    let mut all: Vec<_> = curve
        .get(a::Segments)
        .members()
        .map(|member| segment(member.instance()?, run))
        .collect::<Option<_>>()?;
    let has_length = |segment: &Segment| segment.length != 0.;
    if all.iter().any(has_length) {
        all.retain(has_length)
    } else {
        all.truncate(1)
    }
    Some(all)
}

fn straights(points: &[DVec3]) -> Option<Vec<(Segment, DVec2)>> {
    let straight = |ends: &[DVec3]| {
        let way = ends[1] - ends[0];
        let (length, placement) = (
            way.truncate().length(),
            Pose { point: ends[0].truncate(), direction: way.truncate().try_normalize()? },
        );
        Some((
            Segment { placement, curve: Curve::Spiral(Spiral::default()), start: 0., length },
            DVec2::new(length, way.z).normalize(),
        ))
    };
    points.windows(2).filter(|ends| ends[0] != ends[1]).map(straight).collect()
}

/// The angle between the vertical and the axis of a cant segment.
fn tilt(segment: Value) -> Option<f64> {
    let axis = segment.get(a::Placement).get(a::Axis).get(a::DirectionRatios);
    let [x, y, z] = [0, 1, 2].map(|place| axis.member(place).number());
    Some(x?.hypot(y?).atan2(z?.abs()))
}
