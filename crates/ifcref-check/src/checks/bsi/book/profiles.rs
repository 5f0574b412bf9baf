//! The profiles that solids are swept from.

use ifcref_geometry::{Outline, SelfIntersection};

use super::*;
use crate::checks::bsi::geometry::{direction, outline};

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcArbitraryClosedProfileDef],
        "SWE001",
        "The outline of a profile, and that of each of its holes, does not cross or touch itself.",
        simple,
    ).normative(4, "Such an outline has no clear inside, so the solid is missing or wrong in many importers."),
    rule(
        &[e::IfcDerivedProfileDef, e::IfcExtrudedAreaSolidTapered, e::IfcRevolvedAreaSolidTapered],
        "SWE002",
        "A derived profile is not mirrored by its operator, and a tapered solid has no mirrored profile at all.",
        mirrored,
    ).normative(3, "Mirroring reverses the outline, which turns the solid inside out where an importer does not expect it.")
    .only_in(FROM_IFC4),
];

fn simple(it: &Subject) -> Outcome {
    let holes = it.get(a::InnerCurves).members().map(|hole| (hole, "a hole"));
    let (mut faulty, outlines) = (Vec::new(), &it.caches.outlines);
    for (value, role) in [(it.get(a::OuterCurve), "an outline")].into_iter().chain(holes) {
        let Some(curve) = value.instance().filter(|it| it.is(e::IfcCurve) && !it.is(e::IfcConic))
        else {
            continue;
        };
        match it.run.work_out(outlines, curve, || self_intersection(curve, it.run)) {
            (_, Some(limit @ Limit::Steps(_))) => return it.run.meet(limit),
            (Some(None), None) => {}
            (found, limit) => faulty.push((value, role, found.flatten(), limit)),
        }
    }
    for (value, role, found, limit) in faulty {
        match (found, limit) {
            (Some(found), _) => _ = report_meeting(it, value, role, found),
            (None, limit) => {
                it.run.meet_first(limit);
                it.give_up::<()>(
                    format!("the points of {} cannot be worked out", shown(value)),
                    LOOK_AT_IT,
                );
            }
        }
    }
    None
}

/// The outer `None` says that the curve cannot be drawn.
fn self_intersection(curve: Instance, run: Run) -> Option<Option<SelfIntersection>> {
    let points = outline(curve, run)?;
    let find = |precision| Outline::new(points.clone(), precision).self_intersection();
    Some(run.caches.precisions.too_close(curve, find).map(|(found, _)| found))
}

fn report_meeting(profile: &Subject, value: Value, role: &str, found: SelfIntersection) -> Outcome {
    let [[a, b], [c, d]] = found.edges.map(|ends| ends.map(|point| words::point(point.to_array())));
    let predicate = match [&a, &b] == [&c, &d] || [&a, &b] == [&d, &c] {
        true => format!("has {role} that runs twice between {a} and {b}"),
        false => format!(
            "has {role} that meets itself at {}, where the edge from {a} to {b} reaches that from {c} to {d}",
            words::point(found.point.to_array())
        ),
    };
    profile.fault(
        value,
        predicate,
        "redraw the outline so that it does not cross, touch or run back along itself",
    )
}

fn mirrored(it: &Subject) -> Outcome {
    if !it.is(e::IfcDerivedProfileDef) {
        let name = [a::SweptArea, a::EndSweptArea]
            .into_iter()
            .find(|&name| it.get(name).is(e::IfcMirroredProfileDef) == Some(true))?;
        return it.fault(
            it.get(name),
            format!("is tapered, and has a mirrored profile as its {name}"),
            "export the mirrored shape as a profile of its own",
        );
    }
    let operator = Some(it.get(a::Operator)).filter(|_| it.entity() == e::IfcDerivedProfileDef)?;
    let [x, y] = [a::Axis1, a::Axis2].map(|axis| direction(operator.get(axis)));
    // An axis that is not given follows from the other, so only two given ones can mirror.
    let handedness = x.zip(y).map_or(1., |(x, y)| x.perp_dot(y));
    let scale = operator.get(a::Scale).number().unwrap_or(1.);
    broken_if(handedness * scale * operator.get(a::Scale2).number().unwrap_or(scale) <= 0.)?;
    it.fault(
        operator,
        "has an operator that mirrors or flattens its parent profile",
        "use an IfcMirroredProfileDef to mirror, and an operator only to move, turn and scale",
    )
}
