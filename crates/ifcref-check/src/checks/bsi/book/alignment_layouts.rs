//! How an alignment is made of layouts, and a layout of segments.

use super::*;

/// A length below this is zero.
pub(super) const ZERO_LENGTH: f64 = 1e-12;

pub(super) const LAYOUTS: &[Name; 3] =
    &[e::IfcAlignmentHorizontal, e::IfcAlignmentVertical, e::IfcAlignmentCant];

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcAlignment, e::IfcAlignmentHorizontal, e::IfcAlignmentVertical, e::IfcAlignmentCant],
        "ALB002",
        "The parts of an alignment are alignments. A layout nests only segments, whose design parameters are of its own kind.",
        members,
    ).normative(1, "Programs read the design of a road or railway by following exactly this structure.")
    .only_in(IFC4X3),
    rule(
        &[e::IfcAlignment],
        "ALB003",
        "An alignment nests only its horizontal, vertical and cant layouts, and referents.",
        |it| {
            for (member, _) in related(it.instance, e::IfcRelNests).filter(|(_, part)| !part.is_any(LAYOUTS) && !part.is(e::IfcReferent)) {
                let help = "nest a segment in its layout, and relate other objects with an IfcRelPositions";
                it.fault(member, format!("nests {}, which is no layout or referent", shown(member)), help);
            }
            None
        },
    ).normative(1, "Anything else there is taken for a layout, or is lost.")
    .only_in(IFC4X3),
    rule(
        &[e::IfcAlignment],
        "ALB004",
        "An alignment is aggregated into the project, directly or through its parent.",
        |it| {
            let top = structure::wholes(it.instance).last().unwrap_or(it.instance);
            broken_if(!structure::wholes(it.instance).any(|whole| whole.is(e::IfcProject)) && first_in(top, a::Decomposes).is_some())?;
            it.fault_of_whole("is not aggregated into the project", "add it, or its parent alignment, to an IfcRelAggregates of the IfcProject")
        },
    ).normative(1, "Importers find alignments by starting from the project.")
    .only_in(IFC4X3),
    rule(
        &[e::IfcAlignment],
        "ALB010",
        "An alignment with a horizontal layout nests at least one referent.",
        |it| {
            let nests = |entity| structure::nested(it.instance).any(|part| part.is(entity));
            broken_if(nests(e::IfcAlignmentHorizontal) && !nests(e::IfcReferent))?;
            it.fault_of_whole("nests no IfcReferent", "nest a referent with the starting station in it")
        },
    ).practice(2, "A referent gives the station at which the alignment starts.")
    .only_in(IFC4X3),
    rule(
        &[e::IfcAlignmentVertical],
        "ALB012",
        "A vertical segment has a radius of curvature only if it is an arc. That of a parabola is its length over its change of gradient.",
        |it| {
            design_parameters(it.instance).for_each(|segment| _ = vertical_radius(&it.on(segment)));
            None
        },
    ).normative(2, "A radius that contradicts the gradients leaves it open which of them is the design.")
    .only_in(IFC4X3),
    rule(
        LAYOUTS,
        "ALB015",
        "Each layout ends with a segment of length zero.",
        |it| {
            let last = structure::nested(it.instance).last()?;
            let value = last.get(a::DesignParameters).instance()?.get_any(&[a::SegmentLength, a::HorizontalLength]);
            let length = value.number().filter(|length| length.abs() > ZERO_LENGTH)?;
            let predicate = format!("ends with {}, which is {} long", mention(last), it.run.length(length));
            it.fault(value, predicate, "add a segment of length 0 at its end point")
        },
    ).normative(2, "A segment says only where it starts, so the last one is needed to say where the layout ends.")
    .only_in(IFC4X3),
    rule(
        &[e::IfcAlignment],
        "ALB030",
        "An alignment has a local placement.",
        |it| {
            let placement = it.get(a::ObjectPlacement);
            broken_if(placement.is_set() && !placement.is(e::IfcLocalPlacement)?)?;
            it.fault(placement, format!("is placed by {}", shown(placement)), "give it an IfcLocalPlacement")
        },
    ).normative(1, "Linear placements are measured along alignments, which cannot depend on one themselves.")
    .only_in(IFC4X3),
    rule(
        &[e::IfcAlignment],
        "ALB031",
        "An alignment without parent or children nests one horizontal layout, at most one vertical one and, only with that, at most one cant.",
        |it| {
            applies_if(!is_parent(it.instance) && !is_child(it.instance))?;
            let help = "nest one horizontal layout, then one vertical and one cant as needed; each further vertical needs a child alignment";
            layouts_are(it, &[[1, 0, 0], [1, 1, 0], [1, 1, 1]], help)
        },
    ).normative(1, "Heights are measured along the horizontal layout, and cant along both.")
    .only_in(IFC4X3),
    rule(
        &[e::IfcAlignment],
        "ALB032",
        "Where alignments share a horizontal layout, the parent nests just that. Each child nests one vertical layout and at most one cant, and has no children.",
        |it| match (is_child(it.instance), structure::parts(it.instance).next()) {
            (true, Some(part)) => it.fault_of_whole(format!("is a child alignment, and has {} as a part itself", mention(part)), "aggregate all children directly into the parent"),
            (true, None) => layouts_are(it, &[[0, 1, 0], [0, 1, 1]], "nest one vertical layout in a child alignment, and at most one cant"),
            (false, Some(_)) => layouts_are(it, &[[1, 0, 0]], "nest only the shared horizontal layout in a parent alignment"),
            (false, None) => None,
        },
    ).normative(1, "That is how an importer knows which horizontal layout a gradient belongs to.")
    .only_in(IFC4X3),
];

/// Those of each segment that a layout nests.
pub(super) fn design_parameters(layout: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    structure::nested(layout).filter_map(|segment| segment.get(a::DesignParameters).instance())
}

/// How many curve segments a designed one is drawn with.
pub(super) fn pieces(design: Instance) -> usize {
    1 + usize::from(design.get(a::PredefinedType).is_item("HELMERTCURVE") == Some(true))
}

fn is_parent(it: Instance) -> bool {
    structure::parts(it).any(|part| part.is(e::IfcAlignment))
}

fn is_child(it: Instance) -> bool {
    structure::whole(it).is_some_and(|whole| whole.is(e::IfcAlignment))
}

fn members(it: &Subject) -> Outcome {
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
    for (member, part) in related(it.instance, relationship) {
        let design = part.get(a::DesignParameters);
        if !part.is(wanted) {
            it.fault(
                member,
                format!(
                    "has {} in an {relationship}, where only an {wanted} belongs",
                    mention(part)
                ),
                format!("take it out of the {relationship}"),
            );
        } else if design.is_set() && design.is(parameters) == Some(false) {
            it.fault(
                design,
                format!("nests {}, which is designed as {}", mention(part), shown(design)),
                format!("give it an {parameters}, or nest it in the layout of its kind"),
            );
        }
    }
    None
}

/// `allowed` has the numbers of horizontal, vertical and cant layouts that go together.
fn layouts_are(it: &Subject, allowed: &[[usize; 3]], help: &'static str) -> Outcome {
    first_in(it.instance, a::IsNestedBy)??;
    let counts =
        LAYOUTS.map(|layout| structure::nested(it.instance).filter(|part| part.is(layout)).count());
    broken_if(!allowed.contains(&counts))?;
    let [horizontal, vertical, cant] = counts;
    it.fault_of_whole(
        format!("nests {horizontal} horizontal, {vertical} vertical and {cant} cant layouts"),
        help,
    )
}

fn vertical_radius(it: &Subject) -> Outcome {
    const TOLERANCE: f64 = 1e-3;
    let value = it.get(a::RadiusOfCurvature);
    let (radius, kind) = (value.number()?, it.get(a::PredefinedType));
    applies_if(!kind.is_item("CIRCULARARC")?)?;
    let predicate = format!("has the RadiusOfCurvature {}", words::number(radius));
    let change = it.get(a::EndGradient).number()? - it.get(a::StartGradient).number()?;
    if !kind.is_item("PARABOLICARC")? || change == 0. {
        return it.fault(
            value,
            format!("{predicate}, but is no arc"),
            "set RadiusOfCurvature to $",
        );
    }
    let expected = it.get(a::HorizontalLength).number()? / change;
    broken_if((radius - expected).abs() > TOLERANCE)?;
    let expected = words::number(expected);
    it.fault(
        value,
        sentence!("{predicate}, but its length and gradients give {REQUIRED}")
            .found(words::number(radius))
            .required(&expected),
        format!("set RadiusOfCurvature to {expected}, or correct the gradients"),
    )
}
