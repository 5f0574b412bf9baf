//! The plane that fits a polygon.

use glam::DVec3;

/// The plane through the mean of a polygon's corners, with the normal that Newell's method gives.
#[derive(Clone, Copy, Debug)]
pub struct Plane {
    /// A corner. Measuring from it keeps the digits that map coordinates would otherwise cost.
    origin: DVec3,
    normal: DVec3,
    /// The mean of the corners, from the origin.
    centre: DVec3,
    /// How far rounding may have tilted the normal, in radians. It is large only for a sliver.
    tilt: f64,
}

impl Plane {
    /// `None` for a polygon without area.
    pub fn fit(corners: &[DVec3]) -> Option<Self> {
        let origin = *corners.first()?;
        let (mut area, mut sum, mut scale) = (DVec3::ZERO, DVec3::ZERO, 0.);
        for pair in corners.windows(2) {
            let (one, next) = (pair[0] - origin, pair[1] - origin);
            area += one.cross(next);
            sum += next;
            scale += next.length_squared();
        }
        let normal = area.try_normalize()?;
        let centre = sum / corners.len() as f64;
        Some(Self { origin, normal, centre, tilt: 4. * f64::EPSILON * scale / normal.dot(area) })
    }

    /// How far a point is from it at least, whatever rounding did.
    #[inline]
    pub fn distance(&self, point: DVec3) -> f64 {
        let relative = point - self.origin - self.centre;
        (self.normal.dot(relative).abs() - self.tilt * relative.abs().element_sum()).max(0.)
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;

    #[test]
    fn each_corner_of_a_twisted_square_is_equally_far_off() {
        for origin in [DVec3::ZERO, dvec3(5e6, 4e8, 100.)] {
            let corners = [(0., 0., 0.), (1., 0., 0.25), (1., 1., 0.), (0., 1., 0.25)]
                .map(|corner| origin + DVec3::from(corner));
            let plane = Plane::fit(&corners).unwrap();
            assert!(corners.iter().all(|&corner| (plane.distance(corner) - 0.125).abs() < 1e-12));
        }
    }

    #[test]
    fn points_in_a_line_are_off_no_plane() {
        let corners = [0.1, 7.3, 1900.7, 333.3].map(|along| dvec3(0.3, 0.7, 1.1) * along);
        let plane = Plane::fit(&corners);
        assert!(
            plane.is_none_or(|plane| corners.iter().all(|&corner| plane.distance(corner) < 1e-9))
        );
    }
}
