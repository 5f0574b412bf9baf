//! Replaces arcs and splines by straight edges.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3, Vec3Swizzles};

/// The most edges that a full turn is replaced by.
const EDGES_IN_A_TURN: f64 = 256.;

/// An ellipse or a circle.
#[derive(Clone, Copy, Debug)]
pub struct Conic {
    /// Its centre.
    pub centre: DVec2,
    /// The unit vector to its point at the angle zero.
    pub direction: DVec2,
    /// Its radius along `direction`, and across it.
    pub radii: DVec2,
}

impl Conic {
    /// Its point at a parameter in radians.
    pub fn point(&self, angle: f64) -> DVec2 {
        self.centre + self.direction.rotate(DVec2::from_angle(angle) * self.radii)
    }

    /// The reverse of [`point`](Self::point).
    pub fn angle(&self, point: DVec2) -> f64 {
        let relative = point - self.centre;
        (DVec2::new(self.direction.dot(relative), self.direction.perp_dot(relative)) / self.radii)
            .to_angle()
    }

    /// Points from one angle to another, whose chords stray by about `deflection`. Equal angles give a full turn.
    pub fn arc(&self, from: f64, to: f64, is_anticlockwise: bool, deflection: f64) -> Vec<DVec2> {
        let sense = if is_anticlockwise { 1. } else { -1. };
        let sweep = Some((sense * (to - from)).rem_euclid(TAU))
            .filter(|&sweep| sweep > 1e-12)
            .unwrap_or(TAU);
        let step = (8. * deflection / self.radii.max_element())
            .sqrt()
            .clamp(TAU / EDGES_IN_A_TURN, PI / 8.);
        let edges = (sweep / step).ceil().max(2.);
        (0..=edges as u32)
            .map(|number| self.point(from + sense * sweep * f64::from(number) / edges))
            .collect()
    }
}

/// Points along the circular arc through three points. Three in a line are returned as they are.
pub fn arc_through(points @ [start, middle, end]: [DVec2; 3], deflection: f64) -> Vec<DVec2> {
    let (one, other) = (middle - start, end - start);
    let turn = one.perp_dot(other);
    if turn.abs() <= 1e-9 * one.length() * other.length() {
        return points.into();
    }
    let to_centre =
        (other * one.length_squared() - one * other.length_squared()).perp() / (-2. * turn);
    let circle = Conic {
        centre: start + to_centre,
        direction: DVec2::X,
        radii: DVec2::splat(to_centre.length()),
    };
    let mut arc = circle.arc(circle.angle(start), circle.angle(end), turn > 0., deflection);
    let last = arc.len() - 1;
    (arc[0], arc[last]) = (start, end);
    arc
}

/// A rational B-spline in a plane.
#[derive(Clone, Debug)]
pub struct Spline {
    degree: usize,
    /// Each control point times its weight, and the weight.
    controls: Vec<DVec3>,
    knots: Vec<f64>,
}

impl Spline {
    /// The highest degree that is accepted.
    pub const HIGHEST_DEGREE: usize = 25;
    /// The edges that replace it between two knots.
    pub const EDGES_IN_A_SPAN: usize = 8;

    /// Takes control points with their weights, and each knot as often as it counts. `None` if they do not fit together.
    pub fn new(degree: usize, controls: &[(DVec2, f64)], knots: Vec<f64>) -> Option<Self> {
        let fits = (1..=Self::HIGHEST_DEGREE).contains(&degree)
            && controls.len() > degree
            && knots.len() == controls.len() + degree + 1
            && knots.is_sorted()
            && knots[degree] < knots[controls.len()]
            && controls.iter().all(|&(_, weight)| weight > 0.);
        let controls = controls.iter().map(|&(point, weight)| point.extend(1.) * weight).collect();
        fits.then_some(Self { degree, controls, knots })
    }

    /// Points from one parameter to a greater one, as far as it reaches.
    pub fn points(&self, from: f64, to: f64) -> Vec<DVec2> {
        let mut points = Vec::new();
        for span in self.degree..self.controls.len() {
            let (start, end) = (self.knots[span].max(from), self.knots[span + 1].min(to));
            if start < end {
                let parameter =
                    |step| start + (end - start) * step as f64 / Self::EDGES_IN_A_SPAN as f64;
                let first = usize::from(!points.is_empty());
                points.extend(
                    (first..=Self::EDGES_IN_A_SPAN).map(|step| self.point(span, parameter(step))),
                );
            }
        }
        points
    }

    /// De Boor's algorithm.
    fn point(&self, span: usize, parameter: f64) -> DVec2 {
        let first = span - self.degree;
        let mut blend = self.controls[first..=span].to_vec();
        for round in 1..=self.degree {
            for place in (round..=self.degree).rev() {
                let (low, high) = (self.knots[first + place], self.knots[span + 1 + place - round]);
                blend[place] =
                    blend[place - 1].lerp(blend[place], (parameter - low) / (high - low));
            }
        }
        blend[self.degree].xy() / blend[self.degree].z
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;

    #[test]
    fn an_arc_stays_on_its_circle_and_on_the_side_of_its_middle() {
        for side in [1., -1.] {
            let arc = arc_through([dvec2(7., 1.), dvec2(5., 1. + 4. * side), dvec2(-3., 1.)], 1e-3);
            assert!(arc.iter().all(|point| (point.distance(dvec2(2., 1.)) - 5.).abs() < 1e-12
                && (point.y - 1.) * side >= 0.));
            assert!(
                arc.windows(2)
                    .all(|edge| 5. - edge[0].midpoint(edge[1]).distance(dvec2(2., 1.)) <= 1e-3)
            );
        }
    }

    #[test]
    fn an_ellipse_gives_back_its_parameter() {
        let ellipse = Conic { centre: dvec2(1., 2.), direction: DVec2::Y, radii: dvec2(4., 1.) };
        assert!(ellipse.point(0.).abs_diff_eq(dvec2(1., 6.), 1e-12));
        assert!((ellipse.angle(ellipse.point(2.)) - 2.).abs() < 1e-12);
    }

    #[test]
    fn a_rational_spline_makes_a_quarter_circle() {
        let controls = [(DVec2::X, 1.), (DVec2::ONE, 0.5_f64.sqrt()), (DVec2::Y, 1.)];
        let points =
            Spline::new(2, &controls, vec![0., 0., 0., 1., 1., 1.]).unwrap().points(0., 1.);
        assert!(points.iter().all(|point| (point.length() - 1.).abs() < 1e-12));
        assert_eq!((points[0], points[Spline::EDGES_IN_A_SPAN]), (DVec2::X, DVec2::Y));
        assert!(Spline::new(2, &controls, vec![0., 1.]).is_none());
    }
}
