//! The lines, arcs, spirals and polynomials that alignments are made of.

use std::f64::consts::PI;

use glam::{DVec2, dvec2};

/// A point, and the direction in which a curve passes it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    /// Where it is.
    pub point: DVec2,
    /// A unit vector.
    pub direction: DVec2,
}

/// A curve that is given by its curvature at each distance `s` along it.
///
/// The curvature is a polynomial in `s`, plus `cosine · cos(πs/L)`, plus `sine · sin(2πs/L)`, where `L` is the length of
/// the segment. A line has no terms, a circle a constant one, and a clothoid a linear one.
#[derive(Clone, Debug, Default)]
pub struct Spiral {
    /// The polynomial's coefficients, from the constant one up.
    pub powers: Vec<f64>,
    /// The amplitude of the cosine.
    pub cosine: f64,
    /// The amplitude of the sine.
    pub sine: f64,
}

/// The shape of a curve, wherever it lies.
#[derive(Clone, Debug)]
pub enum Curve {
    /// A line, a circle or a spiral.
    Spiral(Spiral),
    /// The coefficients of `x` and of `y` in a parameter that is zero where distances begin.
    Polynomial([Vec<f64>; 2]),
}

/// A piece of a curve, moved and turned so that it begins at a given pose.
#[derive(Clone, Debug)]
pub struct Segment {
    /// Where it begins.
    pub placement: Pose,
    /// What it is cut from.
    pub curve: Curve,
    /// The distance along that curve at which it begins.
    pub start: f64,
    /// Its length, which is negative if it runs against that curve.
    pub length: f64,
}

impl Segment {
    /// Its pose at a distance from its beginning. `None` if its numbers are too extreme to work that out.
    pub fn pose_at(&self, distance: f64) -> Option<Pose> {
        if distance == 0. || self.length == 0. {
            return Some(self.placement);
        }
        let sense = self.length.signum();
        let end = self.start + sense * distance;
        // The way from its beginning, and the turn on that way, as seen along the curve's direction there.
        let (way, turn) = match &self.curve {
            Curve::Spiral(spiral) => {
                let initial = spiral.heading(self.start, self.length.abs());
                let turn =
                    |along| DVec2::from_angle(spiral.heading(along, self.length.abs()) - initial);
                (integral(turn, self.start, end)?, turn(end))
            }
            Curve::Polynomial(coefficients) => {
                let polynomial = Polynomial(coefficients);
                let [from, to] = [polynomial.parameter(self.start)?, polynomial.parameter(end)?];
                let back = polynomial.tangent(from).try_normalize()? * dvec2(1., -1.);
                (
                    back.rotate(polynomial.point(to) - polynomial.point(from)),
                    back.rotate(polynomial.tangent(to).try_normalize()?),
                )
            }
        };
        let Pose { point, direction } = self.placement;
        Some(Pose {
            point: point + direction.rotate(way * sense),
            direction: direction.rotate(turn),
        })
        .filter(|pose| pose.point.is_finite() && pose.direction.is_finite())
    }

    /// Its pose at its end.
    pub fn end(&self) -> Option<Pose> {
        self.pose_at(self.length.abs())
    }

    /// Its pose where it has the given `x`, for a segment of a gradient, which runs in that direction.
    pub fn pose_above(&self, x: f64) -> Option<Pose> {
        let slope_and_miss =
            |distance| self.pose_at(distance).map(|pose| (pose.direction.x, pose.point.x - x));
        self.pose_at(newton(slope_and_miss, 0., self.length.abs() + x.abs())?)
    }
}

impl Curve {
    /// The distance along a polynomial at a parameter; `None` for another curve.
    pub fn distance_at(&self, parameter: f64) -> Option<f64> {
        let Self::Polynomial(coefficients) = self else { return None };
        Polynomial(coefficients).distance(parameter)
    }
}

impl Spiral {
    /// The integral of the curvature.
    fn heading(&self, along: f64, length: f64) -> f64 {
        let terms = self.powers.iter().enumerate().rev();
        let mut heading =
            terms.fold(0., |sum, (power, factor)| (sum + factor / (power + 1) as f64) * along);
        if self.cosine != 0. || self.sine != 0. {
            let phase = PI * along / length;
            heading +=
                length / PI * (self.cosine * phase.sin() - self.sine / 2. * (2. * phase).cos());
        }
        heading
    }
}

struct Polynomial<'c>(&'c [Vec<f64>; 2]);

impl Polynomial<'_> {
    fn point(&self, parameter: f64) -> DVec2 {
        self.0
            .each_ref()
            .map(|factors| factors.iter().rev().fold(0., |sum, factor| sum * parameter + factor))
            .into()
    }

    fn tangent(&self, parameter: f64) -> DVec2 {
        let derivative = |factors: &Vec<f64>| {
            factors
                .iter()
                .enumerate()
                .skip(1)
                .rev()
                .fold(0., |sum, (power, factor)| sum * parameter + power as f64 * factor)
        };
        self.0.each_ref().map(derivative).into()
    }

    fn distance(&self, parameter: f64) -> Option<f64> {
        Some(integral(|at| DVec2::X * self.tangent(at).length(), 0., parameter)?.x)
    }

    /// The reverse of [`distance`](Self::distance).
    fn parameter(&self, distance: f64) -> Option<f64> {
        let speed = |parameter| self.tangent(parameter).length();
        let slope_and_miss =
            |parameter| Some((speed(parameter), self.distance(parameter)? - distance));
        let guess = Some(distance / speed(0.)).filter(|guess| guess.is_finite());
        newton(slope_and_miss, guess.unwrap_or(distance), distance.abs())
    }
}

/// The relative error that is accepted of an integral.
const ACCURACY: f64 = 1e-13;

/// Newton's method, for a function whose values are of about the size `scale`.
fn newton(
    slope_and_value: impl Fn(f64) -> Option<(f64, f64)>,
    mut guess: f64,
    scale: f64,
) -> Option<f64> {
    const MOST_STEPS: usize = 40;
    for _ in 0..MOST_STEPS {
        let (slope, value) = slope_and_value(guess)?;
        if value.abs() <= 10. * ACCURACY * scale {
            return Some(guess);
        }
        guess = Some(guess - value / slope).filter(|guess| guess.is_finite())?;
    }
    None
}

/// Gauss-Legendre quadrature with five points, over ever more panels until the result settles.
fn integral(function: impl Fn(f64) -> DVec2, from: f64, to: f64) -> Option<DVec2> {
    const MOST_DOUBLINGS: u32 = 8;
    const NODES_AND_WEIGHTS: [(f64, f64); 5] = [
        (0., 128. / 225.),
        (-0.538_469_310_105_683_1, 0.478_628_670_499_366_47),
        (0.538_469_310_105_683_1, 0.478_628_670_499_366_47),
        (-0.906_179_845_938_664, 0.236_926_885_056_189_08),
        (0.906_179_845_938_664, 0.236_926_885_056_189_08),
    ];
    let over = |panels: u32| -> DVec2 {
        let half = (to - from) / f64::from(2 * panels);
        let middles = (0..panels).map(|panel| from + half * f64::from(2 * panel + 1));
        middles
            .flat_map(|middle| {
                NODES_AND_WEIGHTS
                    .map(|(node, weight)| function(middle + half * node) * weight * half)
            })
            .sum()
    };
    let mut last = over(1);
    (1..=MOST_DOUBLINGS).map(|doublings| over(1 << doublings)).find(|&finer| {
        std::mem::replace(&mut last, finer).distance(finer)
            <= ACCURACY * finer.length().max((to - from).abs())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn segment(curve: Curve, start: f64, length: f64) -> Segment {
        Segment {
            placement: Pose { point: DVec2::ZERO, direction: DVec2::X },
            curve,
            start,
            length,
        }
    }

    fn spiral(powers: &[f64]) -> Curve {
        Curve::Spiral(Spiral { powers: powers.into(), ..Spiral::default() })
    }

    #[track_caller]
    fn assert_pose(pose: Option<Pose>, point: (f64, f64), heading: f64) {
        let pose = pose.unwrap();
        assert!(pose.point.abs_diff_eq(point.into(), 1e-9), "{pose:?}");
        assert!(pose.direction.abs_diff_eq(DVec2::from_angle(heading), 1e-11), "{pose:?}");
    }

    #[test]
    fn lines_and_circles_in_both_senses() {
        let placement = Pose { point: dvec2(3., 4.), direction: DVec2::Y };
        assert_pose(
            Segment { placement, ..segment(spiral(&[]), 9., -5.) }.end(),
            (3., 9.),
            PI / 2.,
        );
        assert_pose(segment(spiral(&[0.01]), 7., 50. * PI).end(), (100., 100.), PI / 2.);
        assert_pose(segment(spiral(&[0.01]), 7., -50. * PI).end(), (100., -100.), -PI / 2.);
    }

    #[test]
    fn a_clothoid_gives_the_fresnel_integrals() {
        let fresnel = (0.779_893_400_376_823, 0.438_259_147_390_355);
        assert_pose(segment(spiral(&[0., PI]), 0., 1.).end(), fresnel, PI / 2.);
        assert_pose(segment(spiral(&[0., PI]), -1., 1.).end(), (fresnel.1, -fresnel.0), -PI / 2.);
    }

    #[test]
    fn cosine_and_sine_spirals_give_bessel_functions() {
        // With a heading of sin(πs/L), the way is L·J0(1) ahead and L·H0(1) aside, H being Struve's function.
        let (bessel, struve) = (0.765_197_686_557_966_6, 0.568_656_627_048_287_9);
        let cosine = Curve::Spiral(Spiral { cosine: PI / 10., ..Spiral::default() });
        assert_pose(segment(cosine, 0., 10.).end(), (10. * bessel, 10. * struve), 0.);
        let sine = Curve::Spiral(Spiral { sine: PI / 5., ..Spiral::default() });
        assert_pose(
            segment(sine, 0., 10.).end(),
            (DVec2::from_angle(1.) * 10. * bessel).into(),
            0.,
        );
    }

    #[test]
    fn a_parabola_is_measured_along_its_arc() {
        let length = (2. * 5_f64.sqrt() + 2_f64.asinh()) / 4.;
        let parabola = segment(Curve::Polynomial([vec![0., 1.], vec![8., 0., 1.]]), 0., length);
        assert!((parabola.curve.distance_at(1.).unwrap() - length).abs() < 1e-12);
        assert_pose(parabola.end(), (1., 1.), 2_f64.atan());
        assert_pose(parabola.pose_above(0.5), (0.5, 0.25), PI / 4.);
    }

    #[test]
    fn extreme_numbers_give_no_pose() {
        assert_eq!(segment(spiral(&[0., 1e9]), 0., 1e9).end(), None);
        assert_eq!(segment(Curve::Polynomial([vec![1.], vec![1.]]), 0., 1.).end(), None);
    }
}
