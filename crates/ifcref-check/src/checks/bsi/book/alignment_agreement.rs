//! Whether the design of an alignment and its geometry say the same.

use super::{
    alignment_layouts::{LAYOUTS, design_parameters, pieces},
    alignment_shapes::curves,
    *,
};

/// The curve that each of the [`LAYOUTS`] is drawn as.
const CURVES: [Name; 3] =
    [e::IfcCompositeCurve, e::IfcGradientCurve, e::IfcSegmentedReferenceCurve];

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcAlignment],
        "ALB021",
        "The curve of an alignment has heights if, and only if, there is a vertical layout, and cant if, and only if, there is a cant layout.",
        same_layouts,
    ).normative(2, "Design programs read the layouts and viewers the curve, and both must show the same alignment.")
    .only_in(IFC4X3),
    rule(
        &[e::IfcAlignment],
        "ALB022",
        "A layout and its curve have the same number of segments, where a Helmert curve counts as two.",
        |it| {
            let pairs = layouts_with_curves(it)?;
            pairs.iter().try_for_each(|&(layout, _)| spend_on_segments(&it.on(layout), 1))?;
            for (layout, curve) in pairs {
                let (designed, drawn) = (designs(layout).count(), curve.get(a::Segments));
                if let Some(number) = drawn.size().filter(|&number| number != designed) {
                    let predicate = format!("needs {}, but {} has {number}", count(designed, "curve segment"), mention(curve));
                    it.on(layout).fault(drawn, predicate, "export the geometry again from the design, with the closing segment of length 0 in both");
                }
            }
            None
        },
    ).normative(1, "Importers pair the segments of the design with those of the geometry by their order.")
    .only_in(IFC4X3),
    rule(
        &[e::IfcAlignmentSegment, e::IfcAlignmentHorizontal, e::IfcAlignmentVertical, e::IfcAlignmentCant],
        "ALB023",
        "Each segment is drawn with the kind of curve that its design names: a clothoid with an IfcClothoid, an arc with an IfcCircle.",
        |it| {
            if it.is(e::IfcAlignmentSegment) {
                let design = it.get(a::DesignParameters).instance()?;
                return items(it)?.find_map(|item| same_kind(it, design, item));
            }
            let own = Vec::from_iter(items(it)?.filter(|curve| curve.is(e::IfcCompositeCurve)));
            spend_on_segments(it, own.len())?;
            own.into_iter().for_each(|curve| _ = same_kinds(it, curve));
            None
        },
    ).normative(2, "Otherwise what is built from the design differs from what was checked in the model.")
    .only_in(IFC4X3),
];

fn same_layouts(it: &Subject) -> Outcome {
    let [horizontal, vertical, cant] =
        LAYOUTS.map(|layout| structure::nested(it.instance).any(|part| part.is(layout)));
    applies_if(horizontal || vertical || cant)?;
    for shape in representations_with_items(it)? {
        let is_axis = !is_none_of(shape.get(a::RepresentationIdentifier), &["Axis"]);
        for item in shape.get(a::Items).members() {
            let (problem, help) = match item.type_name()? {
                e::IfcSegmentedReferenceCurve if !cant => (
                    "has no cant layout",
                    "add the IfcAlignmentCant, or draw it as an IfcGradientCurve",
                ),
                e::IfcSegmentedReferenceCurve | e::IfcGradientCurve if !vertical => (
                    "has no vertical layout",
                    "add the IfcAlignmentVertical, or draw it as an IfcCompositeCurve",
                ),
                e::IfcGradientCurve if cant => {
                    ("has a cant layout", "draw it as an IfcSegmentedReferenceCurve")
                }
                e::IfcCompositeCurve if is_axis && (vertical || cant) => (
                    "has a vertical or cant layout",
                    "make this curve its FootPrint, and draw its Axis with the heights",
                ),
                _ => continue,
            };
            it.fault(item, format!("is drawn as {}, but {problem}", shown(item)), help);
        }
    }
    None
}

/// Each kind of layout that an alignment nests, with the curve of that kind in its own representations.
fn layouts_with_curves<'m>(alignment: &Subject<'m>) -> Option<Vec<(Instance<'m>, Instance<'m>)>> {
    let all = curves(items(alignment)?, alignment.run);
    let pairs = LAYOUTS.iter().zip(CURVES).filter_map(|(&layout, curve)| {
        let layout = structure::nested(alignment.instance).filter(|part| part.is(layout)).last()?;
        Some((layout, *all.iter().find(|it| it.entity() == curve)?))
    });
    Some(pairs.collect())
}

/// Spends the steps for reading a layout's segments so many times.
fn spend_on_segments(layout: &Subject, times: usize) -> Outcome {
    layout.referred_by(e::IfcRelNests, a::RelatingObject).try_for_each(|nesting| {
        let segments = 1 + nesting.get(a::RelatedObjects).size().unwrap_or(0);
        layout.run.spend(segments.saturating_mul(times).saturating_mul(4))
    })
}

/// The design of each curve segment that a layout needs.
fn designs(layout: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    design_parameters(layout).flat_map(|design| std::iter::repeat_n(design, pieces(design)))
}

fn same_kinds(layout: &Subject, curve: Instance) -> Outcome {
    let (designed, drawn) = (designs(layout.instance).count(), curve.get(a::Segments));
    if designed != drawn.size()? {
        let predicate = format!(
            "needs {}, but its own {} has {}",
            count(designed, "curve segment"),
            mention(curve),
            drawn.size()?
        );
        return layout.fault(drawn, predicate, "export the geometry again from the design");
    }
    for (design, segment) in designs(layout.instance).zip(drawn.members()) {
        segment.instance().and_then(|segment| same_kind(layout, design, segment));
    }
    None
}

fn same_kind(it: &Subject, design: Instance, segment: Instance) -> Outcome {
    let (kind, parent) = (design.get(a::PredefinedType).item()?, segment.get(a::ParentCurve));
    let allowed: &[Name] = match &*kind {
        "LINE" => &[e::IfcLine, e::IfcPolyline],
        "CONSTANTGRADIENT" | "CONSTANTCANT" => &[e::IfcLine],
        "CIRCULARARC" => &[e::IfcCircle],
        "CLOTHOID" | "LINEARTRANSITION" => &[e::IfcClothoid],
        "CUBIC" | "PARABOLICARC" => &[e::IfcPolynomialCurve],
        "HELMERTCURVE" => &[e::IfcSecondOrderPolynomialSpiral],
        "BLOSSCURVE" => &[e::IfcThirdOrderPolynomialSpiral],
        "VIENNESEBEND" => &[e::IfcSeventhOrderPolynomialSpiral],
        "COSINECURVE" => &[e::IfcCosineSpiral],
        "SINECURVE" => &[e::IfcSineSpiral],
        _ => return None,
    };
    broken_if(parent.is_set() && !parent.is_any(allowed)?)?;
    let predicate = format!(
        "has a {kind} in its design (#{}) that is drawn with {}",
        design.id(),
        shown(parent)
    );
    it.fault(parent, predicate, format!("draw it with an {}", joined(allowed, "or")))
}
