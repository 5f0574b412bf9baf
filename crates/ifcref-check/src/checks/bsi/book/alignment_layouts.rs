//! How an alignment is made of layouts, and a layout of segments.

use super::*;

/// A length below this is zero.
pub(super) const ZERO_LENGTH: f64 = 1e-12;

pub(super) const LAYOUTS: &[Name; 3] =
    &[e::IfcAlignmentHorizontal, e::IfcAlignmentVertical, e::IfcAlignmentCant];

pub(super) const RULES: &[Rule] = &[
    normative(
        "ALB002", 1,
        "The parts of an alignment are alignments. A layout nests only segments, whose design parameters are of its own kind.",
        "Programs read the design of a road or railway by following exactly this structure.",
        Each(&[e::IfcAlignment, e::IfcAlignmentHorizontal, e::IfcAlignmentVertical, e::IfcAlignmentCant], members),
    ).only_in(IFC4X3),
    normative(
        "ALB003", 1,
        "An alignment nests only its horizontal, vertical and cant layouts, and referents.",
        "Anything else there is taken for a layout, or is lost.",
        Each(&[e::IfcAlignment], |it, run| {
            for (member, _) in related(it, e::IfcRelNests).filter(|(_, part)| !part.is_any(LAYOUTS) && !part.is(e::IfcReferent)) {
                let help = "nest a segment in its layout, and relate other objects with an IfcRelPositions";
                run.fault(it, member, format!("nests {}, which is no layout or referent", shown(member)), help);
            }
            None
        }),
    ).only_in(IFC4X3),
    normative(
        "ALB004", 1,
        "An alignment is aggregated into the project, directly or through its parent.",
        "Importers find alignments by starting from the project.",
        Each(&[e::IfcAlignment], |it, run| {
            let top = structure::wholes(it).last().unwrap_or(it);
            broken_if(!structure::wholes(it).any(|whole| whole.is(e::IfcProject)) && first_in(top, a::Decomposes).is_some())?;
            run.fault_of_whole(it, "is not aggregated into the project", "add it, or its parent alignment, to an IfcRelAggregates of the IfcProject")
        }),
    ).only_in(IFC4X3),
    practice(
        "ALB010", 2,
        "An alignment with a horizontal layout nests at least one referent.",
        "A referent gives the station at which the alignment starts.",
        Each(&[e::IfcAlignment], |it, run| {
            let nests = |entity| structure::nested(it).any(|part| part.is(entity));
            broken_if(nests(e::IfcAlignmentHorizontal) && !nests(e::IfcReferent))?;
            run.fault_of_whole(it, "nests no IfcReferent", "nest a referent with the starting station in it")
        }),
    ).only_in(IFC4X3),
    normative(
        "ALB012", 2,
        "A vertical segment has a radius of curvature only if it is an arc. That of a parabola is its length over its change of gradient.",
        "A radius that contradicts the gradients leaves it open which of them is the design.",
        Each(&[e::IfcAlignmentVertical], |it, run| {
            design_parameters(it).for_each(|segment| _ = vertical_radius(segment, run));
            None
        }),
    ).only_in(IFC4X3),
    normative(
        "ALB015", 2,
        "Each layout ends with a segment of length zero.",
        "A segment says only where it starts, so the last one is needed to say where the layout ends.",
        Each(LAYOUTS, |it, run| {
            let last = structure::nested(it).last()?;
            let value = last.get(a::DesignParameters).instance()?.get_any(&[a::SegmentLength, a::HorizontalLength]);
            let length = value.number().filter(|length| length.abs() > ZERO_LENGTH)?;
            let predicate = format!("ends with {}, which is {} long", mention(last), run.length(length));
            run.fault(it, value, predicate, "add a segment of length 0 at its end point")
        }),
    ).only_in(IFC4X3),
    normative(
        "ALB030", 1,
        "An alignment has a local placement.",
        "Linear placements are measured along alignments, which cannot depend on one themselves.",
        Each(&[e::IfcAlignment], |it, run| {
            let placement = it.get(a::ObjectPlacement);
            broken_if(placement.is_set() && !placement.is(e::IfcLocalPlacement)?)?;
            run.fault(it, placement, format!("is placed by {}", shown(placement)), "give it an IfcLocalPlacement")
        }),
    ).only_in(IFC4X3),
    normative(
        "ALB031", 1,
        "An alignment without parent or children nests one horizontal layout, at most one vertical one and, only with that, at most one cant.",
        "Heights are measured along the horizontal layout, and cant along both.",
        Each(&[e::IfcAlignment], |it, run| {
            broken_if(!is_parent(it) && !is_child(it))?;
            let help = "nest one horizontal layout, then one vertical and one cant as needed; each further vertical needs a child alignment";
            layouts_are(it, &[[1, 0, 0], [1, 1, 0], [1, 1, 1]], help, run)
        }),
    ).only_in(IFC4X3),
    normative(
        "ALB032", 1,
        "Where alignments share a horizontal layout, the parent nests just that. Each child nests one vertical layout and at most one cant, and has no children.",
        "That is how an importer knows which horizontal layout a gradient belongs to.",
        Each(&[e::IfcAlignment], |it, run| match (is_child(it), structure::parts(it).next()) {
            (true, Some(part)) => run.fault_of_whole(it, format!("is a child alignment, and has {} as a part itself", mention(part)), "aggregate all children directly into the parent"),
            (true, None) => layouts_are(it, &[[0, 1, 0], [0, 1, 1]], "nest one vertical layout in a child alignment, and at most one cant", run),
            (false, Some(_)) => layouts_are(it, &[[1, 0, 0]], "nest only the shared horizontal layout in a parent alignment", run),
            (false, None) => None,
        }),
    ).only_in(IFC4X3),
];

/// Those of each segment that a layout nests.
pub(super) fn design_parameters(layout: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    structure::nested(layout).filter_map(|segment| segment.get(a::DesignParameters).instance())
}

fn is_parent(it: Instance) -> bool {
    structure::parts(it).any(|part| part.is(e::IfcAlignment))
}

fn is_child(it: Instance) -> bool {
    structure::whole(it).is_some_and(|whole| whole.is(e::IfcAlignment))
}

fn members<'m>(it: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    let (relationship, wanted, parameters) = match it.entity() {
        e::IfcAlignmentHorizontal => {
            (e::IfcRelNests, e::IfcAlignmentSegment, e::IfcAlignmentHorizontalSegment)
        }
        e::IfcAlignmentVertical => {
            (e::IfcRelNests, e::IfcAlignmentSegment, e::IfcAlignmentVerticalSegment)
        }
        e::IfcAlignmentCant => (e::IfcRelNests, e::IfcAlignmentSegment, e::IfcAlignmentCantSegment),
        _ => (e::IfcRelAggregates, e::IfcAlignment, Name::UNKNOWN),
    };
    for (member, part) in related(it, relationship) {
        let design = part.get(a::DesignParameters);
        if !part.is(wanted) {
            run.fault(
                it,
                member,
                format!(
                    "has {} in an {relationship}, where only an {wanted} belongs",
                    mention(part)
                ),
                format!("take it out of the {relationship}"),
            );
        } else if design.is_set() && design.is(parameters) == Some(false) {
            run.fault(
                it,
                design,
                format!("nests {}, which is designed as {}", mention(part), shown(design)),
                format!("give it an {parameters}, or nest it in the layout of its kind"),
            );
        }
    }
    None
}

/// `allowed` has the numbers of horizontal, vertical and cant layouts that go together.
fn layouts_are<'m>(
    it: Instance<'m>,
    allowed: &[[usize; 3]],
    help: &'static str,
    run: &mut Run<'m, '_>,
) -> Outcome {
    first_in(it, a::IsNestedBy)??;
    let counts = LAYOUTS.map(|layout| structure::nested(it).filter(|part| part.is(layout)).count());
    broken_if(!allowed.contains(&counts))?;
    let [horizontal, vertical, cant] = counts;
    run.fault_of_whole(
        it,
        format!("nests {horizontal} horizontal, {vertical} vertical and {cant} cant layouts"),
        help,
    )
}

fn vertical_radius<'m>(it: Instance<'m>, run: &mut Run<'m, '_>) -> Outcome {
    const TOLERANCE: f64 = 1e-3;
    let value = it.get(a::RadiusOfCurvature);
    let (radius, kind) = (value.number()?, it.get(a::PredefinedType));
    broken_if(!kind.is_item("CIRCULARARC")?)?;
    let predicate = format!("has the RadiusOfCurvature {}", words::number(radius));
    let change = it.get(a::EndGradient).number()? - it.get(a::StartGradient).number()?;
    if !kind.is_item("PARABOLICARC")? || change == 0. {
        return run.fault(
            it,
            value,
            format!("{predicate}, but is no arc"),
            "set RadiusOfCurvature to $",
        );
    }
    let expected = it.get(a::HorizontalLength).number()? / change;
    broken_if((radius - expected).abs() > TOLERANCE)?;
    let expected = words::number(expected);
    run.fault(
        it,
        value,
        format!("{predicate}, but its length and gradients give {expected}"),
        format!("set RadiusOfCurvature to {expected}, or correct the gradients"),
    )
}
