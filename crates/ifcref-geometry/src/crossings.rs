//! Finds where a chain of straight edges crosses or touches itself.

use std::{cmp::Ordering, collections::BTreeSet, ops::Bound};

use glam::{DVec2, Vec2Swizzles};
use robust::{Coord, orient2d};

use crate::close_pair;

/// Up to so many edges, comparing all pairs is quicker than a sweep.
const FEW: usize = 40;

/// A chain of edges in a plane, with the distance below which two points are one.
#[derive(Clone, Debug)]
pub struct Outline {
    corners: Vec<DVec2>,
    is_closed: bool,
    tolerance: f64,
}

/// Two edges of an [`Outline`] that meet where they should not.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SelfIntersection {
    /// The ends of each.
    pub edges: [[DVec2; 2]; 2],
    /// Where they meet.
    pub point: DVec2,
}

impl Outline {
    /// Joins the points in order. It is closed if it ends where it begins.
    pub fn new(mut corners: Vec<DVec2>, tolerance: f64) -> Self {
        let coincide =
            |one: DVec2, other: DVec2| one.distance_squared(other) <= tolerance * tolerance;
        corners.dedup_by(|next, kept| coincide(*next, *kept));
        let count = corners.len();
        while corners.len() > 2 && coincide(corners[0], corners[corners.len() - 1]) {
            corners.pop();
        }
        Self { is_closed: corners.len() < count, corners, tolerance }
    }

    /// One place where it crosses itself, or where a corner touches an edge that is not its own.
    pub fn self_intersection(&self) -> Option<SelfIntersection> {
        if self.edge_count() <= FEW { self.among_all_pairs() } else { self.by_sweeping() }
    }

    fn edge_count(&self) -> usize {
        self.corners.len().saturating_sub(usize::from(!self.is_closed))
    }

    /// The places of an edge's corners.
    #[inline]
    fn ends(&self, edge: usize) -> [usize; 2] {
        [edge, if edge + 1 == self.corners.len() { 0 } else { edge + 1 }]
    }

    #[inline]
    fn points(&self, edge: usize) -> [DVec2; 2] {
        self.ends(edge).map(|corner| self.corners[corner])
    }

    fn among_all_pairs(&self) -> Option<SelfIntersection> {
        (0..self.edge_count()).find_map(|one| (0..one).find_map(|other| self.meeting(other, one)))
    }

    #[inline]
    fn meeting(&self, one: usize, other: usize) -> Option<SelfIntersection> {
        let edges @ [[a, b], [c, d]] = [self.points(one), self.points(other)];
        let gap = (a.min(b) - c.max(d)).max(c.min(d) - a.max(b));
        if gap.max_element() > self.tolerance {
            return None;
        }
        let point = self.touching_corner(one, other).or_else(|| self.touching_corner(other, one));
        Some(SelfIntersection { edges, point: point.or_else(|| crossing(edges))? })
    }

    /// A corner of `one` that lies on `other` and is none of its ends.
    fn touching_corner(&self, one: usize, other: usize) -> Option<DVec2> {
        let foreign =
            self.ends(one).into_iter().filter(|corner| !self.ends(other).contains(corner));
        let [start, end] = self.points(other);
        foreign.map(|corner| self.corners[corner]).find(|&corner| {
            let along = (corner - start).dot(end - start) / start.distance_squared(end);
            (corner - start).distance_squared((end - start) * along.clamp(0., 1.))
                < self.tolerance * self.tolerance
        })
    }

    /// A sweep finds every crossing, but a corner that almost touches an edge only if the edge is above or below
    /// it. So there is one along each axis, and a search for corners that touch each other.
    fn by_sweeping(&self) -> Option<SelfIntersection> {
        let of_corners = || {
            let points: Vec<_> = self.corners.iter().map(|corner| corner.extend(0.)).collect();
            let (one, other) = close_pair(&points, self.tolerance)?;
            self.meeting(one, other.min(self.edge_count() - 1))
        };
        of_corners().or_else(|| self.sweep(|point| point)).or_else(|| self.sweep(DVec2::yx))
    }

    /// The sweep of Shamos and Hoey: two edges are neighbours on the sweep line before they first meet.
    fn sweep(&self, turn: fn(DVec2) -> DVec2) -> Option<SelfIntersection> {
        let edges: Vec<_> = (0..self.edge_count())
            .map(|number| SweptEdge::new(number, self.points(number).map(turn)))
            .collect();
        // At one corner, an edge that ends there leaves before one that begins there enters.
        let mut events: Vec<_> = edges
            .iter()
            .flat_map(|edge| [(edge.left, true, edge), (edge.right, false, edge)])
            .collect();
        events.sort_by(|one, other| left_to_right(one.0, other.0).then(one.1.cmp(&other.1)));

        let mut line = BTreeSet::<&SweptEdge>::new();
        for (_, enters, edge) in events {
            let below = line.range::<&SweptEdge, _>(..edge).next_back().map(|it| it.number);
            let above = line
                .range::<&SweptEdge, _>((Bound::Excluded(edge), Bound::Unbounded))
                .next()
                .map(|it| it.number);
            let pairs = if enters {
                line.insert(edge);
                [below.zip(Some(edge.number)), above.zip(Some(edge.number))]
            } else {
                line.remove(edge);
                [below.zip(above), None]
            };
            if let Some(found) =
                pairs.into_iter().flatten().find_map(|(one, other)| self.meeting(one, other))
            {
                return Some(found);
            }
        }
        None
    }
}

/// Which side of a directed line a point is on, exactly: greater for the left.
#[inline]
fn side([start, end]: [DVec2; 2], point: DVec2) -> Ordering {
    let [start, end, point] = [start, end, point].map(|DVec2 { x, y }| Coord { x, y });
    orient2d(start, end, point).partial_cmp(&0.).unwrap_or(Ordering::Equal)
}

/// Where the insides of two edges cross.
fn crossing([one @ [a, b], other @ [c, d]]: [[DVec2; 2]; 2]) -> Option<DVec2> {
    let parts =
        |line, [start, end]: [DVec2; 2]| side(line, start) as i8 * side(line, end) as i8 == -1;
    (parts(one, other) && parts(other, one))
        .then(|| a.lerp(b, (c - a).perp_dot(d - c) / (b - a).perp_dot(d - c)))
}

fn left_to_right(one: DVec2, other: DVec2) -> Ordering {
    (one.x, one.y).partial_cmp(&(other.x, other.y)).unwrap_or(Ordering::Equal)
}

/// An edge on the sweep line. Those that do not cross are ordered from bottom to top.
#[derive(PartialEq)]
struct SweptEdge {
    number: usize,
    left: DVec2,
    right: DVec2,
}

impl SweptEdge {
    fn new(number: usize, [one, other]: [DVec2; 2]) -> Self {
        let (left, right) =
            if left_to_right(one, other).is_le() { (one, other) } else { (other, one) };
        Self { number, left, right }
    }

    /// Whether it enters the sweep above or below an edge that is already there.
    fn enters(&self, earlier: &Self) -> Ordering {
        let line = [earlier.left, earlier.right];
        side(line, self.left)
            .then_with(|| side(line, self.right))
            .then(self.number.cmp(&earlier.number))
    }
}

impl Eq for SweptEdge {}

impl Ord for SweptEdge {
    fn cmp(&self, other: &Self) -> Ordering {
        match left_to_right(self.left, other.left) {
            _ if self.number == other.number => Ordering::Equal,
            Ordering::Less => other.enters(self).reverse(),
            _ => self.enters(other),
        }
    }
}

impl PartialOrd for SweptEdge {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use glam::dvec2;

    use super::*;

    fn closed(mut corners: Vec<DVec2>) -> Outline {
        corners.push(corners[0]);
        Outline::new(corners, 1e-5)
    }

    fn meeting_point(corners: &[(f64, f64)]) -> Option<DVec2> {
        let outline = closed(corners.iter().map(|&corner| corner.into()).collect());
        let found = outline.self_intersection().map(|found| found.point);
        assert_eq!(outline.by_sweeping().is_some(), found.is_some(), "{corners:?}");
        found
    }

    #[test]
    fn crossings_touches_and_spikes_are_found() {
        assert_eq!(
            meeting_point(&[(0., 0.), (1., 0.), (2., 0.), (2., 2.), (2., 2.), (0., 2.)]),
            None
        );
        assert_eq!(meeting_point(&[(0., 0.), (2., 2.), (2., 0.), (0., 2.)]), Some(dvec2(1., 1.)));
        assert_eq!(meeting_point(&[(0., 0.), (3., 0.), (2., 0.), (2., 2.)]), Some(dvec2(2., 0.)));
        for (gap, touches) in [(9e-6, true), (11e-6, false)] {
            let notched = [(0., 0.), (4., 0.), (4., 2.), (2., gap), (0., 2.)];
            assert_eq!(meeting_point(&notched).is_some(), touches);
            assert_eq!(meeting_point(&notched.map(|(x, y)| (y, x))).is_some(), touches);
        }
    }

    #[test]
    fn the_sweep_agrees_with_comparing_all_pairs() {
        let (mut rng, mut simple) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..3000 {
            // A coarse grid gives many upright, touching and overlapping edges.
            let mut corners: Vec<_> = (0..rng.usize(3..12))
                .map(|_| dvec2(rng.i8(-5..6).into(), rng.i8(-5..6).into()))
                .collect();
            corners.sort_by(|one, other| one.to_angle().total_cmp(&other.to_angle()));
            let strayed = rng.usize(..corners.len());
            corners[strayed].x = rng.i8(-5..6).into();
            let outline = if rng.bool() { closed(corners) } else { Outline::new(corners, 1e-5) };
            let expected = outline.among_all_pairs().is_some();
            assert_eq!(outline.by_sweeping().is_some(), expected, "{outline:?}");
            simple += usize::from(!expected);
        }
        assert!((500..2500).contains(&simple), "{simple}");
    }

    #[test]
    fn a_star_whose_long_edges_all_lie_close_together() {
        let corner = |number| {
            DVec2::from_angle(TAU * f64::from(number) / 4000.)
                * if number % 2 == 0 { 1. } else { 1000. }
        };
        let mut corners: Vec<_> = (0..4000).map(corner).collect();
        assert_eq!(closed(corners.clone()).self_intersection(), None);
        corners.swap(1001, 1005);
        assert!(closed(corners).self_intersection().is_some());
    }
}
