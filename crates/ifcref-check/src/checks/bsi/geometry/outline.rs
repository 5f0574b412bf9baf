//! The boundary of a profile, as a chain of points.

use ifcref_geometry::{Conic, DVec2, LARGEST_COORDINATE, Spline, arc_through};
use ifcref_model::{Instance, Value};
use ifcref_schema::{a, e};

use super::{PointList, direction};
use crate::{
    checks::{
        bsi::caches::Run,
        rulebook::{
            Outcome,
            limits::{Limit, OUTLINE_POINTS},
        },
    },
    limits,
};

/// The steps that it takes to draw a point, and to compare its edge with the others.
const STEPS_FOR_A_POINT: usize = 4;

/// Points along a 2D curve. `None` if it is damaged, degenerate, or of a kind that is not known.
pub(crate) fn outline(curve: Instance, run: Run) -> Option<Vec<DVec2>> {
    let precision = run.caches.precisions.of(curve);
    let deflection = (10. * precision * run.caches.metres).clamp(1e-4, 1e-2) / run.caches.metres;
    let most_curves = limits::OUTLINE_CURVES + 10 * curve.get(a::Segments).size().unwrap_or(0);
    let mut tracer = Tracer {
        run,
        deflection,
        slack: deflection.max(precision),
        most_curves,
        curves: 0,
        points: 0,
    };
    let mut points = tracer.curve(curve, 0)?;
    if let [first, _, .., last] = &mut points[..]
        && curve.is(e::IfcCompositeCurve)
        && first.distance(*last) < tracer.slack
    {
        *last = *first;
    }
    if points.iter().any(|point| point.abs().max_element() > LARGEST_COORDINATE) {
        return run.meet(Limit::Coordinate);
    }
    points.iter().all(|point| point.is_finite()).then_some(points)
}

struct Tracer<'m> {
    run: Run<'m>,
    /// How far a chord may stray from its arc.
    deflection: f64,
    /// A smaller gap between two segments comes from rounding, and is closed.
    slack: f64,
    most_curves: usize,
    /// How many have been followed.
    curves: usize,
    /// How many have been drawn.
    points: usize,
}

impl Tracer<'_> {
    fn curve(&mut self, it: Instance, depth: usize) -> Option<Vec<DVec2>> {
        self.curves += 1;
        if depth >= limits::CURVE_DEPTH {
            return self.run.meet(Limit::CurveDepth);
        } else if self.curves > self.most_curves {
            return self.run.meet(Limit::OutlineCurves(self.most_curves));
        }
        self.run.spend(STEPS_FOR_A_POINT)?;
        match it.entity() {
            e::IfcPolyline => {
                self.count(it.get(a::Points).size()?)?;
                let points = self.run.points(it.get(a::Points))?;
                Some(points.iter().map(|point| point.truncate()).collect())
            }
            e::IfcIndexedPolyCurve => self.indexed(it),
            e::IfcTrimmedCurve => self.trimmed(it, depth),
            e::IfcCircle | e::IfcEllipse => {
                let conic = self.conic(it)?;
                self.counted(conic.arc(0., 0., true, self.deflection))
            }
            _ if it.is(e::IfcCompositeCurve) => self.composite(it, depth),
            _ => Some(self.spline(it)?.points(f64::MIN, f64::MAX)),
        }
    }

    /// `None` if so many further points may not be drawn.
    fn count(&mut self, points: usize) -> Outcome {
        self.points += points;
        if self.points > OUTLINE_POINTS {
            return self.run.meet(Limit::OutlinePoints);
        }
        self.run.spend(STEPS_FOR_A_POINT * points.max(1))
    }

    fn counted(&mut self, points: Vec<DVec2>) -> Option<Vec<DVec2>> {
        self.count(points.len()).map(|()| points)
    }

    fn indexed(&mut self, it: Instance) -> Option<Vec<DVec2>> {
        let list = PointList::read(self.run, it, it.get(a::Points))?;
        if it.get(a::Segments).is_unset() {
            self.count(list.0.len())?;
            return Some(list.0.iter().map(|point| point.truncate()).collect());
        }
        let mut points = Vec::new();
        for segment in it.get(a::Segments).members() {
            self.count(segment.size()?)?;
            let own: Vec<_> = segment
                .members()
                .map(|index| Some(list.get(index)?.truncate()))
                .collect::<Option<_>>()?;
            points.extend(if segment.is(e::IfcArcIndex)? {
                self.counted(arc_through(own.try_into().ok()?, self.deflection))?
            } else {
                own
            });
        }
        Some(points)
    }

    fn composite(&mut self, it: Instance, depth: usize) -> Option<Vec<DVec2>> {
        let mut points = Vec::<DVec2>::new();
        for segment in it.get(a::Segments).members() {
            let mut own = match segment.instance()? {
                placed if placed.is(e::IfcCurveSegment) => self.placed(placed)?,
                _ => self.curve(segment.get(a::ParentCurve).instance()?, depth + 1)?,
            };
            let joins = |point: Option<&DVec2>| {
                point
                    .zip(points.last())
                    .is_some_and(|(one, other)| one.distance(*other) < self.slack)
            };
            if segment.get(a::SameSense).boolean() == Some(false) {
                own.reverse();
            }
            // A segment with the wrong sense is a fault, but no self-intersection.
            if !joins(own.first()) && joins(own.last()) {
                own.reverse();
            }
            let shared = usize::from(joins(own.first()));
            points.extend(&own[shared..]);
        }
        Some(points)
    }

    fn placed(&mut self, it: Instance) -> Option<Vec<DVec2>> {
        const EDGES: u8 = 16;
        self.count(EDGES.into())?;
        self.run.spend(usize::from(EDGES) * super::steps_for_a_pose(it))?;
        let segment = super::segment(it, self.run)?;
        (0..=EDGES)
            .map(|step| {
                Some(
                    segment
                        .pose_at(segment.length.abs() * f64::from(step) / f64::from(EDGES))?
                        .point,
                )
            })
            .collect()
    }

    fn trimmed(&mut self, it: Instance, depth: usize) -> Option<Vec<DVec2>> {
        let (basis, is_forward) =
            (it.get(a::BasisCurve).instance()?, it.get(a::SenseAgreement).boolean()?);
        let prefers_parameter = it.get(a::MasterRepresentation).is_item("PARAMETER")?;
        let trims = [
            self.trim(it.get(a::Trim1), prefers_parameter)?,
            self.trim(it.get(a::Trim2), prefers_parameter)?,
        ];
        if basis.is(e::IfcLine) {
            let (origin, vector) =
                (self.run.point(basis.get(a::Pnt))?.truncate(), basis.get(a::Dir));
            let step =
                direction(vector.get(a::Orientation))? * vector.get(a::Magnitude).number()?;
            let end = |trim| match trim {
                Trim::Point(point) => point,
                Trim::Parameter(parameter) => origin + step * parameter,
            };
            return Some(trims.map(end).into());
        }
        if basis.is(e::IfcConic) {
            let conic = self.conic(basis)?;
            let [from, to] = trims.map(|trim| match trim {
                Trim::Point(point) => conic.angle(point),
                Trim::Parameter(angle) => angle * self.run.caches.radians,
            });
            return self.counted(conic.arc(from, to, is_forward, self.deflection));
        }
        if let [Trim::Parameter(from), Trim::Parameter(to)] = trims
            && basis.is(e::IfcBSplineCurve)
        {
            let mut points = self.spline(basis)?.points(from.min(to), from.max(to));
            if from > to {
                points.reverse();
            }
            return Some(points);
        }
        let whole = self.curve(basis, depth + 1)?;
        let [from, to] = trims.map(|trim| match trim {
            Trim::Parameter(parameter) => Some(parameter).filter(|_| basis.is(e::IfcPolyline)),
            Trim::Point(point) => parameter_near(&whole, point),
        });
        between(&whole, from?, to?)
    }

    fn trim(&mut self, choices: Value, prefers_parameter: bool) -> Option<Trim> {
        self.run.spend(choices.size()?)?;
        let parameter = choices.members().find_map(Value::number).map(Trim::Parameter);
        let point = choices
            .members()
            .find_map(|choice| self.run.point(choice))
            .map(|point| Trim::Point(point.truncate()));
        if prefers_parameter { parameter.or(point) } else { point.or(parameter) }
    }

    fn conic(&mut self, it: Instance) -> Option<Conic> {
        let pose = self.run.pose(it.get(a::Position))?;
        let [along, across] = [a::SemiAxis1, a::SemiAxis2]
            .map(|axis| it.get_any(&[a::Radius, axis]).number().filter(|&radius| radius > 0.));
        Some(Conic {
            centre: pose.point,
            direction: pose.direction,
            radii: DVec2::new(along?, across?),
        })
    }

    fn spline(&mut self, it: Instance) -> Option<Spline> {
        let degree = usize::try_from(it.get(a::Degree).integer()?).ok()?;
        if degree > Spline::HIGHEST_DEGREE {
            return self.run.meet(Limit::SplineDegree);
        }
        let spans = it.get(a::ControlPointsList).size()?;
        self.count(spans * Spline::EDGES_IN_A_SPAN)?;
        self.run
            .spend(spans * degree * degree + it.get(a::Knots).size().unwrap_or(0) * (degree + 1))?;
        let points = self.run.points(it.get(a::ControlPointsList))?;
        let weights =
            it.get(a::WeightsData).members().map(Value::number).chain(std::iter::repeat(Some(1.)));
        let controls: Vec<_> = points
            .iter()
            .zip(weights)
            .map(|(point, weight)| Some((point.truncate(), weight?)))
            .collect::<Option<_>>()?;
        let mut knots = Vec::new();
        for (knot, times) in it.get(a::Knots).members().zip(it.get(a::KnotMultiplicities).members())
        {
            let times =
                usize::try_from(times.integer()?).ok().filter(|&times| times <= degree + 1)?;
            knots.extend(std::iter::repeat_n(knot.number()?, times));
        }
        // IFC2X3 has only Bézier curves, whose pieces each have as many further control points as the degree.
        if it.is(e::IfcBezierCurve) {
            let pieces = controls.len().checked_sub(1)?.checked_div(degree)?;
            let inner = (0..=pieces).flat_map(|piece| std::iter::repeat_n(piece, degree));
            knots = [0].into_iter().chain(inner).chain([pieces]).map(|knot| knot as f64).collect();
        }
        Spline::new(degree, &controls, knots)
    }
}

#[derive(Clone, Copy)]
enum Trim {
    Point(DVec2),
    Parameter(f64),
}

/// Where a chain of points is nearest to `point`, counting each edge as one.
fn parameter_near(chain: &[DVec2], point: DVec2) -> Option<f64> {
    let rated = chain.windows(2).zip(0..).map(|(edge, number)| {
        let along = ((point - edge[0]).dot(edge[1] - edge[0]) / edge[0].distance_squared(edge[1]))
            .clamp(0., 1.);
        (point.distance(edge[0].lerp(edge[1], along)), f64::from(number) + along)
    });
    rated
        .filter(|(distance, _)| distance.is_finite())
        .min_by(|one, other| one.0.total_cmp(&other.0))
        .map(|(_, parameter)| parameter)
}

/// The part of a chain of points from one parameter to another.
fn between(chain: &[DVec2], from: f64, to: f64) -> Option<Vec<DVec2>> {
    let last_edge = chain.len().checked_sub(2)?;
    let edge = |parameter: f64| (parameter as usize).min(last_edge);
    let point = |parameter| {
        chain[edge(parameter)].lerp(chain[edge(parameter) + 1], parameter - edge(parameter) as f64)
    };
    let (low, high) = (from.min(to), from.max(to));
    let mut points =
        [&[point(low)], &chain[edge(low) + 1..edge(high) + 1], &[point(high)]].concat();
    if from > to {
        points.reverse();
    }
    Some(points)
}
