//! Points of loops and curves that coincide or lie in line.

use ifcref_geometry::{DVec3, close_pair, distance_to_line};

use super::*;
use crate::checks::{bsi::geometry::PointList, structure::codes::DUPLICATE_MEMBER};

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcPolyLoop, e::IfcPolyline],
        "GEM111",
        "No two points of a loop or polyline are closer than the model's precision. A closed polyline ends in the very instance that it begins with.",
        repeated_points,
    ).normative(1, "An edge without length has no direction, which makes geometry kernels fail on the whole shape."),
    rule(
        &[e::IfcIndexedPolyCurve],
        "GEM112",
        "No two consecutive points of an indexed curve are closer than the model's precision.",
        consecutive_points,
    ).normative(1, "An edge without length has no direction, which makes geometry kernels fail on the whole shape."),
    rule(
        &[e::IfcIndexedPolyCurve],
        "GEM113",
        "The three points of an arc in an indexed curve are not in line, within the model's precision.",
        straight_arcs,
    ).normative(2, "No circle runs through such points, so each importer draws something else."),
];

/// `at (1, 2, 3)`, or how far apart they are if they differ.
fn closeness([one, other]: [DVec3; 2], precision: f64, run: Run) -> String {
    let place = words::point(&one.to_array()[..if one.z == 0. { 2 } else { 3 }]);
    match one.distance(other) {
        0. => format!("both at {place}"),
        gap => format!(
            "only {} apart at {place}, and the precision is {}",
            run.length(gap),
            run.length(precision)
        ),
    }
}

fn repeated_points(it: &Subject) -> Outcome {
    let is_loop = it.entity() == e::IfcPolyLoop;
    let list = it.get(if is_loop { a::Polygon } else { a::Points });
    let points = it.run.corners(list)?;
    let last = points.len().checked_sub(1)?;
    let closes = !is_loop && list.member(0).id() == list.member(last).id();
    let ((one, other), precision) = it.caches.precisions.too_close(it.instance, |precision| {
        close_pair(&points[..points.len() - usize::from(closes)], precision)
    })?;
    let [first, second] = [one, other].map(|place| list.member(place));
    let (first_id, second_id) = (first.id()?, second.id()?);
    let place = closeness([points[one], points[other]], precision, it.run);
    if !is_loop && (one, other) == (0, last) && last > 1 {
        let predicate = format!(
            "is closed by #{second_id}, a copy of its first point #{first_id}: they are {place}"
        );
        return it.fault(second, predicate, format!("end it with #{first_id} itself"));
    }
    let help = match other - one {
        1 => "leave one of them out",
        gap if gap == last => "leave out the last one, as a loop closes by itself",
        _ => "split it there into outlines that do not touch themselves",
    };
    it.fault(
        second,
        format!("repeats a point: numbers {} and {} are {place}", one + 1, other + 1),
        help,
    );
    it.see(first, "the first");
    it.covered_by((is_loop && first_id == second_id).then_some(DUPLICATE_MEMBER))
}

/// The points of each segment, with the value that lists them.
fn segments<'m>(it: &Subject<'m>) -> Option<Vec<(Value<'m>, Vec<DVec3>)>> {
    let list = PointList::read(it.run, it.instance, it.get(a::Points))?;
    if it.get(a::Segments).is_unset() {
        it.run.spend(list.0.len())?;
        return Some(vec![(it.get(a::Points), list.0.to_vec())]);
    }
    let all = it.get(a::Segments).members().map(|segment| {
        Some((segment, segment.members().map(|index| list.get(index)).collect::<Option<_>>()?))
    });
    all.collect::<Option<_>>().or_else(|| {
        it.give_up(
            format!(
                "a segment has an index that is not among its {}",
                count(list.0.len(), "point")
            ),
            LOOK_AT_IT,
        )
    })
}

fn consecutive_points(it: &Subject) -> Outcome {
    let segments = segments(it)?;
    let find = |precision: f64| {
        segments.iter().find_map(|(value, points)| {
            let place = points.windows(2).position(|pair| pair[0].distance(pair[1]) < precision)?;
            Some((*value, place, [points[place], points[place + 1]]))
        })
    };
    let ((value, place, pair), precision) = it.caches.precisions.too_close(it.instance, find)?;
    let [one, other] =
        [place, place + 1].map(|place| value.member(place).integer().unwrap_or(place as i64 + 1));
    let predicate = format!(
        "repeats a point: numbers {one} and {other} of its list are {}",
        closeness(pair, precision, it.run)
    );
    it.fault(value, predicate, "leave one of them out")
}

fn straight_arcs(it: &Subject) -> Outcome {
    let is_arc = |segment: &Value| segment.is(e::IfcArcIndex) == Some(true);
    it.get(a::Segments).members().find(is_arc)?;
    let segments = segments(it)?;
    let rises = || {
        segments.iter().filter(|(segment, _)| is_arc(segment)).filter_map(|(segment, points)| {
            match points[..] {
                [start, middle, end] => Some((*segment, distance_to_line(middle, [start, end]))),
                _ => None,
            }
        })
    };
    let ((arc, rise), precision) = it
        .caches
        .precisions
        .too_close(it.instance, |precision| rises().find(|&(_, rise)| rise < precision))?;
    let predicate = format!(
        "has an arc whose middle point is {} off the line between its ends, and the precision is {}",
        it.run.length(rise),
        it.run.length(precision)
    );
    it.fault(arc, predicate, "write the segment as an IfcLineIndex")
}
