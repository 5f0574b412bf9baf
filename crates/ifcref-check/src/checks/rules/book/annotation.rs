//! IFC2X3's draughting annotations and dimensions, which later releases dropped.

use super::*;

const DIMENSIONS: &[Name] = &[
    e::IfcAngularDimension,
    e::IfcDiameterDimension,
    e::IfcLinearDimension,
    e::IfcRadiusDimension,
];
const CURVE: &[Name] = &[e::IfcDimensionCurve];

pub(super) const RULES: &[Rule] = &[
    rule(&[e::IfcAnnotationCurveOccurrence], "WR31", "Its Item is a curve.", |it| {
        it.must_be(a::Item, &[e::IfcCurve])
    }),
    rule(&[e::IfcAnnotationFillAreaOccurrence], "WR31", "Its Item is a fill area.", |it| {
        it.must_be(a::Item, &[e::IfcAnnotationFillArea])
    }),
    rule(&[e::IfcAnnotationSymbolOccurrence], "WR31", "Its Item is a symbol.", |it| {
        it.must_be(a::Item, &[e::IfcDefinedSymbol])
    }),
    rule(&[e::IfcAnnotationTextOccurrence], "WR31", "Its Item is a text.", |it| {
        it.must_be(a::Item, &[e::IfcTextLiteral])
    }),
    rule(
        &[e::IfcAnnotationSurfaceOccurrence],
        "WR31",
        "Its Item is a surface, a surface model or a solid.",
        |it| {
            it.must_be(
                a::Item,
                &[
                    e::IfcSurface,
                    e::IfcFaceBasedSurfaceModel,
                    e::IfcShellBasedSurfaceModel,
                    e::IfcSolidModel,
                ],
            )
        },
    ),
    rule(
        &[e::IfcAnnotationSurface],
        "WR01",
        "Its Item is a surface, a surface model, a solid or a CSG shape.",
        |it| {
            it.must_be(
                a::Item,
                &[
                    e::IfcSurface,
                    e::IfcFaceBasedSurfaceModel,
                    e::IfcShellBasedSurfaceModel,
                    e::IfcSolidModel,
                    e::IfcBooleanResult,
                    e::IfcCsgPrimitive3D,
                ],
            )
        },
    ),
    rule(
        &[e::IfcDimensionCalloutRelationship],
        "WR11",
        "Its Name is 'primary' or 'secondary'.",
        |it| it.text_among(a::Name, &["primary", "secondary"]),
    ),
    rule(&[e::IfcDimensionPair], "WR11", "Its Name is 'chained' or 'parallel'.", |it| {
        it.text_among(a::Name, &["chained", "parallel"])
    }),
    rule(
        &[e::IfcDimensionCalloutRelationship, e::IfcDimensionPair],
        "WR12",
        "The relating callout is a dimension.",
        |it| it.must_be(a::RelatingDraughtingCallout, DIMENSIONS),
    ),
    rule(&[e::IfcDimensionPair], "WR13", "The related callout is a dimension.", |it| {
        it.must_be(a::RelatedDraughtingCallout, DIMENSIONS)
    }),
    rule(
        &[e::IfcDimensionCalloutRelationship],
        "WR13",
        "The related callout has no dimension curve.",
        |it| {
            it.must_not_be(
                a::RelatedDraughtingCallout,
                e::IfcDimensionCurveDirectedCallout,
                "relate the dimension to its text, or use an IfcDimensionPair",
            )
        },
    ),
    rule(CURVE, "WR51", "A dimension curve is in a callout.", |it| {
        broken_if(!it.caches.may_be_in_callout(it.instance))?;
        it.fault_of_whole(
            "is in no callout",
            "list it in the Contents of a dimension, or delete it",
        )
    }),
    rule(CURVE, "WR52", "A dimension curve has at most one terminator at each end.", |it| {
        ["ORIGIN", "TARGET"].into_iter().find_map(|end| {
            let second = it
                .referrers_in(a::AnnotatedBySymbols)?
                .filter(|symbol| symbol.get(a::Role).is_item(end) == Some(true))
                .nth(1)?;
            it.fault_of_whole(
                format!("has two terminators at its {end}"),
                "make one the ORIGIN and the other the TARGET",
            );
            it.see_instance(second, "the second")
        })
    }),
    rule(CURVE, "WR53", "Only dimension curve terminators annotate a dimension curve.", |it| {
        let odd = it
            .referrers_in(a::AnnotatedBySymbols)?
            .find(|symbol| !symbol.is(e::IfcDimensionCurveTerminator))?;
        it.fault_of_whole(
            format!("is annotated by {}", mention(odd)),
            "use an IfcDimensionCurveTerminator",
        );
        it.see_instance(odd, "here")
    }),
    rule(&[e::IfcDimensionCurveTerminator], "WR61", "It annotates a dimension curve.", |it| {
        it.must_be(a::AnnotatedCurve, CURVE)
    }),
    rule(
        &[e::IfcDimensionCurveDirectedCallout],
        "WR41",
        "A dimension has exactly one dimension curve.",
        |it| {
            it.at_most(1, e::IfcDimensionCurve, a::Contents).or_else(|| {
                let contents = it.get(a::Contents);
                broken_if(
                    contents.is_set()
                        && contents
                            .members()
                            .all(|part| part.is(e::IfcDimensionCurve) == Some(false)),
                )?;
                it.fault(contents, "has no IfcDimensionCurve in Contents", "add its dimension line")
            })
        },
    ),
    rule(
        &[e::IfcDimensionCurveDirectedCallout],
        "WR42",
        "A dimension has at most two projection curves.",
        |it| it.at_most(2, e::IfcProjectionCurve, a::Contents),
    ),
    rule(
        &[e::IfcStructuredDimensionCallout],
        "WR31",
        "Each of its texts is named for its part of the dimension.",
        |it| {
            let parts =
                ["dimension value", "tolerance value", "unit text", "prefix text", "suffix text"];
            let odd = first_wrong(it.get(a::Contents), |text| {
                Some(
                    text.is(e::IfcAnnotationTextOccurrence)?
                        && !parts.contains(&&*text.get(a::Name).written()?.string_start()?),
                )
            })?;
            it.fault(
                odd,
                format!("has the text {}, whose Name is no part of a dimension", shown(odd)),
                format!("name it {}", joined(parts.map(|part| format!("'{part}'")), "or")),
            )
        },
    ),
    rule(
        &[e::IfcPreDefinedDimensionSymbol],
        "WR31",
        "Its Name is one of the predefined dimension symbols.",
        |it| {
            it.text_among(
                a::Name,
                &[
                    "arc length",
                    "conical taper",
                    "counterbore",
                    "countersink",
                    "depth",
                    "diameter",
                    "plus minus",
                    "radius",
                    "slope",
                    "spherical diameter",
                    "spherical radius",
                    "square",
                ],
            )
        },
    ),
    rule(
        &[e::IfcPreDefinedPointMarkerSymbol],
        "WR31",
        "Its Name is one of the predefined point markers.",
        |it| {
            it.text_among(
                a::Name,
                &["asterisk", "circle", "dot", "plus", "square", "triangle", "x"],
            )
        },
    ),
    rule(
        &[e::IfcPreDefinedTerminatorSymbol],
        "WR31",
        "Its Name is one of the predefined terminators.",
        |it| {
            it.text_among(
                a::Name,
                &[
                    "blanked arrow",
                    "blanked box",
                    "blanked dot",
                    "dimension origin",
                    "filled arrow",
                    "filled box",
                    "filled dot",
                    "integral symbol",
                    "open arrow",
                    "slash",
                    "unfilled arrow",
                ],
            )
        },
    ),
];
