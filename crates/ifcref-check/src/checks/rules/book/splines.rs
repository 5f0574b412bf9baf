//! B-spline curves and surfaces.

use super::*;

const CURVE: &[Name] = &[e::IfcBSplineCurveWithKnots];
const SURFACE: &[Name] = &[e::IfcBSplineSurfaceWithKnots];
const RATIONAL_CURVES: &[Name] = &[e::IfcRationalBezierCurve, e::IfcRationalBSplineCurveWithKnots];
const RATIONAL_SURFACE: &[Name] = &[e::IfcRationalBSplineSurfaceWithKnots];
const CONSISTENT: &str =
    "The degree, knots, multiplicities and number of control points fit together.";
const ONE_FOR_EACH_KNOT: &str = "There is one multiplicity for each knot.";
const ONE_FOR_EACH_POINT: &str = "There is one weight for each control point.";
const POSITIVE_WEIGHTS: &str = "Every weight is greater than 0.";

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcBSplineCurve],
        "WR41 SameDim",
        "All its control points have the same dimension.",
        |it| it.members_share_dim(a::ControlPointsList),
    ),
    rule(CURVE, "ConsistentBSpline", CONSISTENT, |it| {
        consistent(it, a::Degree, a::KnotMultiplicities, a::Knots, it.get(a::ControlPointsList))
    }),
    rule(SURFACE, "UDirectionConstraints", CONSISTENT, |it| {
        consistent(it, a::UDegree, a::UMultiplicities, a::UKnots, it.get(a::ControlPointsList))
    }),
    rule(SURFACE, "VDirectionConstraints", CONSISTENT, |it| {
        consistent(
            it,
            a::VDegree,
            a::VMultiplicities,
            a::VKnots,
            it.get(a::ControlPointsList).member(0),
        )
    }),
    rule(CURVE, "CorrespondingKnotLists", ONE_FOR_EACH_KNOT, |it| {
        it.same_size(a::KnotMultiplicities, a::Knots)
    }),
    rule(SURFACE, "CorrespondingULists", ONE_FOR_EACH_KNOT, |it| {
        it.same_size(a::UMultiplicities, a::UKnots)
    }),
    rule(SURFACE, "CorrespondingVLists", ONE_FOR_EACH_KNOT, |it| {
        it.same_size(a::VMultiplicities, a::VKnots)
    }),
    rule(RATIONAL_CURVES, "WR1 SameNumOfWeightsAndPoints", ONE_FOR_EACH_POINT, |it| {
        it.same_size(a::WeightsData, a::ControlPointsList)
    }),
    rule(RATIONAL_SURFACE, "CorrespondingWeightsDataLists", ONE_FOR_EACH_POINT, |it| {
        it.same_size(a::WeightsData, a::ControlPointsList).or_else(|| {
            let (row, points) =
                (it.get(a::WeightsData).member(0), it.get(a::ControlPointsList).member(0).size()?);
            let weights = row.size().filter(|&weights| weights != points)?;
            it.fault(
                row,
                format!(
                    "has {} in its first row, for {points} control points",
                    count(weights, "weight")
                ),
                "give each control point one weight",
            )
        })
    }),
    // The derived Weights are indeterminate unless they match the control points.
    rule(RATIONAL_CURVES, "WR2 WeightsGreaterZero", POSITIVE_WEIGHTS, |it| {
        applies_if(it.get(a::WeightsData).size()? == it.get(a::ControlPointsList).size()?)?;
        positive_weights(it, it.get(a::WeightsData))
    }),
    rule(RATIONAL_SURFACE, "WeightValuesGreaterZero", POSITIVE_WEIGHTS, |it| {
        let (rows, points) = (it.get(a::WeightsData), it.get(a::ControlPointsList));
        let width = points.member(0).size()?;
        applies_if(
            rows.size()? == points.size()?
                && rows.members().all(|row| row.size().is_none_or(|size| size == width)),
        )?;
        rows.members().find_map(|row| positive_weights(it, row))
    }),
];

fn positive_weights(it: &Subject, weights: Value) -> Outcome {
    let odd = first_wrong(weights, |weight| Some(weight.number()? <= 0.))?;
    it.fault(
        odd,
        format!("has the weight {}, which is not positive", shown(odd)),
        "make every weight greater than 0",
    )
}

fn consistent(
    it: &Subject,
    degree: AttributeName,
    multiplicities: AttributeName,
    knots: AttributeName,
    points: Value,
) -> Outcome {
    let (order, points) =
        (it.get(degree).integer().map(i128::from), points.size().map(|size| size as i128));
    let knot_count = it.get(knots).size()?;
    let repeats = || it.get(multiplicities).members().take(knot_count);

    let wrong_degree = || {
        let order = order?;
        let must = match points {
            _ if order < 1 => "at least 1".to_owned(),
            Some(points) if points <= order => format!("less than its {points} control points"),
            _ => return None,
        };
        let predicate = sentence!("has the {degree} {FOUND}, which must be {REQUIRED}")
            .found(order)
            .required(must);
        it.fault(it.get(degree), predicate, "correct the degree, or add control points")
    };
    let wrong_sum = || {
        let sum: i128 = repeats()
            .map(|repeat| repeat.integer().map(i128::from))
            .sum::<Option<_>>()
            .filter(|_| repeats().count() == knot_count)?;
        let wanted = Some(order? + points? + 1).filter(|&wanted| wanted != sum)?;
        let predicate = format!(
            "has {multiplicities} that add up to {sum}, but degree {} and {} points need {wanted}",
            order?, points?
        );
        it.fault(
            it.get(multiplicities),
            predicate,
            "make them add up to the degree plus the number of control points plus 1",
        )
    };
    let wrong_repeat = || {
        repeats().enumerate().find_map(|(place, repeat)| {
            let is_end = place == 0 || place + 1 == knot_count;
            let most = order.map(|order| order + i128::from(is_end));
            let times = i128::from(repeat.integer()?);
            broken_if(times < 1 || most.is_some_and(|most| times > most))?;
            let help = "use a multiplicity from 1 to the degree; an end knot may have one more";
            it.fault(repeat, format!("gives knot {} the multiplicity {times}", place + 1), help)
        })
    };
    let wrong_order = || {
        let values = it.get(knots).members();
        let (before, knot) = values.clone().zip(values.skip(1)).find(|(before, knot)| {
            knot.number().zip(before.number()).is_some_and(|(knot, before)| knot <= before)
        })?;
        let help = "list each knot once, in rising order, and give its repeats as a multiplicity";
        it.fault(knot, format!("has the knot {} after {}", shown(knot), shown(before)), help)
    };
    wrong_degree().or_else(wrong_sum).or_else(wrong_repeat).or_else(wrong_order)
}
