//! Cross sections.

use super::{placements::dim_is, *};

const ARBITRARY: &[Name] = &[e::IfcArbitraryClosedProfileDef];
const WITH_VOIDS: &[Name] = &[e::IfcArbitraryProfileDefWithVoids];
const ASYMMETRIC_I: &[Name] = &[e::IfcAsymmetricIShapeProfileDef];
const C_SHAPE: &[Name] = &[e::IfcCShapeProfileDef];
const I_SHAPE: &[Name] = &[e::IfcIShapeProfileDef];
const L_SHAPE: &[Name] = &[e::IfcLShapeProfileDef];
const HOLLOW: &[Name] = &[e::IfcRectangleHollowProfileDef];
const OPEN_CROSS: &[Name] = &[e::IfcOpenCrossProfileDef];
const CLOSED_CURVE: &str = "use a closed curve, such as an IfcPolyline that ends where it begins";

pub(super) const RULES: &[Rule] = &[
    dim_is!(IfcArbitraryClosedProfileDef, "WR1", OuterCurve, 2),
    rule(ARBITRARY, "WR2", "The outline is not an endless line.", |it| {
        it.must_not_be(a::OuterCurve, e::IfcLine, CLOSED_CURVE)
    }),
    rule(ARBITRARY, "WR3", "The outline is not an offset curve.", |it| {
        it.must_not_be(a::OuterCurve, e::IfcOffsetCurve2D, CLOSED_CURVE)
    }),
    rule(WITH_VOIDS, "WR1", "A profile with voids is an AREA.", |it| {
        it.item_is(a::ProfileType, "AREA")
    }),
    rule(WITH_VOIDS, "WR2", "The inner curves are 2D.", |it| {
        let odd = first_wrong(it.get(a::InnerCurves), |curve| Some(it.dim(curve)? != 2))?;
        it.fault(
            odd,
            format!(
                "has the {}D {} in InnerCurves, which must all be 2D",
                it.dim(odd)?,
                shown(odd)
            ),
            "give its points two coordinates each",
        )
    }),
    rule(WITH_VOIDS, "WR3", "No inner curve is an endless line.", |it| {
        it.members_must_not_be(a::InnerCurves, &[e::IfcLine], CLOSED_CURVE)
    }),
    rule(
        &[e::IfcArbitraryOpenProfileDef],
        "WR11",
        "An open profile is a CURVE, unless it is a centre line with a thickness.",
        |it| {
            applies_if(!it.is(e::IfcCenterLineProfileDef))?;
            it.item_is(a::ProfileType, "CURVE")
        },
    ),
    dim_is!(IfcArbitraryOpenProfileDef, "WR12", Curve, 2),
    rule(
        &[e::IfcCompositeProfileDef],
        "WR1 InvariantProfileType",
        "Its parts are all AREA profiles, or all CURVE profiles.",
        |it| share_profile_type(it, a::Profiles),
    ),
    rule(
        &[e::IfcCompositeProfileDef],
        "WR2 NoRecursion",
        "Composite profiles do not nest.",
        |it| {
            it.members_must_not_be(
                a::Profiles,
                &[e::IfcCompositeProfileDef],
                "list that profile's own parts instead",
            )
        },
    ),
    rule(
        &[e::IfcDerivedProfileDef],
        "WR1 InvariantProfileType",
        "A derived profile has the ProfileType of its parent.",
        |it| {
            let parent = it.get(a::ParentProfile).get(a::ProfileType);
            it.item_is(a::ProfileType, &parent.item()?)?;
            it.see(parent, "the parent's")
        },
    ),
    rule(OPEN_CROSS, "CorrectProfileType", "An open cross profile is a CURVE.", |it| {
        it.item_is(a::ProfileType, "CURVE")
    }),
    rule(OPEN_CROSS, "CorrespondingSlopeWidths", "There is one slope for each width.", |it| {
        it.same_size(a::Slopes, a::Widths)
    }),
    rule(OPEN_CROSS, "CorrespondingTags", "There is one more tag than there are slopes.", |it| {
        it.size_is(a::Tags, Some(it.get(a::Slopes).size()? + 1), ", one more than Slopes")
    }),
    rule(&[e::IfcCircleHollowProfileDef], "WR1", "The wall is thinner than the radius.", |it| {
        it.below(a::WallThickness, it.number(a::Radius), "Radius")
    }),
    rule(
        &[e::IfcRoundedRectangleProfileDef],
        "WR31 ValidRadius",
        "The rounding fits the rectangle.",
        |it| {
            it.not_above(
                a::RoundingRadius,
                half_side(it, a::XDim, a::YDim),
                "half the shorter side",
            )
        },
    ),
    rule(HOLLOW, "WR31 ValidWallThickness", "The walls leave a hollow.", |it| {
        it.below(a::WallThickness, half_side(it, a::XDim, a::YDim), "half the shorter side")
    }),
    rule(HOLLOW, "WR32 ValidOuterRadius", "The outer fillet fits the rectangle.", |it| {
        it.not_above(a::OuterFilletRadius, half_side(it, a::XDim, a::YDim), "half the shorter side")
    }),
    rule(HOLLOW, "WR33 ValidInnerRadius", "The inner fillet fits the hollow.", |it| {
        it.not_above(
            a::InnerFilletRadius,
            Some(half_side(it, a::XDim, a::YDim)? - it.number(a::WallThickness)?),
            "half the shorter inner side",
        )
    }),
    rule(C_SHAPE, "WR1 ValidGirth", "The lips do not meet.", |it| {
        it.below(a::Girth, half(it, a::Depth), "half the Depth")
    }),
    rule(C_SHAPE, "WR2", "The fillet fits the section.", |it| {
        it.not_above(
            a::InternalFilletRadius,
            half_side(it, a::Width, a::Depth),
            "half the shorter side",
        )
    }),
    rule(C_SHAPE, "ValidInternalFilletRadius", "The fillet fits inside the walls.", |it| {
        it.not_above(
            a::InternalFilletRadius,
            Some(half_side(it, a::Width, a::Depth)? - it.number(a::WallThickness)?),
            "half the shorter inner side",
        )
    }),
    rule(C_SHAPE, "WR3 ValidWallThickness", "The walls leave a hollow.", |it| {
        it.below(a::WallThickness, half_side(it, a::Width, a::Depth), "half the shorter side")
    }),
    rule(I_SHAPE, "WR1 ValidFlangeThickness", "The flanges do not meet.", |it| {
        it.below(a::FlangeThickness, half(it, a::OverallDepth), "half the OverallDepth")
    }),
    rule(I_SHAPE, "WR2 ValidWebThickness", "The web is narrower than the flanges.", |it| {
        it.below(a::WebThickness, it.number(a::OverallWidth), "OverallWidth")
    }),
    rule(
        I_SHAPE,
        "WR3 ValidFilletRadius",
        "The fillets fit beside the web and between the flanges.",
        |it| {
            it.not_above(a::FilletRadius, overhang(it, a::OverallWidth), "the flange's overhang")
                .or_else(|| {
                    let between_flanges =
                        it.number(a::OverallDepth)? - 2. * it.number(a::FlangeThickness)?;
                    it.not_above(
                        a::FilletRadius,
                        Some(between_flanges / 2.),
                        "half the height between the flanges",
                    )
                })
        },
    ),
    rule(ASYMMETRIC_I, "ValidFlangeThickness", "The flanges do not meet.", |it| {
        let (flanges, depth) = (
            it.number(a::BottomFlangeThickness)? + it.number(a::TopFlangeThickness)?,
            it.number(a::OverallDepth)?,
        );
        broken_if(flanges >= depth)?;
        let predicate = format!(
            "has flanges that are {} thick together, in an OverallDepth of {}",
            number(flanges),
            number(depth)
        );
        it.fault(
            it.get(a::TopFlangeThickness),
            predicate,
            "make the flanges thinner, or the section deeper",
        )
    }),
    rule(ASYMMETRIC_I, "ValidWebThickness", "The web is narrower than both flanges.", |it| {
        it.below(
            a::WebThickness,
            least(it, a::BottomFlangeWidth, a::TopFlangeWidth),
            "the width of the narrower flange",
        )
    }),
    rule(ASYMMETRIC_I, "ValidBottomFilletRadius", "The bottom fillets fit beside the web.", |it| {
        it.not_above(
            a::BottomFlangeFilletRadius,
            overhang(it, a::BottomFlangeWidth),
            "the bottom flange's overhang",
        )
    }),
    rule(ASYMMETRIC_I, "ValidTopFilletRadius", "The top fillets fit beside the web.", |it| {
        it.not_above(
            a::TopFlangeFilletRadius,
            overhang(it, a::TopFlangeWidth),
            "the top flange's overhang",
        )
    }),
    rule(L_SHAPE, "WR21", "Thickness is less than Depth.", |it| {
        it.below(a::Thickness, it.number(a::Depth), "Depth")
    }),
    rule(L_SHAPE, "WR22", "Thickness is less than Width.", |it| {
        it.below(a::Thickness, it.number(a::Width), "Width")
    }),
    rule(L_SHAPE, "ValidThickness", "Thickness is less than Depth and Width.", |it| {
        it.below(a::Thickness, least(it, a::Depth, a::Width), "the shorter leg")
    }),
    rule(
        &[e::IfcTShapeProfileDef],
        "WR1 ValidFlangeThickness",
        "The flange is thinner than the section is deep.",
        |it| it.below(a::FlangeThickness, it.number(a::Depth), "Depth"),
    ),
    rule(
        &[e::IfcTShapeProfileDef, e::IfcUShapeProfileDef],
        "WR2 WR22 ValidWebThickness",
        "The web is narrower than the flange.",
        |it| it.below(a::WebThickness, it.number(a::FlangeWidth), "FlangeWidth"),
    ),
    rule(
        &[e::IfcUShapeProfileDef, e::IfcZShapeProfileDef],
        "WR21 ValidFlangeThickness",
        "The flanges do not meet.",
        |it| it.below(a::FlangeThickness, half(it, a::Depth), "half the Depth"),
    ),
];

pub(super) fn share_profile_type(it: &Subject, list: AttributeName) -> Outcome {
    it.members_agree(
        list,
        |profile| profile.get(a::ProfileType).item(),
        |kind| format!("{} {kind} profile", if kind == "AREA" { "an" } else { "a" }),
    )
}

fn half(it: &Subject, attribute: AttributeName) -> Option<f64> {
    Some(it.number(attribute)? / 2.)
}

/// A bound from either is enough to break a rule, so one that is unknown is left out.
fn least(it: &Subject, one: AttributeName, other: AttributeName) -> Option<f64> {
    [one, other].into_iter().filter_map(|side| it.number(side)).reduce(f64::min)
}

fn half_side(it: &Subject, one: AttributeName, other: AttributeName) -> Option<f64> {
    Some(least(it, one, other)? / 2.)
}

fn overhang(it: &Subject, flange_width: AttributeName) -> Option<f64> {
    Some((it.number(flange_width)? - it.number(a::WebThickness)?) / 2.)
}
