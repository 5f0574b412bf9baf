//! Points that coincide or lie in line.

use glam::DVec3;
use rstar::{RTree, primitives::GeomWithData};

/// Up to so many points, comparing all pairs is quicker than sorting.
const HANDFUL: usize = 24;
/// Up to so many points, comparing all pairs is quicker than building an index.
const FEW: usize = 400;

/// The places of two points that are less than `tolerance` apart, the earlier one first.
pub fn close_pair(points: &[DVec3], tolerance: f64) -> Option<(usize, usize)> {
    let limit = tolerance * tolerance;
    let is_close = |one: usize, other: usize| points[one].distance_squared(points[other]) < limit;
    if points.len() > HANDFUL && are_surely_apart(points, tolerance) {
        return None;
    }
    if points.len() <= FEW {
        return points.iter().enumerate().find_map(|(one, point)| {
            // Most pairs are told apart by one coordinate.
            let is_near = |other: &DVec3| {
                (point.x - other.x).abs() <= tolerance && point.distance_squared(*other) < limit
            };
            Some((one, one + 1 + points[one + 1..].iter().position(is_near)?))
        });
    }
    if limit == 0. {
        return None;
    }
    let entries =
        points.iter().zip(0..).map(|(point, place)| GeomWithData::new(point.to_array(), place));
    let index = RTree::bulk_load(entries.collect());
    (0..points.len()).find_map(|one| {
        let near =
            index.locate_within_distance(points[one].to_array(), limit).map(|entry| entry.data);
        Some((one, near.filter(|&other| other > one && is_close(one, other)).min()?))
    })
}

/// Whether the points are already far enough apart along one direction, in which a building hardly has anything.
fn are_surely_apart(points: &[DVec3], tolerance: f64) -> bool {
    // It is shorter than 1, so that it makes no distance longer.
    const ASKEW: DVec3 = DVec3::new(0.739_085, 0.531_277, 0.414_214);
    let size = points.iter().fold(DVec3::ZERO, |size, point| size.max(point.abs())).max_element();
    let least_gap = tolerance + 16. * f64::EPSILON * size;
    let mut along = Vec::from_iter(points.iter().map(|point| point.dot(ASKEW)));
    along.sort_unstable_by(f64::total_cmp);
    along.windows(2).all(|pair| pair[1] - pair[0] > least_gap)
}

/// How far `point` is from the line through two others or, if those are one, from that point.
pub fn distance_to_line(point: DVec3, [start, end]: [DVec3; 2]) -> f64 {
    match (end - start).try_normalize() {
        Some(direction) => direction.cross(point - start).length(),
        None => point.distance(start),
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;

    #[test]
    fn a_close_pair_is_found_among_few_and_among_many() {
        for count in [10, 100, 1000] {
            let mut points: Vec<_> = (0..count).map(|x| dvec3(f64::from(x), 0., 0.)).collect();
            assert_eq!([0.5, 1.].map(|tolerance| close_pair(&points, tolerance)), [None; 2]);
            points[7] = dvec3(2., 0.03, 0.04);
            assert_eq!(close_pair(&points, 0.051), Some((2, 7)));
            assert_eq!(close_pair(&points, 0.049), None);
        }
    }

    #[test]
    fn distances_to_a_line() {
        let [start, end] = [dvec3(1., 1., 1.), dvec3(9., 1., 1.)];
        assert_eq!(distance_to_line(dvec3(20., 4., 5.), [start, end]), 5.);
        assert_eq!(distance_to_line(dvec3(1., 4., 5.), [start, start]), 5.);
    }
}
