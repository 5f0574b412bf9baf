//! The representations of alignments, their layouts and their segments.

use super::{
    alignment_layouts::{ZERO_LENGTH, pieces},
    *,
};
use crate::limits;

const FOUND_BY_NAME: &str = "Importers look for the curve under this identifier and type, and understand only these entities there.";
const ONE_KIND: &str = "The two kinds of segment are placed and measured differently, and importers handle a curve as one or the other.";
const FEW_ITEMS: usize = 16;
const ANY_CURVE: [Name; 3] = [e::IfcIndexedPolyCurve, e::IfcPolyline, e::IfcOffsetCurveByDistances];

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcAlignmentSegment],
        "ALS004",
        "An alignment segment is represented as an Axis of the type Segment, with IfcCurveSegments.",
        |it| axis_is(it, "Segment", &[e::IfcCurveSegment]),
    ).normative(2, FOUND_BY_NAME)
    .only_in(IFC4X3),
    rule(
        &[e::IfcAlignment],
        "ALS005",
        "An alignment is represented as an Axis or a 2D FootPrint, with a curve that suits the representation's dimension.",
        |it| {
            representations_with_items(it)?.for_each(|shape| _ = alignment_shape(it, shape));
            None
        },
    ).normative(3, FOUND_BY_NAME)
    .only_in(IFC4X3),
    rule(
        &[e::IfcAlignmentHorizontal],
        "ALS006",
        "A horizontal layout is represented as an Axis of the type Curve2D, with a composite curve, an indexed curve or a polyline.",
        |it| axis_is(it, "Curve2D", &[e::IfcCompositeCurve, e::IfcIndexedPolyCurve, e::IfcPolyline]),
    ).normative(1, FOUND_BY_NAME)
    .only_in(IFC4X3),
    rule(
        &[e::IfcAlignmentVertical],
        "ALS007",
        "A vertical layout is represented as an Axis of the type Curve3D, with an IfcGradientCurve.",
        |it| axis_is(it, "Curve3D", &[e::IfcGradientCurve]),
    ).normative(2, FOUND_BY_NAME)
    .only_in(IFC4X3),
    rule(
        &[e::IfcAlignmentCant],
        "ALS008",
        "A cant layout is represented as an Axis of the type Curve3D, with an IfcSegmentedReferenceCurve.",
        |it| axis_is(it, "Curve3D", &[e::IfcSegmentedReferenceCurve]),
    ).normative(1, FOUND_BY_NAME)
    .only_in(IFC4X3),
    rule(
        &[e::IfcAlignmentSegment],
        "ALS010",
        "The representation of an alignment segment has one item, and that of a Helmert curve has two.",
        |it| {
            let wanted = pieces(it.get(a::DesignParameters).instance()?);
            let odd = representations(it)?.map(|shape| shape.get(a::Items)).find(|items| items.size().is_some_and(|size| size != wanted))?;
            let predicate = format!("is drawn with {}, but its design takes {wanted}", count(odd.size()?, "item"));
            it.fault(odd, predicate, format!("draw it with {}", count(wanted, "IfcCurveSegment")))
        },
    ).normative(1, "Each designed segment is one piece of geometry, and a Helmert curve is two parabolas of curvature.")
    .only_in(IFC4X3),
    rule(
        &[e::IfcAlignment],
        "ALS011",
        "The segments of an alignment's curve are all of one entity, which is IfcCurveSegment in a gradient or cant curve.",
        |it| {
            curves(items(it)?, it.run).into_iter().for_each(|curve| _ = one_kind_of_segment(&it.on(curve)));
            None
        },
    ).normative(3, ONE_KIND)
    .only_in(IFC4X3),
    rule(
        &[e::IfcProduct],
        "GEM011",
        "The segments of any other product's curve are all of one entity, which is IfcCurveSegment in a gradient or cant curve.",
        |it| {
            applies_if(!it.is(e::IfcAlignment))?;
            for shape in representations(it)? {
                let items = shape.get(a::Items);
                // Findings are about the curves, so a long list that products share is read for one of them.
                if items.size() <= Some(FEW_ITEMS) || it.run.claim(shape).is_some() {
                    items.instances().for_each(|curve| _ = one_kind_of_segment(&it.on(curve)));
                }
            }
            None
        },
    ).normative(2, ONE_KIND)
    .only_in(IFC4X3),
    rule(
        &[e::IfcAlignment],
        "ALS012",
        "The start and the length of each segment of an alignment's curve are given as IfcLengthMeasure.",
        |it| {
            for curve in curves(items(it)?, it.run) {
                it.run.claim(curve).inspect(|()| curve.get(a::Segments).instances().for_each(|segment| _ = measured_by_length(&it.on(segment))));
            }
            None
        },
    ).normative(1, "Programs do not agree on what a parameter value means on a spiral or a polynomial.")
    .only_in(IFC4X3),
    rule(
        &[e::IfcAlignment],
        "ALS015",
        "The curve of an alignment ends with a discontinuous segment of length zero.",
        |it| {
            items(it)?.for_each(|curve| _ = closing_segment(&it.on(curve)));
            None
        },
    ).normative(3, "That segment gives the end point and direction, so that they need not be calculated.")
    .only_in(IFC4X3),
];

/// Each item, the curve that it is based on, and so on.
pub(super) fn curves<'m>(items: impl Iterator<Item = Instance<'m>>, run: Run) -> Vec<Instance<'m>> {
    let mut all = Vec::new();
    for item in items {
        let mut chain = std::iter::successors(Some(item), |curve| {
            curve.get_any(&[a::BaseCurve, a::BasisCurve]).instance()
        });
        all.extend(chain.by_ref().take(limits::CURVE_DEPTH));
        if chain.next().is_some() {
            run.meet::<()>(Limit::CurveDepth);
        }
    }
    all
}

fn text_is(it: &Subject, shape: Instance, attribute: AttributeName, allowed: &[&str]) -> Outcome {
    broken_if(is_none_of(shape.get(attribute), allowed))?;
    let predicate =
        with_value("has a representation with", shape, attribute, "").required(any_text(allowed));
    it.fault(shape.get(attribute), predicate, format!("set its {attribute} to {REQUIRED}"))
}

fn items_are(it: &Subject, shape: Instance, allowed: &[Name]) -> Outcome {
    let odd = shape
        .get(a::Items)
        .members()
        .find(|item| item.type_name().is_some_and(|entity| !allowed.contains(&entity)))?;
    let predicate = format!(
        "is drawn with {} in a representation with {}",
        shown(odd),
        labelled(shape, a::RepresentationType)
    );
    it.fault(odd, predicate, format!("draw it there with an {}", joined(allowed, "or")))
}

fn axis_is(it: &Subject, kind: &str, allowed: &[Name]) -> Outcome {
    for shape in representations_with_items(it)? {
        text_is(it, shape, a::RepresentationIdentifier, &["Axis"]);
        text_is(it, shape, a::RepresentationType, &[kind]);
        items_are(it, shape, allowed);
    }
    None
}

fn alignment_shape(it: &Subject, shape: Instance) -> Outcome {
    text_is(it, shape, a::RepresentationIdentifier, &["Axis", "FootPrint"]);
    let [identifier, kind] = [a::RepresentationIdentifier, a::RepresentationType]
        .map(|name| label(shape.get(name)).unwrap_or_default());
    if identifier == "FootPrint" {
        text_is(it, shape, a::RepresentationType, &["Curve2D"]);
    }
    let segmented: &[Name] = match (&*identifier, &*kind) {
        ("Axis", "Curve2D") => &[e::IfcCompositeCurve],
        ("Axis", "Curve3D") => &[e::IfcGradientCurve, e::IfcSegmentedReferenceCurve],
        _ => &[e::IfcCompositeCurve, e::IfcGradientCurve, e::IfcSegmentedReferenceCurve],
    };
    items_are(it, shape, &[segmented, &ANY_CURVE].concat())
}

fn one_kind_of_segment(curve: &Subject) -> Outcome {
    let segments = curve.get(a::Segments);
    let wanted = match curve.entity() {
        e::IfcCompositeCurve => segments.member(0).type_name()?,
        e::IfcGradientCurve | e::IfcSegmentedReferenceCurve => e::IfcCurveSegment,
        _ => return None,
    };
    curve.run.claim(curve.instance)?;
    let odd = segments
        .members()
        .find(|segment| segment.type_name().is_some_and(|entity| entity != wanted))?;
    curve.fault(
        odd,
        format!("has {} among its segments, which must each be an {wanted}", shown(odd)),
        "export all its segments as IfcCurveSegment",
    )
}

fn measured_by_length(segment: &Subject) -> Outcome {
    let is_odd = |&name: &AttributeName| {
        segment.get(name).type_name().is_some_and(|kind| kind != e::IfcLengthMeasure)
    };
    let odd = [a::SegmentStart, a::SegmentLength].into_iter().find(is_odd)?;
    let predicate = format!("gives its {odd} as an {}", segment.get(odd).type_name()?);
    segment.fault(
        segment.get(odd),
        predicate,
        "give SegmentStart and SegmentLength as IFCLENGTHMEASURE, measured along the parent curve",
    )
}

fn closing_segment(curve: &Subject) -> Outcome {
    applies_if(curve.is(e::IfcCompositeCurve)).and_then(|()| curve.run.claim(curve.instance))?;
    let last = curve.get(a::Segments).members().last()?;
    let (length, transition) = (last.get(a::SegmentLength), last.get(a::Transition));
    if let Some(number) = length.number().filter(|number| number.abs() > ZERO_LENGTH) {
        let predicate =
            format!("ends with {}, which is {} long", shown(last), curve.run.length(number.abs()));
        return curve.fault(
            length,
            predicate,
            "add a DISCONTINUOUS segment of length 0 at its end point",
        );
    }
    broken_if(!transition.is_item("DISCONTINUOUS")?)?;
    curve.fault(
        transition,
        format!("ends with a segment whose Transition is {}", shown(transition)),
        "set it to DISCONTINUOUS, as nothing follows",
    )
}
