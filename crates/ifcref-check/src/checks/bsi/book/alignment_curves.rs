//! Where the curves of an alignment really run.

use ifcref_geometry::{Pose, Segment};

use super::{alignment_shapes::curves, *};
use crate::checks::bsi::geometry::{Route, segment, steps_for_a_pose};

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcAlignment],
        "ALS016",
        "In plan, each segment of an alignment ends where the next begins, and in its direction, as far as its Transition says so.",
        |it| continuous(it, "Curve2D", e::IfcCompositeCurve),
    ).practice(3, "A gap or kink is carried into everything that is placed or swept along the alignment.")
    .only_in(IFC4X3),
    rule(
        &[e::IfcAlignment],
        "ALS017",
        "In elevation, each segment of an alignment ends where the next begins, and with its gradient, as far as its Transition says so.",
        |it| continuous(it, "Curve3D", e::IfcGradientCurve),
    ).practice(4, "A step or kink is carried into everything that is placed or swept along the alignment.")
    .only_in(IFC4X3),
    rule(
        &[e::IfcLinearPlacement],
        "LIP002",
        "A linear placement also has a CartesianPosition, which in plan is within 0.1 mm of the point along the curve.",
        fallback_position,
    ).practice(1, "Programs that cannot follow an alignment put the element there.")
    .only_in(IFC4X3),
];

fn continuous(alignment: &Subject, kind: &str, entity: Name) -> Outcome {
    let shapes = representations_with_items(alignment)?
        .filter(|shape| !is_none_of(shape.get(a::RepresentationType), &[kind]));
    let all = curves(shapes.flat_map(|shape| shape.get(a::Items).instances()), alignment.run);
    for curve in all.into_iter().filter(|curve| curve.entity() == entity) {
        alignment.check_once(curve, joints);
    }
    None
}

fn joints(curve: &Subject) -> Outcome {
    let segments = curve.get(a::Segments).members();
    let segments =
        Vec::from_iter(segments.map(|it| it.instance().filter(|it| it.is(e::IfcCurveSegment))));
    segments.iter().flatten().try_for_each(|&it| curve.run.spend(steps_for_a_pose(it)))?;
    let is_vertical = curve.entity() == e::IfcGradientCurve;
    for pair in segments.windows(2) {
        pair[0].zip(pair[1]).and_then(|(one, next)| joint(&curve.on(one), next, is_vertical));
    }
    None
}

fn joint(it: &Subject, next: Instance, is_vertical: bool) -> Outcome {
    let transition =
        it.get(a::Transition).item().filter(|transition| transition != "DISCONTINUOUS")?;
    let own = segment(it.instance, it.run);
    let (Some(end), Some(Pose { point, direction })) =
        (own.as_ref().and_then(Segment::end), it.run.pose(next.get(a::Placement)))
    else {
        return it.give_up(
            "its end, or the start of the next segment, cannot be worked out",
            LOOK_AT_IT,
        );
    };
    let (precision, gap) = (it.caches.precisions.of(it.instance), end.point.distance(point));
    if gap > precision {
        let [end, start] = [end.point, point].map(|point| words::point(point.to_array()));
        let predicate = format!(
            "ends at {end}, {} from where #{} begins at {start}, and the precision is {}",
            it.run.length(gap),
            next.id(),
            it.run.length(precision)
        );
        let help = "correct its length or the next placement; if the gap comes from rounding, export more digits or a coarser Precision";
        it.fault(it.get(a::SegmentLength), predicate, help);
    }
    applies_if(transition != "CONTINUOUS")?;
    let predicate = if is_vertical {
        let [own, following] =
            [end.direction, direction].map(|direction| direction.y / direction.x);
        broken_if((own - following).abs() > precision)?;
        format!(
            "ends with the gradient {}, but #{} begins with {}",
            words::number(own),
            next.id(),
            words::number(following)
        )
    } else {
        let kink = end.direction.angle_to(direction).abs();
        broken_if(kink > precision.atan2(own?.length.abs()))?;
        format!("meets #{} with a kink of {}°", next.id(), words::rough(kink.to_degrees()))
    };
    it.fault(it.get(a::Transition), predicate, "correct the direction of the next placement or, if the kink is meant, set Transition to CONTINUOUS")
}

fn fallback_position(it: &Subject) -> Outcome {
    const TOLERANCE_IN_METRES: f64 = 1e-4;
    let fallback = it.get(a::CartesianPosition);
    if !fallback.exists()? {
        return it.fault(
            fallback,
            "has no CartesianPosition",
            "export the calculated position as its CartesianPosition too",
        );
    }
    let given = it.run.point(fallback.get(a::Location))?.truncate();
    let point = it
        .get(a::RelativePlacement)
        .get(a::Location)
        .instance()
        .filter(|it| it.is(e::IfcPointByDistanceExpression))?;
    let curve = point.get(a::BasisCurve).instance()?;
    let route = Route::read(curve, it.run);
    let Some((calculated, leeway)) = route.and_then(|route| route.locate(point)) else {
        return it.give_up(
            format!("its point along {} cannot be worked out", mention(curve)),
            LOOK_AT_IT,
        );
    };
    broken_if(
        (given - calculated).abs().max_element() > TOLERANCE_IN_METRES / it.caches.metres + leeway,
    )?;
    let gap = it.run.length(given.distance(calculated));
    let [given, calculated] = [given, calculated].map(|point| words::point(point.to_array()));
    let predicate = format!(
        "has its CartesianPosition at {given}, {gap} from its place along the curve at {calculated}"
    );
    it.fault(
        fallback,
        predicate,
        "calculate the CartesianPosition again from the alignment as it is now",
    )
}
