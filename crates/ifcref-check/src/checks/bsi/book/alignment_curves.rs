//! Where the curves of an alignment really run.

use std::sync::Arc;

use ifcref_geometry::{Pose, Segment};

use super::{alignment_shapes::curves, *};
use crate::checks::bsi::geometry::{Route, segment};

pub(super) const RULES: &[Rule] = &[
    practice(
        "ALS016", 3,
        "In plan, each segment of an alignment ends where the next begins, and in its direction, as far as its Transition says so.",
        "A gap or kink is carried into everything that is placed or swept along the alignment.",
        Each(&[e::IfcAlignment], |it, run| continuous(it, "Curve2D", e::IfcCompositeCurve, run)),
    ).only_in(IFC4X3),
    practice(
        "ALS017", 4,
        "In elevation, each segment of an alignment ends where the next begins, and with its gradient, as far as its Transition says so.",
        "A step or kink is carried into everything that is placed or swept along the alignment.",
        Each(&[e::IfcAlignment], |it, run| continuous(it, "Curve3D", e::IfcGradientCurve, run)),
    ).only_in(IFC4X3),
    practice(
        "LIP002", 1,
        "A linear placement also has a CartesianPosition, which in plan is within 0.1 mm of the point along the curve.",
        "Programs that cannot follow an alignment put the element there.",
        Each(&[e::IfcLinearPlacement], fallback_position),
    ).only_in(IFC4X3),
];

fn continuous<'m>(
    alignment: Instance<'m>,
    kind: &str,
    entity: Name,
    run: &mut Run<'m, '_>,
) -> Outcome {
    let shapes = representations(alignment)
        .filter(|shape| !is_none_of(shape.get(a::RepresentationType), &[kind]));
    let all = shapes.flat_map(|shape| shape.get(a::Items).instances()).flat_map(curves);
    for curve in all.filter(|curve| curve.entity() == entity) {
        if run.claim(curve).is_some() {
            let segments = Vec::from_iter(
                curve
                    .get(a::Segments)
                    .members()
                    .map(|it| it.instance().filter(|it| it.is(e::IfcCurveSegment))),
            );
            for pair in segments.windows(2) {
                pair[0]
                    .zip(pair[1])
                    .and_then(|(one, next)| joint(one, next, entity == e::IfcGradientCurve, run));
            }
        }
    }
    None
}

fn joint<'m>(
    it: Instance<'m>,
    next: Instance<'m>,
    is_vertical: bool,
    run: &mut Run<'m, '_>,
) -> Outcome {
    let transition =
        it.get(a::Transition).item().filter(|transition| transition != "DISCONTINUOUS")?;
    let own = segment(it, run);
    let (Some(end), Some(Pose { point, direction })) =
        (own.as_ref().and_then(Segment::end), run.points.pose(next.get(a::Placement)))
    else {
        return run.give_up(it, "its end, or the start of the next segment, cannot be worked out");
    };
    let (precision, gap) = (run.shared.precisions.of(it), end.point.distance(point));
    if gap > precision {
        let [end, start] = [end.point, point].map(|point| words::point(point.to_array()));
        let predicate = format!(
            "ends at {end}, {} from where #{} begins at {start}, and the precision is {}",
            run.length(gap),
            next.id(),
            run.length(precision)
        );
        let help = "correct its length or the next placement; if the gap comes from rounding, export more digits or a coarser Precision";
        run.fault(it, it.get(a::SegmentLength), predicate, help);
    }
    broken_if(transition != "CONTINUOUS")?;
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
    run.fault(it, it.get(a::Transition), predicate, "correct the direction of the next placement or, if the kink is meant, set Transition to CONTINUOUS")
}

fn fallback_position<'m>(it: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    const TOLERANCE_IN_METRES: f64 = 1e-4;
    let fallback = it.get(a::CartesianPosition);
    if !fallback.exists()? {
        return run.fault(
            it,
            fallback,
            "has no CartesianPosition",
            "export the calculated position as its CartesianPosition too",
        );
    }
    let given = run.points.point(fallback.get(a::Location))?.truncate();
    let point = it
        .get(a::RelativePlacement)
        .get(a::Location)
        .instance()
        .filter(|it| it.is(e::IfcPointByDistanceExpression))?;
    let (curve, routes) = (point.get(a::BasisCurve).instance()?, &run.shared.routes);
    let route = routes.get_or_insert_with(curve.handle(), || Route::read(curve, run).map(Arc::new));
    let Some((calculated, leeway)) = route.and_then(|route| route.locate(point)) else {
        return run.give_up(it, format!("its point along {} cannot be worked out", mention(curve)));
    };
    broken_if(
        (given - calculated).abs().max_element() > TOLERANCE_IN_METRES / run.shared.metres + leeway,
    )?;
    let gap = run.length(given.distance(calculated));
    let [given, calculated] = [given, calculated].map(|point| words::point(point.to_array()));
    let predicate = format!(
        "has its CartesianPosition at {given}, {gap} from its place along the curve at {calculated}"
    );
    run.fault(
        it,
        fallback,
        predicate,
        "calculate the CartesianPosition again from the alignment as it is now",
    )
}
