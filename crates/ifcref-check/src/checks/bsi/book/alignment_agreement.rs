//! Whether the design of an alignment and its geometry say the same.

use super::{
    alignment_layouts::{LAYOUTS, design_parameters},
    alignment_shapes::curves,
    *,
};

/// The curve that each of the [`LAYOUTS`] is drawn as.
const CURVES: [Name; 3] =
    [e::IfcCompositeCurve, e::IfcGradientCurve, e::IfcSegmentedReferenceCurve];

pub(super) const RULES: &[Rule] = &[
    normative(
        "ALB021", 2,
        "The curve of an alignment has heights if, and only if, there is a vertical layout, and cant if, and only if, there is a cant layout.",
        "Design programs read the layouts and viewers the curve, and both must show the same alignment.",
        Each(&[e::IfcAlignment], same_layouts),
    ).only_in(IFC4X3),
    normative(
        "ALB022", 1,
        "A layout and its curve have the same number of segments, where a Helmert curve counts as two.",
        "Importers pair the segments of the design with those of the geometry by their order.",
        Each(&[e::IfcAlignment], |it, run| {
            for (layout, curve) in layouts_with_curves(it) {
                let (designed, drawn) = (designs(layout).count(), curve.get(a::Segments));
                if let Some(number) = drawn.size().filter(|&number| number != designed) {
                    let predicate = format!("needs {}, but {} has {number}", count(designed, "curve segment"), mention(curve));
                    run.fault(layout, drawn, predicate, "export the geometry again from the design, with the closing segment of length 0 in both");
                }
            }
            None
        }),
    ).only_in(IFC4X3),
    normative(
        "ALB023", 2,
        "Each segment is drawn with the kind of curve that its design names: a clothoid with an IfcClothoid, an arc with an IfcCircle.",
        "Otherwise what is built from the design differs from what was checked in the model.",
        Each(&[e::IfcAlignment, e::IfcAlignmentSegment, e::IfcAlignmentHorizontal, e::IfcAlignmentVertical, e::IfcAlignmentCant], |it, run| {
            if it.is(e::IfcAlignmentSegment) {
                let design = it.get(a::DesignParameters).instance()?;
                return items(it).find_map(|item| same_kind(it, design, item, run));
            }
            let own = items(it).filter(|curve| !it.is(e::IfcAlignment) && curve.is(e::IfcCompositeCurve));
            own.for_each(|curve| _ = same_kinds(it, curve, run));
            None
        }),
    ).only_in(IFC4X3),
];

fn same_layouts<'m>(it: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    let [horizontal, vertical, cant] =
        LAYOUTS.map(|layout| structure::nested(it).any(|part| part.is(layout)));
    broken_if(horizontal || vertical || cant)?;
    for shape in representations(it) {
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
            run.fault(it, item, format!("is drawn as {}, but {problem}", shown(item)), help);
        }
    }
    None
}

/// Each kind of layout that an alignment nests, with the curve of that kind in its own representations.
fn layouts_with_curves(
    alignment: Instance<'_>,
) -> impl Iterator<Item = (Instance<'_>, Instance<'_>)> {
    LAYOUTS.iter().zip(CURVES).filter_map(move |(&layout, curve)| {
        let layout = structure::nested(alignment).filter(|part| part.is(layout)).last()?;
        Some((layout, items(alignment).flat_map(curves).find(|it| it.entity() == curve)?))
    })
}

/// How many curve segments a designed one is drawn with.
pub(super) fn pieces(design: Instance) -> usize {
    1 + usize::from(design.get(a::PredefinedType).is_item("HELMERTCURVE") == Some(true))
}

/// The design of each curve segment that a layout needs.
fn designs(layout: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    design_parameters(layout).flat_map(|design| std::iter::repeat_n(design, pieces(design)))
}

fn same_kinds<'m>(layout: Instance<'m>, curve: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    let (designed, drawn) = (designs(layout).count(), curve.get(a::Segments));
    if designed != drawn.size()? {
        let predicate = format!(
            "needs {}, but its own {} has {}",
            count(designed, "curve segment"),
            mention(curve),
            drawn.size()?
        );
        return run.fault(layout, drawn, predicate, "export the geometry again from the design");
    }
    for (design, segment) in designs(layout).zip(drawn.members()) {
        segment.instance().and_then(|segment| same_kind(layout, design, segment, run));
    }
    None
}

fn same_kind<'m>(
    it: Instance<'m>,
    design: Instance,
    segment: Instance,
    run: &mut Run<'m, '_>,
) -> Outcome {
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
    run.fault(it, parent, predicate, format!("draw it with an {}", joined(allowed, "or")))
}
