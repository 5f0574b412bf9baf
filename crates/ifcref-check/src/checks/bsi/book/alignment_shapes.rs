//! The representations of alignments, their layouts and their segments.

use super::{alignment_agreement::pieces, alignment_layouts::ZERO_LENGTH, *};
use crate::limits;

const FOUND_BY_NAME: &str = "Importers look for the curve under this identifier and type, and understand only these entities there.";
const ONE_KIND: &str = "The two kinds of segment are placed and measured differently, and importers handle a curve as one or the other.";
const ANY_CURVE: [Name; 3] = [e::IfcIndexedPolyCurve, e::IfcPolyline, e::IfcOffsetCurveByDistances];

pub(super) const RULES: &[Rule] = &[
    normative(
        "ALS004", 2,
        "An alignment segment is represented as an Axis of the type Segment, with IfcCurveSegments.",
        FOUND_BY_NAME,
        Each(&[e::IfcAlignmentSegment], |it, run| axis_is(it, "Segment", &[e::IfcCurveSegment], run)),
    ).only_in(IFC4X3),
    normative(
        "ALS005", 3,
        "An alignment is represented as an Axis or a 2D FootPrint, with a curve that suits the representation's dimension.",
        FOUND_BY_NAME,
        Each(&[e::IfcAlignment], |it, run| {
            representations(it).for_each(|shape| _ = alignment_shape(it, shape, run));
            None
        }),
    ).only_in(IFC4X3),
    normative(
        "ALS006", 1,
        "A horizontal layout is represented as an Axis of the type Curve2D, with a composite curve, an indexed curve or a polyline.",
        FOUND_BY_NAME,
        Each(&[e::IfcAlignmentHorizontal], |it, run| axis_is(it, "Curve2D", &[e::IfcCompositeCurve, e::IfcIndexedPolyCurve, e::IfcPolyline], run)),
    ).only_in(IFC4X3),
    normative(
        "ALS007", 2,
        "A vertical layout is represented as an Axis of the type Curve3D, with an IfcGradientCurve.",
        FOUND_BY_NAME,
        Each(&[e::IfcAlignmentVertical], |it, run| axis_is(it, "Curve3D", &[e::IfcGradientCurve], run)),
    ).only_in(IFC4X3),
    normative(
        "ALS008", 1,
        "A cant layout is represented as an Axis of the type Curve3D, with an IfcSegmentedReferenceCurve.",
        FOUND_BY_NAME,
        Each(&[e::IfcAlignmentCant], |it, run| axis_is(it, "Curve3D", &[e::IfcSegmentedReferenceCurve], run)),
    ).only_in(IFC4X3),
    normative(
        "ALS010", 1,
        "The representation of an alignment segment has one item, and that of a Helmert curve has two.",
        "Each designed segment is one piece of geometry, and a Helmert curve is two parabolas of curvature.",
        Each(&[e::IfcAlignmentSegment], |it, run| {
            let wanted = pieces(it.get(a::DesignParameters).instance()?);
            let odd = representations(it).map(|shape| shape.get(a::Items)).find(|items| items.size().is_some_and(|size| size != wanted))?;
            let predicate = format!("is drawn with {}, but its design takes {wanted}", count(odd.size()?, "item"));
            run.fault(it, odd, predicate, format!("draw it with {}", count(wanted, "IfcCurveSegment")))
        }),
    ).only_in(IFC4X3),
    normative(
        "ALS011", 3,
        "The segments of an alignment's curve are all of one entity, which is IfcCurveSegment in a gradient or cant curve.",
        ONE_KIND,
        Each(&[e::IfcAlignment], |it, run| {
            items(it).flat_map(curves).for_each(|curve| _ = one_kind_of_segment(curve, run));
            None
        }),
    ).only_in(IFC4X3),
    normative(
        "GEM011", 2,
        "The segments of any other product's curve are all of one entity, which is IfcCurveSegment in a gradient or cant curve.",
        ONE_KIND,
        Each(&[e::IfcProduct], |it, run| {
            broken_if(!it.is(e::IfcAlignment))?;
            items(it).for_each(|curve| _ = one_kind_of_segment(curve, run));
            None
        }),
    ).only_in(IFC4X3),
    normative(
        "ALS012", 1,
        "The start and the length of each segment of an alignment's curve are given as IfcLengthMeasure.",
        "Programs do not agree on what a parameter value means on a spiral or a polynomial.",
        Each(&[e::IfcAlignment], |it, run| {
            for curve in items(it).flat_map(curves) {
                run.claim(curve).inspect(|()| curve.get(a::Segments).instances().for_each(|segment| _ = measured_by_length(segment, run)));
            }
            None
        }),
    ).only_in(IFC4X3),
    normative(
        "ALS015", 3,
        "The curve of an alignment ends with a discontinuous segment of length zero.",
        "That segment gives the end point and direction, so that they need not be calculated.",
        Each(&[e::IfcAlignment], |it, run| {
            items(it).for_each(|curve| _ = closing_segment(curve, run));
            None
        }),
    ).only_in(IFC4X3),
];

/// A curve, the one that it is based on, and so on.
pub(super) fn curves(item: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    std::iter::successors(Some(item), |curve| {
        curve.get_any(&[a::BaseCurve, a::BasisCurve]).instance()
    })
    .take(limits::CURVE_DEPTH)
}

fn text_is<'m>(
    it: Instance<'m>,
    shape: Instance,
    attribute: AttributeName,
    allowed: &[&str],
    run: &mut Run<'m, '_>,
) -> Outcome {
    broken_if(is_none_of(shape.get(attribute), allowed))?;
    let predicate = format!("has a representation with {}", labelled(shape, attribute));
    run.fault(
        it,
        shape.get(attribute),
        predicate,
        format!("set its {attribute} to {}", any_text(allowed)),
    )
}

fn items_are<'m>(
    it: Instance<'m>,
    shape: Instance,
    allowed: &[Name],
    run: &mut Run<'m, '_>,
) -> Outcome {
    let odd = shape
        .get(a::Items)
        .members()
        .find(|item| item.type_name().is_some_and(|entity| !allowed.contains(&entity)))?;
    let predicate = format!(
        "is drawn with {} in a representation with {}",
        shown(odd),
        labelled(shape, a::RepresentationType)
    );
    run.fault(it, odd, predicate, format!("draw it there with an {}", joined(allowed, "or")))
}

fn axis_is<'m>(it: Instance<'m>, kind: &str, allowed: &[Name], run: &mut Run<'m, '_>) -> Outcome {
    for shape in representations(it) {
        text_is(it, shape, a::RepresentationIdentifier, &["Axis"], run);
        text_is(it, shape, a::RepresentationType, &[kind], run);
        items_are(it, shape, allowed, run);
    }
    None
}

fn alignment_shape<'m>(it: Instance<'m>, shape: Instance, run: &mut Run<'m, '_>) -> Outcome {
    text_is(it, shape, a::RepresentationIdentifier, &["Axis", "FootPrint"], run);
    let [identifier, kind] = [a::RepresentationIdentifier, a::RepresentationType]
        .map(|name| shape.get(name).text().unwrap_or_default());
    if identifier == "FootPrint" {
        text_is(it, shape, a::RepresentationType, &["Curve2D"], run);
    }
    let segmented: &[Name] = match (&*identifier, &*kind) {
        ("Axis", "Curve2D") => &[e::IfcCompositeCurve],
        ("Axis", "Curve3D") => &[e::IfcGradientCurve, e::IfcSegmentedReferenceCurve],
        _ => &[e::IfcCompositeCurve, e::IfcGradientCurve, e::IfcSegmentedReferenceCurve],
    };
    items_are(it, shape, &[segmented, &ANY_CURVE].concat(), run)
}

fn one_kind_of_segment<'m>(curve: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    let segments = curve.get(a::Segments);
    let wanted = match curve.entity() {
        e::IfcCompositeCurve => segments.member(0).type_name()?,
        e::IfcGradientCurve | e::IfcSegmentedReferenceCurve => e::IfcCurveSegment,
        _ => return None,
    };
    run.claim(curve)?;
    let odd = segments
        .members()
        .find(|segment| segment.type_name().is_some_and(|entity| entity != wanted))?;
    run.fault(
        curve,
        odd,
        format!("has {} among its segments, which must each be an {wanted}", shown(odd)),
        "export all its segments as IfcCurveSegment",
    )
}

fn measured_by_length<'m>(segment: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    let is_odd = |&name: &AttributeName| {
        segment.get(name).type_name().is_some_and(|kind| kind != e::IfcLengthMeasure)
    };
    let odd = [a::SegmentStart, a::SegmentLength].into_iter().find(is_odd)?;
    let predicate = format!("gives its {odd} as an {}", segment.get(odd).type_name()?);
    run.fault(
        segment,
        segment.get(odd),
        predicate,
        "give SegmentStart and SegmentLength as IFCLENGTHMEASURE, measured along the parent curve",
    )
}

fn closing_segment<'m>(curve: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    broken_if(curve.is(e::IfcCompositeCurve)).and_then(|()| run.claim(curve))?;
    let last = curve.get(a::Segments).members().last()?;
    let (length, transition) = (last.get(a::SegmentLength), last.get(a::Transition));
    if let Some(number) = length.number().filter(|number| number.abs() > ZERO_LENGTH) {
        let predicate =
            format!("ends with {}, which is {} long", shown(last), run.length(number.abs()));
        return run.fault(
            curve,
            length,
            predicate,
            "add a DISCONTINUOUS segment of length 0 at its end point",
        );
    }
    broken_if(!transition.is_item("DISCONTINUOUS")?)?;
    run.fault(
        curve,
        transition,
        format!("ends with a segment whose Transition is {}", shown(transition)),
        "set it to DISCONTINUOUS, as nothing follows",
    )
}
