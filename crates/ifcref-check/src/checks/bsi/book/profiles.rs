//! The profiles that solids are swept from.

use ifcref_geometry::Outline;

use super::*;
use crate::checks::bsi::geometry::{direction, outline};

pub(super) const RULES: &[Rule] = &[
    normative(
        "SWE001", 4,
        "The outline of a profile, and that of each of its holes, does not cross or touch itself.",
        "Such an outline has no clear inside, so the solid is missing or wrong in many importers.",
        Each(&[e::IfcArbitraryClosedProfileDef], |it, run| {
            simple(it, it.get(a::OuterCurve), "an outline", run);
            it.get(a::InnerCurves).members().for_each(|hole| _ = simple(it, hole, "a hole", run));
            None
        }),
    ),
    normative(
        "SWE002", 3,
        "A derived profile is not mirrored by its operator, and a tapered solid has no mirrored profile at all.",
        "Mirroring reverses the outline, which turns the solid inside out where an importer does not expect it.",
        Each(&[e::IfcDerivedProfileDef, e::IfcExtrudedAreaSolidTapered, e::IfcRevolvedAreaSolidTapered], mirrored),
    )
    .only_in(FROM_IFC4),
];

fn simple<'m>(
    profile: Instance<'m>,
    value: Value<'m>,
    role: &str,
    run: &mut Run<'m, '_>,
) -> Outcome {
    let curve = value.instance().filter(|curve| curve.is(e::IfcCurve) && !curve.is(e::IfcConic))?;
    let Some(points) = outline(curve, run) else {
        return run
            .give_up(profile, format!("the points of {} cannot be worked out", mention(curve)));
    };
    let find = |precision| Outline::new(points.clone(), precision).self_intersection();
    let (found, _) = run.shared.precisions.too_close(curve, find)?;
    let [[a, b], [c, d]] = found.edges.map(|ends| ends.map(|point| words::point(point.to_array())));
    let predicate = match [&a, &b] == [&c, &d] || [&a, &b] == [&d, &c] {
        true => format!("has {role} that runs twice between {a} and {b}"),
        false => format!(
            "has {role} that meets itself at {}, where the edge from {a} to {b} reaches that from {c} to {d}",
            words::point(found.point.to_array())
        ),
    };
    run.fault(
        profile,
        value,
        predicate,
        "redraw the outline so that it does not cross, touch or run back along itself",
    )
}

fn mirrored<'m>(it: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    if !it.is(e::IfcDerivedProfileDef) {
        let name = [a::SweptArea, a::EndSweptArea]
            .into_iter()
            .find(|&name| it.get(name).is(e::IfcMirroredProfileDef) == Some(true))?;
        return run.fault(
            it,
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
    run.fault(
        it,
        operator,
        "has an operator that mirrors or flattens its parent profile",
        "use an IfcMirroredProfileDef to mirror, and an operator only to move, turn and scale",
    )
}
