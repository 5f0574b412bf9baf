//! Structural analysis.

use super::{properties::not_negative, *};

const REINFORCEMENT: &[Name] = &[e::IfcSurfaceReinforcementArea];
const VARYING: &[Name] = &[e::IfcStructuralSurfaceMemberVarying];
const LOAD_TYPE: &str = "WR61 SuitableLoadType";

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcStructuralPointAction, e::IfcStructuralPointReaction],
        LOAD_TYPE,
        "The load at a point is a single force or displacement.",
        |it| {
            it.must_be(
                a::AppliedLoad,
                &[e::IfcStructuralLoadSingleForce, e::IfcStructuralLoadSingleDisplacement],
            )
        },
    ),
    rule(
        &[e::IfcStructuralLinearAction],
        LOAD_TYPE,
        "The load on a line is a linear force or a temperature.",
        |it| {
            it.must_be(
                a::AppliedLoad,
                &[e::IfcStructuralLoadLinearForce, e::IfcStructuralLoadTemperature],
            )
        },
    ),
    rule(
        &[e::IfcStructuralPlanarAction],
        LOAD_TYPE,
        "The load on a plane is a planar force or a temperature.",
        |it| {
            it.must_be(
                a::AppliedLoad,
                &[e::IfcStructuralLoadPlanarForce, e::IfcStructuralLoadTemperature],
            )
        },
    ),
    rule(
        &[e::IfcStructuralLinearAction, e::IfcStructuralPlanarAction],
        "ConstPredefinedType",
        "Its PredefinedType is CONST.",
        |it| it.item_is(a::PredefinedType, "CONST"),
    ),
    rule(
        &[e::IfcStructuralCurveAction],
        "SuitablePredefinedType",
        "An action is not EQUIDISTANT.",
        |it| it.item_is_not(a::PredefinedType, &["EQUIDISTANT"]),
    ),
    rule(
        &[e::IfcStructuralCurveReaction],
        "SuitablePredefinedType",
        "A reaction is not SINUS or PARABOLA.",
        |it| it.item_is_not(a::PredefinedType, &["SINUS", "PARABOLA"]),
    ),
    rule(
        &[e::IfcStructuralCurveAction, e::IfcStructuralSurfaceAction],
        "ProjectedIsGlobal",
        "A load on a projected length is in global coordinates.",
        |it| {
            applies_if(it.get(a::ProjectedOrTrue).is_item("PROJECTED_LENGTH")?)?;
            it.item_is(a::GlobalOrLocal, "GLOBAL_COORDS")?;
            it.see(it.get(a::ProjectedOrTrue), "because of this")
        },
    ),
    rule(
        &[e::IfcStructuralLoadCase],
        "IsLoadCasePredefinedType",
        "Its PredefinedType is LOAD_CASE.",
        |it| it.item_is(a::PredefinedType, "LOAD_CASE"),
    ),
    rule(
        &[e::IfcStructuralLoadConfiguration],
        "ValidListSize",
        "There is one location for each value.",
        |it| it.same_size(a::Locations, a::Values),
    ),
    rule(VARYING, "WR61", "It has a Thickness.", |it| it.needs(a::Thickness)),
    rule(VARYING, "WR62", "Each place where the thickness is given has one item.", |it| {
        odd_location(it, "does not have exactly one item", |items| Some(items.size()? != 1))
    }),
    rule(VARYING, "WR63", "Each place where the thickness is given is a point.", |it| {
        odd_location(it, "is not a point", |items| {
            Some(!items.members().next()?.is_any(&[e::IfcCartesianPoint, e::IfcPointOnSurface])?)
        })
    }),
    rule(REINFORCEMENT, "SurfaceAndOrShearAreaSpecified", "It gives at least one area.", |it| {
        it.needs_one_of(&[
            a::SurfaceReinforcement1,
            a::SurfaceReinforcement2,
            a::ShearReinforcement,
        ])
    }),
    rule(
        REINFORCEMENT,
        "NonnegativeArea1",
        "The first two areas in SurfaceReinforcement1 are 0 or more.",
        |it| no_negative_area(it, a::SurfaceReinforcement1),
    ),
    rule(
        REINFORCEMENT,
        "NonnegativeArea2",
        "The first two areas in SurfaceReinforcement2 are 0 or more.",
        |it| no_negative_area(it, a::SurfaceReinforcement2),
    ),
    not_negative!(IfcSurfaceReinforcementArea, "NonnegativeArea3", ShearReinforcement),
    rule(&[e::IfcGeneralProfileProperties], "WR1", "CrossSectionArea is greater than 0.", |it| {
        it.positive(a::CrossSectionArea)
    }),
    not_negative!(IfcStructuralProfileProperties, "WR21", ShearDeformationAreaY),
    not_negative!(IfcStructuralProfileProperties, "WR22", ShearDeformationAreaZ),
    not_negative!(IfcStructuralSteelProfileProperties, "WR31", ShearAreaY),
    not_negative!(IfcStructuralSteelProfileProperties, "WR32", ShearAreaZ),
];

fn odd_location(it: &Subject, problem: &str, is_odd: fn(Value) -> Option<bool>) -> Outcome {
    let aspect = it.get(a::VaryingThicknessLocation);
    let odd = it.first_wrong_in_shared(aspect.get(a::ShapeRepresentations), |shape| {
        is_odd(shape.get(a::Items))
    })?;
    it.fault(
        aspect,
        format!("gives a thickness at {}, which {problem}", shown(odd)),
        "give each place a representation of one point",
    );
    it.see(odd, "this place")
}

/// The standard leaves a third area unchecked.
fn no_negative_area(it: &Subject, list: AttributeName) -> Outcome {
    let odd =
        it.get(list).members().take(2).find(|area| area.number().is_some_and(|area| area < 0.))?;
    it.fault(
        odd,
        format!("has the negative area {} in {list}", shown(odd)),
        "make every area 0 or more",
    )
}
