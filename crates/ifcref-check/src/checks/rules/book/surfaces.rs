//! Surfaces, and curves that lie on them.

use foldhash::HashSet;

use super::{placements::dim_is, *};

const TRIMMED: &[Name] = &[e::IfcRectangularTrimmedSurface];

pub(super) const RULES: &[Rule] = &[
    rule(&[e::IfcSweptSurface], "WR1", "A swept surface's profile is not a derived one.", |it| {
        it.must_not_be(
            a::SweptCurve,
            e::IfcDerivedProfileDef,
            "apply the transformation to the profile itself",
        )
    }),
    rule(
        &[e::IfcSweptSurface],
        "WR2 SweptCurveType",
        "A surface is swept from a CURVE profile.",
        |it| it.part_has_item(a::SweptCurve, a::ProfileType, "CURVE"),
    ),
    rule(
        &[e::IfcSurfaceOfLinearExtrusion],
        "WR41 DepthGreaterZero",
        "Depth is greater than 0.",
        |it| it.positive(a::Depth),
    ),
    rule(
        &[e::IfcToroidalSurface],
        "MajorLargerMinor",
        "MinorRadius is less than MajorRadius.",
        |it| it.below(a::MinorRadius, it.number(a::MajorRadius), "MajorRadius"),
    ),
    rule(TRIMMED, "WR1 U1AndU2Different", "U1 and U2 differ.", |it| differ(it, a::U1, a::U2)),
    rule(TRIMMED, "WR2 V1AndV2Different", "V1 and V2 differ.", |it| differ(it, a::V1, a::V2)),
    rule(
        TRIMMED,
        "WR3 UsenseCompatible",
        "Usense says whether U2 is greater than U1, unless the surface is closed in U.",
        |it| {
            let surface = it.get(a::BasisSurface);
            applies_if(
                surface.is(e::IfcPlane)?
                    || !surface.is_any(&[e::IfcElementarySurface, e::IfcSurfaceOfRevolution])?,
            )?;
            sense(it, a::Usense, a::U1, a::U2)
        },
    ),
    rule(TRIMMED, "WR4 VsenseCompatible", "Vsense says whether V2 is greater than V1.", |it| {
        sense(it, a::Vsense, a::V1, a::V2)
    }),
    dim_is!(IfcPcurve, "DimIs2D", ReferenceCurve, 2),
    dim_is!(IfcSurfaceCurve, "CurveIs3D", Curve3D, 3),
    rule(
        &[e::IfcSurfaceCurve],
        "CurveIsNotPcurve",
        "Curve3D is a curve in space, not one in a surface's parameters.",
        |it| {
            it.must_not_be(
                a::Curve3D,
                e::IfcPcurve,
                "list it in AssociatedGeometry, and give the curve in space here",
            )
        },
    ),
    rule(
        &[e::IfcIntersectionCurve, e::IfcSeamCurve],
        "TwoPCurves",
        "It has two curves in AssociatedGeometry.",
        |it| it.size_is(a::AssociatedGeometry, Some(2), ""),
    ),
    rule(
        &[e::IfcIntersectionCurve],
        "DistinctSurfaces",
        "An intersection is of two different surfaces.",
        |it| {
            broken_if(surfaces_are_equal(it)?)?;
            it.fault(
                it.get(a::AssociatedGeometry),
                "intersects a surface with one that is equal to it",
                "use curves on two different surfaces, or an IfcSeamCurve",
            )
        },
    ),
    rule(
        &[e::IfcSeamCurve],
        "SameSurface",
        "Both sides of a seam are on the same surface.",
        |it| {
            broken_if(!surfaces_are_equal(it)?)?;
            it.fault(
                it.get(a::AssociatedGeometry),
                "has its two curves on different surfaces",
                "put both on one surface, or use an IfcIntersectionCurve",
            )
        },
    ),
    rule(
        &[e::IfcCompositeCurveOnSurface],
        "SameSurface",
        "All its segments lie on one surface.",
        common_surface,
    ),
];

fn differ(it: &Subject, one: AttributeName, other: AttributeName) -> Outcome {
    broken_if(it.number(one)? == it.number(other)?)?;
    it.fault(
        it.get(other),
        format!("has no extent: {one} and {other} are both {}", shown(it.get(one))),
        "make them differ",
    );
    it.see(it.get(one), one.as_str())
}

fn sense(it: &Subject, sense: AttributeName, from: AttributeName, to: AttributeName) -> Outcome {
    let (start, end) = (it.number(from)?, it.number(to)?);
    broken_if(it.get(sense).boolean()? != (end > start))?;
    let predicate =
        format!("runs from {from} {} to {to} {}, against its {sense}", number(start), number(end));
    it.fault(
        it.get(sense),
        predicate,
        format!("set {sense} to {}", if end > start { ".T." } else { ".F." }),
    )
}

fn surfaces_are_equal(it: &Subject) -> Option<bool> {
    let surface =
        |place| it.get(a::AssociatedGeometry).member(place).get(a::BasisSurface).instance();
    let surfaces = [surface(0)?, surface(1)?];
    if surfaces[0] == surfaces[1] || surfaces[0].entity() != surfaces[1].entity() {
        return Some(surfaces[0] == surfaces[1]);
    }
    match surfaces.map(Instance::digest) {
        [one, other] if one.is_circular() || other.is_circular() => {
            it.give_up("its surfaces are defined by themselves", SIMPLIFY_IT)
        }
        [one, other] => one.equals(other),
    }
}

/// Narrows the candidates down over every curve that the composite is made of, however deeply.
fn common_surface(it: &Subject) -> Outcome {
    let mut common: Option<Vec<Instance>> = None;
    let (mut pending, mut seen) = (vec![it.instance], HashSet::from_iter([it.handle()]));
    while let Some(composite) = pending.pop() {
        let find = || deciding_curves(composite).map(Instance::handle).collect();
        let curves = match composite.get(a::Segments).size() > Some(FOLLOWED) {
            true => it.caches.deciding_curves.get_or_insert_with(composite.handle(), find),
            false => find(),
        };
        for curve in curves.iter().map(|&curve| it.model().at(curve)) {
            if curve.is(e::IfcCompositeCurveOnSurface) {
                if curve == it.instance || seen.len() > FOLLOWED {
                    return it.give_up(
                        format!(
                            "it contains itself, or more than {FOLLOWED} other composite curves"
                        ),
                        SIMPLIFY_IT,
                    );
                }
                pending.extend(seen.insert(curve.handle()).then_some(curve));
                continue;
            }
            let Some(own) = surfaces_under(curve) else { continue };
            let common = common.get_or_insert_with(|| own.clone());
            common.retain(|surface| own.contains(surface));
            if common.is_empty() {
                let problem = if own.is_empty() {
                    "lies on no surface"
                } else {
                    "is not on the surface of the segments before it"
                };
                let help = "make every segment an IfcPcurve or IfcSurfaceCurve on one surface";
                it.fault(
                    it.get(a::Segments),
                    format!("has the curve {}, which {problem}", mention(curve)),
                    help,
                );
                return it.see_instance(curve, "this curve");
            }
        }
    }
    None
}

/// The composite curves that it holds, and those of its other curves that rule out a surface which the earlier ones allow.
fn deciding_curves(composite: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let (mut common, mut nested) = (None::<Vec<Instance>>, HashSet::default());
    let segments = composite.get(a::Segments).members();
    segments.filter_map(|segment| segment.get(a::ParentCurve).instance()).filter(move |&curve| {
        if curve.is(e::IfcCompositeCurveOnSurface) {
            // Any more would be past the limit.
            return nested.len() <= FOLLOWED && nested.insert(curve.handle());
        }
        let Some(own) = surfaces_under(curve) else { return false };
        let before = common.as_ref().map(Vec::len);
        let common = common.get_or_insert_with(|| own.clone());
        common.retain(|surface| own.contains(surface));
        before != Some(common.len())
    })
}

fn surfaces_under(curve: Instance<'_>) -> Option<Vec<Instance<'_>>> {
    match curve.is(e::IfcPcurve) {
        true => Some(vec![curve.get(a::BasisSurface).instance()?]),
        false => {
            let pcurves = curve.get(a::AssociatedGeometry);
            pcurves.exists().and(
                pcurves
                    .members()
                    .take(2)
                    .map(|pcurve| pcurve.get(a::BasisSurface).instance())
                    .collect(),
            )
        }
    }
}
